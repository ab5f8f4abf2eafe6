// Access to the workflow's outputs. Every number and figure in the report comes through here.
#import "typography.typ": *
#let workflow = json(bytes(sys.inputs.workflow))
#let (results, studies, captions, benchmarks, unprintable) = workflow
#let claims = csv(results + "/claims.csv", row-type: dictionary)

// A run is this one, or "extended", whose results are cited from the snapshot.
#let folder-of(study, run: none) = {
  if run == none { results + "/" + study } else { "/results/reference/" + run + "/" + study }
}
// Whether the snapshot has the study under `extended`, and this run is another one.
#let has-extended(study) = study in workflow.at("extended", default: ()) and results != "/results/extended"
#let facts(study, run: none) = json(folder-of(study, run: run) + "/facts.json")
#let measurement(study, id, run: none) = json(folder-of(study, run: run) + "/measured.json").at(id)
#let value(study, id) = measurement(study, id).at("value", default: none)

// A claim's row in the ledger, and its entry in the claims file.
#let claim(study, id) = claims.find(row => row.study == study and row.id == id)
#let entry-of(row) = studies.find(study => study.name == row.study).claims.at(row.id)
#let verdict-of(study, id) = if claim(study, id) == none { "not_run" } else { claim(study, id).verdict }

// The scoreboard counts what a source prints or states, and not our own questions.
#let counted = claims.filter(row => row.basis != "ours")
#let count(study, verdict) = counted.filter(row => row.study == study and row.verdict == verdict).len()

#let verdicts = (
  reproduced: rgb("#009E73"),
  differs: rgb("#D55E00"),
  inconclusive: rgb("#9467A7"),
  not_comparable: rgb("#0072B2"),
  not_run: rgb("#8C8C8C"),
)
#let badge(verdict) = box(
  text(fill: verdicts.at(verdict).darken(20%), weight: "bold", verdict.replace("_", sym.space.nobreak)),
)

// Prose that is shown only if all these claims came out this way. It may be a function of their
// measured values, which a claim that was not run does not have.
#let when(study, ids, verdict, prose) = {
  let ids = (ids,).flatten()
  if ids.all(id => verdict-of(study, id) == verdict) {
    if type(prose) == function { prose(..ids.map(value.with(study))) } else { prose }
  }
}

#let quiet = text.with(fill: luma(85))

#let ruled(header, cells, ..options) = table(
  columns: header.len(),
  stroke: none,
  inset: (x: 3.5pt, y: 2.4pt),
  fill: (_, y) => if y > 0 and calc.even(y) { luma(246) },
  ..options,
  table.header(table.hline(stroke: 0.7pt), ..header.map(strong), table.hline(stroke: 0.4pt)),
  ..cells,
  table.hline(stroke: 0.7pt),
)

#let caption-of(study, name) = typeset(captions.at(study, default: (:)).at(name, default: name.replace("_", " ")))
#let path-of(study, file, run: none) = if study == "benchmarks" { benchmarks.at(file) } else {
  folder-of(study, run: run) + "/" + file
}
#let rows-of(study, name, run: none) = csv(path-of(study, name + ".csv", run: run), row-type: dictionary)

// A table of BBOB has a column of percentages for each number of variables.
#let bbob-decimals(study) = csv(path-of(study, "bbob.csv")).first().filter(name => name.ends-with("%")).map(name => (name, 1)).to-dict()

// The cells are strings. None is broken. Where a table is too wide its headers are, and then its letters shrink.
#let fitted(header, rows, ..options) = layout(room => {
  let widest(cells) = calc.max(..cells.map(cell => measure(cell).width)) + 7.5pt
  let rows = rows.map(row => row.map(typeset))
  let cells(column) = rows.map(row => row.at(column))
  let roomy = header.enumerate().map(((i, name)) => widest(cells(i) + (strong(typeset(name)),)))
  let tight = header.enumerate().map(((i, name)) => widest(cells(i) + name.split().map(typeset).map(strong)))
  let spare = calc.clamp((room.width - tight.sum()) / (roomy.sum() - tight.sum() + 0.01pt), 0, 1)
  let shrink = calc.min(1, room.width / tight.sum())
  let columns = roomy.zip(tight).map(((wide, narrow)) => shrink * (narrow + spare * (wide - narrow)))
  set text(text.size * shrink * shrink)
  ruled(header.map(typeset), rows.flatten(), columns: columns, ..options)
})

