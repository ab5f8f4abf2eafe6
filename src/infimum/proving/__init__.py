"""The general search, in a form that writes a proof. docs/proofs.md describes what it writes.

It runs after a plain search has found a good point, and has only to show that nothing beats that
point by more than the gap. It takes only steps that `infimum.proofs` can check. Read in this order:

    search        the search as a whole, and the file
    steps         what happens to each box
    root          what happens to the first
    splitting     where to split, by the rules of the plain search
    lifting       the checker's terms as a tape, with identities that strengthen the relaxation
    squares       one such identity: a convex quadratic as a sum of squares
    propagation   interval arithmetic that notes the reason for each bound
    programs      linear programs, whose multipliers are the reason for a bound
    combinations  the kernels of `programs`
    cancellation  exact multipliers, where a variable has no bound to absorb a rounding error
    journal       the notes of each node, of which only those that a leaf needs are written
"""
