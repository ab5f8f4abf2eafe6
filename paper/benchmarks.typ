#import "lib.typ": *
#let study = "benchmarks"
#let has(name) = name + ".csv" in benchmarks
#let is-borrowed(path) = not path.starts-with(results + "/")
#let borrowed = benchmarks.values().filter(is-borrowed)

// The settings under which a table was measured: this run's, or else the snapshot's.
#let settings(name, section) = {
  let folder = if is-borrowed(benchmarks.at(name + ".csv")) { "/results/reference" } else { results }
  json(folder + "/provenance.json").config.at(section).benchmark
}
#let seconds(limit) = [#rounded(limit, digits: 2)~s]

#let set-names = (randqp: "RandQP", qplib: "QPLIB", minlplib: "small models", boxqp: "basic box QPs", fair_draw: "fair draw")
#let contest-names = set-names + ("most seconds": "longest, seconds", "most seconds over the limit": "largest overrun, seconds")
#let contest-table(name, ..options) = result-table(
  study, name, names: contest-names, decimals: ("most seconds over the limit": 2), ..options,
)

// For each group of a contest, our row of the summary and SCIP's.
#let rivals(name, group) = {
  let rows = rows-of(study, name)
  let peer-of(ours) = rows.find(row => row.solver == "SCIP" and row.at(group) == ours.at(group))
  rows.filter(row => row.solver == "infimum").map(ours => (ours, peer-of(ours)))
}

#let box-qps = if has("boxqp_summary") {
  let limits = settings("boxqp_summary", "survey").time_limits
  for (ours, peer) in rivals("boxqp_summary", "set") {
    let ratio = float(peer.at("mean seconds")) / float(ours.at("mean seconds"))
    [Of #ours.instances #ours.set instances, with #seconds(limits.at(ours.set)) for each, we solve #ours.solved and
      SCIP solves #peer.solved. Its mean time is #rounded(ratio, digits: if ratio < 10 { 1 } else { 0 }) times ours. ]
  }
}

// A sentence for each group of a contest with SCIP. `limit` gives the time limit of a group.
#let contest(name, count, limit) = for (ours, peer) in rivals(name, "group") {
  let group = set-names.at(ours.group, default: ours.group)
  [Of #ours.at(count) #group #count, with #seconds(limit(ours.group)) for each, we solve #ours.solved and SCIP solves
    #peer.solved. ]
}
#let fair-draw = if has("fair_draw_summary") {
  contest("fair_draw_summary", "models", _ => settings("fair_draw_summary", "textbook").fair_draw.time_limit)
}

#let scip-is-faster = if has("fair_draw") {
  let solved = rows-of(study, "fair_draw").filter(row => row.solved == "True")
  let times(solver) = solved.filter(row => row.solver == solver).map(row => (row.model, float(row.seconds))).to-dict()
  let (ours, peer) = (times("infimum"), times("SCIP"))
  let both = ours.keys().filter(model => model in peer)
  let faster = both.filter(model => peer.at(model) < ours.at(model))
  if both != () [SCIP is the faster on #faster.len() of the #both.len() that both solve.]
}

#let all-proofs = if has("proofs_summary") { rows-of(study, "proofs_summary").find(row => row.set == "all") }

#let findings = if fair-draw != none or box-qps != none [
  - *Our solver* (@benchmarks). We set `infimum solve` beside SCIP, an established general solver.
    #if fair-draw != none [
      The test is a draw of small and medium models from the library MINLPLib, none of which guided our defaults. #fair-draw #scip-is-faster
    ] else [Quadratics on a box get a search that is made for them. #box-qps]
    #if all-proofs != none [
      Asked for a proof that a separate program can check, our solver proves the optimum of
      #all-proofs.at("within twice the gap") of the #all-proofs.models solved models that we try.
    ]
    #if borrowed != () [These figures include stored ones from earlier runs.]
]

#let techniques = if has("techniques") {
  let limit = settings("techniques", "textbook").fair_draw.at("technique_time_limit", default: 2)
  let rows = rows-of(study, "techniques")
  let above(column, least) = rows.filter(row => row.at(column) != "" and float(row.at(column)) > least)
  let largest(rows, column) = rows.sorted(key: row => float(row.at(column))).last()
  let (slower, fewer-points) = (above("time ratio", 1.05), above("fewer best points", 0))
  [
    *Which techniques pay.* We turn each of #rows.len() techniques off in turn (@benchmarks-techniques). The manual's page `docs/search.md`
    describes them. The models of the draw that we solve within #seconds(limit / 2) now get #seconds(limit). Those that we
    do not solve, although we find their best known point, get #seconds(limit / 2), and test only the techniques that look for points.
    A technique for integers is tried only on models that have them.
    #if slower != () [
      #let slowest = largest(slower, "time ratio")
      For #slower.len() of the techniques the time grows by over 5%, and less than that may be noise. It grows most without
      #raw(slowest.without), by the factor #slowest.at("time ratio").
    ]
    #if fewer-points != () [
      #let worst = largest(fewer-points, "fewer best points")
      Without #raw(worst.without), we miss the best known point on #worst.at("fewer best points") of #worst.at("open models") unsolved models.
    ]
    Easy models understate what a technique does for hard ones.
  ]
}

