"""The doubly nonnegative searches, made to write a proof for `infimum.proofs.quadratic`.

Each search here is a subclass of the plain one. It takes the same steps, notes the reason for each,
and prunes only by bounds that its proof gives. Read them in this order:

    leaves        from a relaxation's multipliers to an argument that holds in exact arithmetic
    record        the tree of one search, and the part of it that the proof needs
    steps         what the three searches share
    over_box, over_simplex, constrained
"""
