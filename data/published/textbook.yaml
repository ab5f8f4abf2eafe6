version: 2
title: A tutorial on deterministic global optimization by branch and bound

# The text has no numbered sections, so a source names the heading.
claims:
  - id: semidefinite-hessian-suffices
    source: why local search is not enough
    statement: >-
      A stationary point is a local minimum if the Hessian there is positive semidefinite.
    measure: >-
      the number of neighbourhoods of 0, with radii from 0.1 down to 1e-8, in which x³ takes a lower
      value than at 0.
    basis: stated
    evidence: [examples.csv]
    published: 0
    compare: equal
    expect: differs
    note: >-
      Both derivatives of x³ vanish at 0. The condition is necessary, and a positive definite Hessian
      would be sufficient. The rest of the tutorial does not depend on it.

  - id: local-search-trapped
    source: why local search is not enough
    statement: >-
      A local method ends at the minimum of the basin in which it starts, which need not be global.
    measure: >-
      how far above the global minimum gradient descent ends on a function with two basins.
    basis: ours
    not_counted: We chose the function and the start to show this, so the check cannot fail.
    evidence: [examples.csv]
    published: 0
    compare: above
    expect: reproduced

  - id: certifies-the-minimum
    source: the paradigm
    statement: >-
      Branch and bound ends with a point that is certified to be optimal within a tolerance.
    measure: >-
      the distances of the final bound and of the best value from the exact minimum of a quartic.
    basis: ours
    not_counted: It runs our default solver, and the claim on pruning tests the same fact more widely.
    evidence: [examples.csv, double_well_proof.jsonl.gz]
    published: [0, 0]
    compare: equal
    tolerance: 1e-9
    reason: the gap asked of the solver
    expect: reproduced
    drift: 2e-9

  - id: bounds-always-hold
    source: pruning
    statement: >-
      A box that is infeasible, or whose bound is no better than the incumbent, can safely be
      discarded.
    measure: >-
      the number of searches whose bound ever passes a minimum that was found without branch and
      bound.
    basis: stated
    evidence: [strategies.csv]
    published: 0
    compare: equal
    expect: reproduced

  - id: tighter-bounds-pay
    source: bounding
    statement: >-
      The tightness of the lower bound is critical to the efficiency of the search.
    measure: >-
      the nodes needed with interval bounds over those needed with alphaBB, on sums of plane waves.
    basis: stated
    evidence: [strategies.csv]
    published: 1
    compare: above
    expect: reproduced
    outcome: random

  - id: alphabb-convex-underestimator
    source: alphaBB
    statement: >-
      With alpha ≥ 0 and large enough, the alphaBB function L is convex and lies below f.
    measure: >-
      the number of grid points at which either fails, for a quartic with two basins.
    basis: stated
    evidence: [examples.csv, underestimators.svg]
    published: 0
    compare: equal
    expect: reproduced

  - id: alphabb-example-convex
    source: alphaBB
    statement: >-
      For cos x + x² on [0, 4], the alphaBB function L is convex from alpha = -1/2 on.
    measure: >-
      the least alpha, in steps of 0.01, for which L is convex on a grid.
    basis: printed
    evidence: [examples.csv]
    published: -0.5
    compare: equal
    expect: reproduced

  - id: alphabb-example-underestimates
    source: alphaBB
    statement: >-
      For cos x + x² on [0, 4], alpha = -1/2 gives the tightest convex underestimator of alphaBB's
      form.
    measure: >-
      the largest amount by which that function lies above cos x + x².
    basis: stated
    evidence: [examples.csv, wrong_alpha.svg]
    published: 0
    compare: at_most
    expect: differs
    note: >-
      The example drops the tutorial's own condition alpha ≥ 0. A negative alpha adds the parabola
      instead of taking it off.

  - id: alphabb-example-alpha
    source: alphaBB
    statement: >-
      For cos x + x² on [0, 4], the smallest valid alpha is -1/2.
    measure: >-
      the least alpha, in steps of 0.01, for which L is convex and lies below the function.
    basis: ours
    not_counted: It is the same error as in the claim that this alpha gives an underestimator.
    evidence: [examples.csv, wrong_alpha.svg]
    published: -0.5
    compare: equal
    expect: differs
    note: >-
      The function is convex already, so 0 is right.

  - id: alphabb-example-bound
    source: alphaBB
    statement: >-
      For cos x + x² on [0, 4], the minimum of L with alpha = -1/2 is the strongest lower bound that
      alphaBB can give.
    measure: >-
      the minimum of L less the minimum of the function.
    basis: stated
    evidence: [examples.csv, wrong_alpha.svg, cosine_bowl_proof.jsonl.gz]
    published: 0
    compare: equal
    tolerance: 1e-12
    reason: rounding
    expect: reproduced
    note: >-
      It holds only because both minima lie at x = 0, where the parabola vanishes.

  - id: mccormick-tightest
    source: McCormick
    statement: >-
      McCormick's four inequalities are the tightest convex relaxation of w = xy on a box.
    measure: >-
      the largest distance of the printed inequalities from the convex hull, at random points of
      random boxes.
    basis: stated
    evidence: [examples.csv, mccormick.svg]
    published: 0
    compare: equal
    tolerance: 1e-9
    reason: the accuracy of the linear program that gives the hull
    expect: reproduced

  - id: mccormick-example-bound
    source: McCormick
    statement: >-
      For -xy + 2x + y on [1, 3] by [2, 5], McCormick's linear program gives a lower bound.
    measure: >-
      the value of that program less the minimum.
    basis: stated
    evidence: [examples.csv, product_proof.jsonl.gz]
    published: 0
    compare: at_most
    tolerance: 1e-12
    reason: rounding
    expect: reproduced

  - id: mccormick-example-value
    source: McCormick
    statement: >-
      For -xy + 2x + y on [1, 3] by [2, 5], the bound is the value of McCormick's linear program.
    measure: that value.
    basis: ours
    not_counted: The tutorial sets the program up, and does not solve it.
    evidence: [examples.csv]
    compare: none
    expect: not_comparable
    note: There is no printed value.

  - id: rlt-equals-mccormick
    source: McCormick
    statement: >-
      On the bounds of x and y, the first level of the reformulation-linearization technique gives
      exactly McCormick's inequalities.
    measure: >-
      the largest difference between a printed coefficient and that of a product of two bounds.
    basis: ours
    not_counted: >-
      The tutorial derives the inequalities as those products, so only a misprint could fail, and
      the comparison with the convex hull would show that too.
    evidence: [examples.csv]
    published: 0
    compare: equal
    tolerance: 1e-12
    reason: rounding
    expect: reproduced

  - id: eigenvalue-valid
    source: SDP relaxations
    statement: >-
      Shifting a quadratic by its smallest eigenvalue, and replacing what is left by secants, gives
      a lower bound.
    measure: >-
      the number of random box QPs on which that bound lies above the minimum.
    basis: stated
    evidence: [root_gaps.csv]
    published: 0
    compare: equal
    expect: reproduced
    note: >-
      No semidefinite program is solved. The bound is that of alphaBB with one alpha for all
      variables.

  - id: eigenvalue-beats-mccormick
    source: SDP relaxations
    statement: >-
      For a general quadratic, the eigenvalue shift is a more powerful relaxation than those
      presented before it.
    measure: >-
      its bound less McCormick's, as a mean over dense box QPs in 10 variables, and at four other
      sizes as further readings.
    basis: stated
    evidence: [gaps_by_size.svg, root_gaps.csv]
    published: 0
    compare: above
    expect: inconclusive
    outcome: random
    note: >-
      The tutorial names no size, and the answer depends on it.

  - id: eigenvalue-leads-when-large
    source: SDP relaxations
    statement: >-
      For a general quadratic, the eigenvalue shift is a more powerful relaxation than those
      presented before it.
    measure: >-
      its bound less McCormick's, as a mean over our largest dense box QPs.
    basis: ours
    not_counted: It is one reading of the claim that is counted over all sizes.
    evidence: [gaps_by_size.svg, root_gaps.csv]
    published: 0
    compare: above
    expect: reproduced
    outcome: random

  - id: eigenvalue-beats-alphabb
    source: SDP relaxations
    statement: >-
      For a general quadratic, the eigenvalue shift is a more powerful relaxation than those
      presented before it.
    measure: >-
      its bound less that of alphaBB with Gershgorin's rule, as a mean over dense box QPs in 10
      variables, and at four other sizes as further readings.
    basis: ours
    not_counted: >-
      Gershgorin's rule is our choice. With alpha taken from the smallest eigenvalue, the two bounds
      are the same.
    evidence: [gaps_by_size.svg, root_gaps.csv]
    published: 0
    compare: above
    expect: inconclusive
    outcome: random
    note: >-
      The answer depends on the size.

  - id: eigenvalue-very-tight
    source: SDP relaxations
    statement: >-
      The eigenvalue shift gives a very tight lower bound.
    measure: >-
      how far it lies below the minimum, in percent, as a mean over our largest dense box QPs.
    basis: stated
    evidence: [root_gaps.csv]
    compare: none
    expect: not_comparable
    outcome: random
    note: The tutorial gives no number, and no problem to measure it on.

  - id: interval-infeasible
    source: pruning by infeasibility
    statement: >-
      Interval arithmetic proves that x² + y² - 1 is positive on [1, 1.2] by [0.9, 1.1].
    measure: the lower end of its interval.
    basis: stated
    evidence: [examples.csv, circle_proof.jsonl.gz]
    published: 0
    compare: above
    expect: reproduced

  - id: propagation-rule
    source: constraint propagation
    statement: >-
      For xy ≥ c with positive x and y, the tightest lower bound on x is the larger of its old one
      and c over the upper bound of y.
    measure: >-
      the largest distance of that rule from what interval propagation derives.
    basis: stated
    evidence: [examples.csv]
    published: 0
    compare: equal
    tolerance: 1e-12
    reason: rounding
    expect: reproduced

  - id: pruning-gain
    source: constraint propagation
    statement: >-
      Raising the lower bounds by the constraint xy ≥ c can speed the search up dramatically.
    measure: >-
      the nodes needed without that rule over those needed with it, for linear costs.
    basis: stated
    evidence: [strategies.csv]
    published: 1
    compare: above
    expect: reproduced
    outcome: random

  - id: branch-on-originals
    source: branching strategy
    statement: >-
      Branching on x and y is typically far more effective than branching on w = xy.
    measure: >-
      the nodes needed when branching on w over those needed when branching on x and y, with
      propagation, and without it as a further reading.
    basis: stated
    evidence: [strategies.csv]
    published: 1
    compare: above
    expect: reproduced
    outcome: random
    note: >-
      The test asks only for the direction. Propagation, which the tutorial does not assume here,
      makes the advantage much smaller.

  - id: shifted-nodes
    source: node selection
    statement: >-
      On sin x + cos y, depth-first search might need more nodes than best-bound search.
    measure: >-
      the nodes of depth-first over those of best-bound, on squares of side 2π placed at random.
    basis: stated
    evidence: [strategies.csv]
    published: 1
    compare: above
    expect: reproduced
    outcome: random

  - id: example-nodes
    source: node selection
    statement: >-
      On sin x + cos y, depth-first search might need more nodes than best-bound search.
    measure: >-
      the nodes of depth-first over those of best-bound, on the square from 0 to 2π.
    basis: ours
    not_counted: The tutorial names no box, and its claim is counted on squares placed at random.
    evidence: [strategies.csv]
    published: 1
    compare: above
    expect: inconclusive
    note: >-
      On this square the minimiser is the middle of a child of the root, so both rules end at once.

  - id: best-bound-nodes
    source: node selection
    statement: >-
      Best-bound search aims to prove optimality as quickly as possible.
    measure: >-
      the nodes of depth-first over those of best-bound, on sums of plane waves.
    basis: stated
    evidence: [strategies.csv]
    published: 1
    compare: above
    expect: reproduced
    outcome: random

  - id: best-bound-raises-bound
    source: node selection
    statement: >-
      Best-bound search tends to raise the global lower bound most rapidly.
    measure: >-
      the distance of the bound from the minimum after 100 nodes, under depth-first over that under
      best-bound, on sums of plane waves.
    basis: stated
    evidence: [progress.svg, strategies.csv]
    published: 1
    compare: above
    expect: reproduced
    outcome: random

  - id: depth-first-memory
    source: node selection
    statement: >-
      Depth-first search needs much less memory than best-bound search.
    measure: >-
      the most open nodes under depth-first over the most under best-bound, on sums of plane waves.
    basis: stated
    evidence: [strategies.csv, progress.svg]
    published: 1
    compare: below
    expect: reproduced
    outcome: random

  - id: shifted-memory
    source: node selection
    statement: >-
      Depth-first search needs much less memory than best-bound search.
    measure: >-
      the most open nodes under depth-first over the most under best-bound, for sin x + cos y on
      squares placed at random.
    basis: ours
    not_counted: The tutorial does not say this of that example.
    evidence: [strategies.csv]
    published: 1
    compare: below
    expect: inconclusive
    outcome: borderline
    note: >-
      Interval bounds are exact for this function, so best-bound search also follows a single path.

  - id: depth-first-can-lead
    source: node selection
    statement: >-
      Depth-first search has the potential to find good feasible points early.
    measure: >-
      the number of instances on which it holds a point within 1% of the minimum after fewer nodes
      than best-bound search.
    basis: stated
    evidence: [first_good_point.csv]
    published: 0
    compare: above
    expect: reproduced
    outcome: random

  - id: depth-first-early-points
    source: node selection
    statement: >-
      Depth-first search has the potential to find good feasible points early.
    measure: >-
      the nodes until a point within 1% of the minimum, under depth-first over those under
      best-bound, on average over sums of plane waves.
    basis: ours
    not_counted: The tutorial speaks of a potential, and to ask about the average is our question.
    evidence: [first_good_point.csv, strategies.csv]
    published: 1
    compare: below
    expect: inconclusive
    outcome: borderline
    note: >-
      Without a relaxed solution to follow, depth-first search refines the first basin that it
      meets. With McCormick's bounds it is far closer to best-bound search.
