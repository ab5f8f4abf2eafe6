"""What the general search adds for a box on which some node is unbounded.

That happens if a variable lacks a bound, and also next to a pole, such as that of 1 / x at 0.
Interval arithmetic then meets infinity minus infinity or 0 / 0, a product has no relaxation, and
the model may have no minimum at all. Read in this order:

    open_search      the three ways in which such a search ends
    rays             the proof that a model is unbounded along a direction
    directions       the directions that are worth a proof
    open_ends        branch: on an infinite side

    missing_bounds   at the root: finite bounds from linear programs
    periods          at the root: one period for a variable that occurs only in angles

    infinities       tighten: runs the next three on each box
    growth           bounds from the terms that grow fastest; `magnitudes` compares the terms
    removable        bounds near a removable singularity; `expansions` has its Taylor series
    parallel_sums    sums that bound one another
"""
