// Each family of the survey's heuristics on common problems, and each method against its parent.
#import "lib.typ": *
#let study = "survey"

#let was-run(name) = rows-of(study, name) != ()
#let listed(names) = names.map(raw).join(", ", last: " and ")

// How these methods fare against their parents, as far as this run has compared them.
#let against-parents(..methods) = {
  let rows = rows-of(study, "parents").filter(row => row.method in methods.pos())
  let said(outcome, opening) = {
    let names = rows.filter(row => row.at("it is") == outcome).map(row => row.method)
    if names != () [#emph(opening) #listed(names).]
  }
  let sentences = (
    said("better", "Better than the parent:"),
    said("worse", "Worse than the parent:"),
    said("unclear", "Not told apart from the parent:"),
  )
  sentences.filter(sentence => sentence != none).join(" ")
}

// A family's paragraph and tables. A run that has none of the tables leaves the family out.
#let family(title, tables, prose) = {
  let shown = tables.map(name => "family_" + name).filter(was-run)
  if shown != () {
    [*#title* (#shown.map(name => ref(label(study + "-" + name))).join(", ")). #prose]
    for name in shown { result-table(study, name, size: 8pt) }
  }
}

#let body = [
  == The families of heuristics, side by side <survey-families>

  The survey has no experiments, so these comparisons are ours. Most methods add one idea to a simpler one, which we call
  their _parent_. We run the two with the same seeds on problems for which the idea is meant. The run that reaches the
  minimum in fewer calls wins, and if neither does, the one that ends lower. A method is _better_ than its parent if the 95% interval for
  its share of wins lies above one half, and _worse_ if it lies below (@survey-parents). With six runs it must win all six, so two methods that we do not tell apart may still differ a great deal.
  The methods have their default settings, and tuning may change their order.

  In the tables below, a number in a problem's name counts its variables or atoms, and the budget of calls follows in parentheses.
  "7/8 at 300" says that 7 of 8 runs came within $10^(-4)$ of the minimum, relative to its size if that exceeds 1, and that the median run took 300 calls. Where at least half of
  the runs fail, "off by" gives the median error at the end instead.
  #if not was-run("family_hopping") [This run leaves out most of the families.]

  #family("Space covering", ("covering",))[
    If $abs(f(x) - f(y)) <= K norm(x - y)$ for a _Lipschitz constant_ $K$, then a sample $c$ rules out any gain over the best value
    so far, $U$, in the ball
    $ norm(x - c) <= (f(c) - U) slash K. $
    `piyavskii-shubert` uses this along one axis at a time, and `evtushenko` covers the box with such balls. Both are told $K$, whereas
    `direct` tries all values of it at once. The test function `cones` is the least of six cones, of which the deepest is the steepest.
    #against-parents("piyavskii-shubert", "evtushenko", "direct")
    #when(study, "covering-guarantee", "reproduced")[
      Every cover that was run to its end kept the error that it guarantees, but its cost grows quickly with the dimension (@survey-covers).
    ]
  ]

  #family("Trajectories and random search", ("trajectory",))[
    `langevin` follows the gradient with noise that fades, and `saddle-trajectories` climbs from a minimum over a pass to the next one.
    The function `funnels` has Rastrigin's ripples on two bowls, and the wider bowl is the wrong one. The minima in one bowl form a _funnel_.
    The random searches, which sample uniformly or around their current point, are in @survey-dixon_szego. So is `dual-annealing`, SciPy's
    simulated annealing with local searches.
    #against-parents("langevin", "saddle-trajectories", "adaptive-random-search", "multistart", "dual-annealing")
  ]

  #family("Clustering", ("clustering",))[
    The function `wells` has 20 smooth basins, and a gradient. With many variables all points of a sample are far apart, so the
    `projected` variants measure distances after a random projection to three dimensions.
    #against-parents("density-clustering", "single-linkage", "density-clustering-projected", "single-linkage-projected")
    These races count the calls for the sample too, and @survey-clustering counts the local searches alone.
  ]

  #family("Populations", ("population", "memetic"))[
    `genetic` breeds strings of bits, and in `particle-swarm` points swing around the best places seen. `competing-populations` gives more members
    to the variant of DE that gains most, and `convergent-es` is a CMA-ES that moves only downhill. The two `decomposition` methods split the
    variables where terms overlap, or at random. These get no gradient, and plain DE gets a population as small as the others'. The function `chain` is a convex quadratic whose narrow valleys share variables.
    In memetic DE a new minimum replaces the member that it came from (`greedy`), the one closest in value (`distance`), or either (`hybrid`).
    For $k$-means, `matching` pairs the centres of two solutions before it subtracts them.
    #against-parents(
      ..("genetic", "particle-swarm", "differential-evolution", "competing-populations", "cma-es", "convergent-es"),
      ..("cooperative-coevolution", "overlapping-decomposition", "memetic-decomposition"),
      ..("greedy", "distance", "hybrid", "clustering", "matching").map(rule => "memetic-de-" + rule),
    )
  ]

  #family("Basin hopping", ("hopping",))[
    Its variants sometimes accept a worse minimum (`metropolis`), move to the best of several hops (`best-of-k`), keep several minima apart
    (`population`), hop from the lowest minimum that has been tried little (`graph`), or move one variable or atom at a time (`partial`).
    In `inflationary-de` a hop is a whole run of DE.
    #against-parents(
      ..("basin-hopping", "inflationary-de"),
      ..("metropolis", "best-of-k", "population", "graph", "partial").map(rule => "basin-hopping-" + rule),
    )
  ]

  #family("Expensive functions", ("expensive", "special"))[
    EGO's variants sample where a gain is most likely (`probability`), where a lower `confidence` bound is least, or where most is learned
    about the minimiser's place (`entropy-search`). Others heed a Lipschitz constant, or refine by a local search (`trust-region`).
    `neural-surrogate` and `inverse-distance` replace the Gaussian process by a neural network and by an interpolant. The network is meant
    for thousands of samples, which we do not reach. For many variables, `zonotope` searches the whole of a random subspace and not just a
    box in it, and `quantile` models how low $f$ can be as a function of each pair of variables. The problem `gramacy` has two
    expensive constraints, and in `branin-in-50` only two variables matter, while our subspaces have four dimensions.
    #against-parents(
      ..("ego", "entropy-search", "neural-surrogate", "inverse-distance"),
      ..("probability", "confidence", "lipschitz", "trust-region").map(rule => "ego-" + rule),
      ..("embedding", "zonotope", "quantile").map(rule => "ego-" + rule),
    )
  ]

  #family("Learning", ("learning",))[
    `lego` trains a classifier to pick the starts of Multistart. `atomic-energies` learns what each atom adds to the energy, and moves the
    costly ones.
    #against-parents("lego", "atomic-energies")
  ]

  #result-table(study, "parents", names: ("it is": "outcome"), size: 7.8pt, left-columns: 3, inset: (x: 3pt, y: 1.8pt))
]
