// The survey's exact methods side by side. `choice` reads its evidence from these tables.
#import "lib.typ": *
#let study = "survey"

#let config = json(results + "/provenance.json").config.survey.exact.families
#let is-filled(name) = rows-of(study, name) != ()

#let cell(name, problem, method) = rows-of(study, name).find(row => row.method == method).at(problem)
#let score(..place) = float(cell(..place).split().first())

#let with-quiet-times(body) = {
  show regex("\\([\\d.]+ ms\\)"): set text(fill: luma(120), size: 0.85em)
  body
}

// A family's words and its table, if this run has the table. `finding` gets the table's scores.
#let family(name, finding: _ => none, prose) = if is-filled(name) {
  [#prose #finding(score.with(name))]
  show: with-quiet-times
  result-table(study, name, size: 8pt, left-columns: 2, inset: (x: 3pt, y: 1.8pt))
}

// A situation, the method for it, and the table, column and rival that are its evidence.
#let situations = (
  ([A quadratic under one quadratic constraint], "generalized-trust-region", "easy_methods", "one quadratic", "shor"),
  ([A quadratic on a ball, with a few linear constraints], "face-enumeration", "easy_methods", "cut ball", "soc-rlt"),
  ([A quadratic on two ellipsoids, in few variables], "kkt-enumeration", "easy_methods", "two ellipses", "kronecker"),
  ([The optimum of a dense box QP], "dnn-branching", "qp_search_methods", "box", "kkt-branching"),
  ([The optimum of an StQP], "dnn-branching", "qp_search_methods", "StQP", "kkt-milp"),
  ([The optimum of any other model with formulas], "spatial", "search_methods", "QCQP", "interval"),
  ([A costly black box with a Lipschitz constant], "lipschitz-simplicial", "search_methods", "waves, gap 0.1", "lipschitz"),
  ([A concave black box on a polytope], "conical-branching, omega", "qp_search_methods", "concave", "conical-branching, bisection"),
  ([A good bound for a QCQP], "sdp-rlt", "relaxation_methods", "QCQP", "shor"),
  ([A better bound for a QCQP in few variables], "lasserre, order 2", "relaxation_methods", "QCQP", "triangle"),
  ([A bound without a large matrix, if the variables form blocks], "socp-sdp", "relaxation_methods", "box in blocks", "socp"),
  ([A bound for an StQP where the DNN bound fails], "copositive-cuts", "cone_methods", "graph of 8", "copositive-semidefinite, level 0"),
  ([A bound for a multilinear function], "multilinear-cuts", "cut_methods", "multilinear", "multilinear-cuts, none added"),
  ([The envelope of a multilinear, submodular function], "lovasz-envelope", "envelope_methods", "submodular in 11", "vertex-envelope"),
  ([A convex function below a smooth one], "alpha-bb-spline", "alphabb_methods", "wells", "alpha-bb-spline, one piece"),
  ([A narrower box, if the best point is in hand], "iterated-tightening", "tightening_methods", "polytope", "lp-tightening"),
  ([A narrower box for a QCQP, in one step from its minimiser], "constraint-aggregation", "tightening_methods", "QCQP", "lp-tightening"),
)

#let is-complete = situations.all(row => is-filled(row.at(2)))

