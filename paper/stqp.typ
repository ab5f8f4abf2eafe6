#import "lib.typ": *
#let study = "stqp"
#let (graphs, seeds, starts, variant_graphs, readings) = facts(study)

// The claims on the paper's counts need all DIMACS graphs, which a small or offline run lacks.
#let is-complete = verdict-of(study, "svm-beats-chance") != "not_run"
#let by-reading(id) = {
  let found = measurement(study, id)
  ((readings.first(), found), ..found.readings.pairs().filter(((name, _)) => name in readings))
}
#let span(id, show-as, among: "") = {
  let values = by-reading(id).filter(((name, _)) => name.contains(among)).map(((_, found)) => found.value)
  let (least, most) = (calc.min(..values), calc.max(..values)).map(show-as)
  if least == most [#least] else [#least to #most]
}
#let has-readings(among) = readings.any(name => name.contains(among))
#let has-both(..kinds) = is-complete and kinds.pos().all(has-readings)
#let printed-settings = regex("as printed|not squared")
#let changes-a-setting = not readings.any(name => name.contains(printed-settings))
#let as-printed(id, starts) = measurement(study, id).readings.at(starts + " / as printed / mean / best").value
#let area = fixed.with(digits: 3)
#let points = fixed.with(digits: 1)
#let sure-gains(id, chance) = by-reading(id).filter(((_, found)) => {
  found.interval != none and found.interval.first() > chance
})
#let how-many(items) = if items == () [none] else [#items.len()]
// For each reading, the printed counts of v1 that lie in its range of single runs.
#let v1-counts = ("tied-matches", "tied-wins", "tied-large-savings", "tied-ties", "different-wins")
#let counts-met(reading) = v1-counts.filter(id => {
  let (low, high) = by-reading(id).at(reading).last().interval
  let printed = float(claim(study, id).published)
  low <= printed and printed <= high
})
#let spurious(search) = rows-of(study, "spurious").find(row => row.search == search)
#let screened = rows-of(study, "screen")

#let findings = [
  - *SVM-combined heuristics* (@study-stqp). The paper looks for large cliques by three heuristics, and trains a filter
    to skip starting points that promise little.
    #when(study, ("none-dominates", "heuristics-differ"), "reproduced")[
      As it says, none of the three dominates another.
    ]
    #if is-complete [
      Our copy lacks the rule that trains the filter, so we ran #readings.len() readings of
      it#if changes-a-setting [, each with one printed setting changed, since otherwise our filter mostly treats all points alike].
      #when(study, ("different-wins", "tied-matches", "tied-wins"), "inconclusive")[
        They neither confirm nor refute the paper's counts of best cliques found and searches saved.
      ]
      Our filters rank a good start above a bad one in #span("svm-beats-chance", percent) of the cases, where a guess
      does in 50%. The authors' own rule may do better.
    ] else [
      This run has too few graphs to judge the filter.
    ]
    #when(study, "values-f3", "differs")[One identity of the paper is wrong, without harm to its heuristics.]
]