// Its label is <study-name>, or <study-name-extended> for a table of that run.
// `names` replaces headings and cells, `decimals` pads the numbers under a heading, and `keep` picks rows.
#let result-table(
  study, name, size: 8.5pt, left-columns: 1, run: none, names: (:), decimals: (:), keep: _ => true, ..options,
) = {
  let (header, ..rows) = csv(path-of(study, name + ".csv", run: run))
  let worded(cell) = names.at(cell, default: cell)
  let shown((heading, cell)) = if heading in decimals and cell != "" {
    fixed(cell, digits: decimals.at(heading))
  } else { worded(cell) }
  let rows = rows.map(row => header.zip(row)).filter(row => keep(row.to-dict())).map(row => row.map(shown))
  show figure: set block(breakable: rows.len() > 40)
  set par(justify: false)
  let placement = (x, _) => bottom + if x < left-columns { left } else { right }
  let body = text(size, if rows == () [_None in this run._] else {
    fitted(header.map(worded), rows, align: placement, ..options)
  })
  let caption = caption-of(study, name)
  let key = study + "-" + name
  if run != none {
    caption = [From the snapshot of the #raw(run) config. #caption]
    key += "-" + run
  }
  [#figure(body, caption: caption, kind: table) #label(key)]
}

// Its label is <study-name-figure>. All figures shrink alike, so that their letters have one size.
#let result-figure(study, name) = {
  let body = scale(90%, reflow: true, image(path-of(study, name + ".svg")))
  [#figure(body, caption: caption-of(study, name), kind: image) #label(study + "-" + name + "-figure")]
}

// A large table or figure, which the text may pass where it would leave the rest of a page blank.
#let floating(body) = place(auto, float: true, block(width: 100%, body))

#let beside(..parts, columns: (1fr, 1fr)) = block(
  breakable: false,
  spacing: 1.2em,
  grid(columns: columns, column-gutter: 1.5em, row-gutter: 1.2em, ..parts),
)

// An error of a source, with an argument that a reader can check without our code.
#let argument(title, body) = block(
  width: 100%,
  breakable: false,
  inset: (left: 9pt, y: 4pt),
  stroke: (left: 1.5pt + verdicts.differs),
  [*#title.* #body],
)

// The tables and figures behind a verdict: a link where the report shows them, or else the file's name.
#let evidence-of(row) = context {
  let breakable(file) = box(raw(file.slice(0, file.position(".")))) + box(raw(file.slice(file.position("."))))
  let shown(file) = {
    let name = row.study + "-" + file.split(".").slice(0, -1).join(".")
    let target = label(if file.ends-with(".svg") { name + "-figure" } else { name })
    if query(target).len() > 0 { ref(target) } else { breakable(file) }
  }
  entry-of(row).evidence.map(shown).join(", ")
}

#let short(cell) = if cell.len() > 100 or cell.matches(",").len() > 5 { "(a vector)" } else { cell }

// Only a number that the source prints is shown as published. Any other is our criterion.
#let published-of(row) = if row.basis == "printed" or row.published == "" { typeset(short(row.published)) } else {
  quiet(emph[our test: #box(typeset(short(row.published)))])
}

// Against a threshold or zero, or without a comparison, three digits say all.
#let measured-of(row) = {
  let is-rough = row.verdict == "not_comparable" or row.published.match(regex("^(0$|[<>≤≥])")) != none
  let three-digits(found) = {
    let number = float(found.captures.first())
    rounded(number, digits: calc.max(0, 2 - calc.floor(calc.log(calc.abs(number))))) + found.captures.last()
  }
  let long = regex("^(-?(?:0\\.0*[1-9]\\d{3,}|[1-9]\\d*\\.\\d{3,}))(e.*|)$")
  typeset(short(if is-rough { row.measured.replace(long, three-digits) } else { row.measured }))
}

// Every claim of a study with its note, or a choice of them without.
#let claims-table(study, ..chosen) = {
  let is-full = chosen.pos() == ()
  let rows = if is-full { claims.filter(row => row.study == study) } else {
    chosen.pos().map(claim.with(study)).filter(row => row != none)
  }
  let described(row) = {
    let (statement, measure) = entry-of(row)
    let tolerance = if is-full { row.tolerance } else { row.tolerance.split(" (").first() }
    [#typeset(statement) #quiet[(#row.source)]]
    if measure != "" [ #quiet[We measure #typeset(measure)]]
    if tolerance not in ("", "95% interval") [ #quiet[Tolerance: #typeset(tolerance).]]
    if is-full [ #emph(typeset(row.note)) #quiet(box(raw(row.id)))]
  }
  let judged(row) = {
    badge(row.verdict)
    if row.basis == "ours" [\ #quiet[not counted]]
    if row.verdict != "not_run" [\ #evidence-of(row)]
  }
  let cells(row) = (described(row), published-of(row), measured-of(row), judged(row))
  set par(justify: false, leading: 0.45em)
  set text(if is-full { 7.6pt } else { 8.5pt })
  ruled(
    ("statement", "published", "measured", "verdict, evidence"),
    rows.map(cells).flatten().map(table.cell.with(breakable: false)),
    columns: (1fr, 7.2em, 10.4em, 9em),
    align: left,
  )
}
