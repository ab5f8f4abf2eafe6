version: 2
title: Using SVM to combine global heuristics for the Standard Quadratic Problem

# The paper counts graphs in one run on 73 of them. A count is compared as a share, and agrees if it
# lies in the range that 95% of such runs give here (studies/stqp/shares.py). The claims on GHOSt
# are judged under each reasonable reading of it and under the printed settings, which none of
# those keeps in full (studies/stqp/readings.py).
claims:
  - id: theorem-1
    source: Theorem 1
    statement: >-
      The local solutions of the regularised problem are the maximal cliques, and a clique of k
      vertices has the value 1 - 1/(2k).
    measure: >-
      the faces of the simplex whose strict local solutions contradict this, on small random graphs.
    basis: stated
    evidence: [identities.csv]
    published: 0
    compare: equal
    expect: reproduced

  - id: values-f1-f2
    source: equation (12)
    statement: At a point mapped from the simplex, f1 and f2 equal f0.
    measure: the largest difference at random points.
    basis: stated
    evidence: [identities.csv]
    published: 0
    compare: equal
    tolerance: 1e-12
    reason: rounding
    expect: reproduced

  - id: values-f3
    source: equation (12)
    statement: At a point mapped from the simplex, f3 equals f0.
    measure: the largest difference at random points.
    basis: stated
    evidence: [identities.csv]
    published: 0
    compare: equal
    tolerance: 1e-12
    reason: rounding
    expect: differs
    note: That value increases with f0, so the minimisers and the three heuristics are unaffected.

  - id: v1-within-them
    source: sections 6 and 7
    statement: GHOSt v1 runs at most 2N + M searches, and cannot beat THEM on the same starts.
    measure: the number of trials that break either rule.
    basis: ours
    not_counted: Both follow from the definition of v1, so the check cannot fail.
    evidence: [table_a2.csv]
    published: 0
    compare: equal
    expect: reproduced

  - id: training-cost
    source: section 6
    statement: Training one SVM costs about as much as one local search.
    measure: the time to train an SVM on its kernel matrix, over that of one of our searches.
    basis: ours
    not_counted: It times our code, and not the paper's.
    evidence: [measured.json]
    compare: none
    expect: not_comparable
    outcome: timing
    note: The paper's times are those of a Fortran program that calls LIBSVM, and it prints none.

  - id: named-graphs
    source: section 7, Table A.1
    statement: All three heuristics reach the best known clique on each of 19 named graphs.
    measure: the share of the 19 on which they do.
    basis: printed
    evidence: [table_a1.csv]
    published: 1
    compare: at_least
    expect: inconclusive
    outcome: borderline
    configs: [paper, extended]
    needs_data: true
    note: Whether all 19 are solved depends on the seed, and the paper reports one run.

  - id: heuristics-differ
    source: section 7
    statement: Of the 54 other graphs, the heuristics' best cliques differ on 29 and tie on 25.
    measure: the share of the non-trivial graphs on which they differ.
    basis: printed
    evidence: [counts.svg, table_a1.csv]
    published: 0.537
    compare: in_interval
    expect: reproduced
    outcome: random
    configs: [paper, extended]
    needs_data: true

  - id: none-dominates
    source: section 7, Table 1
    statement: No heuristic dominates another.
    measure: the fewest graphs on which one heuristic beats another, over the six ordered pairs.
    basis: stated
    evidence: [table_1.csv]
    published: 1
    compare: at_least
    expect: reproduced
    outcome: borderline
    configs: [paper, extended]
    needs_data: true
    note: The margin is narrow, as h3 seldom beats h2.

  - id: no-spurious-points
    source: sections 4 and 7
    statement: No search of the paper's experiments ended at a spurious stationary point.
    measure: >-
      the end points that are no maximal clique, per 48,180 searches, which is the number behind the
      paper's Table A.1. Only plain searches count, which drop no coordinates.
    basis: stated
    evidence: [spurious.csv]
    published: 0
    compare: at_most
    tolerance: 3
    reason: where 3 are expected, one run in twenty still shows none
    expect: inconclusive
    outcome: borderline
    note: >-
      These searches are too few to tell whether a run of that size would meet such a point. Our
      accelerated searches meet a few.

  - id: searches-end-at-cliques
    source: sections 4 and 7
    statement: At least 99 in 100 of our local searches end at a maximal clique.
    measure: the share of THEM's searches that do, with and without dropping coordinates.
    basis: ours
    not_counted: It checks our local search, on which all the other verdicts rest.
    evidence: [spurious.csv]
    published: 0.99
    compare: at_least
    expect: reproduced
    outcome: random

  - id: tied-matches
    source: section 7
    statement: Where the heuristics tie, v1 finds their clique on all 25 graphs.
    measure: the share of the tied graphs on which it does.
    basis: printed
    evidence: [counts.svg, readings.csv]
    published: 1
    compare: in_interval
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: It depends on the reading. A filter that skips more starts loses more cliques.

  - id: tied-wins
    source: section 7, Table 2
    statement: On 11 of the 25 tied graphs, v1 finds the clique and saves at least 40% of Phase II.
    measure: the share of the tied graphs on which it does.
    basis: printed
    evidence: [counts.svg, table_2.csv]
    published: 0.44
    compare: in_interval
    expect: inconclusive
    outcome: borderline
    configs: [paper, extended]
    needs_data: true
    note: &savings It depends on the reading, whose reference value sets how many starts are skipped.

  - id: tied-large-savings
    source: section 7, Table 2
    statement: On 5 of the 25 tied graphs, v1 finds the clique and saves over 80% of Phase II.
    measure: the share of the tied graphs on which it does.
    basis: printed
    evidence: [counts.svg, table_2.csv]
    published: 0.2
    compare: in_interval
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: *savings

  - id: tied-ties
    source: section 7, Table 2
    statement: On 8 of the 25 tied graphs, v1 finds the clique and saves 10% to 40% of Phase II.
    measure: the share of the tied graphs on which it does.
    basis: printed
    evidence: [counts.svg, table_2.csv]
    published: 0.32
    compare: in_interval
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: *savings

  - id: tied-losses
    source: section 7, Table 2
    statement: On the other 6 of the 25 tied graphs, v1 saves under 10% of Phase II.
    measure: the share of the tied graphs on which it finds the clique with such a saving.
    basis: ours
    not_counted: The count is what the three classes of wins, ties and misses leave over.
    evidence: [table_2.csv]
    published: 0.24
    compare: in_interval
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: *savings

  - id: different-wins
    source: section 7, Figure 2
    statement: Where the heuristics differ, v1 finds THEM's clique on 18 of the 29 graphs.
    measure: the share of such graphs on which it does.
    basis: printed
    evidence: [counts.svg, readings.csv]
    published: 0.621
    compare: in_interval
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: &changed >-
      The count is met once a printed setting is changed. With all of them our filter is mostly
      constant and keeps fewer cliques.

  - id: different-misclassified
    source: section 7, Figure 2
    statement: On the other 11 of those 29 graphs, v1 discards the search that THEM needed.
    measure: the share of such graphs on which it does.
    basis: ours
    not_counted: It is the complement of different-wins.
    evidence: [figure_2.svg]
    published: 0.379
    compare: in_interval
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: *changed

  - id: gamma-matters
    source: section 7, Table 3
    statement: Those misses are related to the choice of the Gaussian kernel's gamma.
    measure: the share of the misses at gamma = 1 that another gamma recovers.
    basis: ours
    not_counted: >-
      Any other filter tries other starts and so recovers some misses, and our copy lacks the table
      that says how many.
    evidence: [table_3.csv]
    published: 0
    compare: above
    expect: reproduced
    outcome: random
    configs: [paper, extended]
    needs_data: true

  - id: no-criterion-reaches
    source: section 7, Figure 1
    statement: On 9 of the 54 graphs none of v1, R1 and R2 finds THEM's clique.
    measure: the share of the non-trivial graphs on which none does.
    basis: printed
    evidence: [counts.svg, readings.csv]
    published: 0.167
    compare: in_interval
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: &constant A filter that hardly filters tests our guess at the distance test, and not the paper.

  - id: r1-comparable
    source: section 7, Figure 1
    statement: R1, which labels by the value alone, is comparable to v1, though v1 saves more searches.
    measure: v1's lead in the mean share of Phase II that is saved, where a missed clique counts as 0.
    basis: stated
    evidence: [figure_1.svg, readings.csv]
    published: 0
    compare: equal
    tolerance: 0.1
    reason: the paper puts no number on "comparable", but counts a saving under 10% as a loss
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: >-
      v1 leads, as the paper says. Under the reasonable readings the lead is small with non-negative
      starts, and near our tolerance with signed ones.

  - id: r2-worse
    source: section 7, Figure 1
    statement: R2, which labels by the distances alone, does worse than R1 and v1.
    measure: v1's lead over R2, in the same way as its lead over R1.
    basis: stated
    evidence: [figure_1.svg, readings.csv]
    published: 0
    compare: above
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: *constant

  - id: v2-wins
    source: section 7, Figure 3
    statement: With THEM's number of searches, v2 finds a larger clique on some of the 54 graphs.
    measure: the share of the non-trivial graphs on which it does, under the primary reading.
    basis: stated
    evidence: [figure_3.svg]
    compare: none
    expect: not_comparable
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: Our copy lacks the figure that gives the count.

  - id: v2-losses
    source: section 7, Figure 3
    statement: With THEM's number of searches, v2 finds a smaller clique on some of the 54 graphs.
    measure: the share of the non-trivial graphs on which it does, under the primary reading.
    basis: stated
    evidence: [figure_3.svg]
    compare: none
    expect: not_comparable
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: Our copy lacks the figure that gives the count.

  - id: svm-beats-chance
    source: section 6
    statement: The SVMs predict which starts are promising.
    measure: the area under the ROC curve on unseen starts, which is 0.5 for a guess.
    basis: ours
    not_counted: The paper reports no accuracy of its SVMs, so the question is our own.
    evidence: [control_by_reading.csv, svm_against_chance.svg]
    published: 0.5
    compare: above
    expect: inconclusive
    outcome: borderline
    configs: [paper, extended]
    needs_data: true
    note: Signed starts hide what there is to learn, while non-negative ones show a little of it.

  - id: filter-beats-random
    source: section 7
    statement: GHOSt v1 keeps THEM's clique more often than a filter that skips as many starts at random.
    measure: the difference, in percentage points of the non-trivial trials.
    basis: ours
    not_counted: The paper has no such control.
    evidence: [control_by_reading.csv]
    published: 0
    compare: above
    expect: inconclusive
    outcome: random
    configs: [paper, extended]
    needs_data: true
    note: Any gain is too small for these runs to tell from none.