// One row for each setting, and one column for each kind of start and reference value.
#let screen-table = {
  let parts(row) = row.reading.split(" / ")
  let shown = screened.filter(row => parts(row).last() == "best")
  let settings = shown.map(row => parts(row).at(1)).dedup()
  let cell(row) = {
    let shares = [#rounded(100 * float(row.mixed)) / #rounded(100 * float(row.varying))]
    if row.reasonable == "True" { strong(shares) } else { shares }
  }
  let line(setting) = (setting, ..shown.filter(row => parts(row).at(1) == setting).map(cell))
  let columns = shown.filter(row => parts(row).at(1) == "as printed").map(row => [#parts(row).at(0),\ #parts(row).at(2)])
  set par(justify: false)
  let placement = (x, _) => bottom + if x == 0 { left } else { right }
  [#figure(
    text(8.5pt, ruled(("setting", ..columns), settings.map(line).flatten(), align: placement)),
    caption: [
      The screen, by kind of start and reference value: the percentage of training sets with enough starts of both labels,
      and that of trials whose filter is not constant. Reasonable readings are bold. The reference run is the best one;
      `screen.csv` also has the incumbent.
    ],
    kind: table,
  ) <stqp-screen>]
}

#let body = [
  == The problem and the method

  A _clique_ of a graph is a set of vertices that are all joined to each other, and it is _maximal_ if no vertex can
  be added. The paper @stqp looks for large cliques through a _standard quadratic problem_ (StQP),
  $ min f_0 (y) = 1/2 y^top A y quad "subject to" quad y >= 0, quad y_1 + dots + y_n = 1. $
  Take $A = -2 A_G - I$, where $A_G$ is the graph's adjacency matrix. Then the local minimisers are the points that
  spread their weight evenly over a maximal clique, and $k$ vertices give the value $1 slash (2k) - 1$ (the paper's
  Theorem 1). Writing $y_i = x_i^2 slash norm(x)^2$ removes the constraints, in any of three _formulations_. With
  $X = "diag"(x)$, the vector of ones $e$, and two parameters $epsilon$ and $rho$, they are
  $
    f_1 (x) &= 1/2 x^top X A X x (3 - 2 norm(x)^2) + 1/epsilon (norm(x)^2 - 1)^2, quad quad
    f_2 (x) = (x^top X A X x) / (2 norm(x)^4), \
    f_3 (x) &= 1/2 x^top X (1/2 A + rho e e^top) X x - norm(x)^2.
  $
  A _search_ runs a gradient method, the non-monotone one of Barzilai and Borwein, on one formulation from a random
  _start_. It is _spurious_ if it stops at a point that is no maximal clique. The heuristics _h1_, _h2_ and _h3_ each
  search one formulation from $M = #starts$ starts. _THEM_ runs all three, which makes $3M$ searches.

  _GHOSt_ tries to do as well with fewer. Its _Phase I_ searches all three formulations from the first $N = 50$ starts,
  or 70 above 1000 vertices. A search from $x^0$ that ends at $hat(x)$ is labelled _good_ if it passes two tests:
  $
    f_0 (hat(y)) <= f_"ref", quad quad quad
    norm(x^0 - r^0)^2 >= %d dot norm(hat(x) - hat(r))^2.
  $
  The first, the _value test_, compares the value at $hat(y)$, the point $y$ that belongs to $hat(x)$, with a _reference value_ $f_"ref"$. The second, the
  _distance test_, compares with a _reference run_ from $r^0$ to $hat(r)$, and fails if the two searches drew together. The paper
  calls its factor $%d$ and sets it to 0.95. For each formulation, a _support vector machine_ (SVM) fits weights $w_ell$ and an offset $b$ to the labels of the
  starts $x^(0 ell)$. It gives a new start $x$ the score
  $ sum_(ell = 1)^N w_ell k(x, x^(0 ell)) + b, quad "with the kernel" quad k(x, z) = exp(-gamma norm(x - z)^2), $
  and _accepts_ it if the score is positive. The paper sets $gamma = 1$, and the penalty for a wrong label in training
  to $C = 100$. Together the three SVMs are the _filter_. _Phase II_ skips each start that no SVM accepts, and
  otherwise runs one search, with the accepting formulation that did best in Phase I. Version _v1_ stops after $M$
  starts, and its _saving_ is the share of Phase II's starts that it skips. Version _v2_ stops after $3M$ searches. _R1_ is
  v1 with only the value test, and _R2_ is v1 with only the distance test.

  == What the text left open

  Our copy lacks the paper's algorithms, tables and figures, so we compare with the counts in its prose. They come from
  one run on 73 graphs of the DIMACS collection, of which only 19 are named. A _trial_ of ours is one graph with one
  seed, and this run has #graphs graphs with #seeds seeds each. To judge a count we draw many runs like the
  paper's, from the 19 graphs, any 54 of the others and one seed for each, and ask whether it lies in their middle 95%.
  We set $epsilon = rho = 1$, scale the starts to length 1, and let v2 draw at most $20 M$ of them. Our searches are
  _accelerated_: they drop the coordinates that have nearly vanished. _Plain_ searches, which keep all, serve as a check.
  The paper prints the value test as $f slash f_"ref" <= 1$. Our values are negative, so that would call the worse runs good,
  and we follow its words instead, that the value is “sufficiently reduced”.

  The prose does not fix the labels, so we tried 96 _readings_ of it. They combine

  - _signed_ starts from $[-1, 1]^n$, or _non-negative_ ones, as the paper's maps from $y$ to $x$ give;
  - the mean, the median or the best of the values in Phase I as $f_"ref"$;
  - as the reference run, the best of Phase I, or the _incumbent_, which is the best before the run in question;
  - the printed settings, with squared distances or not, or these with one change to $%d$, $C$, $gamma$ or the kernel.
    We allow one change because their effect depends on the scale of the starts, which the paper does not give.

  Before screening them we fixed what makes a reading _reasonable_. In at least 75% of the training sets, good and bad starts
  must each make up a tenth or more. And in more than half of the trials the filter must not be _constant_, that is, it must
  accept between 5% and 95% of the starts. This screen uses three seeds and the graphs other than the 19, and sees no
  clique of Phase II. The _primary_ reading is a reasonable one, with the printed settings if possible, whose filter is least
  often constant. A claim differs only if it differs under every reading, and is reproduced only if it holds under
  the primary one and fails under none.

  #if is-complete and screened != () [
    #floating(screen-table)
    #let passed = screened.filter(row => row.reasonable == "True")
    Of the candidates, #passed.len() pass (@stqp-screen).
    #if not passed.any(row => row.reading.contains(printed-settings)) [
      #let nearest = calc.max(..screened.filter(row => row.reading.contains(printed-settings)).map(row => float(row.varying)))
      None of them has all the printed settings, with which the filter varies in at most #percent(nearest) of the trials. Signed starts of length 1 are nearly equally far from each other, so at
      $gamma = 1$ an SVM tends to give them all one answer. Non-negative starts lie so close together that few pass the
      distance test at $%d = 0.95$. What we test is therefore the paper's method with one setting changed, and our
      starts probably differ from the authors' in some way that the text does not tell.
    ]
  ] else [
    The config lists the readings that pass this screen on all graphs. This run has too few graphs to repeat the screen or to
    judge the paper's counts, and its tables and intervals are only a rough first look.
  ]

  We run #readings.len() readings, each named by its starts, setting, reference value and reference run. By the rule
  above, the primary one is “#readings.first()”.
  #if readings.first().contains("linear") [Its kernel, $k(x, z) = x^top z$, is one that the paper describes but did not select.]
  The tables also show the printed settings, with both kinds of start.
  #if changes-a-setting [
    So that no verdict rests on changed settings alone, these two count as readings in the ledger. We added this rule after
    seeing the results, and it can only make a verdict inconclusive.
  ]

  == Published and measured

  #when(study, "values-f3", "differs", argument[The paper's equation (12) does not hold for $f_3$][
    The paper says that all three formulations take the value $f_0 (y)$ at the point $x$ that corresponds to $y$. Put
    $x_i^2 = s y_i$. Then $f_3 (x) = s^2 (f_0 (y) + rho) slash 2 - s$, which is stationary in $s$ only at
    $s = 1 slash (f_0 (y) + rho)$. That is the paper's map from $y$ to $x$, whose square root our copy has lost. Whatever the
    map, the paper's (12) also speaks of the stationary point at which a search ends, and at each one other than $x = 0$
    $ f_3 (x) = -1 / (2 (f_0 (y) + rho)). $
    For a graph that is one edge, $y = (1 slash 2, 1 slash 2)$ has $f_0 = -3 slash 4$, while $rho = 1$ gives $f_3 = -2$. No
    other $rho$ mends this, since $f_3 = f_0$ is a quadratic equation in $f_0$ and holds for at most two values. As $f_3$ increases
    with $f_0$, the minimisers are the same. Values of different formulations must be converted before they are compared.
  ])

  The paper calls a graph _trivial_ if all three heuristics reach its best known clique. Any other graph is
  _tied_ if they all reach the same size, and _different_ if they do not. GHOSt v1 _misclassifies_ a graph if it misses THEM's clique.
  Otherwise it _wins_, except that on a tied graph a saving under 40% is a _tie_, and one under 10% a _loss_. The table below gives the
  paper's counts as shares. For these, the brackets hold the middle 95% of single runs like the paper's.

  #claims-table(
    study,
    ..("named-graphs", "heuristics-differ", "none-dominates", "no-spurious-points", "tied-matches", "tied-wins"),
    ..("different-wins", "r1-comparable", "r2-worse"),
  )

  *The three heuristics.*
  #when(study, "none-dominates", "reproduced")[Each of them beats each of the others on some graphs (@stqp-table_1).]
  #when(study, "named-graphs", "inconclusive")[
    Whether all 19 named graphs are trivial depends on the seed. #measurement(study, "named-graphs").note
  ]
  #let (plain, fast) = (spurious("plain"), spurious("accelerated"))
  #if plain.searches != "0" [
    Of #thousands(plain.searches) plain searches on the smaller graphs, #plain.spurious ended at a spurious point.
  ]
  #if has-extended(study) [
    #let larger = rows-of(study, "spurious", run: "extended").find(row => row.search == "plain")
    The run with more seeds (@more-seeds) has #thousands(larger.searches) plain searches, and #larger.spurious ended at one.
  ]
  Of #thousands(fast.searches) accelerated searches on all graphs, #fast.spurious ended at one.
  #if fast.spurious != "0" [The acceleration is ours, so we do not hold these against the paper.] Every clique is checked against its graph.

  #if is-complete [
    *The filter.* @stqp-counts-figure sets each printed count beside every reading. Where the heuristics differ, v1
    keeps THEM's clique on #span("different-wins", percent) of the graphs under the reasonable readings, against the
    paper's 18 of 29, or #percent(float(claim(study, "different-wins").published)).
    #if changes-a-setting [
      With the printed settings it keeps the clique on #percent(as-printed("different-wins", "signed")) from signed starts and
      on #percent(as-printed("different-wins", "non-negative")) from non-negative ones, so the agreement depends on a change of ours.
    ]
    Where the heuristics tie, the reasonable readings keep the clique on #span("tied-matches", percent), against all 25.
    #let (mean, median) = (regex("^signed.*/ mean /"), regex("^signed.*/ median /"))
    #if has-both(mean, median) [
      On these graphs the reference value trades cliques for savings. With signed starts and the mean, v1 wins
      on #span("tied-wins", percent, among: mean) of the tied graphs. With the median, more starts are good, so it
      loses fewer cliques but wins on only #span("tied-wins", percent, among: median). The paper has 11 of 25, or
      #percent(float(claim(study, "tied-wins").published)).
    ]

    #let most = calc.max(..range(readings.len()).map(reading => counts-met(reading).len()))
    #if most < v1-counts.len() [No reasonable reading meets all #v1-counts.len() of the paper's counts for v1, and the closest meet #most.]
    #if has-both("signed", "non-negative") [
      The paper finds R1 comparable to v1, which saves more searches. We compare their mean savings, counting a missed
      clique as a saving of 0. Then v1 leads by
      #span("r1-comparable", fixed.with(digits: 2), among: "non-negative") with non-negative starts, and by
      #span("r1-comparable", fixed.with(digits: 2), among: "signed") with signed ones (@stqp-readings).
    ]
    #when(study, "r2-worse", "inconclusive")[
      R2 trails v1, as published (@stqp-figure_1-figure), but that decides nothing: its filter is mostly constant, so the
      comparison tests our guess at the distance test.
    ]
    With THEM's number of searches and the primary reading, v2 finds a larger clique on #percent(value(study, "v2-wins")) of the non-trivial graphs
    and a smaller one on #percent(value(study, "v2-losses")).

    #floating(result-figure(study, "counts"))
  ]

  #floating(result-table(study, "readings", size: 8pt))
  #floating(beside(result-figure(study, "figure_2"), result-figure(study, "figure_3")))

  == Does the SVM choose better than chance?

  A filter that skips starts blindly also saves searches, and often keeps the best clique, because several starts
  reach it. The paper has no control for this, so we add two, which do not count for or against it. The _random
  filter_ deals the decisions of v1 out to the starts in a random order. The _AUC_, or area under the receiver operating characteristic curve, is the
  chance that an SVM scores an unseen start that passes the value test above one that fails it. A guess has an AUC of 0.5.
  @stqp-control_by_reading has both controls under each reading.

  #floating(result-table(study, "control_by_reading", size: 8pt))

  With signed starts there is little to learn. Each formulation depends on $x$ only through the $x_i^2$, so the signs, which
  dominate the kernel, say nothing about the clique that a search reaches.
  #if has-both("signed", "non-negative") [
    The AUC is #span("svm-beats-chance", area, among: "signed") for signed starts, and
    #span("svm-beats-chance", area, among: "non-negative") for non-negative ones. Its interval lies above 0.5 under
    #how-many(sure-gains("svm-beats-chance", 0.5)) of the #readings.len() readings. Against the random filter, the share of trials that keep
    THEM's clique changes by #span("filter-beats-random", points) percentage points, with an interval above zero under
    #how-many(sure-gains("filter-beats-random", 0)) of them.
    #when(study, "filter-beats-random", "inconclusive")[
      So agreeing with the paper's counts does not show that the SVMs have learnt much: skipping as many starts at random
      keeps about as many cliques here. The authors' own labels might do better than any of our readings.
    ]
  ]

  @stqp-sensitivity varies the remaining open choices on #variant_graphs graphs, from the printed settings with signed starts. Its “same clique size” is the share of starts from
  which all three formulations reach cliques of one size. With steps of at most a tenth of $norm(x)$ they nearly always do, so
  what tells our three heuristics apart is mostly where long steps happen to land.

  == Our extension: tabu search

  #beside(
    [
      This is not in the paper. The best of a few searches starts a _tabu search_, which adds, swaps and drops
      vertices of a clique and forbids undoing a recent move. Where most pairs of vertices are joined, it takes turns with a
      search that learns a weight for each missing edge. It is the default of `infimum clique`. In
      @stqp-extension it gets one round with a fixed number of steps, so that the result does not depend on the machine. A
      time limit buys more rounds, and can reach more graphs.
    ],
    result-table(study, "extension", names: ("graphs at best known": "best known size reached", "mean % of best known": "mean size, % of the best known")),
  )
]

#let appendix = [
  == SVM-combined heuristics

  #beside(
    result-table(study, "table_1", decimals: (wins: 1, ties: 1, losses: 1)),
    result-table(study, "table_2", left-columns: 2, decimals: (graphs: 1)),
  )
  #result-figure(study, "figure_1")
  #result-figure(study, "svm_against_chance")
  #result-table(study, "sensitivity")
  #result-table(study, "spurious")
  #result-table(study, "table_a1", size: 7.3pt, inset: (x: 3.5pt, y: 1.5pt))
  #result-table(study, "table_a2", size: 7.3pt, inset: (x: 3.5pt, y: 1.5pt))
  #result-table(study, "table_3", size: 7.3pt, inset: (x: 3.5pt, y: 1.5pt))
]
