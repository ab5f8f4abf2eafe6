#import "lib.typ": *
#let study = "branch_and_lift"
#let (lower, upper, iterations, order, case_study, closed_weights, open_weights) = facts(study)

#let stand-in = (
  horizon: 10,
  bounds: (-1, 1),
  add: ("t/20 * (sin(pi*t/20) + 1)",),
  subtract: ("3*t/40 * (cos(pi*t/20) - 1)",),
)
#let variant(name) = rows-of(study, "variants").find(row => row.variant == name)
#let printed = variant("Algorithm 1, as printed")
#let repaired = variant("Algorithm 1, repaired")
#let widest = variant("Algorithm 1, repaired, widest side")
#let gap(row) = rounded(float(row.gap), digits: 2)
#let number(id, digits: 2) = rounded(value(study, id), digits: digits)
#let listed(weights) = weights.map(str).join(", ", last: " and ")
#let needed = facts(study).boxes_needed - 1
#let bracket = {
  let outward(end, direction) = rounded(direction(end * 1e7) / 1e7, digits: 7)
  $[#outward(lower, calc.floor), #outward(upper, calc.ceil)]$
}

#let findings = [
  - *Branch-and-lift* (@study-branch_and_lift). The paper extends branch and bound to functions, by branching on ever more of their
    coefficients. Our copy lacks the problem of its case study, so the published counts cannot be
    checked.
    #when(study, "inequality-17", "differs")[
      The paper's rule for upper bounds can give a value below the infimum, as a linear example shows.
    ]
    #if repaired.status == "limit" [
      With a valid upper bound, its Algorithm 1 must halve at least #thousands(needed) boxes on a stand-in problem of ours.
    ]
    #when(study, "variant-closes", "reproduced")[
      A variant of our own proves that problem's minimum to $10^(-5)$ after #iterations nodes.
    ]
    #when(study, ("control-pendulum", "control-tank"), "reproduced")[
      With bounds of our own, the same search also brackets the least cost of steering a pendulum and a stirred tank.
    ]
    #when(study, ("remark-2-smooth", "remark-2-smooth-fourier"), "differs")[
      One remark on rates of convergence lacks two conditions.
    ]
]

