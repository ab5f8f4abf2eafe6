// The survey's sections 2 and 3.
#import "lib.typ": *
#import "survey_families.typ" as families
#let study = "survey"

#let holds(ids, prose) = when(study, ids, "reproduced", prose)
#let interval-of(id) = estimate(measurement(study, id), 2)

// The rows of plain basin hopping on 38 and on 55 atoms, or none for one that was not run.
#let hopping-rows(suffix) = ("38", "55").map(atoms => rows-of(study, "lennard_jones").find(row => {
  row.problem == "lennard-jones-" + atoms + suffix and row.method == "basin-hopping"
}))

#let body = [
  == Heuristics

  Locatelli and Schoen @survey review the field in words, with no tables and no pseudocode. Their sections 2 and 3
  treat _heuristics_ for
  $ min f(x) quad "subject to" quad ell <= x <= u, $
  which look for a low value and prove nothing. Many build on a _local search_ $L$, which leads from a start to a nearby local
  minimiser. _Multistart_ applies $L$ to one random point after another. _Clustering_ first evaluates a sample, and searches
  only from one point of each dense group of good points (_density clustering_), or from points with no better one nearby
  (_single linkage_). _Basin hopping_ perturbs its current minimiser by a random step $xi_k$:
  $ y = L(x_k + xi_k), quad x_(k+1) = cases(y & "if" f(y) < f(x_k)",", x_k & "otherwise.") $
  _Differential evolution_ (DE) moves the members of a population along differences of other members, and its _memetic_
  variants apply $L$ to each new point. _CMA-ES_ samples from a normal distribution whose mean and covariance it adapts.
  _Cooperative coevolution_ splits the variables into groups and improves one group at a time. _EGO_, a form of Bayesian
  optimization, fits a Gaussian process to the values seen and samples where it expects the largest improvement. With many
  variables it can work in a random subspace, called an _embedding_. Our catalog (@survey-catalog) has these and more, and also
  `auto`, our own schedule of several of them, which is the default of `infimum.minimize`.

  *What we chose.* The methods follow the survey's descriptions, with details of our own and one setting for all problems.
  A verdict therefore speaks of our version. Rivals get the same budget of _calls_ of $f$, in which finite differences count; where there is a gradient,
  a method that cannot use it gets four times as many.
  We use the seven Dixon-Szegö functions, which have 2 to 6 variables; Rastrigin's function, a bowl covered with local minima,
  which is a sum over its variables (_separable_) unless it is rotated; the clustering of data by $k$-means; and _BBOB_, the 24
  functions of the Black-Box Optimization Benchmarking workshops. Basin hopping comes from chemistry, so we also minimise the
  Lennard-Jones energy of atoms at the points $p_i$,
  $ E = 4 sum_(i < j) (norm(p_i - p_j)^(-12) - norm(p_i - p_j)^(-6)). $
  The survey prints no minima, so we take them from the literature (@survey-minima), and most runs stop on reaching one.
  Where the survey praises a method and names no rival, the comparison is ours and is not counted.

  #claims-table(
    study,
    ..("covering-guarantee", "hopping-beats-multistart", "clustering-finds-sooner"),
    ..("memetic-clustering-saves-searches", "memetic-clustering-keeps-quality", "embeddings-pay"),
  )

  #holds("hopping-beats-multistart")[Basin hopping ends lower than Multistart more often than not (@survey-duels).]
  #{
    let (plain, squeezed) = ("", "-squeezed").map(hopping-rows)
    if none not in plain [
      Plain basin hopping finds the least energy of 38 atoms in #plain.first().found runs, and that of 55 atoms in
      #plain.last().found (@survey-lennard_jones). Our budget is small for these clusters: a typical run makes
      #plain.first().searches and #plain.last().searches local searches.
      #if none not in squeezed [
        With a local search that first squeezes the cluster, by adding a multiple of $sum_i norm(p_i)^2$ to $E$, it finds them in
        #squeezed.first().found and in #squeezed.last().found runs. The survey, too, says that the best methods for clusters use their geometry.
      ]
    ]
  }

  #result-table(study, "lennard_jones", left-columns: 2)
  #result-table(study, "duels", left-columns: 3)

  #when(study, "clustering-finds-sooner", "inconclusive")[
    On the Dixon-Szegö functions we cannot tell whether clustering reaches the minimum in fewer searches than Multistart
    (@survey-clustering).
  ]
  #holds("memetic-clustering-saves-searches", ratio => [
    #let effort(method) = rows-of(study, "clustering").find(row => row.method == method).at("searches until found")
    In memetic DE, clustering saves #percent(1 - ratio) of the searches until the population stagnates. That saving comes late: up to the first visit to the
    minimum, it takes #effort("memetic-de-clustering") searches, against #effort("memetic-de-hybrid") without.
  ])
  #when(study, "embeddings-pay", "inconclusive", _ => [
    The share of runs that an embedding wins against plain EGO, #interval-of("embeddings-pay"), neither shows a gain nor rules one out.
  ])
  #when(study, ("decomposition-separable", "decomposition-rotated"), "not_comparable", (separable, rotated) => [
    Against CMA-ES, cooperative coevolution wins #percent(separable) of its few runs on the separable function, and
    #percent(rotated) on the rotated one.
  ])
  @survey-dixon_szego and @survey-bbob_runtimes-figure compare the general methods.
  #holds("no-method-wins", share => [Even the strongest is best or tied on only #percent(share) of BBOB's functions.])
  @survey-catalog gives a reference for each.
  #if families.was-run("family_hopping") [@survey-families describes those that we have not yet explained.]

  #result-table(study, "clustering", left-columns: 2, names: (dixon_szego: "Dixon-Szegö", memetic_clustering: "Rastrigin"))
  #result-table(study, "dixon_szego")
  #floating(result-figure(study, "bbob_runtimes"))

  #families.body
]

#let appendix = [
  #let is-new(row) = not row.problem.starts-with("lennard-jones")
  #result-table(study, "experiments", keep: is-new, size: 7.6pt, left-columns: 2, inset: (x: 3pt, y: 1.8pt))
  #result-table(study, "covers")
  #result-table(study, "bbob", decimals: bbob-decimals(study))
]
