"""Bounds that hold despite rounding. The searches use them to certify their results.

Read in this order:

    intervals      arithmetic on pairs (lower, upper) that enclose the exact result
    linear_rows    bounds on the variables that dense linear inequalities imply
    safe_lp        a proven bound on a linear program, from multipliers that may be inexact
    eigenvalues    a proven bound on a smallest eigenvalue, from a factor that may be inexact

The last two share one idea. A fast routine proposes an answer, which is not trusted. An inequality
that holds for any proposal turns it into a bound, so only that inequality needs careful rounding.
For a linear program that routine is HiGHS, or in `small_lp` the dense method of `simplex`,
for which `substitution` first takes out the columns of sums. `squares` writes a quadratic as a sum
of squares, and encloses what remains.
"""