#let general-models = if fair-draw != none or has("minlplib_summary") [
  == General models

  MINLPLib is a public library of nonlinear models.
  #if fair-draw != none [
    Our _fair draw_ picks from it by a hash of the names, among the continuous models with at most 1000 variables and the mixed-integer
    ones with at most 100. We chose our defaults on other models of the library, though many come from the same families. Where the
    optimum is not known, an answer is judged against the library's best point and best bound.
    #fair-draw #scip-is-faster The draw has no large mixed-integer model, and the time limit is short. We have no evidence
    for such models or for long runs, and expect SCIP to be far ahead there.

    #contest-table("fair_draw_summary", left-columns: 2)
    #result-figure(study, "fair_draw_solved")
    #if has("fair_draw_by_size") { result-table(study, "fair_draw_by_size", left-columns: 2) }
  ]
  #techniques

  #if has("minlplib_summary") [
    *Small models.* We take #rows-of(study, "minlplib_summary").first().models small models with continuous variables, some of which did guide
    our defaults, and give each solver #seconds(settings("minlplib_summary", "textbook").time_limit) for each.

    #result-table(study, "minlplib_summary", names: contest-names + ("bounds above the optimum": "invalid bounds"))
  ]
]

#let convex-model = if has("scale") [
  == A large convex model

  On a convex model, the multipliers of one local minimum can prove the optimum without any branching. The solver is not told
  that this model is convex, and minimises
  $ sum_(i < n) ((x_i - 1)^2 + (x_i - x_(i + 1))^2 + x_i^4 slash 10) quad "subject to" quad x_i^2 + x_(i + 1)^2 <= 1, quad x in [-2, 2]^n. $

  #result-table(
    study, "scale",
    names: (megabytes: "peak MB", "megabytes idle": "idle MB"),
    decimals: ("seconds to build": 1, "seconds to solve": 1, megabytes: 0, "megabytes idle": 0),
  )
]

#let dense-models = if has("dense_qps_summary") [
  == Dense quadratic models

  The RandQP instances minimise a quadratic of 20 to 50 variables under linear constraints. Those from the library QPLIB have 40 to 60
  variables, and nearly all have dense quadratic constraints too.
  #contest("dense_qps_summary", "instances", group => settings("dense_qps_summary", "survey").at(group).time_limit)
  This is no blind test: our search is made for such models, and some of these instances guided its design.

  #contest-table("dense_qps_summary", left-columns: 2)
]

#let proofs = if has("proofs_summary") [
  == Proofs

  On request `infimum solve` writes a proof of its bound: the tree of the search, with a reason for each narrowing and each leaf.
  A separate checker, which runs no solver, verifies it in fractions and in numbers with proven error bounds. We ask for proofs of the small models,
  of the basic box QPs, and of those models of the fair draw that we solve. Techniques whose steps the format cannot express are left out, so
  a proof may be valid for a weaker bound only, for example when the search stops at its limit of
  #seconds(settings("proofs_summary", "textbook").at("proofs", default: (time_limit: 60)).time_limit).

  #result-table(
    study, "proofs_summary",
    names: set-names + (
      "within twice the gap": "close",
      "writing over plain": "time to write",
      "checking over plain": "time to check",
      "most kB": "largest kB",
    ),
    decimals: ("writing over plain": 2, "checking over plain": 2, "mean kB": 0),
  )
]

#let dual = if has("dual") {
  let rows = rows-of(study, "dual")
  let compared = rows.filter(row => row.at("speed-up") != "")
  let largest = rows.filter(row => row.n == rows.last().n)
  let with-proof = "with proof and point s"
  let span(rows, key, digits) = {
    let values = rows.map(row => float(row.at(key)))
    (calc.min(..values), calc.max(..values)).map(fixed.with(digits: digits)).dedup().join(" to ")
  }
  [
    == The canonical dual

    The canonical dual of a quadratic problem is a semidefinite program, whose value is a lower bound. We ask for that
    value to a relative accuracy of $10^(-6)$, on dense random quadratics on a box. Our interior-point method takes
    #span(largest, "seconds", 1)~s with #largest.first().n variables#if largest.first().at(with-proof, default: "") != "" [, or
    #span(largest, with-proof, 0)~s with an exact check of the bound and the recovery of a point].
    #if compared != () [
      With #compared.first().n variables, the faster of the general conic solvers SCS and Clarabel, called through the
      modelling library CVXPY, takes #span(compared, "speed-up", 0) times as long as we do.
    ]
  ]
}

