#import "lib.typ": *
#import "survey_heuristics.typ" as heuristics
#import "survey_exact_families.typ" as families
#import "survey_choice_heuristics.typ" as heuristic-choice
#let study = "survey"

#let config = json(results + "/provenance.json").config.survey

#let holds(ids, prose) = when(study, ids, "reproduced", prose)
#let was-run(id) = verdict-of(study, id) != "not_run"
#let exact-claims = (
  ..("trust-region-exact", "generalized-exact", "soc-rlt-one-cut", "soc-rlt-parallel-cuts"),
  ..("soc-rlt-disjoint-cuts", "homogeneous-exact", "acyclic-signs-exact"),
  ..("convex-form-exact", "ratio-exact", "hull-of-a-square").filter(was-run),
)

#let findings = {
  let judged = ("reproduced", "differs", "inconclusive").map(count.with(study)).sum()
  let open = count(study, "inconclusive")
  [
    - *The survey* (@study-survey). It gives no algorithms or instances, so we test its statements on ones that we chose. Of #judged
      statements, we reproduce #count(study, "reproduced")#if open > 0 [, and #open #if open == 1 [stays] else [stay] inconclusive].
      Many of the statements are theorems.
      #holds(exact-claims)[
        Where we test a convex relaxation that it calls exact, the bound meets the minimum on every instance.
      ]
      #when(study, "dnn-is-copositive-cone", "differs")[
        One remark, that two families of matrices coincide up to order 4, names the wrong pair: a $2 times 2$ matrix
        refutes it, and nothing else rests on it.
      ]
  ]
}

#let relaxations = [
  == Relaxations

  The survey's section 4 treats exact methods, mostly for the _quadratically constrained quadratic program_ (QCQP)
  $ min x^top Q_0 x + c_0^top x quad "subject to" quad x^top Q_k x + c_k^top x <= b_k, quad k = 1, dots, m, $
  where no $Q_k$ need be semidefinite. If all constraints are linear it is a _QP_. Two special QPs are the _box QP_, with
  $0 <= x <= 1$, and the _standard QP_ (StQP), with $x >= 0$ and $sum_i x_i = 1$. A _relaxation_ is a convex problem whose
  minimum is a lower bound. Its _gap_ is the distance from there to the true minimum, and it is _exact_ if there is none.

  Most relaxations _lift_ the problem: they replace each product $x_i x_j$ by a variable $X_(i j)$. With
  $Q bullet X = sum_(i j) Q_(i j) X_(i j)$, all functions become linear, and only $X = x x^top$ is nonconvex.
  _Shor's relaxation_ only asks $X - x x^top$ to be positive semidefinite, which gives a _semidefinite program_ (SDP):
  $ min Q_0 bullet X + c_0^top x quad "subject to" quad Q_k bullet X + c_k^top x <= b_k, quad X - x x^top succ.eq 0. $
  The _reformulation-linearization technique_ (RLT) multiplies two linear constraints and lifts the product. For the bounds
  of a box QP this gives _McCormick's inequalities_,
  $ X_(i j) >= 0, quad X_(i j) >= x_i + x_j - 1, quad X_(i j) <= x_i, quad X_(i j) <= x_j. $
  They are the _envelopes_ of $x_i x_j$: the tightest convex function below it and concave function above it.
  A linear constraint $a^top x <= b$ times the ball $norm(x) <= 1$ gives the _SOC-RLT_ constraint
  $ norm(b x - X a) <= b - a^top x. $
  A problem with only linear constraints and such bounds on norms is a _second-order cone program_ (SOCP), and is cheaper than
  an SDP. One arises without any lifting if each quadratic is replaced by a convex one below it.

  A polynomial $f$ is at least $t$ if $f - t$ is a _sum of squares_, and the largest such $t$ solves an SDP. Its dual is the
  _moment relaxation_, which lifts every monomial up to the degree $2r$. Raising the _order_ $r$ gives Lasserre's hierarchy.

  *What we chose.* We draw #rows-of(study, "exactness").first().instances random instances for each class in @survey-exactness,
  with 3 to 8 variables, and find their minima by other means: an equation for the
  multiplier, or branch and bound.
  #if was-run("ratio-exact") [
    The other statements on exactness rest on #config.exact.families.instances instances of each class, with two or three variables.
  ]
  A relaxation counts as exact if its relative gap is
  below $10^(-4)$ on all of them. Instances cannot prove a theorem, but they could refute it, and
  @survey-exactness also has controls that break an assumption or leave out the SOC-RLT constraints.
  For box QPs, Shor's relaxation includes $X_(i i) <= x_i$.

  #claims-table(
    study,
    ..("trust-region-exact", "soc-rlt-disjoint-cuts", "cdt-cuts-narrow", "concave-envelope-formula", "socp-weaker"),
    "sdp-rlt-tighter",
  )

  @survey-gap_against_time-figure shows what each relaxation of a box QP costs and gains.
  #holds("sdp-rlt-tighter", share => [
    SDP and RLT together leave #if share < 0.001 [under 0.1%] else { percent(share, digits: 1) } of the gap of the better one alone.
  ])

  #result-figure(study, "gap_against_time")
]

