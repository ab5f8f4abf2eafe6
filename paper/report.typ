#import "lib.typ": *
#import "opening.typ"
#import "benchmarks.typ" as measured-speed
#import "more_seeds.typ" as more-seeds
#let provenance = json(results + "/provenance.json")

// A study without a file of its own shows its claims, tables and figures as they come.
#let section(study) = if study.section {
  import study.name + ".typ" as parts
  parts
} else {
  let shown(file) = {
    let name = file.slice(0, -4)
    if file.ends-with(".svg") { result-figure(study.name, name) }
    if file.ends-with(".csv") and name != "claims" { result-table(study.name, name) }
  }
  (findings: none, body: claims-table(study.name) + study.files.map(shown).join(), appendix: none)
}

#set document(title: "Replications in global optimization", date: none)
#set page(paper: "a4", margin: (x: 1.9cm, y: 1.9cm), numbering: "1")
#set text(10pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.55em, spacing: 1em)
#set heading(numbering: "1.1")
#show heading.where(level: 1): set text(12.5pt)
#show heading.where(level: 2): set text(10.5pt)
#show heading: set par(justify: false)
#show figure.where(kind: table): set figure.caption(position: top)
// A caption of one line is centred, and a longer one fills its lines.
#show figure.caption: caption => block(sticky: caption.position == top, layout(room => {
  let words = text(9pt, caption)
  set par(justify: true)
  if measure(words).width <= room.width { words } else { block(width: 100%, align(left, words)) }
}))
#show figure: set block(spacing: 1.2em)
#show outline: it => { show heading: set text(10.5pt); it }
#show ref: set text(fill: rgb("#004C78"))
// A character that no font has is shown as its code point.
#show: body => unprintable.fold(body, (body, character) => {
  show character: "⟨U+" + upper(str(character.to-unicode(), base: 16)) + "⟩"
  body
})
// Equations are numbered by section, so that none is taken for one of a source.
#set math.equation(numbering: number => numbering("(1.1)", counter(heading).get().first(), number))
#show heading.where(level: 1): it => counter(math.equation).update(0) + it

#align(center)[
  #v(1em)
  #text(18pt, weight: "bold")[Replications in global optimization]

  `infimum` #provenance.versions.infimum, config #raw(provenance.config.name), #provenance.date
  #v(0.5em)
]

#opening.abstract
#opening.scoreboard

#heading(numbering: none, outlined: false, level: 2)[Findings]
#for study in studies { section(study).findings }
#more-seeds.findings
#measured-speed.findings

#block(breakable: false, text(9pt, outline(depth: 1)))

#opening.method

#for study in studies {
  [#heading(study.title) #label("study-" + study.name)]
  section(study).body
}

#more-seeds.body
#measured-speed.body

= Data and provenance

The workflow downloads the instances and checks them against pinned checksums; none is redistributed.
The clique graphs are from the Second DIMACS Implementation Challenge, the general models from MINLPLib, the dense
ones from QPLIB (both CC BY 4.0) and from Chen and Burer's RandQP, the box QPs from Burer's collection, and dantzig42 from
TSPLIB. We wrote the CEC 2006 models from the formulas in the report of Liang et al. BBOB's functions come with COCO, and the data for k-means with scikit-learn. `data/README.md`
names the copies that we use.

#let (processor, cores, memory_gb, system) = provenance.hardware
#if provenance.commit != none [
  Commit #raw(provenance.commit.slice(0, 12))#if provenance.uncommitted_changes [, with uncommitted changes].
]
Run on #processor, #cores cores, #memory_gb GB, #system, with
#provenance.versions.pairs().map(pair => pair.join(" ")).join(", ").
`provenance.json` has the full config and the seeds. `snakemake --report` collects the tables and figures
that this report leaves out.

#bibliography("references.yaml", title: "References")

#counter(heading).update(0)
#set heading(numbering: "A.1", supplement: [Appendix])
= The ledger <all-claims>

Each row gives a claim in our words, its place in the source, what we measure, any tolerance with its reason, our remarks
in italics, and the claim's id in `claims.csv`. Under the verdict stands its evidence: a table, a figure, or a file in the
study's folder of results.

#for study in studies.filter(study => study.section) {
  heading(level: 2, study.title)
  claims-table(study.name)
}

= Further tables and figures
#for study in studies { section(study).appendix }
#measured-speed.appendix