#let body = if config.instances > 0 and config.tables != () [
  == The exact methods side by side

  Each table below sets the methods of one family against classes of random problems, which we shaped so that
  the idea of some method matters. A cell rests on #config.instances
  #if config.instances == 1 [instance] else [instances] of its class, and less is better. The median processor time
  follows in grey. It includes posing the problem to the solver, which at these sizes is much of it. The column "builds on" names the simpler method that a row extends. An empty cell was not run,
  mostly because the method does not take that class. Most of these methods follow the survey's description and not the cited
  paper, which we could not open; `infimum methods NAME` says how each departs.
  #if not is-complete [This run has only some of the tables.]

  #family("easy_methods", finding: at => [
    The cuts of our cut ball meet inside it, so the survey does not call SOC-RLT exact there, and it leaves a gap of #at("cut ball", "soc-rlt")%.
    On the ellipses the Kronecker product leaves #at("two ellipses", "kronecker")%.
  ])[
    *Easy problems.* Minimising a quadratic on a ball is the _trust-region problem_. It is convex in disguise, and under mild assumptions
    so is its generalisation to one indefinite constraint. The first five methods after `shor` in @survey-easy_methods use that without
    a semidefinite matrix: by a search for the one multiplier, by an SOCP in a basis without mixed terms, or by adding
    a multiple of the constraint to the objective. With further constraints the relaxations can fail. On two ellipsoids, the _CDT problem_,
    `cdt` adds SOC-RLT constraints, and `kronecker` a matrix inequality for the product of the two. The two
    enumerations list all points that meet the first-order conditions, on each face or for each pair of multipliers.
  ]
  #family("scheme_methods")[
    *Approximation schemes.* Such a scheme finds a point within any chosen error, in a time that is polynomial for that error. The grids of
    @survey-scheme_methods try all points of the simplex whose coordinates have a given denominator. The scheme for a sum of ratios
    solves a linear program for each point of a grid of their values, and promises the factor $1 + epsilon$.
  ]
  #family("relaxation_methods", finding: at => if at("all products", "triangle") > 0 [
    No bound that we try on the sum of all products is exact, and the best leaves #at("all products", "triangle")%.
  ])[
    *Relaxations.* In @survey-relaxation_methods, `socp` subtracts from each function just enough to make it convex, and `socp-sdp`
    also lifts the products within blocks of variables. Where Shor's relaxation has the whole matrix semidefinite, `socp-minors` has only its
    $2 times 2$ principal parts so. The _triangle inequalities_, such as $X_(12) + X_(13) + X_(23) >= -1$ on $[-1, 1]^3$, are added to RLT by
    `boolean-quadric`, and to SDP and RLT by `triangle`. `certified-shor` proves Shor's bound despite rounding.
  ]
  #family("cone_methods", finding: at => [
    The DNN bound has a gap of #at("random", "copositive-semidefinite, level 0")% on random problems, but of
    #at("graph of 8", "copositive-semidefinite, level 0")% on the larger graph. There the cuts leave #at("graph of 8", "copositive-cuts")%.
  ])[
    *Cones.* An StQP is bounded by any test that proves $Q - t J$ copositive (@survey-cone_methods). Three hierarchies multiply its form by
    $(sum_i x_i)^r$ at level $r$. They ask for nonnegative coefficients (polyhedral), for a sum of squares once each $x_i$ is squared (semidefinite, whose level 0 is the DNN bound), or for
    something between the two (Peña's). A _partition_ tests the edges of many small simplices. A graph with the adjacency matrix $A$, in which no more than $k$ vertices
    are all adjacent to each other, gives the _Motzkin-Straus cut_ $A bullet X <= 1 - 1 slash k$. `motzkin-straus` adds such cuts to the linear relaxation, and `copositive-cuts` to the DNN one.
  ]
  #family("cut_methods", finding: at => [
    Our oracle cuts leave a gap of #at("holes", "oracle-cuts, rounds 3")% after 3 rounds, and of #at("holes", "oracle-cuts, rounds 30")% after 30.
  ])[
    *Other cuts.* A _multilinear_ function is linear in each variable. Its products are usually relaxed one by one, and `multilinear-cuts` links those that
    share variables. _Oracle cuts_ know only the distance to the feasible set, and cut off a vertex within the ball of that radius (@survey-cut_methods).
  ]
  #family("envelope_methods")[
    *Envelopes.* The convex envelope of $f$ at $x$ is the least mean of values of $f$ over points with the mean $x$. For a multilinear function, or one that is concave
    in each variable (_edge-concave_), the vertices of the box are enough. If it is also _submodular_, with no positive mixed derivative, sorting the coordinates of
    $x$ picks the right $n + 1$ vertices, which is the _Lovász extension_. Two more methods search those faces of the box on which $f$ is convex.
    @survey-envelope_methods sets them against the sum of the terms' envelopes, and against _alphaBB_ ($alpha$BB), which makes any smooth $f$ convex on $[ell, u]$ by
    $ f(x) - sum_i alpha_i (x_i - ell_i)(u_i - x_i). $
  ]
  #family("alphabb_methods", finding: at => {
    let variants = ("spline", "exponential", "subenergy").map(name => at("waves, low cutoff", "alpha-bb-" + name))
    if at("waves, low cutoff", "intervals on the same cells") <= calc.min(..variants) [
      On the waves no variant beats that control. What the spline and the exponential offer instead is a convex function, which can also stand in a constraint.
    ]
  })[
    The variants of alphaBB put splines or exponentials in place of these parabolas, or first flatten $f$ wherever it lies above a known value, the _cutoff_, into its
    _subenergy_. Ours all bound the curvature on the cells of a grid. As a control, @survey-alphabb_methods therefore has the bound that _interval arithmetic_ alone gives on those cells, by evaluating the formula of $f$ on ranges in place of numbers.
  ]
  #family("tightening_methods", finding: at => [
    On the polytope one round leaves #at("polytope", "lp-tightening")% of the width, and repeated rounds #at("polytope", "iterated-tightening")%.
    Aggregation leaves #at("polytope", "constraint-aggregation")% there, and #at("QCQP", "constraint-aggregation")% on the QCQP.
  ])[
    *Bound tightening.* _Propagation_ passes intervals through one constraint at a time. The next methods of @survey-tightening_methods use the multipliers of one linear relaxation, or
    minimise and maximise each variable over it, once or until the box settles. _Aggregation_ adds up the objective and the constraints with the multipliers of a local minimiser, and
    `stationarity-tightening` drops what has a derivative of known sign. Those that can remove points worse than a cutoff get the minimum itself, and aggregation gets the minimiser. So the table shows them at their best.
  ]
  #family("search_methods")[
    *Searches.* Those of @survey-search_methods bound a part by a Lipschitz constant, by interval arithmetic, by a quadratic on a ball, by alphaBB, or by McCormick's inequalities.
    `spatial` adds RLT and Shor's bound to the last, and `intensive-tightening` narrows every box by linear programs. Nodes differ much in cost, so read them with the times. The searches from `interval` on, but for the ellipsoids, also narrow each box before they bound it.
  ]
  #family("qp_search_methods")[
    For QPs (@survey-qp_search_methods) one can instead branch on the KKT conditions, with linear bounds or, on any polytope, with SDP bounds. `support-milp` chooses
    which variables of an StQP are positive. Two older searches divide a simplex or, for a concave function, a cone. The cone is cut through its widest angle (bisection) or through the relaxed solution (omega).
  ]
]

