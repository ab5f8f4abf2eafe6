// The verdicts of this run beside those of the snapshot's run of the config `extended`.
#import "lib.typ": *

// The claims that both runs cover, each as its row here and its row there.
#let pairs = for study in studies.map(study => study.name).filter(has-extended) {
  for larger in rows-of(study, "claims", run: "extended") {
    let own = claim(study, larger.id)
    if own != none and "not_run" not in (own.verdict, larger.verdict) { ((own, larger),) }
  }
} + ()
#let changed = pairs.filter(((own, larger)) => own.verdict != larger.verdict)
#let counted-among(pairs) = pairs.filter(((own, _)) => own.basis != "ours").len()
#let how-many(number) = if number == 0 [none] else [#number]

#let findings = if pairs != () [
  - *More seeds* (@more-seeds). Of the #counted-among(pairs) counted claims that a stored run with more seeds also covers,
    it changes the verdict of #how-many(counted-among(changed)).
]

#let changes = {
  let outcome(row) = [#badge(row.verdict) \ #measured-of(row)]
  let cells((own, larger)) = (
    [#typeset(entry-of(own).statement) #quiet[(#ref(label("study-" + own.study))#if own.basis == "ours" [, not counted])
      #if entry-of(own).measure != "" [We measure #typeset(entry-of(own).measure)]
      #box(raw(own.id))]],
    published-of(own),
    outcome(own),
    outcome(larger),
  )
  set par(justify: false, leading: 0.45em)
  let body = ruled(
    ("statement", "published", "this run", "more seeds"),
    changed.map(cells).flatten().map(table.cell.with(breakable: false)),
    columns: (1fr, 7.2em, 11em, 11em),
    align: left,
  )
  show figure: set block(breakable: true)
  [#figure(
    text(8.5pt, body),
    caption: [
      The entries of the ledger whose verdict changes with more seeds, and the value measured in each run. An entry that is not
      counted is a question of our own, and its verdict is not held for or against the source.
    ],
    kind: table,
  ) <more-seeds-changes>]
}

#let body = if pairs != () [
  = Do more seeds change the verdicts? <more-seeds>

  An inconclusive verdict may only mean that we ran too few seeds. The config `extended` repeats the experiments with more
  of them, and raises some limits on the work. It takes much longer, so we cite its results from
  `results/reference/extended`, where they are stored. Of the #pairs.len() entries of the ledger that both runs cover,
  #if changed == () [none gets another verdict.] else [
    #(pairs.len() - changed.len()) keep their verdict, and @more-seeds-changes lists the rest. The scoreboard and all other sections give the verdicts of this run.
  ]
  More seeds cannot settle a claim that depends on how we read its source.

  #if changed != () { changes }
]
