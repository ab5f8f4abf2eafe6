#import "lib.typ": *
#let study = "textbook"

#let findings = [
  - *Branch-and-bound tutorial.*
    #when(study, "alphabb-example-underestimates", "differs")[
      Its $alpha$BB example is wrong: the "underestimator" lies up to
      #rounded(value(study, "alphabb-example-underestimates"), digits: 2) above the function.
    ]
    #when(study, "pruning-gain", "reproduced")[
      Propagation pays, by a factor of #rounded(value(study, "pruning-gain"), digits: 1) in nodes.
    ]
    #when(study, "depth-first-early-points", "differs")[
      Depth-first search does not find good points earlier on our problems.
    ]
]

#let body = [
  == Method

  Branch and bound splits a box, bounds the objective from below on each part, and discards the parts
  that are infeasible or cannot beat the best point known. The tutorial presents three bounds
  ($alpha$BB, McCormick's inequalities and an eigenvalue shift), two tests of infeasibility, and rules
  for branching and selection. Every example runs here on `infimum solve`, whose bounds hold despite
  rounding.

  == What we had to assume

  The text gives no numbers for its general statements, so we test them on seeded families: sums of
  plane waves in two variables, a linear cost over $x y >= c$, two bilinear terms under a budget, and
  dense box QPs. Local solves are off and only one step changes at a time. A run that reaches its node
  limit counts as that many nodes, which understates the ratios.

  == Published and measured

  #claims-table(study)

  #result-figure(study, "wrong_alpha")[The tutorial's $alpha$BB example.]
  #result-figure(study, "underestimators")[$alpha$BB underestimators (blue) close in on a double well as its box is divided.]
  #result-figure(study, "mccormick")[
    McCormick's inequalities for $x y$ on $[1, 3] times [2, 5]$ bound a tetrahedron that touches the
    surface along the edges of the box.
  ]
  #result-table(study, "root_gaps")[Optimum less root bound on random box QPs: mean and interval.]
  #result-figure(study, "boxes")[
    The final boxes of a search with $alpha$BB bounds, over the contours of
    $sin(2.5 x) cos(2 y) + 0.25 x + 0.15 y$.
  ]
  #result-figure(study, "tree")[The tree of that search.]
  #result-figure(study, "progress")[The two selection rules on one sum of plane waves.]
  #result-table(study, "strategies", left-columns: 2)[Searches by strategy: geometric means over seeds.]
]

#let appendix = []
