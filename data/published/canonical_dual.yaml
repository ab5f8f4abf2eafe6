version: 2
title: Global solutions to a class of CEC benchmark constrained optimization problems

printed:
  g18-other-1: [0.0450, -0.0387, 0.8663, -0.4999, 0.0004, -1.0001, 0.8878, 0.5000, 0.9604]
  g18-other-2: [0.0689, -0.9972, 0.9088, -0.4179, 0.0920, -0.9959, 0.8986, -0.4388, 0.0009]
  g18-other-3: [0.6888, -0.7257, 0.9693, 0.2454, 0.6973, -0.7173, 0.9726, 0.2332, -0.0006]
  table-1-n: [2, 5, 10, 20, 50, 100, 200, 300, 400, 500]
  table-1-yalmip: [1.0937, 1.3306, 1.6286, 2.4788, 6.2334, 16.1496, 43.1086, 85.8071, 164.9477, 243.2736]
  table-1-dual: [0.3080, 0.3131, 0.3234, 0.3392, 0.4749, 0.6542, 2.9885, 8.4530, 10.8982, 16.8634]

# The paper states no accuracy for its solver, so we take one from its own numbers. With exact
# multipliers its four points for g18 would be feasible, but they violate constraints of size 1 by up
# to 1.2e-3. That is the tolerance for all that comes straight from its SDP solver, relative to each
# entry and absolute for entries below 1. Points that it refines by solving equations get tighter ones.
claims:
  - id: all-certified
    source: abstract, Examples 1 to 5
    statement: The solutions of the five problems are global minima.
    measure: >-
      the largest relative gap to the bound of a proof that is checked in exact arithmetic.
    basis: stated
    evidence:
      - bounds.csv
      - g01_proof.jsonl.gz
      - g04_proof.jsonl.gz
      - g07_proof.jsonl.gz
      - g10_proof.jsonl.gz
      - g18_proof.jsonl.gz
    published: 0
    compare: equal
    tolerance: 2e-6
    reason: >-
      twice the gap asked of our solvers, since the point and the bound come from different runs
    expect: reproduced
    note: On g04 and g10 the dual gives no such proof, but branch and bound does.
    outcome: solver-dependent

  - id: all-recovered
    source: abstract
    statement: >-
      The dual, with the KKT conditions or a perturbation, gives the solutions of all five problems.
    measure: the largest relative distance from the benchmark's best known value.
    basis: ours
    not_counted: It sums up the claims on the five values.
    evidence: [bounds.csv]
    published: 0
    compare: equal
    tolerance: 1e-6
    reason: the gap asked of our solvers
    expect: reproduced

  - id: all-feasible
    source: abstract
    statement: The recovered points are feasible.
    measure: the largest scaled violation.
    basis: ours
    not_counted: It tests our points, which we refine further than the paper does.
    evidence: [bounds.csv]
    published: 0
    compare: equal
    tolerance: 1e-8
    reason: our feasibility tolerance
    expect: reproduced
    outcome: solver-dependent

  - id: solvers-agree
    source: section 3
    statement: The dual can be solved as the semidefinite program (19).
    measure: >-
      the largest relative difference between its value through CVXPY and by our own method.
    basis: ours
    not_counted: It checks our two solvers against each other.
    evidence: [bounds.csv, vectors.csv]
    published: 0
    compare: equal
    tolerance: 1e-5
    reason: Clarabel's 1e-8, times the factor of up to 1000 by which the problems are scaled
    expect: reproduced
    outcome: solver-dependent

  - id: g01-no-gap
    source: Example 1
    statement: The dual solution of g01 satisfies the condition for global optimality.
    measure: the duality gap, relative to the optimum.
    basis: stated
    evidence: [bounds.csv]
    published: 0
    compare: equal
    tolerance: &accuracy 1.2e-3
    reason: &why the paper's solver, whose points for g18 are this infeasible
    expect: reproduced
    outcome: solver-dependent

  - id: g01-multipliers
    source: Example 1
    statement: The dual of g01 has the printed multipliers.
    measure: those of our interior-point method.
    basis: printed
    evidence: [vectors.csv, printed_duals.csv]
    published: [0, 0, 0, 0, 0, 0, 1, 1, 1, 5, 5, 5, 7.0001, 2.0001, 3.0001, 2.0001, 3.0001, 2.0001,
      0, 0, 0, 1.0001]
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: g01-singular
    source: Example 1
    statement: For g01, the matrix G is semidefinite and singular.
    measure: its smallest eigenvalue over its largest.
    basis: stated
    evidence: [artefacts.csv]
    published: 0
    compare: equal
    tolerance: *accuracy
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: g01-x
    source: Example 1
    statement: The solution of g01 is the printed point.
    measure: the point that the KKT equations give.
    basis: printed
    evidence: [vectors.csv]
    published: [1, 1, 1, 1, 1, 1, 1, 1, 1, 3, 3, 3, 1]
    compare: equal
    tolerance: 1e-9
    reason: the paper solves the equations of the active constraints, so only rounding is left
    expect: reproduced
    drift: 1e-6

  - id: g01-f
    source: Example 1
    statement: The solution of g01 has the printed value.
    measure: the value of our point.
    basis: printed
    evidence: [vectors.csv, printed_points.csv]
    published: -15
    compare: equal
    tolerance: 1e-9
    reason: the paper solves the equations of the active constraints, so only rounding is left
    expect: reproduced

  - id: g04-no-gap
    source: Example 2
    statement: The dual solution of g04 satisfies the condition for global optimality.
    measure: the duality gap, relative to the optimum.
    basis: stated
    evidence: [gap_proofs.csv, bounds.csv, g04_proof.jsonl.gz]
    published: 0
    compare: equal
    tolerance: *accuracy
    reason: *why
    expect: differs
    drift: 1e-6
    note: >-
      Theorem 1 needs multipliers at which G⁻¹F is feasible, and there are none. The printed
      solution is optimal, but the dual does not prove it.

  - id: g04-multipliers
    source: Example 2
    statement: The dual of g04 has the printed multipliers.
    measure: those of our interior-point method.
    basis: printed
    evidence: [vectors.csv, printed_duals.csv]
    published: [336.8388, 0, 0.0001, 0.0002, 0.0003, 798.2826, 2.031, 6.1233, 0.0001, 1.6054,
      1.1849]
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: g04-condition
    source: Example 2
    statement: For g04, G has the printed condition number.
    measure: the same at our multipliers.
    basis: printed
    evidence: [artefacts.csv]
    published: 9.7330e5
    compare: none
    expect: not_comparable
    note: >-
      G is singular at the dual's optimum, so the figure tells where a solver stopped. We do not
      have the paper's solver.
    outcome: solver-dependent

  - id: g04-inverse-x
    source: Example 2, Remark 1
    statement: For g04, G⁻¹F is the printed point, which is slightly infeasible.
    measure: the nearest solution of Gx = F at our multipliers.
    basis: printed
    evidence: [vectors.csv, printed_points.csv]
    published: [77.9452, 33.0179, 29.7345, 44.9884, 38.2523]
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    note: >-
      One eigenvalue of G is 0 at the dual's optimum, so the solutions form a line. The printed
      point lies on that line, and its place along it depends on the solver.
    outcome: solver-dependent

  - id: g04-x
    source: Example 2
    statement: The solution of g04 is the printed point.
    measure: the point that the KKT equations give.
    basis: printed
    evidence: [vectors.csv]
    published: [78, 33, 29.9952560256816, 45, 36.77581290578821]
    compare: equal
    tolerance: 1e-9
    reason: the paper solves the equations of the active constraints, so only rounding is left
    expect: reproduced
    drift: 1e-6
    note: With the benchmark's constant 9.300961 for the printed 9.30096.

  - id: g04-f
    source: Example 2
    statement: The solution of g04 has the printed value.
    measure: the value of our point.
    basis: printed
    evidence: [vectors.csv, printed_points.csv]
    published: -30666
    compare: equal
    tolerance: 0.5
    reason: the printed precision
    expect: reproduced

  - id: g07-no-gap
    source: Example 3
    statement: The dual solution of g07 satisfies the condition for global optimality.
    measure: the duality gap, relative to the optimum.
    basis: stated
    evidence: [bounds.csv]
    published: 0
    compare: equal
    tolerance: *accuracy
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: g07-multipliers
    source: Example 3
    statement: The dual of g07 has the printed multipliers.
    measure: those of our interior-point method.
    basis: printed
    evidence: [vectors.csv, printed_duals.csv]
    published: [1.7168, 0.4746, 1.376, 0.0205, 0.312, 0.2871, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: g07-condition
    source: Example 3
    statement: For g07, G has the printed condition number.
    measure: the same at our multipliers.
    basis: printed
    evidence: [artefacts.csv]
    published: 7.0
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    drift: 1e-5

  - id: g07-x
    source: Example 3
    statement: The solution of g07 is the printed point.
    measure: the point that the KKT equations give.
    basis: printed
    evidence: [vectors.csv]
    published: [2.1721, 2.3636, 8.7746, 5.0959, 0.9903, 1.4307, 1.3218, 9.8286, 8.28, 8.376]
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    drift: 1e-6

  - id: g07-f
    source: Example 3
    statement: The solution of g07 has the printed value.
    measure: the value of our point.
    basis: printed
    evidence: [vectors.csv, printed_points.csv]
    published: 24.3111
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    note: The paper says itself that its point is slightly infeasible.

  - id: g10-no-gap
    source: Example 4
    statement: The dual solution of g10 satisfies the condition for global optimality.
    measure: the duality gap, relative to the optimum.
    basis: stated
    evidence: [gap_proofs.csv, bounds.csv, g10_proof.jsonl.gz]
    published: 0
    compare: equal
    tolerance: *accuracy
    reason: *why
    expect: differs
    drift: 1e-6
    note: >-
      The printed solution is optimal, but the dual does not prove it. The paper's Remark 2 calls
      the multipliers a heuristic here, and as such they work.

  - id: g10-multipliers
    source: Example 4
    statement: The dual of g10 has the printed multipliers.
    measure: those of our interior-point method.
    basis: printed
    evidence: [vectors.csv, printed_duals.csv]
    published: [9.2834, 28.9205, 5.8893, 0.0001, 0.0001, 0.0001, 0.0001, 0.0001, 0.0001, 0, 0, 0, 0,
      0]
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: inconclusive
    note: The dual is so flat that a solver of that accuracy does not determine them.
    outcome: solver-dependent

  - id: g10-condition
    source: Example 4
    statement: For g10, G has the printed condition number.
    measure: the same at our multipliers.
    basis: printed
    evidence: [artefacts.csv]
    published: 749.4514
    compare: none
    expect: not_comparable
    note: >-
      G is singular at the dual's optimum, so the figure tells where a solver stopped. We do not
      have the paper's solver.
    outcome: solver-dependent

  - id: g10-largest-eigenvalue
    source: Example 4
    statement: For g10, G has the printed largest eigenvalue.
    measure: the same at our multipliers.
    basis: printed
    evidence: [artefacts.csv]
    published: 0.00025743
    compare: none
    expect: not_comparable
    note: >-
      It follows from the multipliers, which the paper's solver does not determine here. Ours is as
      small, which is all that the paper uses.
    outcome: solver-dependent

  - id: g10-x
    source: Example 4
    statement: The solution of g10 is the printed point.
    measure: the point that the KKT equations give.
    basis: printed
    evidence: [vectors.csv]
    published: [579.3066844253549, 1359.970668051655, 5109.970668051655, 182.0176995811199,
      295.6011732779338, 217.9823004188801, 286.4165263031861, 395.6011732779338]
    compare: equal
    tolerance: 1e-4
    reason: a minimiser that is found from values alone has about half of their 16 digits
    expect: reproduced
    drift: 1e-6

  - id: g10-f
    source: Example 4
    statement: The solution of g10 has the printed value.
    measure: the value of our point.
    basis: printed
    evidence: [vectors.csv, printed_points.csv]
    published: 7049.248020528666
    compare: equal
    tolerance: 1e-8
    reason: only rounding is left, since the value is flat around the minimiser
    expect: reproduced

  - id: g18-no-gap
    source: Example 5
    statement: The dual solution of g18 satisfies the condition for global optimality.
    measure: the duality gap, relative to the optimum.
    basis: stated
    evidence: [bounds.csv]
    published: 0
    compare: equal
    tolerance: *accuracy
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: g18-multipliers
    source: Example 5
    statement: The dual of g18 has the printed multipliers.
    measure: those of our interior-point method.
    basis: printed
    evidence: [vectors.csv, printed_duals.csv]
    published: [0.1444, 0, 0.1444, 0.1445, 0, 0.1442, 0.1441, 0, 0.1445, 0, 0, 0, 0, 0, 0, 0, 0, 0,
      0, 0, 0, 0]
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: g18-condition
    source: Example 5
    statement: For g18, G has the printed condition number.
    measure: the same at our multipliers.
    basis: printed
    evidence: [artefacts.csv]
    published: 7.1887e7
    compare: none
    expect: not_comparable
    note: >-
      G is singular at the dual's optimum, so the figure tells where a solver stopped. We do not
      have the paper's solver.
    outcome: solver-dependent

  - id: g18-perturbed-condition
    source: Example 5
    statement: >-
      For g18 with 0.05 times the sum of the variables added, G has the printed condition number.
    measure: the same at our multipliers.
    basis: printed
    evidence: [artefacts.csv]
    published: 1.4592e3
    compare: none
    expect: not_comparable
    note: >-
      The multipliers of the perturbed problem are not unique, so G depends on the solver. We do not
      have the paper's.
    outcome: solver-dependent

  - id: g18-perturbed-eigenvalue
    source: Example 5
    statement: For g18 with 0.05 times the sum of the variables added, G has the printed smallest eigenvalue.
    measure: the same at our multipliers.
    basis: printed
    evidence: [artefacts.csv]
    published: 0.0021
    compare: none
    expect: not_comparable
    note: >-
      The multipliers of the perturbed problem are not unique, so G depends on the solver. We do not
      have the paper's.
    outcome: solver-dependent

  - id: g18-x
    source: Example 5
    statement: The solution of g18 is the printed point.
    measure: G⁻¹F of the problem with 0.05 times the sum of the variables added.
    basis: printed
    evidence: [vectors.csv]
    published: [-0.966, -0.2585, -0.2587, -0.966, -0.9661, -0.2588, -0.2589, -0.9657, 0.0005]
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: g18-f
    source: Example 5
    statement: The solution of g18 has the printed value.
    measure: the value of our point.
    basis: printed
    evidence: [vectors.csv, printed_points.csv]
    published: -0.8663
    compare: equal
    tolerance: *accuracy
    relative: true
    floor: 1
    reason: *why
    expect: reproduced
    note: >-
      So the printed value lies a little below the optimum. The paper says itself that its point is
      slightly infeasible.
    outcome: solver-dependent

  - id: g18-other-points
    source: Remark 3
    statement: Three more printed points are approximate solutions of g18.
    measure: >-
      the largest distance of their values from the proven optimum. Their violations set the
      tolerance, and are not judged.
    basis: stated
    evidence: [printed_points.csv]
    published: 0
    compare: equal
    tolerance: *accuracy
    reason: *why
    expect: reproduced
    drift: 1e-6

  - id: example-6-x
    source: Example 6
    statement: The solution of Example 6 is x = 0.
    measure: the largest entry, over all sizes.
    basis: printed
    evidence: [example_6.csv]
    published: 0
    compare: equal
    tolerance: *accuracy
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: example-6-multipliers
    source: Example 6
    statement: In Example 6 the first multiplier is 1, and the others are 0.
    measure: the first multiplier that is furthest from 1, and the largest other one, over all sizes.
    basis: printed
    evidence: [example_6.csv]
    published: [1, 0]
    compare: equal
    tolerance: *accuracy
    reason: *why
    expect: reproduced
    outcome: solver-dependent

  - id: example-6-faster
    source: Table 1, Figure 1
    statement: On Example 6 the dual is at least 3.5 times as fast as YALMIP's branch and bound.
    measure: the least ratio of the time of our branch and bound to that of our dual.
    basis: ours
    not_counted: It times our solvers, and not the paper's.
    evidence: [table_1.csv, figure_1.svg]
    published: 3.5
    compare: none
    expect: not_comparable
    note: We have neither YALMIP nor SeDuMi.
    outcome: timing
    configs: [paper, extended]

  - id: example-6-growth
    source: Table 1, Figure 1
    statement: >-
      From n = 100 to 500, a fit to the dual's printed times grows like n to the power 2.0.
    measure: the exponent of the same fit to our times.
    basis: ours
    not_counted: It times our solvers, and not the paper's.
    evidence: [table_1.csv, figure_1.svg]
    published: 2.0
    compare: none
    expect: not_comparable
    note: We do not have SeDuMi.
    outcome: timing
    configs: [paper, extended]

  - id: example-7-solved
    source: Example 7, conclusion
    statement: The dual solves a problem whose variables are all 1 or -1.
    measure: the relative duality gap on our reconstruction from dantzig42.
    basis: ours
    not_counted: We cannot be sure that the reconstruction is the paper's problem.
    evidence: [measured.json]
    published: 0
    compare: equal
    tolerance: 1e-6
    reason: the gap asked of our solvers
    expect: reproduced
    outcome: solver-dependent
    configs: [paper, extended]
    needs_data: true

  - id: example-7-value
    source: Example 7
    statement: The dual gives the optimal value of Example 7.
    measure: the optimum of our reconstruction.
    basis: stated
    evidence: [measured.json]
    compare: none
    expect: not_comparable
    note: Our copy lacks the result, and its matrix is garbled.
    configs: [paper, extended]
    needs_data: true

  - id: beats-evolution
    source: abstract, introduction
    statement: The method is effective on problems that are widely studied with nature-inspired heuristics.
    measure: >-
      the share of runs of differential evolution that end further than 1e-6 from the optimum.
    basis: ours
    not_counted: The budget and the accuracy are our choice, and they decide the share.
    evidence: [evolution.csv]
    compare: none
    expect: not_comparable
    note: The paper runs no such heuristic.
    outcome: random
