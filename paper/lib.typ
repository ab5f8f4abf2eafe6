// Access to the workflow's outputs. Every number and figure in the report comes through here.
#let results = sys.inputs.results
#let claims = csv(results + "/claims.csv", row-type: dictionary)
#let facts(study) = json(results + "/" + study + "/facts.json")
#let claim(study, id) = claims.find(row => row.study == study and row.id == id)
#let value(study, id) = json(results + "/" + study + "/measured.json").at(id).at("value", default: none)

#let verdicts = (
  reproduced: rgb("#009E73"),
  differs: rgb("#D55E00"),
  not_comparable: rgb("#0072B2"),
  not_run: rgb("#8C8C8C"),
)
#let badge(verdict) = box(
  text(fill: verdicts.at(verdict).darken(20%), weight: "bold", verdict.replace("_", " ")),
)

// Prose that is shown only if the claim came out this way.
#let when(study, id, verdict, prose) = if claim(study, id).verdict == verdict { prose }
#let rounded(number, digits: 0) = str(calc.round(number, digits: digits))
#let percent(share) = rounded(100 * share) + "%"
#let thousands(number) = {
  let digits = str(int(number)).clusters().rev()
  digits.chunks(3).map(group => group.rev().join()).rev().join(",")
}

#let ruled(header, cells, ..options) = table(
  columns: header.len(),
  stroke: none,
  inset: (x: 4pt, y: 2.4pt),
  fill: (_, y) => if y > 0 and calc.even(y) { luma(246) },
  ..options,
  table.header(table.hline(stroke: 0.7pt), ..header.map(strong), table.hline(stroke: 0.4pt)),
  ..cells,
  table.hline(stroke: 0.7pt),
)

#let unbroken(cell) = cell.replace(" ", sym.space.nobreak)

#let csv-table(path, caption, size: 8.5pt, left-columns: 1, name: none, wrap: false) = {
  let (header, ..rows) = csv(path)
  show figure: set block(breakable: rows.len() > 25)
  set par(justify: false)
  let cells = if rows == () { (table.cell(colspan: header.len())[None in this run.],) } else { rows.flatten().map(if wrap { str } else { unbroken }) }
  let placement = (x, _) => bottom + if x < left-columns { left } else { right }
  [#figure(text(size, ruled(header, cells, align: placement)), caption: caption, kind: table) #label(name)]
}

#let result-table(study, name, caption, ..options) = csv-table(
  results + "/" + study + "/" + name + ".csv",
  caption,
  name: study + "-" + name,
  ..options,
)

#let result-figure(study, name, caption) = figure(
  image(results + "/" + study + "/" + name + ".svg", width: 100%),
  caption: caption,
)

#let claims-table(study) = {
  set par(justify: false)
  set text(8pt)
  let cells(row) = (
    [#row.statement #text(fill: luma(95))[(#row.source)]
      #if row.note != "" [\ #emph(row.note)]],
    ..(row.published, row.measured).map(cell => if cell.len() > 100 or cell.matches(",").len() > 6 [(appendix)] else { cell }),
    badge(row.verdict),
  ).map(table.cell.with(breakable: false))
  ruled(
    ("statement", "published", "measured", "verdict"),
    claims.filter(row => row.study == study).map(cells).flatten(),
    columns: (1fr, 2.1cm, 2.9cm, 2.2cm),
    align: left,
  )
}
