"""Outer approximation: inequalities that are added to a box's linear program where it misses them.

`mccormick` gives each node a fixed number of rows, and relies on splitting for the rest. That is
wasteful for a convex part of a model, which tangents alone describe exactly. A *cut* is a linear
inequality that all feasible points meet, and the relaxed solution does not. Read in this order:

    pool         rounds of cuts on one box, and the cuts that its children inherit
    tangents     cuts for a function of one node
    quadratics   a convex quadratic as a sum of squares, which are such functions
    ratios       x / (1 + x) and its like, as such functions too
    cones        cuts for norms, geometric means and other second-order cones
    coefficients a big M, lowered to what each box needs
    gomory       cuts from the root's vertex, which hold because some variables are whole
    projection   the linear program without the columns that it does not need
    outer        which of these a model gets
"""
