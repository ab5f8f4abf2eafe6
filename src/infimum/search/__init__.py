"""The one branch-and-bound loop, which every exact search of the package runs.

Read `loop` first: it has the algorithm, and the four steps that a method must supply. `frontier`
holds the open nodes and decides which is taken next. `gap` says what the gap is relative to, and
`repair` makes a nearly feasible point feasible. `spatial.standalone.lipschitz` is the shortest
example of a method.
"""
