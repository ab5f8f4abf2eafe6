"""Feasible points for the general search: its step *improve*.

No bound relies on a solver in this folder. A point becomes the incumbent only once `local` has
checked it against the model as it was written. Read in this order:

    incumbents           when, and from where, to look for a point
    local                the check of a point, and the choice of a local solver
    dense                the local solver for small models
    interior             the local solver for large models
    sparse_derivatives   the derivatives that it needs
    hopping              many cheap solves, for a model with many local minima
    lagrangian           the local solver for those
    covers               points of a bilinear model, from linear programs

Rounding, diving and exchanges are for integer variables, and so are in `spatial.integers`.
"""
