#import "lib.typ": *
#let study = "textbook"

#let ratio(id, digits: 1) = estimate(measurement(study, id), digits)
#let reading(id, name, digits: 1) = estimate(measurement(study, id).readings.at(name), digits)
#let number(id, digits: 2) = rounded(value(study, id), digits: digits)
#let worked(quantity) = {
  rounded(float(rows-of(study, "examples").find(row => row.quantity == quantity).value), digits: 2)
}
#let strategy(experiment, variant) = {
  rows-of(study, "strategies").find(row => row.experiment == experiment and row.variant == variant)
}
#let races = rows-of(study, "first_good_point")
#let total(column) = races.map(row => int(row.at(column))).sum()

// The sizes at which the eigenvalue shift is surely ahead of McCormick's bound, or surely behind it.
#let leads = rows-of(study, "root_gaps").map(row => {
  let (_, low, high) = row.at("mccormick less eigenvalue").matches(regex("-?[0-9.]+")).map(found => float(found.text))
  (size: row.variables, low: low, high: high)
})
#let sizes(test) = leads.filter(test).map(lead => lead.size).join(", ", last: " and ")
#let (ahead, behind) = (sizes(lead => lead.low > 0), sizes(lead => lead.high < 0))
#let depends-on-size = ahead != none and behind != none

#let findings = [
  - *Branch-and-bound tutorial* (@study-textbook). Of the #counted.filter(row => row.study == study).len() statements that we
    count, #count(study, "reproduced") hold.
    #when(study, ("alphabb-example-underestimates", "semidefinite-hessian-suffices"), "differs")[
      Two are errors: the "underestimator" of its worked example lies up to
      #number("alphabb-example-underestimates") above the function, and its test for a local minimum accepts
      $x^3$ at 0.
    ]
    #if depends-on-size [
      The bound for quadratics that it calls more powerful is weaker than McCormick's linear one on our problems
      with #behind variables, and stronger on those with #ahead.
    ]
]

