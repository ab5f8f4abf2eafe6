"""Certificates, and the checker that verifies them without any solver.

`verification` checks a file against a model. docs/proofs.md describes the proof of a whole search,
which is version 2. To audit its checker, read in this order:

    boxes          the argument by contradiction, and the box that a step works on
    tree           the steps, and why the leaves cover the domain
    terms          the model, taken apart into sums, products and functions
    reasons        the list of the reasons that a step may give
    inequalities   the reason "rows": a sum of linear inequalities
    ranges         the reason "range": interval arithmetic
    identities     the reason "identity": a term that multiplies out to 0
    quadratic/     the reasons for quadratic models
    functions      the facts about exp, sin and the others, in ball arithmetic
    points         the objective and the violation of the point
    values         numbers and indices from a file that nobody vouches for
    reading        the file as a stream, with its `header`; `writing` is for the searches

Version 1 holds one dual bound. `certificates` reads and writes its files, the argument behind it is
in `dual_bound`, and its linear algebra in `semidefinite`. It takes the model from `terms` and
`quadratic.expansion`, as version 2 does.
"""
