version: 2
title: "(Global) Optimization: Historical notes and recent developments"

# The survey has no tables, instances or algorithms. Where it speaks in words, `published` is our
# criterion. A claim is `ours` if the survey prints no such value or names no such comparison, or if
# it reports on codes that we do not run.
claims:
  # Sections 2 and 3: heuristics.

  - id: dixon-szego-minima
    source: section 2; values from the literature
    statement: >-
      The test functions of Dixon and Szegö's books have known minima: Branin, Goldstein-Price,
      Hartmann 3 and 6, and Shekel 5, 7 and 10.
    measure: the best value of our runs on each.
    basis: ours
    not_counted: The survey prints none of these values; they check our test functions.
    evidence: [minima.csv, dixon_szego.csv]
    published: [0.397887, 3, -3.862782, -3.322368, -10.153200, -10.402941, -10.536410]
    compare: equal
    tolerance: 1e-6
    reason: the six decimals given here
    expect: reproduced
    drift: 1e-6

  - id: lennard-jones-13
    source: section 3.2; value from the literature
    statement: The Lennard-Jones cluster of 13 atoms has a lowest known energy.
    measure: the best value of our runs.
    basis: ours
    not_counted: The survey prints no energies.
    evidence: [minima.csv, lennard_jones.csv]
    published: -44.326801
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of our local search
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: lennard-jones-38
    source: section 3.2; value from the literature
    statement: The Lennard-Jones cluster of 38 atoms has a lowest known energy.
    measure: the best value of our runs, among them those whose local search squeezes the cluster.
    basis: ours
    not_counted: The survey prints no energies.
    evidence: [minima.csv, lennard_jones.csv]
    published: -173.928427
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of our local search
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: lennard-jones-55
    source: section 3.2; value from the literature
    statement: The Lennard-Jones cluster of 55 atoms has a lowest known energy.
    measure: the best value of our runs, among them those whose local search squeezes the cluster.
    basis: ours
    not_counted: The survey prints no energies.
    evidence: [minima.csv, lennard_jones.csv]
    published: -279.24847
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of our local search
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: covering-guarantee
    source: section 2
    statement: >-
      Given a Lipschitz constant, a space covering method such as Evtushenko's finds the minimum up
      to a guaranteed error.
    measure: >-
      the largest error of a completed cover on functions of one to three variables, divided by the
      error that it was to guarantee.
    basis: stated
    evidence: [covers.csv]
    published: 1
    compare: at_most
    expect: reproduced
    outcome: random

  - id: hopping-beats-multistart
    source: section 3.2
    statement: >-
      Multistart is usually held to be inefficient, whereas basin hopping, a simple change to it, is
      of interest for many hard problems, such as atomic clusters.
    measure: >-
      how often basin hopping ends lower than Multistart on Lennard-Jones clusters, at equal budgets
      and with a tie counting half.
    basis: stated
    evidence: [duels.csv, lennard_jones.csv]
    published: 0.5
    compare: above
    expect: reproduced
    outcome: borderline  # two lost pairs would tip it, and rounding sends these searches elsewhere
    configs: [paper, extended]

  - id: clustering-finds-sooner
    source: section 2
    statement: >-
      Clustering makes Multistart more efficient, by choosing the sample points from which a local
      search is worth starting.
    measure: >-
      the local searches that single linkage needs to find a Dixon-Szegö minimum, divided by those of
      Multistart. Density clustering is the second reading.
    basis: stated
    evidence: [clustering.csv]
    published: 1
    compare: below
    expect: inconclusive
    outcome: borderline
    configs: [paper, extended]
    note: These functions have so few basins that Multistart itself needs only a handful of searches.

  - id: clustering-saves-searches
    source: section 2
    statement: Clustering became popular because it saves local searches.
    measure: >-
      the local searches of single linkage in a whole run on the Dixon-Szegö functions, divided by
      those of Multistart at the same budget.
    basis: ours
    not_counted: Calls that go to the sample cannot go to searches, so this test can hardly fail.
    evidence: [clustering.csv]
    published: 1
    compare: below
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: clustering-keeps-quality
    source: section 2
    statement: Clustering aims at one local search for each promising basin, and so should miss none.
    measure: >-
      what single linkage adds to Multistart's share of runs that find a Dixon-Szegö minimum, where we
      allow the loss of one run in ten.
    basis: ours
    not_counted: The survey names this as an ideal, and does not say that it is met.
    evidence: [clustering.csv]
    published: -0.1
    compare: at_least
    expect: inconclusive
    outcome: borderline
    configs: [paper, extended]
    note: There are too few runs to rule out a loss of that size.

  - id: memetic-clustering-saves-searches
    source: sections 3.1 and 3.4
    statement: Clustering can save memetic differential evolution very many useless local searches.
    measure: >-
      the local searches with clustering, divided by those without, until the population stagnates on
      Rastrigin functions. We read 'very many' as more than half.
    basis: stated
    evidence: [clustering.csv]
    published: 0.5
    compare: below
    expect: reproduced
    outcome: random
    configs: [paper, extended]
    note: >-
      The survey says that this is possible, which any one method can show. We could not open the paper
      that it cites, so the test by which a search is skipped is our own.

  - id: memetic-clustering-keeps-quality
    source: sections 3.1 and 3.4
    statement: With clustering, memetic differential evolution can keep the quality of its results.
    measure: >-
      what clustering adds to the share of runs that find the minimum of a Rastrigin function, where we
      allow the loss of one run in ten.
    basis: stated
    evidence: [clustering.csv]
    published: -0.1
    compare: at_least
    expect: reproduced
    outcome: borderline
    configs: [paper, extended]

  - id: projections-extend-clustering
    source: section 3.4
    statement: >-
      Random projections extend clustering methods to problems with many variables.
    measure: >-
      the local searches that single linkage with a projection needs to find the minimum of a
      function of 40 variables, divided by those of Multistart. Density clustering is the second
      reading.
    basis: ours
    not_counted: Our projected methods are our own variants, as we could not open the papers.
    evidence: [clustering.csv, family_clustering.csv]
    published: 1
    compare: below
    expect: inconclusive
    outcome: borderline
    configs: [paper, extended]
    note: These runs neither show a saving nor rule it out.

  - id: memetic-beats-plain
    source: section 3.1
    statement: >-
      Memetic variants of differential evolution seem to stand out as a compromise between
      simplicity and quality.
    measure: >-
      how often one ends lower than SciPy's differential evolution on Rastrigin functions, with a tie
      counting half. The rival gets four times the calls in place of gradients.
    basis: ours
    not_counted: The survey names no rival, and the one that we chose runs with its default settings.
    evidence: [duels.csv, experiments.csv]
    published: 0.5
    compare: above
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: memetic-kmeans
    source: section 3.1
    statement: >-
      Memetic differential evolution with k-means as its local search is an efficient method for
      clustering data.
    measure: >-
      how often it ends lower than as many restarts of k-means, with a tie counting half. The variant
      that matches centres is the second reading.
    basis: ours
    not_counted: The survey names no rival.
    evidence: [duels.csv, experiments.csv]
    published: 0.5
    compare: above
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: decomposition-separable
    source: section 3.1
    statement: Methods that decompose a problem can be expected to do well if it is separable.
    measure: >-
      how often cooperative coevolution ends lower than CMA-ES on Rastrigin's function, with a tie
      counting half.
    basis: ours
    not_counted: The comparison with CMA-ES is ours.
    evidence: [duels.csv, experiments.csv]
    compare: none
    expect: not_comparable
    outcome: random
    configs: [paper, extended]
    note: The survey gives neither a figure nor a rival.

  - id: decomposition-rotated
    source: section 3.1
    statement: >-
      The results of methods that decompose a problem seem interesting even if it is not separable.
    measure: >-
      how often cooperative coevolution ends lower than CMA-ES on Rastrigin's function after a
      rotation, with a tie counting half.
    basis: ours
    not_counted: The comparison with CMA-ES is ours.
    evidence: [duels.csv, experiments.csv]
    compare: none
    expect: not_comparable
    outcome: random
    configs: [paper, extended]
    note: The survey gives neither a figure nor a rival.

  - id: memetic-decomposition-pays
    source: section 3.1
    statement: >-
      Adaptive differential evolution with local searches on random groups of variables is an
      efficient method.
    measure: >-
      how often it ends lower than SciPy's differential evolution, with a tie counting half.
    basis: ours
    not_counted: The survey names no rival, and the local searches are our own.
    evidence: [duels.csv, family_population.csv]
    published: 0.5
    compare: above
    expect: reproduced
    outcome: borderline
    configs: [paper, extended]

  - id: overlapping-decomposition-pays
    source: section 3.1
    statement: >-
      A decomposition into groups that overlap gives a highly efficient method for problems that are
      not separable.
    measure: >-
      how often it ends lower than plain cooperative coevolution on a chain of narrow valleys, with
      a tie counting half.
    basis: ours
    not_counted: The survey names no rival, and our problem is far smaller than those it means.
    evidence: [duels.csv, family_population.csv]
    published: 0.5
    compare: above
    expect: reproduced
    outcome: borderline
    configs: [paper, extended]

  - id: bayesian-small-budgets
    source: section 3.3
    statement: Bayesian optimization is a method for functions that are expensive to evaluate.
    measure: how often EGO ends lower than CMA-ES within a few dozen calls, with a tie counting half.
    basis: ours
    not_counted: The comparison with CMA-ES is ours.
    evidence: [duels.csv, experiments.csv]
    published: 0.5
    compare: above
    expect: reproduced
    outcome: borderline
    configs: [paper, extended]

  - id: local-search-pays-when-expensive
    source: section 3.3
    statement: >-
      Local optimization can be put to good use even if the function is expensive.
    measure: >-
      how often EGO with a trust-region search reaches the minimum of Goldstein and Price's function
      sooner than plain EGO, or else ends lower, with a tie counting half.
    basis: ours
    not_counted: The survey names no rival, and the rules for ending a local search are our own.
    evidence: [duels.csv, family_special.csv]
    published: 0.5
    compare: above
    expect: inconclusive
    outcome: borderline
    configs: [paper, extended]
    note: The interval includes one half, so these runs neither show a gain nor rule it out.

  - id: embeddings-pay
    source: section 3.3
    statement: >-
      Random embeddings greatly raise the dimension that Bayesian optimization can handle, if the
      function varies along few directions.
    measure: >-
      how often EGO in a random embedding ends lower than plain EGO when 2 of 50 variables matter,
      with a tie counting half. The methods of Binois et al. and of Moriconi et al. are further readings.
    basis: stated
    evidence: [duels.csv, experiments.csv]
    published: 0.5
    compare: above
    expect: inconclusive
    outcome: borderline
    configs: [paper, extended]
    note: The interval includes one half, so these runs neither show a gain nor rule it out.

  - id: no-method-wins
    source: section 5.1
    statement: No approach is the best for all problems of global optimization.
    measure: the largest share of BBOB's functions on which one heuristic is best or tied.
    basis: ours
    not_counted: >-
      With few runs on each function even a better method would lose on some, so this test can
      hardly fail.
    evidence: [bbob.csv, bbob_runtimes.svg]
    needs_data: true
    published: 1
    compare: below
    expect: reproduced
    outcome: borderline

  # Section 4.1: easy problems.

  - id: trust-region-exact
    source: section 4.1
    statement: >-
      The trust-region problem, a quadratic on a ball, has an exact SDP and an exact SOCP
      reformulation.
    measure: the largest relative gap of either, with the hard case among the instances.
    basis: stated
    evidence: [exactness.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: generalized-exact
    source: section 4.1
    statement: >-
      Under suitable assumptions, a quadratic under one general quadratic constraint, one-sided or
      two-sided, has an exact SDP and an exact SOCP reformulation.
    measure: >-
      the largest relative gap of either, where the sum of objective and constraint is strictly
      convex.
    basis: stated
    evidence: [exactness.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: convex-form-exact
    source: section 4.1
    statement: >-
      A quadratic under one quadratic constraint has a convex reformulation in the original
      variables.
    measure: >-
      its largest relative gap, on a ball and under an indefinite constraint, where some Lagrangian
      is strictly convex.
    basis: stated
    evidence: [easy_methods.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4
    configs: [paper, extended]

  - id: ratio-exact
    source: section 4.1
    statement: The ratio of two quadratics on an ellipsoid has a semidefinite reformulation.
    measure: its largest relative gap on a disc. We do not test a degenerate ellipsoid.
    basis: stated
    evidence: [easy_methods.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4
    configs: [paper, extended]

  - id: soc-rlt-one-cut
    source: section 4.1
    statement: With a SOC-RLT constraint the SDP is exact for a quadratic on a ball with one linear cut.
    measure: the largest relative gap.
    basis: stated
    evidence: [exactness.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: soc-rlt-parallel-cuts
    source: section 4.1
    statement: >-
      With SOC-RLT constraints the SDP is exact for a quadratic on a ball with two parallel cuts.
    measure: the largest relative gap. The SDP also has the RLT product of the two cuts.
    basis: stated
    evidence: [exactness.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: soc-rlt-disjoint-cuts
    source: section 4.1
    statement: >-
      With SOC-RLT constraints the SDP is exact for a quadratic on a ball with any number of cuts
      that do not meet inside it.
    measure: the largest relative gap with three cuts. The SDP also has their RLT products.
    basis: stated
    evidence: [exactness.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: conic-equals-sdp
    source: section 4.1
    statement: >-
      For a quadratic on a ball with linear constraints, the simpler conic quadratic relaxation is
      equivalent to the SDP.
    measure: the largest relative difference of the two bounds, on problems where neither is exact.
    basis: stated
    evidence: [easy_methods.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4
    configs: [paper, extended]

  - id: cdt-gap
    source: section 4.1
    statement: A quadratic on two ellipsoids, the CDT problem, can have a duality gap.
    measure: the largest relative gap of Shor's relaxation.
    basis: ours
    not_counted: It follows from the claim that cuts narrow this gap, which is counted.
    evidence: [exactness.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    outcome: random

  - id: cdt-cuts-narrow
    source: section 4.1
    statement: >-
      SOC-RLT constraints can narrow or close the gap of the SDP for a quadratic on two ellipsoids, the
      CDT problem.
    measure: by how much they lower the largest relative gap among our instances.
    basis: stated
    evidence: [exactness.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    outcome: random

  - id: kronecker-narrows
    source: section 4.1
    statement: >-
      Kronecker product (KSOC) cuts can narrow or close the gap of the SDP for the CDT problem.
    measure: >-
      by how much the whole Kronecker constraint, which holds all these cuts, lowers the relative
      gap on problems near one that has a gap.
    basis: ours
    not_counted: >-
      That constraint implies the SOC-RLT constraints, so this follows from the claim on those, which
      is counted.
    evidence: [easy_methods.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: homogeneous-exact
    source: section 4.1
    statement: >-
      A quadratic under two quadratic constraints has an exact SDP relaxation if no function has a
      linear term.
    measure: the largest relative gap of Shor's relaxation.
    basis: stated
    evidence: [exactness.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: acyclic-signs-exact
    source: section 4.1
    statement: >-
      Without linear terms, the SDP and SOCP relaxations of a QCQP are exact if the graph of its
      products is acyclic and on each edge all coefficients have one sign.
    measure: >-
      the largest relative gap of either. Our constraints have the right side 1, since with the
      survey's 0 the minimum is 0 or does not exist.
    basis: stated
    evidence: [exactness.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: enumeration-solves
    source: section 4.1
    statement: >-
      Listing the KKT points solves a quadratic under two quadratic constraints, or on a ball with
      linear constraints.
    measure: the largest relative distance from the minimum that branch and bound finds.
    basis: ours
    not_counted: >-
      We list the points in our own way, and do not test the polynomial time that is the point of
      the statement.
    evidence: [easy_methods.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4
    configs: [paper, extended]

  - id: grid-error-bound
    source: section 4.1
    statement: Evaluating an StQP on a uniform grid is an approximation scheme.
    measure: >-
      the largest error of a grid of step 1/m, divided by 1/m of the function's range. That is the
      scheme's bound on the error, which the survey does not print.
    basis: stated
    evidence: [schemes.csv]
    published: 1
    compare: at_most
    expect: reproduced
    outcome: random

  - id: ratios-scheme
    source: section 4.1
    statement: >-
      Linear programs over a nonuniform grid give an approximation scheme for a sum of a few ratios
      of affine functions.
    measure: the largest relative error, divided by the one that was asked for.
    basis: stated
    evidence: [schemes.csv]
    published: 1
    compare: at_most
    expect: reproduced
    outcome: random

  # Section 4.2: relaxations, and the parts of branch and bound.

  - id: subdivision-raises-bounds
    source: section 4.2.1
    statement: >-
      A subdivision that reduces the error at the relaxed solution usually raises the bounds of the
      new subregions.
    measure: >-
      the share of such splits after which both parts have a higher bound, for separable concave
      quadratics on polytopes. We read 'usually' as more than half.
    basis: stated
    evidence: [subdivision.csv]
    published: 0.5
    compare: above
    expect: reproduced
    outcome: random

  - id: kkt-program-is-trivial
    source: section 4.2.1
    statement: >-
      On a general polytope, leaving out the complementarity conditions gives a trivial bound.
    measure: >-
      on how many random QPs the linear program that remains has a finite minimum. We set no upper
      bounds on the multipliers.
    basis: stated
    evidence: [kkt_program.csv]
    published: 0
    compare: equal
    expect: reproduced

  - id: vertices-give-envelope
    source: section 4.2.2
    statement: >-
      The convex envelope of a multilinear or an edge-concave function on a box is that of its
      values at the vertices.
    measure: >-
      the largest distance between that and the convex hull of its values on a grid, at random
      points, relative to the range of its nonlinear part.
    basis: stated
    evidence: [envelope_methods.csv]
    published: 0
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-5
    configs: [paper, extended]

  - id: lovasz-is-envelope
    source: section 4.2.2
    statement: >-
      If a function with a vertex polyhedral envelope is submodular on the vertices of a box, that
      envelope is its Lovász extension.
    measure: >-
      the largest distance between the extension and the convex hull of the values on a grid, for
      multilinear functions, relative to the range of their nonlinear part.
    basis: stated
    evidence: [envelope_methods.csv]
    published: 0
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-5
    configs: [paper, extended]

  - id: border-gives-envelope
    source: section 4.2.2
    statement: >-
      For several classes of functions whose envelopes are not polyhedral, the envelope over a box
      is that over its border.
    measure: >-
      the most by which the inner points of a grid lower the envelope over the border, for a convex
      times a concave function and for one that is convex on each facet.
    basis: stated
    evidence: [envelope_methods.csv]
    published: 0
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-5
    configs: [paper, extended]

  - id: mccormick-is-no-envelope
    source: section 4.2.2
    statement: >-
      In general, McCormick's envelopes of the terms of a bilinear sum do not add up to its envelopes.
    measure: >-
      the distance between the summed over- and underestimators, divided by that between the
      envelopes, for 12 variables.
    basis: stated
    evidence: [envelopes.csv]
    published: 1
    compare: above
    expect: reproduced
    outcome: random

  - id: mccormick-growth
    source: section 4.2.2
    statement: >-
      The summed McCormick estimators of a bilinear sum lie at most O(√n) times as far apart as its
      envelopes.
    measure: the exponent with which that factor grows from 4 to 12 variables, under random signs.
    basis: ours
    not_counted: A bound with an unknown constant cannot be tested on so few variables.
    evidence: [envelopes.csv]
    published: 0.5
    compare: at_most
    expect: inconclusive
    outcome: borderline
    note: Random signs come as close to the bound as these sizes can tell.

  - id: aggregation-is-powerful
    source: section 4.2.2
    statement: >-
      The constraint that is aggregated by the multipliers of a local minimiser is powerful in
      tightening the bounds.
    measure: >-
      the width that it leaves of a small box around the minimiser of a QCQP, divided by that which
      propagation leaves. We read 'powerful' as less than half.
    basis: ours
    not_counted: >-
      It runs our variant, which makes the constraint convex by the products of the bounds.
    evidence: [tightening_methods.csv]
    published: 0.5
    compare: below
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: cluster-effect
    source: section 4.2.2
    statement: >-
      Many small boxes can survive around a minimiser, which is a serious obstacle to branch and
      bound.
    measure: >-
      the exponent with which the nodes grow as the tolerance shrinks, and report how much larger it
      is under a first-order bound than under a second-order bound.
    basis: ours
    not_counted: The survey's remedy is the aggregation of constraints, and we test another.
    evidence: [cluster_effect.csv]
    published: 0
    compare: above
    expect: reproduced
    outcome: solver-dependent

  - id: socp-weaker
    source: section 4.2.3
    statement: SOCP bounds from convex quadratic underestimators are poorer than SDP bounds.
    measure: by how much the relative gap of the SOCP exceeds that of the SDP, on dense box QPs.
    basis: stated
    evidence: [relaxations.csv, gap_against_time.svg]
    published: 0
    compare: above
    expect: reproduced
    outcome: random

  - id: socp-cheaper
    source: section 4.2.3
    statement: SOCP bounds from convex quadratic underestimators are faster to compute than SDP bounds.
    measure: the time of the SOCP divided by that of the SDP, in one solver, on dense box QPs.
    basis: ours
    not_counted: It times our solver, and the survey names none.
    evidence: [relaxations.csv, gap_against_time.svg]
    published: 1
    compare: below
    expect: reproduced
    outcome: timing

  - id: mixed-lies-between
    source: section 4.2.3
    statement: >-
      Mixed SOCP-SDP relaxations allow a balance between the quality of the bound and its cost.
    measure: >-
      whether the quality lies between the two: the lesser of what the mixed relaxation gains on the
      SOCP and what the SDP gains on it, in relative gap.
    basis: ours
    not_counted: It runs our own split into blocks, and does not judge the cost.
    evidence: [relaxation_methods.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: dnn-is-copositive-cone
    source: section 4.2.3
    statement: >-
      The doubly nonnegative cone lies inside the copositive cone, and equals it for n < 5.
    measure: >-
      the share of random matrices of order 4 on the boundary of the copositive cone that are doubly
      nonnegative.
    basis: stated
    evidence: [small_cones.csv]
    published: 1
    compare: at_least
    expect: differs
    outcome: random
    note: >-
      The matrix with rows (1, -1) and (-1, 1) is copositive and has a negative entry. The sentence
      is true once the doubly nonnegative cone and its dual change places, and nothing else in the
      survey rests on it.

  - id: dnn-exact-below-five
    source: section 4.2.3, corrected
    statement: >-
      For n < 5 every copositive matrix is a semidefinite plus a nonnegative one, so the doubly
      nonnegative bound of an StQP is exact.
    measure: the largest gap of that bound for n = 4.
    basis: ours
    not_counted: It tests the sentence on the cones as we think it was meant, and not as it is printed.
    evidence: [small_cones.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: dnn-five-cycle
    source: section 4.2.3
    statement: The doubly nonnegative bound of an StQP need not be exact for n = 5.
    measure: its gap on the 5-cycle.
    basis: ours
    not_counted: The survey speaks of n < 5 only.
    evidence: [five_cycle.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-6

  - id: hierarchies-sharpen
    source: section 4.2.3
    statement: The bounds from hierarchies of cones tend to become sharper as the level rises.
    measure: >-
      the gap of level 1 of the semidefinite hierarchy on the 5-cycle, where that of level 0 is
      1/2 - 1/√5.
    basis: stated
    evidence: [five_cycle.csv]
    published: 0.0527864
    compare: below
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-6

  - id: copositive-cuts-strengthen
    source: section 4.2.3
    statement: >-
      A copositive matrix that separates the relaxed solution gives a cut that strengthens the bound
      of a tractable cone.
    measure: >-
      by how much such cuts lower the relative gap of the doubly nonnegative bound, on StQPs near
      those of two graphs.
    basis: stated
    evidence: [cone_methods.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: nonnegative-not-sos
    source: section 4.2.3
    statement: Sums of squares are a tractable stand-in for the nonnegative polynomials.
    measure: >-
      whether anything is lost: the best smallest eigenvalue of a Gram matrix of Motzkin's
      nonnegative polynomial, which is negative if it is no sum of squares.
    basis: ours
    not_counted: The survey does not say that the two sets differ.
    evidence: [polynomials.csv]
    published: 0
    compare: below
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-5

  - id: lasserre-strengthens
    source: section 4.2.3
    statement: Hierarchies strengthen the bound of the moment relaxation, under constraints too.
    measure: the gain from order 1 to order 2, for a concave quadratic on a polytope.
    basis: stated
    evidence: [polynomials.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: lasserre-converges
    source: section 4.2.3
    statement: Lasserre's hierarchy can reach the optimum at a low order.
    measure: the gap left at order 4, for a concave quadratic on a polytope.
    basis: ours
    not_counted: The survey says only that the hierarchy strengthens the bound.
    evidence: [polynomials.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4

  - id: concave-envelope-formula
    source: section 4.2.4
    statement: The concave envelope of xy on [1, 2]² is the lesser of x + 2y - 2 and 2x + y - 2.
    measure: the coefficients of the two planes, from linear programs over the square's vertices.
    basis: printed
    evidence: [hull_example.csv]
    published: [1, 2, -2, 2, 1, -2]
    compare: equal
    tolerance: 1e-6
    reason: the accuracy of the linear programs
    expect: reproduced
    drift: 1e-6

  - id: convex-hull-example
    source: section 4.2.4
    statement: >-
      On [1, 2]², replacing xy by its concave envelope in xy ≥ 3 does not give the convex hull of
      that set.
    measure: how far the replacement lets x + y fall below its minimum on the set.
    basis: stated
    evidence: [hull_example.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-6

  - id: sdp-rlt-tighter
    source: section 4.2.4
    statement: >-
      On box QPs the semidefinite condition and RLT constraints together give significantly better
      bounds than either alone.
    measure: >-
      their joint gap, divided by that of the better one alone. We read 'significantly' as less than
      half.
    basis: stated
    evidence: [relaxations.csv, gap_against_time.svg]
    published: 0.5
    compare: below
    expect: reproduced
    outcome: random

  - id: hull-of-a-square
    source: section 4.2.4
    statement: >-
      In small dimensions, semidefinite and RLT conditions describe the convex hull of the quadratic
      forms on a box.
    measure: >-
      the largest relative gap of their relaxation, for quadratics in two variables near one on which
      neither condition alone is exact.
    basis: stated
    evidence: [relaxation_methods.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    drift: 1e-4
    configs: [paper, extended]

  - id: clique-cuts-strengthen
    source: section 4.2.4
    statement: Motzkin-Straus clique inequalities strengthen the linear relaxations of QPs.
    measure: >-
      by how much they lower the relative gap of the plain linear relaxation, whose bound is the
      least entry of the matrix, on random StQPs.
    basis: stated
    evidence: [cone_methods.csv]
    published: 0
    compare: above
    tolerance: 1e-4
    reason: the accuracy of the solvers
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: tightening-helps-estimators
    source: section 4.2.5
    statement: >-
      Bound tightening not only narrows the region of a relaxation, but also improves its
      underestimators.
    measure: >-
      the share of the first node's gap that one round closes on small QPs, when it uses only their
      linear constraints and so removes no feasible point.
    basis: stated
    evidence: [tightening.csv]
    published: 0
    compare: above
    expect: reproduced
    outcome: random

  - id: cutoff-tightens-more
    source: section 4.2.5
    statement: Optimality-based bound tightening is more powerful than feasibility-based tightening.
    measure: >-
      the further share of the first node's gap that one round closes, when the optimal value is
      given as the upper bound.
    basis: stated
    evidence: [tightening.csv]
    published: 0
    compare: above
    expect: reproduced
    outcome: random

  - id: tightening-is-tight
    source: section 4.2.5
    statement: Further rounds of bound tightening may narrow the bounds further.
    measure: >-
      the share of the first node's gap that the rounds after the first close, on small QPs whose
      optimal value is given as the upper bound.
    basis: stated
    evidence: [tightening.csv]
    published: 0
    compare: above
    expect: reproduced
    outcome: random

  - id: tightening-is-dear
    source: section 4.2.5
    statement: Repeating bound tightening until it converges takes many convex subproblems.
    measure: their number, divided by that of one round. We read 'many' as more than three rounds' worth.
    basis: stated
    evidence: [tightening.csv]
    published: 3
    compare: above
    expect: reproduced
    outcome: random

  # Section 5.1: computation.

  - id: symmetry-breaking
    source: section 5.1
    statement: >-
      Using a problem's structure allows significant improvements. In circle packing, the best exact
      methods use tools such as breaking the symmetry.
    measure: >-
      the nodes of our search without symmetry breaking, divided by those with it, for 3 to 5 circles.
      We read 'significant' as more than a factor of two.
    basis: stated
    evidence: [packing.csv]
    published: 2
    compare: above
    expect: reproduced
    outcome: solver-dependent

  - id: milp-suits-stqp
    source: section 5.1
    statement: >-
      In the experiments that the survey cites, the MILP of the KKT conditions and two special
      methods perform best on StQPs.
    measure: >-
      the time of our MILP divided by that of the faster of our two other general searches. Each class of
      StQP is a further reading.
    basis: ours
    not_counted: It times our searches, and not the codes that the survey reports on.
    evidence: [searches.csv]
    published: 1
    compare: below
    expect: inconclusive
    note: The answer depends on the class of StQP.
    outcome: timing
    configs: [paper, extended]

  - id: sdp-suits-dense
    source: section 5.1
    statement: >-
      In the experiments that the survey cites, a search on semidefinite relaxations appears to be
      best for dense box QPs.
    measure: the time of our semidefinite search divided by that of our fastest linear one.
    basis: ours
    not_counted: >-
      It times our searches, and the linear ones lack the Boolean quadric cuts of the survey's
      runner-up.
    evidence: [searches.csv]
    published: 1
    compare: below
    expect: reproduced
    outcome: timing
    configs: [paper, extended]

  - id: no-search-dominates
    source: section 5.1
    statement: In the experiments that the survey cites, no method for QPs dominates the others.
    measure: how many of our searches are the fastest on some class of problems.
    basis: ours
    not_counted: It times our searches, and not the codes that the survey reports on.
    evidence: [searches.csv]
    published: 1
    compare: above
    expect: reproduced
    outcome: timing
    configs: [paper, extended]

  - id: boxqp-optima
    source: section 5.1; values from the literature
    statement: The instances of the BoxQP collection have known optima.
    measure: the largest relative distance of our values from them.
    basis: ours
    not_counted: The survey prints none of these values; they check our search.
    evidence: [boxqp_optima.csv]
    published: 0
    compare: equal
    tolerance: 1e-4
    reason: the gap at which the search stops
    expect: reproduced
    drift: 1e-4
    needs_data: true
    configs: [paper, extended]