#let control = if has("control") [
  == Optimal control

  `infimum lift` brackets the least cost of steering a differential equation, over all measurable controls. We have no
  peer that proves as much, so each problem has a target instead. It is a width of $10^(-3)$ for a cost with two wells under $x' = u$, 1% for a
  pendulum and 10% for a stirred tank. The default, `auto`, has a minute for the first and five for the others, and
  meets #rows-of(study, "control").filter(row => row.enclosure == "auto" and row.status == "optimal").len() of these 3 targets.
  It combines two ways of enclosing the trajectories: `tubes`, which branches on boxes of states, and `cost-to-go`, which bounds the cost that remains from
  each state. The third, `coefficients`, branches on the coefficients of the control, as Houska and Chachuat propose. Each also runs alone, for a shorter time.

  #result-table(study, "control", left-columns: 2, decimals: (seconds: 1))
]

#let cliques = if has("cliques") {
  let rows = rows-of(study, "cliques").filter(row => row.at("best known") != "")
  let reached = rows.filter(row => float(row.found) >= float(row.at("best known")))
  let limit = settings("cliques", "stqp").tabu_seconds
  [
    `infimum clique` looks for a large clique, a set of vertices that are all joined to each other, by tabu search. With
    #seconds(limit) for each graph, it reaches the best known size on #reached.len()
    of #rows.len() graphs of the DIMACS collection.
    #if studies.any(study => study.name == "stqp") [
      @stqp-extension gives the same search a fixed number of steps instead of a time, so its count can differ.
    ]
  ]
  if has("cliques_hard") and rows-of(study, "cliques_hard") != () [
    #let longer = settings("cliques_hard", "stqp").at("hard_seconds", default: 120)
    The hardest graphs then get #seconds(longer) with each of several seeds.

    #result-table(study, "cliques_hard", names: (
      "found by seed": "found with each seed",
      "reached in the short time": "reached in " + rounded(limit, digits: 2) + " s",
      "reached in the long time": "reached in " + rounded(longer, digits: 2) + " s",
    ))
  ]
}

#let sparse-cliques = if has("sparse_cliques") and has("sparse_cliques_growth") {
  let runs = rows-of(study, "sparse_cliques")
  let sizes = runs.map(run => run.vertices).dedup()
  let exponent(cell) = if cell == "" { "" } else { fixed(cell, digits: 2) }
  let row(series) = {
    let own = runs.filter(run => run.graph == series.graph and run.source == series.source)
    let costs = own.map(run => fixed(run.seconds, digits: 1) + " s, " + fixed(run.megabytes) + " MB")
    (series.graph, series.source, ..costs, exponent(series.at("time exponent")), exponent(series.at("memory exponent")))
  }
  let header = ("graph", "input", ..sizes.map(size => thousands(size) + " vertices"), "time exponent", "memory exponent")
  let placement = (x, _) => bottom + if x < 2 { left } else { right }
  let body = fitted(header, rows-of(study, "sparse_cliques_growth").map(row), align: placement)
  [
    *Large sparse graphs* are searched one small neighbourhood at a time. We draw random graphs with ten edges for each vertex.
    In one kind all edges are equally likely. In the other the degrees follow a power law, and a clique is planted. The graph comes as
    a sparse matrix of SciPy or as a text file. In #runs.filter(run => run.proof != "").len() of the #runs.len() runs, the clique is proved to be a largest one.

    #figure(
      text(8.5pt, body),
      caption: [#caption-of(study, "sparse_cliques") #caption-of(study, "sparse_cliques_growth")],
      kind: table,
    )
  ]
}

#let local-searches = if has("local_search_summary") {
  let (graphs, starts) = settings("local_search_summary", "stqp")
  let names = ("as in the study": "of any length, as in the study", short: "capped")
  let row(found) = (
    names.at(found.steps),
    ..("speed-up", "least speed-up", "gain in mean clique %", "share of product rate %").map(key => typeset(found.at(key))),
  )
  let header = ("our steps", "speed-up", "least speed-up", "gain in clique size, %", "speed, % of a bare product")
  [
    *Local searches.* The study of the standard quadratic problem (StQP) finds cliques by many local searches. We set ours beside
    #box[L-BFGS-B], SciPy's quasi-Newton method, from the same #starts starts on #graphs.join(", ", last: " and "). Each graph is posed in that study's three formulations. We run our searches
    twice: with steps of any length, and with steps that are capped at a tenth of the point's norm. They advance
    together, through one matrix product for each step. The last column of the table divides the time that those products alone
    would take in a library of linear algebra by that of the whole search. It can exceed 100%, since we multiply by a graph's matrix
    through table look-ups.

    #figure(
      text(8.5pt, ruled(
        header,
        rows-of(study, "local_search_summary").map(row).flatten(),
        align: (x, _) => if x == 0 { left } else { right },
      )),
      caption: caption-of(study, "local_search_summary"),
      kind: table,
    )
  ]
}

