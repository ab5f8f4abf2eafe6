title: "(Global) Optimization: Historical notes and recent developments"

# The survey has no tables. Known minima, for scoring runs: those of the Dixon-Szegö functions as
# listed with Neumaier's MCS, and Lennard-Jones energies from the Cambridge Cluster Database.
printed:
  branin: [0.397887357729739]
  goldstein-price: [3]
  hartmann-3: [-3.86278214782076]
  hartmann-6: [-3.32236801141551]
  shekel-5: [-10.1531996790582]
  shekel-7: [-10.4029405668187]
  shekel-10: [-10.5364098166920]
  lennard-jones-13: [-44.326801]
  lennard-jones-38: [-173.928427]
  lennard-jones-55: [-279.248470]

claims:
  - id: dixon-szego-minima
    source: section 2; values from the literature
    statement: >-
      The minima of Branin, Goldstein-Price, Hartmann 3 and 6, and Shekel 5, 7 and 10.
    published: [0.397887, 3, -3.862782, -3.322368, -10.153200, -10.402941, -10.536410]
    compare: equal
    tolerance: 1e-6
    reason: the precision given here
    expect: reproduced
    drift: 1e-6

  - id: lennard-jones-13
    source: section 3.2; value from the literature
    statement: >-
      The least energy of 13 Lennard-Jones atoms. Measured: the best of our runs.
    published: -44.326801
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of our local search
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: lennard-jones-38
    source: section 3.2; value from the literature
    statement: >-
      The least energy of 38 Lennard-Jones atoms. Measured: the best of our runs.
    published: -173.928427
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of our local search
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: lennard-jones-55
    source: section 3.2; value from the literature
    statement: >-
      The least energy of 55 Lennard-Jones atoms. Measured: the best of our runs.
    published: -279.24847
    compare: equal
    tolerance: 1e-5
    reason: the accuracy of our local search
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: hopping-beats-multistart
    source: section 3.2
    statement: >-
      Basin hopping beats Multistart on funnels, here Lennard-Jones clusters. Measured: how often it
      ends lower, a tie counting half.
    published: 0.5
    compare: above
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: clustering-saves-searches
    source: section 2
    statement: >-
      Clustering saves Multistart local searches. Measured: their ratio on the Dixon-Szegö
      functions, at equal budgets.
    published: 1
    compare: below
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: clustering-finds-sooner
    source: section 2
    statement: >-
      It makes Multistart more efficient. Measured: the ratio of searches until the minimum is first
      found.
    published: 1
    compare: below
    expect: differs
    outcome: random
    configs: [paper, extended]
    note: >-
      These functions have so few basins that Multistart needs only a handful. What clustering saves
      are the repeats afterwards.

  - id: clustering-keeps-quality
    source: section 2
    statement: >-
      Clustering keeps the quality. Measured: the gain in the share of runs that find the minimum.
    published: 0
    compare: in_interval
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: memetic-clustering-saves-searches
    source: sections 3.1 and 3.4
    statement: >-
      Clustering also saves searches in memetic DE. Measured: their ratio until it stagnates, on
      Rastrigin functions.
    published: 1
    compare: below
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: memetic-clustering-keeps-quality
    source: sections 3.1 and 3.4
    statement: >-
      There too the quality stays. Measured: that gain.
    published: 0
    compare: in_interval
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: memetic-beats-plain
    source: section 3.1
    statement: >-
      Memetic DE beats plain DE, which gets four times the calls in place of gradients. Measured:
      how often it ends lower, a tie counting half.
    published: 0.5
    compare: above
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: memetic-kmeans
    source: section 3.1
    statement: >-
      Memetic DE with k-means clusters better than as many restarts of k-means. Measured: how often
      it ends lower, a tie counting half.
    published: 0.5
    compare: above
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: decomposition-separable
    source: section 3.1
    statement: >-
      Decomposition beats CMA-ES on a separable function. Measured: how often it ends lower, a tie
      counting half.
    published: 0.5
    compare: above
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: decomposition-rotated
    source: section 3.1
    statement: >-
      Its results on functions that are not separable are of interest too. Measured: the same, on
      that function rotated.
    compare: none
    expect: not_comparable
    outcome: random
    configs: [paper, extended]
    note: >-
      The survey gives no figure.

  - id: bayesian-small-budgets
    source: section 3.3
    statement: >-
      Bayesian optimization pays at small budgets: EGO against CMA-ES, in 30 calls. Measured: how
      often it ends lower, a tie counting half.
    published: 0.5
    compare: above
    expect: reproduced
    outcome: random
    configs: [paper, extended]

  - id: embeddings-pay
    source: section 3.3
    statement: >-
      A random embedding beats plain EGO when 2 of 50 variables matter. Measured: how often it ends
      lower, a tie counting half.
    published: 0.5
    compare: above
    expect: differs
    outcome: borderline
    configs: [paper, extended]
    note: >-
      The interval includes one half, so these runs neither show a gain nor rule it out. Some
      embeddings miss the minimum.

  - id: no-method-wins
    source: sections 3 and 5
    statement: >-
      No method wins everywhere. Measured: the largest share of BBOB's functions on which one is
      best or tied.
    published: 1
    compare: below
    expect: reproduced
    outcome: random
