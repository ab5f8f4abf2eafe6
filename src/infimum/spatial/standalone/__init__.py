"""Methods of the catalog that work on boxes, and that `infimum.solve` does not call.

Each can be read alone. `lipschitz` is the shortest search of the package, and a good first one.

    lipschitz             searches a box for the minimum of a Python function
    lipschitz_simplices   does the same on simplices
    ellipsoidal           searches by overlapping balls
    domain_reduction      narrows the bounds of a model, by each of the search's ways alone
    stationarity          narrows them by the conditions that a minimiser meets

    box_function          a model's objective on the unit cube, for these and for `relaxations`
"""
