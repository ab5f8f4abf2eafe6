#import "lib.typ": *
#let study = "survey"
#let rows = claims.filter(row => row.study == study)
#let count(verdict) = rows.filter(row => row.verdict == verdict).len()

#let findings = [
  - *The survey's heuristics.* Of the #(count("reproduced") + count("differs")) statements tested,
    #count("reproduced") hold.
    #when(study, "no-method-wins", "reproduced")[
      No method is best on more than #percent(value(study, "no-method-wins")) of the BBOB functions.
    ]
]

#let body = [
  == Method

  Locatelli and Schoen describe families of heuristics in their sections 2 and 3, and say in words what
  each is good for. We make them runnable behind one call, `infimum.minimize`, and test those statements
  over seeds. @survey-catalog lists the methods, and the families that we lack. The exact methods of
  section 4 are not covered.

  == What we had to assume

  The survey gives no algorithms and no figures, so the methods follow its descriptions and our own choice
  of details. A `differs` may therefore be due to our version of a method. Every method runs with one setting
  on all problems. Finite differences count as calls. To reach the minima of 38 and 55 atoms we add a local search that first
  squeezes the cluster; there, and for k-means, a call is one local search.

  == Published and measured

  #claims-table(study)

  #result-figure(study, "bbob_runtimes")[
    Runtime distributions on the 24 BBOB functions, over 51 targets from $10^2$ to $10^(-8)$ above the optimum.
  ]
  #result-table(study, "bbob")[Targets reached on BBOB at the end of the budget. Intervals are over functions.]
]

#let appendix = [
  #result-table(study, "catalog", size: 7pt, left-columns: 6, wrap: true)[The catalog of heuristics.]
  #result-table(study, "dixon_szego", size: 7.5pt)[
    Median calls until a Dixon-Szegö minimum is found to $10^(-4)$. In parentheses, the number of runs that found it, if not all.
  ]
  #result-table(study, "experiments", size: 7.5pt, left-columns: 2)[
    The other experiments with heuristics. For k-means the minimum is the best value that any run found.
  ]
]