#let body = [
  == The problem and the method

  Houska and Chachuat @branch_and_lift minimise a functional $F$ over a bounded convex set $C$ of functions, and
  prove a _bracket_: a lower and an upper bound on the infimum $F^*$. They expand each $x$ in $C$ in orthogonal functions
  $Phi_0, Phi_1, dots$, such as the Legendre polynomials, and keep the terms up to an _order_ $M$:
  $ P_M x = sum_(k = 0)^M a_k Phi_k, quad F_M (a) = F(P_M x). $
  $F$ must be _strongly Lipschitz_: there are a constant $L$ and a bounded set $G$ of functions such that, for $x$ in $C$ and a change $e$,
  $ |F(x + e) - F(x)| <= L sup_(g in G) |chevron.l g, e chevron.r|, $
  and the projections $P_M g$ converge uniformly on $G$. Their Theorem 1 then gives the _truncation bound_ $Delta_M$:
  $ |F(x) - F(P_M x)| <= Delta_M = L R(M, G), quad R(M, G) = sup_(x in C) norm(x - P_M x) sup_(g in G) norm(g - P_M g). $

  Their Algorithm 1, _branch-and-lift_, keeps a list of boxes $A$ of coefficients. A box stands for $X_M (A)$, the
  functions in $C$ whose coefficients lie in it. From bounds $L^0 <= min_(a in A) F_M (a) <= U^0$ it concludes that
  $ L^0 - Delta_M <= inf_(x in X_M (A)) F(x) <= U^0 + Delta_M. $ <branch_and_lift-bounds>
  For the quadratic $F$ of the case study, they bound $F_M$ by a semidefinite relaxation, that is, by a linear matrix
  inequality (LMI). The algorithm discards a box that holds no feasible function, or whose lower bound exceeds another's upper bound. Halving a box
  shrinks $U^0 - L^0$ but not $Delta_M$. So once every box has $U^0 - L^0 <= 2 rho Delta_M$, for a parameter $rho$, it _lifts_ them all: $M$
  grows by one, and each box gains the range of the new coefficient as a side. It stops when the two ends of
  @branch_and_lift-bounds are within a tolerance $epsilon$. By their Lemma 3, it never lifts beyond the first order with
  $Delta_M <= epsilon slash (2 + 2 rho)$. The case study has $epsilon = 10^(-5)$ and $rho = 1$.

  == What the text left open

  Our copy lacks nearly all displayed formulas, among them the listing of Algorithm 1, the problem of the case study
  and its bracket. We rebuilt the definitions above from the prose and the proofs, but
  @branch_and_lift-bounds and the rule for lifting are legible. The prose describes a quadratic $F$ with two kernels, on a symmetric set of functions on $[0, T]$,
  with $T = 10$.
  We use a problem of that form, in which $(f * x)(t) = integral_0^T f(t - s) x(s) dif s$:
  #if case_study == stand-in [
    $
      F(x) = integral_0^10 (f_1 * x)(t)^2 - (f_2 * x)(t)^2 dif t, quad C = {x : |x(t)| <= 1}, \
      f_1 (t) = t / 20 (sin (pi t) / 20 + 1), quad f_2 (t) = (3 t) / 40 (cos (pi t) / 20 - 1).
    $
  ] else [
    $F$ integrates the squares $(f * x)^2$, added or subtracted as this run's config says:
    #raw(json.encode(case_study, pretty: false)).
  ]
  This is a *stand-in*, so our counts can neither confirm nor contradict the published ones. We derive $L$ and $R$
  from the kernels' formulas with rigorous rounding. The prose does not say which side of a box to halve, and we take
  the one along which $F_M$ varies most. We run three methods:

  - *Algorithm 1 as printed* follows the prose and uses both ends of @branch_and_lift-bounds. The paper allows any upper
    bound $U^0$, and we take the least $F_M$ that a local search finds in the box.
  - *Algorithm 1 repaired* takes $U^0$ at a function in $C$, and $F$ at that function as its upper bound, for a
    reason given below. It lifts each box on its own, which the paper suggests as an option.
  - *Our variant* also computes $L^0$ over the functions in $C$ instead of over a box, and splits only along the
    few directions in which $F$ is concave. Its nodes are therefore not boxes, and we call them _sets_. It has three lesser additions: a sharper $Delta_M$, the symmetry
    $F(x) = F(-x)$, and a local search.

  == Published and measured

  The first four rows set the paper's case study beside our stand-in, which is another problem. The next ones test its theory.

  #claims-table(
    study,
    "closes",
    "iterations",
    "lifts",
    "delta-7",
    "inequality-17",
    "lower-bound-holds",
    "lemma-3",
    "theorem-1",
    "example-2-rate",
    "variant-closes",
  )

  #when(study, "variant-closes", "reproduced")[
    Our variant brackets the infimum in #bracket, after bounding #iterations sets and at order #order
    (@branch_and_lift-figure_1-figure).
  ]
  #when(study, "bracket-holds", "reproduced")[
    An independent search over functions that switch between the two bounds agrees.
  ]
  #when(study, "printed-bracket-holds", "differs")[
    Algorithm 1 as printed ends after #value(study, "lifts") lifts and #printed.subdivisions subdivisions, but its
    "upper bound" is then #rounded(float(printed.upper), digits: 2), which is below the infimum.
  ]

  #when(study, "inequality-17", "differs", argument[The upper bound in @branch_and_lift-bounds can fail][
    It rests on the paper's inequality (17), by which the minima over $A$ and over $X_M (A)$ differ by at most $Delta_M$, for which
    "we can always take" $L R(M, G)$. Take $|x(t)| <= 1$ on $[-1, 1]$ and $F(x) = integral (1 + t) x(t) dif t$. The infimum is $-2$, at
    $x = -1$. By the paper's Remark 3, $L = 1$ and $G = {1 + t}$. As $1 + t$ is its own projection, $Delta_1 = 0$. In $P_1 x = a_0 + a_1 t$, the coefficients
    $a_0 = 1/2 integral x$ and $a_1 = 3/2 integral t x$ have the ranges $[-1, 1]$ and $[-3/2, 3/2]$, so the paper's
    tightest lifting, its equation (14), gives that box. On it,
    $F_1 (a) = 2 a_0 + 2/3 a_1$ has the minimum $-3$, at a corner that belongs to no feasible function. So with
    $L^0 = U^0 = -3$ the algorithm stops with the bracket $[-3, -3]$. The lower bound is sound, and the upper one
    becomes so if $U^0$ is taken at the coefficients of a feasible function. The paper's Remark 12 offers a sound
    bound too, as an option. We cannot tell what the authors' code did, nor whether it matters for their problem.
  ])

  #floating(result-figure(study, "figure_1"))

  == Where Algorithm 1 closes

  #if repaired.status == "limit" [
    Repaired, Algorithm 1 still has a gap of #gap(repaired) after #thousands(repaired.iterations) boxes, or
    #gap(widest) if it always halves the widest side (@branch_and_lift-variants).
  ] else [
    Repaired, Algorithm 1 closes its bracket after #thousands(repaired.iterations) boxes (@branch_and_lift-variants).
  ]
  #if variant("ours, only the bound over C").status == "optimal" and variant("ours, without the bound over C").status == "limit" [
    One ingredient decides. The bound over $C$, with its branching, closes the bracket by itself, and our other three
    additions together do not. The minimum lies on the boundary of $C$, so a box around it reaches outside, where $F_M$
    is lower by an amount in proportion to the box's width. $L^0$ cannot exclude those points.
  ]

  We can bound the work from below, whatever the branching rule and the LMI. Every feasible function must end in a box with
  $L^0 - Delta_M >= F^* - epsilon$. So two of them cannot share a box if the smallest box around their coefficients has
  a corner $c$ with
  $ F_M (c) - Delta_M < F^* - epsilon $
  at every order $M$ that Lemma 3 allows, since $L^0 <= F_M (c)$ for any box that holds both. The solution jumps between the two
  bounds on $x$. By shifting its switching times at random, we find
  #thousands(needed + 1) functions of which no two can share a box. Any run with valid upper bounds and this $Delta_M$
  therefore subdivides at least #thousands(needed) times (@branch_and_lift-thesis-figure). This holds for boxes, which
  the case study uses. The paper also allows polytopes and ellipsoids, and a sharper $Delta_M$.

  To see where it does close, we multiply the subtracted kernel by a weight $w$, so that the problem is convex at
  $w = 0$ (@branch_and_lift-family).
  #if closed_weights != () [The repaired algorithm closes for $w$ = #listed(closed_weights).]
  #if open_weights != () [It stops at its limit on boxes for $w$ = #listed(open_weights).]
  #let closed = rows-of(study, "family").filter(row => float(row.w) in closed_weights)
  #if closed != () and open_weights != () and closed.all(row => calc.abs(float(row.at("least F found"))) < 1e-5) [
    So within that limit it closes only where the infimum is within $epsilon$ of $F(0) = 0$.
  ]

  #result-table(study, "variants", left-columns: 2, names: (iterations: "nodes", "ours, without the sharper Delta": "ours, without the sharper Δ"))
  #result-table(study, "family", names: ("ours: boxes": "ours: sets"))

  The paper's motive is that branch and bound on a grid has a worst case that grows exponentially with the number of
  cells.
  #when(study, "beats-discretisation", "differs")[
    The stand-in is no such case: given LMI bounds too, the search needs fewer nodes on a grid than our variant does
    (@branch_and_lift-thesis-figure). What branch-and-lift adds is a bound that holds for all functions.
  ]

  #floating(result-figure(study, "thesis"))

  == Rates of convergence

  Fast square waves lose almost all of their norm by truncation, so for $|x(t)| <= 1$ the first factor of $R$ is a
  constant. Hence $Delta_M$ falls like the error $norm(g - P_M g)$, which depends on how smooth the functions in $G$
  are (@branch_and_lift-rates-figure).
  #when(study, ("example-2-rate", "remark-2-differentiable"), "reproduced")[
    In the Legendre basis, the error falls like $M^(#number("example-2-rate"))$ for a step and like
    $M^(#number("remark-2-differentiable"))$ for $t|t|$, as Example 2 and Remark 2 of the paper allow.
  ]
  #when(study, "example-2-uniform", "reproduced")[
    The rate for a step holds wherever it jumps, which the paper's argument for control problems needs.
  ]
  #when(study, ("remark-2-smooth", "remark-2-smooth-fourier"), "differs")[
    Remark 2 omits two conditions. The estimates of work in Example 5 need them too, but the convergence of the
    algorithm does not.
  ]

  #when(study, "remark-2-smooth-fourier", "differs", argument[The Fourier basis needs periodic functions][
    The remark gives a rate of $M^(-p - 1) log M$ for functions with a Lipschitz $p$-th derivative, in the Fourier basis
    too. But $g(t) = t$ on $[-1, 1]$ has such derivatives for every $p$, and its coefficient of $sin k pi t$ is
    $plus.minus 2 slash (k pi)$. By Parseval's identity, the frequencies above $K$ leave
    $
      norm(g - P_(2K) g)^2 = sum_(k > K) 4 / (pi^2 k^2) >= 4 / (pi^2 (K + 1)),
    $
    so the error falls only like $M^(-1 slash 2)$. For $exp t$ we measure the power #number("remark-2-smooth-fourier").
  ])
  #when(study, "remark-2-smooth", "differs", argument[An exponential rate needs analytic functions][
    The remark claims one for infinitely differentiable functions, and Example 5 writes it as $alpha e^(-beta M)$.
    Take $g = sum_k e^(-sqrt(k)) Phi_k$, with the
    Legendre polynomials that peak at 1. The $j$-th derivative of $Phi_k$ is at most $k^(2j)$, so the series may be
    differentiated any number of times. Yet $norm(g - P_(M - 1) g) >= e^(-sqrt(M)) sqrt(2 slash (2M + 1))$, which
    in the end exceeds every $alpha e^(-beta M)$ with $beta > 0$. With $cos k pi t$ for $Phi_k$, the Fourier basis fails in the same way.
  ])

  #result-figure(study, "rates")

  Example 5 turns these rates into worst cases. If $Delta_M$ falls like $M^(-p)$, the last order grows like
  $epsilon^(-1 slash p)$, and if it falls exponentially, only like $log(1 slash epsilon)$. Theorem 2 then allows about
  $(1 slash epsilon)^M$ subdivisions. The example expects the exponential rate where the minimiser is smooth. We vary the smoothness of $G$
  instead, from which $Delta_M$ is computed, and minimise
  $ norm(f * x)^2 - 2 chevron.l cos pi t, x chevron.r^2, quad f(t) = sum_(k >= 1) c_k cos k pi t, $
  over $|x(t)| <= 1$ on $[-1, 1]$, by our variant with the Fourier basis and the paper's $Delta_M$. The kernel is twice
  differentiable for $c_k = k^(-4)$, and smooth for $c_k = 16^(1 - k)$. So $Delta_M$ falls like $M^(-7 slash 2)$ for the first, which is
  faster than the example's $M^(-2)$, and like $4^(-M)$ for the second. Each tenfold of accuracy should then multiply the order by
  $10^(2 slash 7) approx 1.9$ in the one case, and add $log_4 10 approx 1.7$ to it in the other.
  #when(study, "example-5-growth", "reproduced", ratio => {
    let runs(kernel) = rows-of(study, "smoothness").filter(row => row.kernel == kernel and float(row.tolerance) < 1)
    let (rough, smooth) = (runs("twice differentiable"), runs("smooth"))
    let ends(rows, key) = (rows.first(), rows.last()).map(row => float(row.at(key)))
    if rough.len() > 2 {
      let ((loose, tight), (a, b), (c, d)) = (ends(rough, "tolerance"), ends(rough, "order"), ends(smooth, "order"))
      let tenfolds = calc.log(loose / tight)
      [From $epsilon = #loose$ to $#tight$ we measure a factor of #rounded(calc.pow(b / a, 1 / tenfolds), digits: 1) and a step of
        #rounded((d - c) / tenfolds, digits: 1). ]
    }
    [At the tightest tolerance the twice differentiable kernel needs #rounded(ratio, digits: 1) times as many sets
      (@branch_and_lift-smoothness).]
  })
  The run shows the growth of the order, which Lemma 3 bounds. It cannot show that of Theorem 2, which counts the subdivisions
  of a whole cube: this $F$ is concave in one direction only, and our variant halves next to nothing.

  #result-table(study, "smoothness")

  == Optimal control

  The paper's Example 4 and Remark 6 show that its theory covers optimal control. From here on $x$ is the state, and the
  unknown function is the control $u$. We consider the problem
  $ min_u phi(x(T)) + integral_0^T ell(t, x, u) dif t, quad x' = v(t, x, u) = f(t, x) + B(x) u, $
  over all measurable controls $u$ between two bounds. Its cost has a final part $phi$ and a running part $ell$. The paper takes a linear $phi$ for simplicity, no $ell$, and $f$ and $B$
  that are globally Lipschitz and free of $t$. It solves no such problem, so nothing here counts for or against it. A lower bound needs an
  _enclosure_, which covers the trajectories of all controls in a set. We run three in the same search loop: one after the paper, and two of our own. Upper bounds are always costs of step functions, proven by
  Taylor's method with a remainder. Where the control is simply the derivative of the state, the method of the sections above applies as it
  stands (@branch_and_lift-control).

  *Boxes of coefficients* are our version of the paper's method. Example 4 splits the effect of a change $e$ of the control into a linear part
  $chevron.l g_t, e chevron.r$, where $g_t$ comes from the linearised dynamics, and a rest that Gronwall's lemma bounds. That
  gives $L = 1 + c e^c$, with a $c$ that grows with the slope of $f$ and with $T$. The example needs only that $c$ is finite, and gives no value. We keep the split and
  sharpen both parts. Our basis is Haar's instead of Legendre's, so the coefficients are the means of $u$ on $M$ equal pieces, and lifting doubles
  $M$. For a box $A$ of them, we linearise the dynamics step by step on the range that the states are proven to have, and obtain
  $ x(t) in b(t) + chevron.l g_t, u chevron.r + [-d(t), d(t)] quad "for all" u in X_M (A). $
  This is a Taylor model of the first order, with the constant term $b$. Its remainder $d$ is carried along by the linearised dynamics. The linear part is
  bounded over all of $X_M (A)$, with the later coefficients free, so the bound contains $Delta_M$. Each box is halved or lifted by the paper's rule,
  with an estimate of $Delta_M$ on which no bound depends. The model starts from the interval bounds of the next paragraph.

  *Tubes* branch on the states instead. A set of order $M$ cuts $[0, T]$ into $M$ steps of length $h$, and holds the controls whose states $x_k$ at the ends of the
  steps lie in given boxes. Interval arithmetic encloses their trajectories in a box for each step. On a step, with $s$ running from 0
  to 1, give each function $g$ the two means $g_L = integral 2 (1 - s) g dif s$ and $g_R = integral 2 s g dif s$.
  Integration by parts shows that
  $
    x_k + h / 2 v_L = (x_L + x_R) / 2 = x_(k + 1) - h / 2 v_R, quad h / 3 min v <= x_R - x_L <= h / 3 max v.
  $
  The inequalities take the place of $Delta_M$. Any linear inequality between $x$, $u$, $v$ and $ell$ that holds throughout the
  step's box holds for their means too. So a linear program in the means bounds the cost of every control in the set, and it also
  narrows the boxes.

  *The cost to go* needs no branching on controls. Take the controls that could beat the best one by the tolerance. The boxes that enclose
  their trajectories, one for each step, form a _tube_.
  For any $W(t, x)$ that is continuously differentiable in $x$ and piecewise linear in $t$, the chain rule shows that each of these controls costs at least
  $ W(0, x(0)) + integral_0^T min_(x, u) (partial_t W + nabla W dot v + ell) dif t + min_x (phi(x) - W(T, x)), $
  where $x$ ranges over the tube. A linear program chooses $W$ as a quadratic spline in $x$ at $M + 1$ times, and a search over boxes of $x$ and $u$
  proves the minima despite rounding, so an inexact $W$ can only weaken the bound. The work grows exponentially with the number of states, but not with $M$. Our default
  bounds eight sets by tubes, and then turns to the cost to go if there are at most three states.

  #if rows-of(study, "steering") == () [
    This config runs no nonlinear dynamics, and `paper` runs two such problems.
  ] else [
    Our two problems are a pendulum, after Gornov and others, and a stirred tank in which a reaction gives off heat, after Luus and Cormack:
    $
      & x_1 ' = x_2, quad x_2 ' = u - sin x_1, quad x(0) = (5, 0), quad |u| <= 1, quad T = 5, quad phi = x_1^2 + x_2^2; \
      & x_1 ' = r - (2 + u)(x_1 + 1/4), quad x_2 ' = 1/2 - x_2 - r, quad r = (x_2 + 1/2) exp (25 x_1) / (x_1 + 2), \
      & quad x(0) = (0.09, 0.09), quad 0 <= u <= 5, quad T = 0.78, quad ell = x_1^2 + x_2^2 + 0.1 u^2.
    $
    #when(study, "control-traps", "reproduced")[
      A local solver, started from constant controls, can end in a _trap_, a local minimum that costs at least
      #number("control-traps", digits: 1) times as much as its best answer (@branch_and_lift-steering). We start
      each search from that trap (@branch_and_lift-steering_brackets-figure). The search runs the same local solver
      from the controls that its bounds suggest, and from constant ones. So leaving the trap is easy, and nearly all the work goes into the proof.
    ]
    #when(study, "control-pendulum", "reproduced")[
      On the pendulum our default finds the better minimum and closes its bracket, and an independent search over switching times
      agrees.
    ]
    #when(study, "control-tank", "reproduced", width => [
      On the tank it closes the bracket to #percent(width, digits: 1) of its upper end, so no control saves more than that.
    ])

    Our targets were 1% for the pendulum and 10% for the tank. We developed the enclosures on these two problems, so they may do worse on others.
    #when(study, "example-4", "reproduced")[
      On the pendulum, boxes of coefficients do not reach 1% in the time that we allow. We therefore ask them for only 15%, a width chosen to be within their reach, and they
      close that bracket with many more sets.
    ]
    #when(study, "remark-6", "inconclusive", width => [
      On the tank they leave #percent(width, digits: 1) of the upper end open, though at a limit of only
      #rows-of(study, "steering").find(row => row.problem == "tank" and row.method == "boxes of coefficients").nodes sets. A box holds controls that let the
      reaction ignite, whereupon $r$ grows several hundredfold, which a linear model describes poorly.
    ])

    The baseline is our general branch and bound, on controls with a few equal pieces and with 16 steps of the trapezoidal rule for the dynamics. It
    certifies only that grid, so its lower bound can lie above the true minimum.

    #result-table(study, "steering", left-columns: 2)
    #result-figure(study, "steering_brackets")
  ]
]

#let appendix = [
  == Branch-and-lift

  #result-table(study, "stages", names: ("our Delta": "our Δ", boxes: "sets"))
  #result-table(study, "sweeps", names: (epsilon: "ε", rho: "ρ", "default: order": "ours: order", "default: iterations": "ours: sets"))
  #beside(result-table(study, "theory"), result-table(study, "control"))
]
