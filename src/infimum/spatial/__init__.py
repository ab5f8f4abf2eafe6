"""Spatial branch and bound, the search for any model.

A model is first taken apart into a tape: a list of nodes, each a variable or a sum, a product or a
function of earlier nodes (see `infimum.algebra`). A box holds bounds on every node of the tape.
The search splits boxes, and bounds the objective on each.

Begin with the search as a whole:

    strategy            the choices that a user has for each step
    steps               the four steps that `search.loop` calls, on a `region`
    formulation         from the model to the tape and the first box
    root                the first incumbent and the first bound

Then read the step that interests you. *Tighten* narrows a box:

    propagation         interval arithmetic, forwards and backwards along the tape
    quick_propagation   the same with less work, below the root
    tightening          by linear programs
    presolve            variables that are fixed, or multiples of others, leave the formulas
    rounded_data        constraints widened by a trace, to allow for the rounding of decimals

*Bound* proves how low the objective can be on it:

    bounding            the six bounds to choose from
    mccormick           linear inequalities for each product and function
    rlt                 identities between products, which strengthen those inequalities
    relaxation          the linear program made of both
    cuts/               rows that join it where its solution misses them
    linearization       from the multipliers of a local minimum, which solves a convex model
    derivatives         interval derivatives, and the mean-value form
    alphabb             convex underestimators from an interval Hessian

*Improve* looks for feasible points:

    points/             the local solvers, when they run, and the check of a point

*Branch* splits the box:

    branching           on which variable, and where
    suspects            which errors of the relaxation matter
    reliability         which splits have raised the bound
    complementarity     on a product that must be 0

Two folders add to every step, and a third holds methods that `infimum.solve` does not call:

    integers/           for integer variables
    unbounded/          for boxes that reach infinity or a pole
    standalone/         Lipschitz and ellipsoidal searches, and domain reductions to run alone
"""
