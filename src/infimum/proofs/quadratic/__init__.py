"""The reasons for quadratic models. docs/proofs.md gives the form of their arguments.

expansion      the model, multiplied out
problem        the same as matrices, and the coordinates that make a box into [-1, 1]^n
lagrangian     bounds from multipliers and a semidefinite remainder
ranges         narrowing by linear constraints
over_box       what holds at a minimiser of a box QP
over_simplex   what holds at some minimiser of an StQP
"""
