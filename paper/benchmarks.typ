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

#let box-qps = if has("boxqp_summary") {
  let rows = rows-of(study, "boxqp_summary")
  let limits = settings("boxqp_summary", "survey").time_limits
  for ours in rows.filter(row => row.solver == "infimum") {
    let peer = rows.find(row => row.solver == "SCIP" and row.set == ours.set)
    let ratio = float(peer.at("mean seconds")) / float(ours.at("mean seconds"))
    [Of #ours.instances #ours.set instances, with #seconds(limits.at(ours.set)) for each, we solve #ours.solved and
      SCIP #peer.solved, and SCIP's mean time is #rounded(ratio, digits: if ratio < 10 { 1 } else { 0 }) times ours. ]
  }
}

// A sentence for each group of a contest with SCIP. `limit` gives the time limit of a group.
#let contest(name, count, limit) = {
  let rows = rows-of(study, name)
  for ours in rows.filter(row => row.solver == "infimum") {
    let peer = rows.find(row => row.solver == "SCIP" and row.group == ours.group)
    let group = (randqp: "RandQP", qplib: "QPLIB").at(ours.group, default: ours.group)
    [Of #ours.at(count) #group #count, with #seconds(limit(ours.group)) for each, we solve #ours.solved and SCIP
      #peer.solved, and the best known point is found on #ours.at("best known point") and #peer.at("best known point"). ]
  }
}
#let fair-draw = if has("fair_draw_summary") {
  contest("fair_draw_summary", "models", _ => settings("fair_draw_summary", "textbook").fair_draw.time_limit)
}

#let findings = if fair-draw != none or box-qps != none [
  - *The solvers*#if borrowed != () [, as measured for the reference snapshot]. We set `infimum solve` beside SCIP, an established
    general solver.
    #if fair-draw != none [A draw from the library MINLPLib has models that did not guide our defaults. #fair-draw]
    #if box-qps != none [Quadratics on a box get a search that is made for them. #box-qps]
]

#let techniques = if has("techniques") {
  let limit = settings("techniques", "textbook").fair_draw.at("technique_time_limit", default: 2)
  [
    To see which of our techniques pay, we turn each off in turn. The manual describes them. The _quick_ models are those of the
    draw that we solve within #seconds(limit / 2), and they now get #seconds(limit). The _open_ ones are those that we do not solve
    although we find their best known point. They get #seconds(limit / 2), and only the techniques that look for points. A technique
    for integers is tried only on models that have them. A time ratio within 5% of 1 may be noise.

    #result-table(study, "techniques")
  ]
}

#let general-models = if fair-draw != none or has("minlplib_summary") [
  == General models

  MINLPLib is a public library of nonlinear models.
  #if fair-draw != none [
    Ours were drawn by a hash of their names, from the continuous models with at most 1000 variables and the mixed-integer
    ones with at most 100. None of them guided our defaults. Some are open, so an answer is judged against the library's best point and
    best bound. #fair-draw

    #result-table(study, "fair_draw_summary", left-columns: 2)
    #result-figure(study, "fair_draw_solved")
    #if has("fair_draw_by_size") { result-table(study, "fair_draw_by_size", left-columns: 2) }
  ]
  #techniques

  #if has("minlplib_summary") [
    We also take #rows-of(study, "minlplib_summary").first().models small models with continuous variables, some of which did guide
    our defaults, and give each solver #seconds(settings("minlplib_summary", "textbook").time_limit) for each.

    #result-table(study, "minlplib_summary")
  ]
]

#let dense-models = if has("dense_qps_summary") [
  == Dense quadratic models

  The RandQP instances minimise a quadratic of 20 to 50 variables under linear constraints. Those from the library QPLIB have 40 to 60
  variables, and nearly all have dense quadratic constraints too.
  #contest("dense_qps_summary", "instances", group => settings("dense_qps_summary", "survey").at(group).time_limit)
  Our search is made for such models, and some of these instances guided its design.

  #result-table(study, "dense_qps_summary", left-columns: 2)
]

#let proofs = if has("proofs_summary") [
  == Proofs

  On request `infimum solve` writes a proof of its bound: the tree of the search, with a reason for each narrowing and each leaf.
  A separate checker, which runs no solver, verifies it in rational and ball arithmetic. We ask for proofs of the small models,
  of the basic box QPs, and of those models of the draw that we solve. Techniques whose steps the format cannot express are left out, so
  a proof may stop at its limit of #seconds(settings("proofs_summary", "textbook").at("proofs", default: (time_limit: 60)).time_limit), with a weaker bound.

  #result-table(study, "proofs_summary")
]

#let dual = if has("dual") {
  let rows = rows-of(study, "dual")
  let compared = rows.filter(row => row.at("speed-up") != "")
  let largest = rows.filter(row => row.n == rows.last().n)
  let span(rows, key, digits) = {
    let values = rows.map(row => float(row.at(key)))
    (calc.min(..values), calc.max(..values)).map(rounded.with(digits: digits)).dedup().join(" to ")
  }
  [
    == The canonical dual

    The canonical dual of a quadratic problem is a semidefinite program, whose value is a lower bound. We ask for that
    value to a relative accuracy of $10^(-6)$, on dense random quadratics on a box. Our interior-point method takes
    #span(largest, "seconds", 2)~s with #largest.first().n variables.
    #if compared != () [
      With #compared.first().n variables, the faster of the general conic solvers SCS and Clarabel, called through the
      modelling library CVXPY, takes #span(compared, "speed-up", 0) times as long as we do.
    ]
  ]
}

