#import "lib.typ": *
#let study = "canonical_dual"

#let row-of(table, model) = rows-of(study, table).find(row => row.values().first() == model)
// A number as the tables hold it, with at most so many decimals and a proper minus sign.
#let figure-of(cell, digits: 4) = rounded(calc.round(float(cell), digits: digits) + 0.0, digits: digits)
#let accuracy = rounded(facts(study).accuracy, digits: 4)

#let entries(model, kind) = rows-of(study, "vectors").filter(row => {
  row.model == model and row.entry.starts-with(kind)
})
#let largest-difference(model, kind) = calc.max(..entries(model, kind).map(row => float(row.difference)))

#let pair(model, kind) = rows-of(study, "gap_proofs").filter(row => {
  row.model == model and row.quantity.starts-with(kind)
})
#let listed(rows, column, digits: 4) = rows.map(row => figure-of(row.at(column), digits: digits)).join(", ")
#let point(model, column) = [(#listed(pair(model, "x"), column))]
#let ceiling(model) = listed(pair(model, "f"), "mean", digits: 2)
#let optimum(model) = figure-of(row-of("bounds", model).ours, digits: 2)
#let dual-bound(model) = figure-of(row-of("bounds", model).at("dual bound"), digits: 2)

#let findings = [
  - *Canonical duality* (@study-canonical_dual). The paper solves five quadratic benchmark problems through their Lagrangian dual.
    #when(study, ("all-recovered", "all-certified"), "reproduced")[
      Its method leads to the global minima of all five.
    ]
    #when(study, ("g04-no-gap", "g10-no-gap"), "differs", (g04, g10) => [
      On two of them it does not prove this, although the paper says that its condition for global optimality
      holds: the dual's bound falls short by #percent(g04, digits: 2) on the problem g04 and by #percent(g10) on g10.
    ])
]

