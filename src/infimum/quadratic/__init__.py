"""Exact searches for quadratic problems: the box QP, the StQP and the dense QCQP.

A box QP minimises a quadratic over a box, and an StQP (standard quadratic problem) minimises one
over the unit simplex. A QCQP has any linear or quadratic constraints. `infimum.problems` defines
all three. There are three groups of methods, of which only the first takes a QCQP, and each can be
read without the other two.

The doubly nonnegative (DNN) search, which `infimum.solve` uses. Read it in this order:

    splitting         the iteration that solves a semidefinite relaxation approximately
    first_order       how long a node iterates; `warm_starts` lets its children resume
    simplex_dnn       for an StQP: the relaxation, and why any iterate gives a safe bound
    simplex_search    for an StQP: branching on the support of a minimiser
    triangles         for a box QP: the cuts
    box_dnn           for a box QP: the relaxation and its safe bound
    box_tightening    for a box QP: fixing variables by the sign of their slope
    box_search        for a box QP: the steps of the search

The same search under linear and quadratic constraints builds on those:

    face_splitting        the iteration, within the subspace that linear equations leave
    lifted_cuts           products of constraints, triangles and quadratic constraints, as cuts
    constrained_dnn       the relaxation and its safe bound
    constrained_descent   local solves, for feasible points
    linear_ranges         narrowing the box by linear programs
    constrained_search    the steps of the search

The folder `proving` makes these three searches write a proof.

The searches over KKT points:

    kkt               the KKT conditions as a linear program with on-off variables
    kkt_branching     our own branch and bound on that program
    kkt_milp          the same program, handed to HiGHS

Two more take an StQP only:

    simplicial        dividing the simplex into smaller ones
    support_milp      a mixed-integer program that chooses the support

On a box or a simplex, all of them find their points by `coordinate_descent`, and the DNN search
refines those by `polishing`.
"""