#let control = if has("control") [
  == Optimal control

  `infimum lift` brackets the least cost of steering a differential equation, over all measurable controls. We have no
  peer that proves as much, so each problem has a target instead. It is a width of $10^(-3)$ for a cost with two wells under $z' = u$, 1% for a
  pendulum and 10% for a stirred tank. The default, `auto`, has a minute for the first and five for the others, and
  meets #rows-of(study, "control").filter(row => row.enclosure == "auto" and row.status == "optimal").len() of these 3 targets.
  It combines two ways of enclosing the trajectories: `tubes`, which branches on boxes of states, and `cost-to-go`, which bounds the cost that remains from
  each state. The third, `coefficients`, branches on the coefficients of the control, as Houska and Chachuat propose. Each also runs alone, for a shorter time.

  #result-table(study, "control", left-columns: 2)
]

#let cliques = if has("cliques") {
  let rows = rows-of(study, "cliques").filter(row => row.at("best known") != "")
  let reached = rows.filter(row => float(row.found) >= float(row.at("best known")))
  [
    A clique is a set of vertices of a graph that are all joined to each other. `infimum clique` looks for a large one
    by tabu search, which adds, swaps and drops vertices and forbids undoing a recent move. Where most pairs are joined,
    it takes turns with a search that learns a weight for each missing edge. With
    #seconds(settings("cliques", "stqp").tabu_seconds) for each graph, it reaches the best known size on #reached.len()
    of #rows.len() graphs of the DIMACS collection. The section on the standard quadratic problem gives the same search
    a fixed number of steps instead of a time, so its count can differ.
  ]
  if has("cliques_hard") and rows-of(study, "cliques_hard") != () [
    The hardest graphs then get #seconds(settings("cliques_hard", "stqp").at("hard_seconds", default: 120)) with each of several seeds.

    #result-table(study, "cliques_hard")
  ]
}

#let local-searches = if has("local_search_summary") {
  let (graphs, starts) = settings("local_search_summary", "stqp")
  let names = ("as in the study": "of any length, as in the study", short: "capped")
  let row(found) = (
    names.at(found.steps),
    ..("speed-up", "least speed-up", "gain in mean clique %", "share of product rate %").map(key => found.at(key)),
  )
  let header = ("our steps", "speed-up", "least speed-up", "gain in clique size, %", "speed, % of a bare product")
  [
    The study of the standard quadratic problem (StQP) finds cliques by many local searches. We set ours beside
    L-BFGS-B, scipy's quasi-Newton method, from the same #starts starts on #graphs.join(", ", last: " and "). Each graph is posed in that study's three formulations. We run our searches
    twice: with steps of any length, and with steps that are capped at a tenth of the point's norm. They advance
    together, through one matrix product for each step. The last column of the table is the arithmetic in those products
    per second of the whole search, as a share of what the machine reaches on a product alone.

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
  [
    == Black-box heuristics

    A black-box method sees only values of the function. BBOB, the Black-Box Optimization Benchmarking suite, has 24
    test functions, each in many randomly moved copies, called instances. A run has 51 targets, from 100 down to
    $10^(-8)$ above the minimum, and scores the share that it reaches within #budget_per_dimension evaluations for each
    variable. `auto` is the default of `infimum.minimize`: it begins with a quasi-Newton search, probes the function, and
    then divides the rest between searches along the axes, local searches from random points, and the evolution strategy
    CMA-ES. Its constants were chosen on instances 1 to 10. Here we use #if instances.len() == 1 [instance] else [instances]
    #instances.map(str).join(", ", last: " and "). The peers are three of scipy's global methods, and two of the
    package `cma`: CMA-ES, and lq-CMA-ES, which saves evaluations by a linear or quadratic model of the function. Each
    is restarted if it ends early. To save time a peer may run on fewer instances, which the table then shows.

    #result-table(study, "bbob")
  ]
}

#let body = if benchmarks.len() > 0 [
  = Benchmarks

  The solvers behind the studies can be used on their own, so we also set them beside established ones. Nothing in this
  section is a claim of a source. Every solver gets one thread, and no time includes reading the problem.
  #if borrowed.len() == benchmarks.len() [
    This run did not include `snakemake benchmarks`, so the figures here are those of the reference snapshot, the stored
    results of an earlier run, from its machine.
  ] else if borrowed != () [
    This run included only some of `snakemake benchmarks`. The other figures are those of the reference snapshot, the
    stored results of an earlier run, from its machine.
  ]

  #if general-models != none or dense-models != none or has("boxqp_summary") [
    The peer of `infimum solve` is SCIP, an open-source solver for general nonconvex problems. A problem is _solved_ when
    the best value found and the proven bound agree to $10^(-4)$, absolutely or relatively. An answer is _wrong_ if it is
    called solved but is further than that from the published optimum, and a bound is _invalid_ if it cuts that optimum
    off. Times $t_1, dots, t_n$ are averaged by the geometric mean with a shift $s$,
    $ (product_i (t_i + s))^(1 slash n) - s, $
    in which an unsolved problem counts at its time limit. Unlike the plain mean, it is not ruled by the hardest problem,
    and a positive shift keeps it from being ruled by the easiest. The shift is 0 unless a table gives another.
  ]

  #general-models
  #if has("boxqp_summary") [
    == Quadratics on a box

    Burer's BoxQP collection holds nonconvex quadratics on the unit box. The basic instances have 20 to 60 variables, and
    the larger ones 70 to 125. #box-qps Our search is made for this class, and SCIP is not.

    #result-table(study, "boxqp_summary", left-columns: 2)
    #result-figure(study, "boxqp_solved")
  ]
  #dense-models
  #proofs
  #dual
  #control
  #if cliques != none or local-searches != none [== Cliques and local searches]
  #cliques

  #local-searches
  #black-box
]
