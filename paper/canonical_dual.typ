#import "lib.typ": *
#let study = "canonical_dual"

#let gaps = when(study, "g10-no-gap", "differs")[
  But the dual has a gap of #rounded(100 * value(study, "g04-no-gap"), digits: 2)% on g04 and of
  #percent(value(study, "g10-no-gap")) on g10, which the paper does not say. There it proves no
  optimality, and branch and bound has to.
]

#let findings = [
  - *Canonical duality.*
    #when(study, "all-recovered", "reproduced")[All five optima are recovered automatically.]
    #gaps
]

#let body = [
  == Method

  Write each pair of bounds as one quadratic constraint. The Lagrangian of a quadratically constrained
  quadratic program is then $x^top G(sigma) x slash 2 - x^top F(sigma)$ plus a constant, and the
  canonical dual maximises its minimum over the $sigma >= 0$ with $G succ.eq 0$. This is Shor's
  semidefinite relaxation. We solve it through CVXPY and by our own interior-point method, and prove
  each bound in rational arithmetic. A point comes from $G^(-1) F$, from the KKT equations on the
  active set, or from a linear perturbation, tried in that order.

  == What we had to assume

  The printed $b_k = c_k d_k$ has the wrong sign, and g04 needs the benchmark's 9.300961 for the printed
  9.30096. Where the paper picks active constraints by eye, we take those whose multiplier exceeds
  their slack. Our branch and bound, without its dual bound, stands in for YALMIP's. Example 7 is a
  *reconstruction*: what is legible of its matrix fits the distances of dantzig42, with the last city
  fixed at $+1$.

  == Published and measured

  #when(study, "all-recovered", "reproduced")[The method does lead to all five optima.] #gaps

  #claims-table(study)

  #result-table(study, "bounds", size: 8pt)[
    Points and bounds. Gaps are relative. "Nodes" are those that branch and bound needs to close the dual's
    gap. The models after g18 are not in the paper; their CEC values let equations miss by $10^(-4)$.
  ]
  #result-table(study, "printed_points")[The printed points, put into the models.]
  #result-table(study, "artefacts")[
    Artefacts of solver accuracy. A condition number of $G$ that grows as the solver's tolerance shrinks belongs
    to a singular matrix. The last column is how far a multiplier can move while the dual loses $10^(-7)$ of its value.
  ]
  #result-table(study, "table_1")[
    Counterpart of Table 1, on Example 6. Compare ratios, not seconds. Our time for the dual includes the exact proof.
  ]
  #result-figure(study, "figure_1")[Counterpart of Figure 1. Our search always ends at the root; its time jumps with how much it tightens there.]
  #result-table(study, "evolution")[
    Differential evolution (rand/1/bin, 50 members, feasibility first) on the five models. Errors are relative.
    No run proves anything about optimality.
  ]
]

#let appendix = [
  #{
    let (header, ..rows) = csv(results + "/" + study + "/vectors.csv")
    let entries(model, kind, column) = rows
      .filter(row => row.at(0) == model and row.at(1).starts-with(kind))
      .map(row => rounded(float(row.at(column)), digits: 4))
      .join(", ")
    let cells(model) = (("multiplier", $sigma$), ("x", $x$)).map(((kind, sign)) => (
      [#model: #sign],
      entries(model, kind, 2),
      entries(model, kind, 3),
    ))
    set par(justify: false)
    figure(
      text(8pt, ruled(
        ("", "printed", "measured"),
        rows.map(row => row.at(0)).dedup().map(cells).flatten(),
        columns: (auto, 1fr, 1fr),
        align: left,
      )),
      caption: [Multipliers and solutions of the five CEC models.],
    )
  }
]
