"""`infimum.solve`, which hands a model to the search that suits it.

Read in this order:

    solve      recognises the model's structure, once, and picks the search
    tuned      runs a search of `infimum.quadratic` on a box QP, an StQP or a dense QCQP
    result     what the user gets back
    methods/   the catalog's entries for all exact searches

The searches themselves are in `infimum.spatial` and `infimum.quadratic`, and their common loop is
in `infimum.search`.
"""