#let black-box = if has("bbob") {
  let (instances, budget_per_dimension) = settings("bbob", "survey").bbob
  let includes-zero(cell) = {
    let ends = cell.matches(regex("-?[0-9.]+")).slice(1).map(found => float(found.text))
    ends != () and ends.first() <= 0 and 0 <= ends.last()
  }
  let rows = rows-of(study, "bbob").slice(1).filter(row => row.at("behind the first by") != "")
  let close = rows.filter(row => includes-zero(row.at("behind the first by"))).map(row => raw(row.method))
  [
    == Black-box heuristics

    A black-box method sees only values of the function. BBOB, the Black-Box Optimization Benchmarking suite, has 24
    test functions, each in many randomly moved copies, called instances. A run has 51 targets, from 100 down to
    $10^(-8)$ above the minimum, and scores the share that it reaches within #budget_per_dimension evaluations for each
    variable. `auto` is the default of `infimum.minimize`: it begins with a quasi-Newton search, probes the function, and
    then divides the rest between searches along the axes, local searches from random points, and the evolution strategy
    CMA-ES. Its constants were chosen on instances 1 to 10. Here we use #if instances.len() == 1 [instance] else [instances]
    #instances.map(str).join(", ", last: " and "). The peers are three of SciPy's global methods, and two of the
    package `cma`: CMA-ES, and lq-CMA-ES, which saves evaluations by a linear or quadratic model of the function. Each
    is restarted if it ends early. To save time a peer may run on fewer instances, which the table then shows.
    #if close != () [The interval for the lead over #close.join(" and ") includes 0, so these runs do not show which is the better.]

    #result-table(study, "bbob", decimals: bbob-decimals(study))
  ]
}

#let body = if benchmarks.len() > 0 [
  = Benchmarks <benchmarks>

  The solvers behind the studies can be used on their own, so we also set them beside established ones. Nothing in this
  section is a claim of a source. Every solver gets one thread, and a time leaves out reading the problem unless we say otherwise.
  #if borrowed.len() == benchmarks.len() [
    This run did not include `snakemake benchmarks`, so the figures here are those of the reference snapshot, the stored
    results of earlier runs. `docs/benchmarks.md` names their machines.
  ] else if borrowed != () [
    This run included only some of `snakemake benchmarks`. The other figures are those of the reference snapshot, the
    stored results of earlier runs. `docs/benchmarks.md` names their machines.
  ]

  #if general-models != none or dense-models != none or has("boxqp_summary") [
    `infimum solve` is a branch-and-bound solver whose bounds hold despite rounding. It takes integer variables and variables without
    bounds. It bounds most models by linear programs with cuts, and dense quadratic ones by a semidefinite relaxation. Its peer is SCIP, an open-source solver for general nonconvex problems. A problem is _solved_ when
    the best value found and the proven bound agree to $10^(-4)$, absolutely or relatively. An answer is _wrong_ if it is
    called solved but is further than that from the published optimum, and a bound is _invalid_ if it cuts that optimum
    off. Times $t_1, dots, t_n$ are averaged by the geometric mean with a shift $s$,
    $ (product_i (t_i + s))^(1 slash n) - s, $
    in which an unsolved problem counts at its time limit. Unlike the plain mean, it is not ruled by the hardest problem,
    and a positive shift keeps it from being ruled by the easiest. The shift is 0 unless a table gives another.
  ]

  #general-models
  #convex-model
  #if has("boxqp_summary") [
    == Quadratics on a box

    Burer's BoxQP collection holds nonconvex quadratics on the unit box. The basic instances have 20 to 60 variables, and
    the larger ones 70 to 125. #box-qps Our search is made for this class, and SCIP is not.

    #contest-table("boxqp_summary", left-columns: 2)
    #result-figure(study, "boxqp_solved")
  ]
  #dense-models
  #proofs
  #dual
  #control
  #if cliques != none or sparse-cliques != none or local-searches != none [== Cliques and local searches]
  #cliques

  #sparse-cliques

  #local-searches
  #black-box
]

#let appendix = if has("techniques") [
  == Benchmarks

  #result-table(
    study, "techniques",
    size: 7.6pt,
    inset: (x: 3.5pt, y: 1.6pt),
    names: ("open models": "unsolved models"),
    decimals: ("time ratio": 2, "node ratio": 2),
  )
]
