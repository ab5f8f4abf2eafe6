"""What the general search adds for a model with integer variables.

The relaxation of a box lets an integer variable take any value between its bounds, so its bound
holds for the whole values too. A box is split at a fractional value v of the relaxed solution, into
x <= floor(v) and x >= floor(v) + 1, which loses no whole value. That alone would be a correct
search. The rest makes it quick, and `Strategy` has a switch for each part. Read in this order:

    steps           the four steps, as changes to those of `spatial.steps`
    formulation     the further redundant nodes, and propagation that rounds
    root            what changes before the loop starts

    integrality     tighten: which nodes take whole values only, and rounding their bounds
    divisibility    tighten: a constraint's sides, by the common divisor of its coefficients
    totals          tighten: sums of the integers that have the same cost
    secants         bound: lines through a function's values at neighbouring whole numbers
    odd_cycles      bound: inequalities among the products of binary variables
    logarithms      bound: a long product of positive factors as a sum
    rlt_trial       bound: leaving out the identities of `rlt` where they do not pay
    levels          bound: rounding up the bound of an objective that moves in steps
    rounding        improve: from a relaxed solution to whole values, and on to a feasible point
    diving          improve: following one path down the tree
    exchanges       improve: moving one or two integers of a point
    pseudocosts     branch: choosing the variable whose split raises the bound most

    elimination     no search at all, if each variable interacts with few others; it adds `tables`
    epigraph        a continuous variable that only stands for the objective

The cuts for integers are with the others, in `spatial.cuts`.
"""