#let body = [
  == The problem and the method

  The tutorial @textbook explains how to find the least value $f^*$ of a function $f$ over the feasible points of
  a box $l <= x <= u$, with a proof. _Branch and bound_ keeps a list of open boxes, called _nodes_, and the value
  $U$ of the best feasible point so far, called the _incumbent_. It takes a box $B$ from the list and computes a
  number $beta(B)$ that is at most $f$ on all of $B$. It _prunes_ the box, that is, discards it, if
  $beta(B) >= U$ or if $B$ holds no feasible point. Otherwise it _branches_: it splits the box in two. At every
  moment
  $ min(U, min_(B "open") beta(B)) <= f^* <= U, $
  and the search ends when the two sides agree to a tolerance (@textbook-boxes-figure). _Best-bound_ search
  takes the box with the least $beta$ next, and _depth-first_ search takes the newest. The tutorial gives four
  ways to bound a function on a box.

  *Intervals.* Each operation of a formula is applied to ranges instead of numbers, as in
  $ [a, b] + [c, d] = [a + c, b + d], quad [a, b] dot [c, d] = [min(a c, a d, b c, b d), max(a c, a d, b c, b d)]. $
  The result encloses every value on the box, and so can also show that a constraint fails on all of it.
  _Propagation_ reasons backwards, from a constraint to the box. For $x y >= c$ with positive $x$ and $y$, it
  raises $l_x$ to $max(l_x, c slash u_y)$.

  *The $alpha$BB underestimator* takes a parabola off each variable:
  $ L(x) = f(x) - sum_i alpha_i (u_i - x_i)(x_i - l_i), quad alpha_i >= 0. $ <textbook-alphabb>
  The parabolas are not negative on the box, so $L <= f$. If the $alpha_i$ make
  $nabla^2 f + 2 "diag"(alpha)$ positive semidefinite, $L$ is convex, and its minimum is easy to find.

  *McCormick's inequalities* replace a product $x y$ by a new variable $w$. Multiplying out
  $(x - l_x)(y - l_y) >= 0$ and the three like it gives
  $
    w &>= l_x y + l_y x - l_x l_y, quad & w &<= u_y x + l_x y - l_x u_y, \
    w &>= u_x y + u_y x - u_x u_y, quad & w &<= l_y x + u_x y - u_x l_y,
  $
  and the bound is the value of a linear program.

  *The eigenvalue shift* is for a quadratic $f(x) = x^top Q x + c^top x$. With $t = -lambda_min (Q) > 0$, it adds
  $t sum_i x_i^2$ to make $f$ convex, and takes that off again through the secant of each $x_i^2$:
  $
    x^top (Q + t I) x + c^top x - t sum_i ((l_i + u_i) x_i - l_i u_i) = f(x) - t sum_i (u_i - x_i)(x_i - l_i).
  $
  The tutorial calls this a semidefinite programming (SDP) relaxation, and says that it builds on $alpha$BB. As the right
  side shows, the bound is @textbook-alphabb with every $alpha_i = t$, so no semidefinite program is solved.

  == What the text left open

  The tutorial works one example through and sets up three more. We evaluate its formulas as printed. Its general
  statements come without problems or numbers, so we test each on #strategy("waves", "best-bound").solved.split().last()
  random instances of a family of our own:

  - _Waves_: $0.1(x^2 + y^2)$ plus four plane waves $sin(a x + b y + c)$, on $[-3, 3]^2$. _On a ring_, the point
    must also lie between 1.99 and 2.01 from the origin, so that feasible points are rare.
  - The tutorial's $sin x + cos y$, for which it names no box, on $[0, 2 pi]^2$ and on that square _shifted_ at random.
  - A linear cost subject to $x y >= c$, and a _bilinear_ problem that maximises two products under one budget.
  - _Box QPs_: quadratics on the unit box, with every coefficient drawn from the standard normal distribution.

  The searches that we compare differ in one step, and use no local solver. On the waves the default bound is the
  _mean-value_ form, $f$ at the middle of the box plus an interval for the gradient times the distance from there.
  For $alpha$BB we take the $alpha_i$ from Gershgorin's theorem, which makes the Hessian diagonally dominant. A
  search stops after 2000 nodes, or 300 on the bilinear problem, and then counts as that long, which understates
  the ratios of nodes below. Where the tutorial says "far more", "much" or "dramatically", our test asks only for the
  direction, and we report the size. We do not test its remark that pruning avoids the "curse of dimensionality",
  for which it gives no criterion.

  == The worked examples

  The minima $f^*$ below, and the infeasibility of the third example, come with proofs that the workflow writes and a
  separate checker verifies in exact fractions and in _ball arithmetic_, where each number carries a proven bound on its error.

  #{
    let row(example, quantity, printed, ours, id) = (example, quantity, printed, ours, badge(verdict-of(study, id)))
    let printed(id) = rounded(float(claim(study, id).published), digits: 2)
    let (convex, valid) = ("alphabb-example-convex", "alphabb-example-alpha")
    let (excess, bound) = ("alphabb-example-underestimates", "alphabb-example-bound")
    let interval = [\[#worked("lower end of the interval"), #worked("upper end of the interval")\]]
    let cells = (
      row([$cos x + x^2$ on $[0, 4]$], [least $alpha$ that makes $L$ convex], printed(convex), number(convex), convex),
      row([], [least valid $alpha$], printed(valid), number(valid), valid),
      row([], [largest $L - f$ with $alpha = -1 slash 2$], [at most 0], number(excess), excess),
      row([], [minimum of that $L$], [the best bound], [#worked("minimum of the tutorial's L"), and $f^*$ is #worked("minimum of f")], bound),
      row(
        [$-x y + 2 x + y$ on $[1, 3] times [2, 5]$], [McCormick's linear program], [a lower bound],
        [#number("mccormick-example-value"), and $f^*$ is #worked("least value at a corner")], "mccormick-example-bound",
      ),
      row([$x^2 + y^2 - 1$ on $[1, 1.2] times [0.9, 1.1]$], [its interval], [positive], interval, "interval-infeasible"),
      row([$sin x + cos y$, shifted squares], [nodes, depth-first over best-bound], [might exceed 1], ratio("shifted-nodes", digits: 0), "shifted-nodes"),
    )
    set par(justify: false)
    figure(
      text(8.5pt, ruled(("example", "quantity", "the tutorial", "ours", "verdict"), cells.flatten(), align: left)),
      caption: [The tutorial's examples beside our results. The second and third rows are one error, and count once.],
      kind: table,
    )
  }

  #when(study, "alphabb-example-underestimates", "differs", argument[The $alpha$BB example is no underestimator][
    For $f(x) = cos x + x^2$ on $[0, 4]$, the tutorial finds that $L'' = 2 - cos x + 2 alpha >= 0$ from
    $alpha = -1 slash 2$ on, which is right. It then takes that $alpha$, against its own condition $alpha >= 0$, and
    gets $L(x) = cos x + x^2 slash 2 + 2 x$. But $L(2) = cos 2 + 6$ and $f(2) = cos 2 + 4$, so $L$ lies 2 above $f$
    there (@textbook-wrong_alpha-figure). Since $f'' >= 1$, the function is convex, and $alpha = 0$ is the right
    choice. The minimum of $L$ is still a valid bound, but only because both minima lie at $x = 0$, where the parabola
    vanishes.
  ])

  #when(study, "semidefinite-hessian-suffices", "differs", argument[A semidefinite Hessian proves no local minimum][
    The tutorial says that a point with zero gradient is a local minimum if the Hessian there is positive
    semidefinite. For $f(x) = x^3$ we have $f'(0) = f''(0) = 0$, yet $f(-epsilon) < f(0)$ for every $epsilon > 0$.
    The statement holds for a positive definite Hessian. Nothing else in the tutorial rests on it.
  ])

  #beside(result-figure(study, "wrong_alpha"), result-figure(study, "boxes"))

  == The general statements

  Most of our tests are ratios between two searches that differ in one step. @textbook-strategies has the counts behind them.

  #claims-table(
    study,
    ..("bounds-always-hold", "tighter-bounds-pay", "eigenvalue-beats-mccormick", "pruning-gain"),
    ..("branch-on-originals", "best-bound-nodes", "depth-first-memory", "depth-first-can-lead"),
  )

  *Which bound is stronger#if depends-on-size [ depends on the size].* The tutorial calls the eigenvalue shift
  "more powerful", and names neither a rival nor a size. We compare it with McCormick's bound, which the tutorial
  presents just before it.
  #if behind != none [With #behind variables, McCormick's bound is the higher one.]
  #if ahead != none [With #ahead variables, the shift is.]
  #if depends-on-size [
    A likely reason is that McCormick's relaxation loses a little on each of about $n^2 slash 2$ products, and the
    shift loses at most $t slash 4$ on each of $n$ variables, where $t$ grows like $sqrt(n)$. We therefore hold the
    statement neither for nor against the tutorial (@textbook-gaps_by_size-figure).
  ]
  At our largest size the shift, which it calls "very tight", lies #ratio("eigenvalue-very-tight", digits: 0) percent
  below the minimum. All these quadratics are dense.

  #floating(result-figure(study, "gaps_by_size"))

  *Propagation and branching.*
  #when(study, "pruning-gain", "reproduced")[
    The tutorial's rule for $x y >= c$ divides the number of nodes by #ratio("pruning-gain"). Our solver also
    propagates the demand to beat the incumbent, which raises the factor to
    #reading("pruning-gain", "with the incumbent as a constraint").
  ]
  #when(study, "branch-on-originals", "reproduced")[
    Branching on $w = x y$ needs #ratio("branch-on-originals") times the nodes of branching on $x$ and $y$, if
    propagation passes each cut in $w$ on to them. Without that help, branching on $w$ solves
    #strategy("bilinear, no propagation", "on w").solved instances within the limit, against
    #strategy("bilinear, no propagation", "on x and y").solved for $x$ and $y$.
  ]

  *Which box to take next.*
  #when(study, ("best-bound-nodes", "depth-first-memory"), "reproduced")[
    Best-bound search needs fewer nodes, and depth-first search less memory, as the tutorial says
    (@textbook-progress-figure). With mean-value bounds, depth-first search solves only
    #strategy("waves", "depth-first").solved of the waves within the limit. With McCormick's bounds it can dive
    towards the solution of the linear program, and solves #strategy("waves, McCormick bounds", "depth-first").solved.
    It then needs #reading("best-bound-nodes", "waves, McCormick bounds") times the nodes of best-bound search, and
    #reading("depth-first-memory", "waves, McCormick bounds", digits: 2) times the open nodes.
  ]
  #when(study, "depth-first-can-lead", "reproduced")[
    The "potential" of depth-first search to find a good point early exists, but is not the rule here: of #total("instances") pairs of
    searches, it is the first within 1% of the minimum in #total("depth-first sooner"), and best-bound search in
    #total("best-bound sooner") (@textbook-first_good_point).
  ]

  #floating(result-figure(study, "progress"))
]

#let appendix = [
  == Branch-and-bound tutorial

  #result-table(study, "examples", left-columns: 2)
  #result-table(study, "root_gaps", names: (
    alphabb: "αBB",
    eigenvalue: "shift",
    mccormick: "McCormick",
    "mccormick less eigenvalue": "McCormick less shift",
    "eigenvalue, % of the minimum": "shift, % of the minimum",
  ))
  #result-table(study, "strategies", left-columns: 2)
  #result-table(study, "first_good_point")
  #result-figure(study, "underestimators")
  #result-figure(study, "mccormick")
]