#let choice = if is-complete {
  let units = (search_methods: "nodes", qp_search_methods: "nodes", tightening_methods: "width, %")
  let cells((situation, method, name, problem, rival)) = {
    let (own, other) = (method, rival).map(cell.with(name, problem))
    let unit = if method.starts-with("lipschitz") { "calls" } else { units.at(name, default: "gap, %") }
    // Advice is given only where this run bears it out.
    if score(name, problem, method) <= score(name, problem, rival) {
      (situation, raw(method), own, raw(rival), other, [#unit (#ref(label(study + "-" + name)))])
    }
  }
  let rows = situations.map(cells).filter(row => row != none)
  if rows != () [
    === With formulas or a Lipschitz constant

    If you want a proven optimum of a model, start with `infimum.solve`. It picks `dnn-branching` for a box QP or an StQP, and
    extends that search to dense quadratic models with constraints. Other models get `spatial`, which also takes integers and variables without bounds. @survey-exact_choices lists these and the methods for more special needs. Its problems are small, and the times
    of the semidefinite and enumerating methods grow quickly with the size. Each row sets a method against one rival, which
    need not be the runner-up. Fewer nodes or a smaller gap can cost more time, so read the times too. The rows on narrower boxes assume that a
    heuristic has already found the minimiser, and that only the proof is missing.
    #if is-filled("searches") [@survey-searches has larger QPs, among them sparse ones, on which the order of the searches can differ.]

    #{
      set par(justify: false, leading: 0.45em)
      show: with-quiet-times
      show figure: set block(breakable: true)
      let header = ("what you have or want", "method", "result", "against", "result", "measure")
      let whole-cells = rows.flatten().map(std.table.cell.with(breakable: false))
      let table = ruled(header, whole-cells, columns: (1fr, 13.5em, auto, 11.5em, auto, auto), align: left)
      [#figure(text(8pt, table), caption: caption-of(study, "exact_choices"), kind: std.table) <survey-exact_choices>]
    }
  ]
}