#let cones = [
  == The cones

  The survey's section 4.2.3 defines the cones of _copositive_ and of _completely positive_ symmetric matrices of order $n$,
  $ cal(C)_n = {A : x^top A x >= 0 "for all" x >= 0}, quad cal(C)_n^* = {sum_k x_k x_k^top : x_k >= 0}. $
  An StQP with the matrix $Q$ has the minimum $max{t : Q - t J in cal(C)_n}$, where $J$ is the matrix of ones. Both cones are hard
  to optimise over, so one uses the semidefinite matrices $cal(S)_n$ and the entrywise nonnegative ones $cal(N)_n$. A matrix in
  both is _doubly nonnegative_ (DNN). The four cones are nested:
  $ cal(C)_n^* quad subset.eq quad cal(S)_n inter cal(N)_n quad subset.eq quad cal(S)_n + cal(N)_n quad subset.eq quad cal(C)_n. $ <survey-nested>

  #claims-table(study, "dnn-is-copositive-cone", "hierarchies-sharpen")

  #when(study, "dnn-is-copositive-cone", "differs", argument[Copositive matrices need not be doubly nonnegative][
    The survey says that the DNN cone approximates $cal(C)_n$ from inside, and that the two are equal for $n < 5$. The inclusion
    is true, but the equality already fails for $n = 2$:
    $ A = mat(1, -1; -1, 1), quad x^top A x = (x_1 - x_2)^2 >= 0. $
    So $A$ is copositive. It has a negative entry, so it is not doubly nonnegative. Rows and columns of zeros extend the example
    to $n = 3$ and $4$. The same sentence says that $cal(S)_n + cal(N)_n$ approximates $cal(C)_n^*$ from outside, and it becomes
    right if that cone and the DNN cone change places. For $n < 5$ it is $cal(S)_n + cal(N)_n$ that equals $cal(C)_n$, and the DNN cone
    equals $cal(C)_n^*$: the last and the first inclusion in @survey-nested are then equations. It is a slip, and nothing else in the
    survey rests on it.
  ])

  #holds(("dnn-exact-below-five", "dnn-five-cycle"))[
    The corrected statement agrees with our runs. Every copositive matrix of order 4 that we drew lies in
    $cal(S)_4 + cal(N)_4$ (@survey-small_cones). For $n = 5$ that cone leaves a gap on the StQP whose $Q$ is the identity plus the
    adjacency matrix of a cycle of five vertices (@survey-five_cycle).
    #holds("hierarchies-sharpen")[
      It is level 0 of a _hierarchy_, a sequence of ever larger cones inside $cal(C)_n$, and level 1 narrows the gap.
    ]
  ]
]

