#import "lib.typ": *
#let provenance = json(results + "/provenance.json")
#let studies = json(bytes(sys.inputs.studies))
#let section(study) = {
  import study.name + ".typ" as parts
  parts
}

#set document(title: "Replications in global optimization", date: none)
#set page(paper: "a4", margin: (x: 2.2cm, y: 2.3cm), numbering: "1")
#set text(10pt, lang: "en", region: "gb")
#set par(justify: true)
#set heading(numbering: "1.1")
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: caption => block(sticky: true, text(9pt, caption))
#show figure: set block(spacing: 1.4em)

#align(center)[
  #text(18pt, weight: "bold")[Replications in global optimization]

  `infimum` #provenance.versions.infimum, config #raw(provenance.config.name), #provenance.date
]

Each checkable statement of a source is set beside what we measure. It is #badge("reproduced") if
the two agree and #badge("differs") if they do not. It is #badge("not_comparable") where our copy of
the source lacks the value, and #badge("not_run") where this run's config or data did not cover it.
Brackets hold 95% intervals. Every measured number and figure here is an output of the workflow.

#{
  let count(study, verdict) = claims.filter(row => row.study == study and row.verdict == verdict).len()
  let row(study) = (study.title, ..verdicts.keys().map(verdict => str(count(study.name, verdict))))
  set par(justify: false)
  figure(
    text(9pt, ruled(
      ("source", ..verdicts.keys().map(badge)),
      studies.map(row).flatten(),
      align: (x, _) => if x == 0 { left } else { right },
    )),
    caption: [Verdicts by source.],
  )
}

#heading(numbering: none, level: 2)[Main findings]
#for study in studies.filter(study => study.section) { section(study).findings }

#for study in studies {
  heading(study.title)
  if study.section { section(study).body } else { claims-table(study.name) }
}

= Provenance

#let (processor, cores, memory_gb, system) = provenance.hardware
#if provenance.commit != none [
  Commit #raw(provenance.commit.slice(0, 12))#if provenance.uncommitted_changes [, with uncommitted changes].
]
Run on #processor, #cores cores, #memory_gb GB, #system, with
#provenance.versions.pairs().map(pair => pair.join(" ")).join(", ").
`provenance.json` has the full config and the seeds.

#pagebreak()
#counter(heading).update(0)
#set heading(numbering: "A.1")
= Long tables
#for study in studies.filter(study => study.section) { section(study).appendix }
