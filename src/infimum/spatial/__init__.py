"""Spatial branch and bound, the search for any model.

A model is first taken apart into a tape: a list of nodes, each a variable or a sum, a product or a
function of earlier nodes (see `infimum.algebra`). A box holds bounds on every node of the tape.
The search splits boxes, and bounds the objective on each. Read in this order:

    strategy        the choices that a user has for each step
    steps           the search as a whole, and what happens at the root
    presolve        variables that are fixed, or multiples of others, leave the formulas
    rounded_data    constraints widened by a trace, to allow for the rounding of decimals

    propagation     tighten: interval arithmetic, forwards and backwards along the tape
    quick_propagation  tighten: the same with less work, below the root
    tightening      tighten: by linear programs
    missing_bounds  tighten: finite bounds for variables that the model leaves unbounded

    bounding        bound: the six bounds to choose from
    mccormick       bound: linear inequalities for each product and function
    rlt             bound: identities between products, which strengthen those inequalities
    relaxation      bound: the linear program made of both
    cuts            bound: a folder, with rows that join it where its solution misses them
    linearization   bound: from the multipliers of a local minimum, which solves a convex model
    derivatives     bound: interval derivatives, and the mean-value form
    alphabb         bound: convex underestimators from an interval Hessian

    incumbents      improve: when and from where to look for feasible points
    local           improve: the local solver, and the check of a point
    interior        improve: the local solver for large models, on `sparse_derivatives`
    hopping         improve: many cheap solves, by the method of `lagrangian`
    covers          improve: points of a bilinear model from linear programs

    branching       branch: where to split a box
    suspects        branch: which errors of the relaxation matter
    reliability     branch: which splits have raised the bound
    complementarity branch: on a product that must be 0

    integers        a folder, with what each step adds for integer variables

For boxes that reach infinity or a pole:

    open_search     how such a search ends; `rays` proves a model unbounded
    open_ends       branch: on an infinite side
    periods         tighten: one period for a variable that occurs only in angles
    infinities      tighten: runs `growth` (on `magnitudes`), `removable` and `parallel_sums`

The rest are methods of the catalog, which `infimum.solve` does not use:

    lipschitz, lipschitz_simplices    search a box for the minimum of a Python function
    ellipsoidal                       searches by overlapping balls, on a `box_function`
    domain_reduction, stationarity    narrow the bounds of a model
"""