#let searches = [
  == Exact searches

  Branch and bound splits the feasible set into parts, its _nodes_, until their bounds prove a point optimal. _Bound tightening_
  first narrows each variable's range over a relaxation.
  #holds(("tightening-is-tight", "tightening-is-dear"), (gain, cost) => [
    The survey says that repeating it may narrow the ranges further, but is expensive. We find both: the later rounds close a
    further #percent(gain) of the first node's gap, and all rounds together typically solve #rounded(cost, digits: 1) times as many linear
    programs as the first (@survey-tightening).
  ])
  #holds("tightening-helps-estimators", share => [
    Even a round that removes no feasible point closes #percent(share) of that gap, since narrower ranges give tighter envelopes.
  ])
  #holds("subdivision-raises-bounds", share => [
    A split through the relaxed solution raises the bounds of both parts in #percent(share) of our trials (@survey-subdivision).
  ])
  #holds("symmetry-breaking")[
    The survey also recommends breaking the symmetry of circle packing. Constraints that put the circles in order do shrink our search
    (@survey-packing).
  ]

  The survey's section 5.1 reports which published codes are fastest on which QPs. We do not have those codes, so our own contest
  (@survey-searches) is not counted. Two of our searches use the first-order optimality (_KKT_) conditions, in which each
  constraint is active or has the multiplier 0. One hands these choices to the solver HiGHS as a mixed-integer linear program
  (_MILP_, `kkt-milp`), and the other branches on them itself (`kkt-branching`). The other two split the feasible set, and bound by RLT (`spatial`)
  or by the DNN cone (`dnn-branching`).
  #holds("sdp-suits-dense")[The DNN search is the fastest on dense box QPs, in line with the survey.]
  #when(study, "milp-suits-stqp", "inconclusive")[
    On StQPs, our runs do not settle whether the MILP is faster than KKT branching and the RLT search.
  ]
  #{
    let solved(class) = rows-of(study, "searches").filter(row => row.class == class and row.search == "kkt-milp").map(row => row.solved)
    let counts = solved("stqp") + solved("stqp-diagonal")
    if counts.len() == 2 [
      Within #config.exact.contest.time_limit~s for each, the MILP solves #counts.first() StQPs with uniform entries, and #counts.last() with a heavy diagonal.
    ]
  }

  #holds(exact-claims)[
    In all, the statements on exactness that we test hold, as theorems should. We leave out those whose conditions
    the survey does not state, such as the ones for diagonal and minimax QCQPs.
  ]
  The survey's statements on heuristics are looser, and a test of one is also a test of our version of the method on our choice of problems.
  #if not was-run("hopping-beats-multistart") [This run leaves most of those tests out.]
]

#let choice = if heuristic-choice.body != none or families.choice != none [
  == Which method to choose when

  The survey warns against looking for one best method. Ask first what you know of your problem. If you can only call
  the function, take a heuristic, which proves nothing. If you have its formulas or a Lipschitz constant, an exact method can also prove
  how good a point is, though for far fewer variables unless the problem has a special structure.
  The advice below is ours, and not the survey's. It rests on our versions of the methods and on small problems.

  #heuristic-choice.body
  #families.choice
]

#let body = heuristics.body + relaxations + cones + searches + families.body + choice

#let appendix = [
  == The survey

  #heuristics.appendix
  #result-table(study, "exactness", left-columns: 2)
  #result-table(study, "relaxations")
  #beside(result-table(study, "minima"), result-table(study, "five_cycle"))
  #beside(result-table(study, "schemes"), result-table(study, "small_cones"))
  #beside(result-table(study, "envelopes"), result-table(study, "polynomials"))
  #beside(result-table(study, "hull_example"), result-table(study, "tightening"))
  #beside(result-table(study, "subdivision"), result-table(study, "kkt_program"))
  #beside(result-table(study, "cluster_effect"), result-table(study, "packing"))
  #result-table(study, "searches", left-columns: 3)
  #result-table(study, "boxqp_optima")
  #result-table(study, "catalog", names: (origin: "code", own: "ours", lacking: "not built"), size: 7.3pt, left-columns: 6, inset: (x: 3pt, y: 1.5pt))
]