#let body = [
  == The problem and the method

  Zhou, Gao and Yang @canonical_dual solve five problems of the CEC 2006 benchmark, a test set for evolutionary
  algorithms in which they are called g01, g04, g07, g10 and g18. Each is a _quadratically constrained quadratic
  program_ (QCQP) with $n$ bounded variables and $m$ further constraints. None of its functions need be convex:
  $
    "minimise" quad & f(x) = 1/2 x^top A x - a^top x \
    "subject to" quad & g_k (x) = 1/2 x^top B_k x - b_k^top x - d_k <= 0, quad k = 1, dots, m + n.
  $
  The last $n$ constraints are the bounds $l_i <= x_i <= u_i$, each pair written as $(x_i - l_i)(x_i - u_i) <= 0$.
  With a _multiplier_ $sigma_k >= 0$ for each constraint, the _Lagrangian_ is
  $
    L(x, sigma) = f(x) + sum_k sigma_k g_k (x) = 1/2 x^top G x - F^top x - d^top sigma, \
    "where" quad G = A + sum_k sigma_k B_k quad "and" quad F = a + sum_k sigma_k b_k.
  $
  At a feasible point $L <= f$, so the minimum of $L$ over all $x$ is a lower bound on the optimum $f^*$. If $G$ is
  positive definite, that minimum lies at $x = G^(-1) F$ and equals
  $ D(sigma) = min_x L(x, sigma) = -1/2 F^top G^(-1) F - d^top sigma. $
  The _canonical dual_ seeks the best such bound. It is also known as the Lagrangian dual or Shor's relaxation. The
  paper solves it as a _semidefinite program_ (SDP), a convex problem in which "$succ.eq 0$" asks a matrix to be
  positive semidefinite:
  $
    "maximise" quad -t - d^top sigma quad "subject to" quad mat(G, F; F^top, 2 t) succ.eq 0, quad sigma >= 0.
  $ <dual-sdp>
  The distance from its value up to $f^*$ is the _duality gap_. If $G$ is positive definite at the solution of
  @dual-sdp, there is no gap, and $G^(-1) F$ is the global minimiser. This is the paper's condition for global
  optimality, and it says that all five problems meet it. For g01 it accepts a singular $G$ as well.

  Where $G$ is singular or nearly so, the paper finds a point by one of two other routes. The first takes the
  constraints with a positive multiplier as _active_, which means that they hold with equality, and solves these equations (g01
  and g04). For g10 the paper argues that the three other constraints are active too, and minimises over the two variables
  that remain free. The second _perturbs_ $f$ by a small linear term that singles out one of many minimisers (g18).

  == What the text left open

  - *The solver.* The paper uses the SDP solver SeDuMi. We scale each variable to $[-1, 1]$, solve @dual-sdp by our own
    interior-point method and again through the modelling library CVXPY, and check each bound in rational arithmetic.
  - *Its accuracy* is not stated, so we take it from the paper's own numbers. With exact multipliers its four
    points for g18 would be feasible, but they violate constraints of size 1 by up to #accuracy
    (@canonical_dual-printed_points). That is our tolerance for all that comes straight from its solver, relative
    to each entry and absolute for entries below 1. Points that it refines by solving equations get tighter ones.
  - *The active constraints* are picked by eye in the paper. We take those whose multiplier exceeds their slack $-g_k$,
    solve the Karush–Kuhn–Tucker (KKT) conditions for a local minimum on them by Newton's method, and correct the
    choice if a multiplier turns negative or another constraint fails.
  - *Two misprints* in the problems change no result. In our symbols, the constant of a pair of bounds is printed as $d_k = l_i u_i$, and must be
    $-l_i u_i$. The solution that is printed for g04 needs the benchmark's constant 9.300961 for the printed 9.30096.

  == The five problems

  @canonical_dual-vectors sets the paper's solutions beside ours, and @canonical_dual-bounds shows what the dual proves.
  The five optima do not rest on our solver's floating point: the workflow writes a proof of each bound, and a separate
  checker verifies it in exact arithmetic.
  #when(study, ("g07-x", "g07-f", "g18-x", "g18-f"), "reproduced")[
    The values of g07 and g18 are a little off because the printed points are slightly infeasible, as the paper
    says itself.
  ]
  #when(study, "g10-multipliers", "inconclusive")[
    The multipliers of g10 differ by up to #percent(largest-difference("g10", "multiplier")), but this is no error.
    The dual is so flat there that multipliers which round to the printed ones reach
    #figure-of(row-of("printed_duals", "g10").at("at the printed"), digits: 2), against our #dual-bound("g10").
  ]

  #{
    let kinds = (
      ("multiplier", $sigma$, "multipliers"),
      ("inverse", $G^(-1) F$, "inverse-x"),
      ("x", $x$, "x"),
      ("f", $f$, "f"),
    )
    let cells(model) = {
      let present = kinds.filter(kind => entries(model, kind.first()) != ())
      for (kind, sign, id) in present {
        let difference = largest-difference(model, kind)
        (
          if kind == "multiplier" { strong(model) } else { [] },
          sign,
          listed(entries(model, kind), "printed"),
          listed(entries(model, kind), "ours"),
          if difference < 0.00005 [< 0.0001] else { rounded(difference, digits: 4) },
          badge(verdict-of(study, model + "-" + id)),
        )
      }
    }
    let models = rows-of(study, "vectors").map(row => row.model).dedup()
    let header = ("", "", "printed", "ours", "difference", "verdict")
    let columns = (auto, auto, 1fr, 1fr, auto, auto)
    set par(justify: false, leading: 0.45em)
    [#figure(
      text(7.8pt, ruled(header, models.map(cells).flatten(), columns: columns, align: left)),
      caption: [
        #caption-of(study, "vectors") The largest is shown. For g04, $G$ is singular, and ours is the solution of
        $G x = F$ that is nearest to the printed one. For g18, $x$ and $f$ come from the perturbed problem.
      ],
      kind: table,
    ) <canonical_dual-vectors>]
  }

  #floating(result-table(study, "bounds"))

  #when(study, ("g04-no-gap", "g10-no-gap"), "differs")[
    == The duality gaps of g04 and g10

    Our bounds on g04 and g10 fall short of the optimum. That alone shows no gap, since a better solver might find
    better multipliers. A gap needs a limit on $D(sigma)$ for _all_ $sigma >= 0$, and two points give one. Suppose that
    every constraint holds on average at $p$ and $q$, so that $g_k (p) + g_k (q) <= 0$. The points themselves need not
    be feasible. A minimum is at most an average, so
    $
      D(sigma) <= (L(p, sigma) + L(q, sigma)) / 2
      = (f(p) + f(q)) / 2 + sum_k sigma_k (g_k (p) + g_k (q)) / 2 <= (f(p) + f(q)) / 2.
    $ <dual-ceiling>
    The pairs below can be checked against the paper's formulas with a pocket calculator.
    @canonical_dual-gap_proofs lists every value, bounds included.

    #argument[No multipliers prove the optimum of g04][
      Take $p$~=~#point("g04", "at p") and $q$~=~#point("g04", "at q"). The means of $g_1, dots, g_6$ are
      #listed(pair("g04", "g").slice(0, 6), "mean"), and those of the five pairs of bounds are
      #listed(pair("g04", "g").slice(6), "mean"). None is positive. By @dual-ceiling, no multipliers give a bound
      above the mean of $f$, which is #ceiling("g04"). The paper's solution has the value #optimum("g04").
    ]

    #argument[No multipliers prove the optimum of g10][
      Take $p$~=~#point("g10", "at p") and $q$~=~#point("g10", "at q"). The means of $g_1, dots, g_6$ are
      #listed(pair("g10", "g").slice(0, 6), "mean", digits: 3), and those of the eight pairs of bounds are
      #listed(pair("g10", "g").slice(6), "mean"). None is positive. So no multipliers give a bound above the mean of
      $f = x_1 + x_2 + x_3$, which is #ceiling("g10"). The paper's solution has the value #optimum("g10").
    ]

    The pairs were chosen for their round numbers, and the dual's true values are lower still: #dual-bound("g04") and
    #dual-bound("g10"). The paper's own multipliers give nearly the same (@canonical_dual-printed_duals), but it prints
    no value of the dual.

    *Why the paper sees no gap.* Its Theorem 1, which gives the condition, is not in doubt, and its introduction grants
    that the condition can fail. What misleads is the numerical test of it. The paper finds $G$ positive definite. But an interior-point solver keeps $G$ positive
    definite at every step, even if its limit is singular, and with a gap the limit must be singular. The condition
    number of $G$, its largest eigenvalue over its smallest, then grows without end as the solver's tolerance shrinks
    (@canonical_dual-artefacts). So we do not compare such condition numbers. The paper does note that $G$ is nearly
    singular on both problems, and for g10 it calls the multipliers a heuristic.
    #when(study, ("all-certified", "g04-x", "g10-x"), "reproduced")[
      As a heuristic they work: both printed solutions are global minima, which our branch and bound proves.
    ]
  ]

  #result-table(study, "artefacts")

  == The other examples

  Example 6 minimises $sum_i x_i - norm(x)^2 slash 2$ on $[-1, 1]^n$ subject to $norm(x)^2 <= sum_i x_i$.
  #when(study, ("example-6-x", "example-6-multipliers"), "reproduced")[
    We find the printed solution $x = 0$ and its multipliers at every size that we run.
  ]
  The paper's dual is faster there than the branch and bound of the YALMIP toolbox. We have neither program, so our
  times stand alone (@canonical_dual-figure_1-figure). Such a lead depends on the rival: adding the constraint to the
  objective gives $f >= norm(x)^2 slash 2 >= 0$, and a search that sees this, as ours does, needs no branching.

  Example 7 minimises a quadratic over the points with all $x_i = plus.minus 1$. In our copy its matrix is garbled and its
  result is lost. The legible part fits a maximum cut of the 42 cities of the TSPLIB instance dantzig42, with the last
  city fixed at $+1$.
  #when(study, "example-7-solved", "reproduced", _ => [
    On that reconstruction the dual has no gap, and the optimum is #rounded(value(study, "example-7-value")).
  ])

  The paper offers its method as an alternative to evolutionary heuristics, but runs none. For comparison,
  @canonical_dual-evolution shows how close one of them gets. Unlike the dual, it gives no bound.

  #result-figure(study, "figure_1")
]

#let appendix = [
  == Canonical duality

  #beside(result-table(study, "printed_points"), result-table(study, "printed_duals"))
  #result-table(study, "gap_proofs", left-columns: 2, size: 7.6pt, inset: (x: 3.5pt, y: 1.6pt))
  #result-table(study, "example_6")
  #result-table(study, "table_1", names: (
    "YALMIP s": "YALMIP",
    "their dual s": "their dual",
    "search s": "our search",
    "dual s": "our dual",
    ratio: "our ratio",
  ))
  #result-table(study, "evolution")
]
