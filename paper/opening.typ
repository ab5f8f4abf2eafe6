// The first pages: abstract, scoreboard, and how a claim is judged.
#import "lib.typ": *
#let cited = yaml("references.yaml").keys()
#let total(verdict) = counted.filter(row => row.verdict == verdict).len()

#let subjects = (
  stqp: [a heuristic that learns where to start local searches for large cliques],
  textbook: [a tutorial on branch and bound],
  canonical_dual: [a duality method for quadratic benchmark problems],
  branch_and_lift: [a branch-and-bound method over functions],
  survey: [a survey of the whole field],
)

#let abstract = {
  let described(study) = if study.name in subjects [
    #subjects.at(study.name) #cite(label(study.name))] else [“#study.title”]
  let texts = if studies.len() == 1 [one text] else [#("two", "three", "four", "five").at(studies.len() - 2, default: studies.len()) texts]
  block(inset: (x: 2.2em), text(9.5pt)[
    *Abstract.* Global optimization looks for the best of many local optima. We replicate #texts on it:
    #studies.map(described).join([; ], last: [; and ]). We rebuilt the methods from their descriptions,
    without the authors' code, in one Python package, and listed the statements that an experiment can check. Of
    #counted.len() such claims, #total("reproduced") are reproduced, #total("differs") differ from what we find,
    and for #total("inconclusive") our evidence is inconclusive. For #total("not_comparable"), we lack a value,
    the data or the solver that a comparison needs.
    #if total("not_run") > 0 [
      The other #total("not_run") were not run, because this run's config or data does not cover them.
    ]
    Each error that we report in a source comes with an argument that can be checked without our code.
    One command regenerates the experiments, the verdicts and this article.
  ])
}

#let scoreboard = {
  let title(study) = link(label("study-" + study.name), study.title)
  let cited-title(study) = [#title(study) #if study.name in cited { cite(label(study.name)) }]
  let shown = verdicts.keys().filter(verdict => verdict != "not_run" or total(verdict) > 0)
  let row(study) = (cited-title(study), ..shown.map(verdict => str(count(study.name, verdict))))
  let own = claims.len() - counted.len()
  set par(justify: false)
  figure(
    text(8.5pt, ruled(
      ("source", ..shown.map(badge)),
      studies.map(row).flatten(),
      align: (x, _) => if x == 0 { left } else { right },
      inset: (x: 3pt, y: 3pt),
    )),
    caption: [
      The scoreboard: each source's claims by verdict. @method defines the verdicts.
      #if own > 0 [The ledger in @all-claims also has #own checks that count neither for nor against a source.]
      Claims differ in weight, so the counts do not rank the texts.
    ],
  )
}

#let method = [
  = How we judge a claim <method>

  A _claim_ is one statement of a source that an experiment can check. Its _basis_ is _printed_ if the source
  gives a number, and _stated_ if it speaks in words. For a stated claim we chose the experiment and the
  criterion, which the tables mark as “our test”, so the verdict speaks of that experiment. A third kind of entry
  is _ours_ and is not counted: a question that the source does not ask, a check that could not have failed, a
  second form of a fact that is already counted, or a result of our own variant of a method. There are five verdicts.

  #block(inset: (left: 1em), grid(
    columns: 2,
    column-gutter: 1em,
    row-gutter: 0.65em,
    badge("reproduced"), [Our result agrees with the source, in a check that could have failed.],
    badge("differs"), [The evidence excludes what the source says, beyond its own accuracy and under every reasonable reading of it.],
    badge("inconclusive"), [The evidence allows both answers, or reasonable readings of the text disagree.],
    badge("not_comparable"), [We lack the source's value, data or solver, and report our result alone.],
    badge("not_run"), [This run's config, or the data on this machine, did not cover the claim.],
  ))

  A tolerance comes from the printed precision or from the accuracy of the source's solver, and the ledger gives
  its reason. A random outcome is measured over several seeds and is written with its 95% interval in brackets, as in
  0.5~[0.4,~0.6]. If that interval covers both answers, the verdict is inconclusive. We make no correction for the number
  of intervals. Where a text can be read in several ways, the tables show the value under one _primary_ reading, but the verdict
  weighs them all. So a value can seem decisive while its verdict is inconclusive.

  An experiment uses a published value only where its section says so, as when it puts a printed point
  into a model or stops at a known minimum. Each section shows its main
  claims, and the _ledger_ in @all-claims lists them all, each with a link to the table or figure behind its verdict.
  Blue links and equation numbers such as (2.1) refer to this report. The place in parentheses after a claim is in its source.

  We worked from text extractions, without the authors' code, and did not contact the authors. The extractions have
  holes: one paper lacks its tables and algorithms, and another nearly all its formulas. Each section says what we had to
  choose, and a disagreement may come from such a choice. Our machine and our solvers are not those of the sources, so
  we hold no run time against a source.
]
