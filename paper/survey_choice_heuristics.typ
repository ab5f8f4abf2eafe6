// Which heuristic to choose when. Every statement here is read from the tables of the families.
#import "lib.typ": *
#let study = "survey"

#let choices = rows-of(study, "choices")

#let ranking = {
  let cells(row) = (
    [#row.function \ #text(fill: luma(85))[#row.problems, #thousands(row.budget) calls]],
    raw(row.first),
    row.found,
    [#row.beaten of #row.rivals],
    row.next.split(", ").map(raw).join(linebreak()),
  )
  set par(justify: false, leading: 0.45em)
  let header = ("your function, and our test of it", "first", "minimum found", "rivals beaten", "second and third")
  let body = ruled(header, choices.map(cells).flatten(), columns: (1fr, auto, 5.2em, 4.4em, auto), align: left)
  [#figure(text(8.5pt, body), caption: caption-of(study, "choices"), kind: table) <survey-choices>]
}

// Each rule is given only if all of its methods are better than their parents in this run.
#let rules-of-thumb = {
  let better = rows-of(study, "parents").filter(row => row.at("it is") == "better").map(row => row.method)
  let rules = (
    (("multistart",), [If the function is smooth, use local searches: Multistart is better than sampling alone.]),
    (
      ("basin-hopping", "memetic-de-greedy"),
      [If there are very many minima, and good ones lie near each other, start each search from the minima that you have,
        as basin hopping and memetic DE do.],
    ),
    (("basin-hopping-partial", "cooperative-coevolution"), [If the variables hardly interact, change a few at a time.]),
    (("atomic-energies",), [If you know what the variables stand for, as with atoms, choose a method that uses it.]),
    (("ego",), [If you can afford only tens of calls, fit a model to them, as EGO does.]),
  )
  rules.filter(((methods, _)) => methods.all(method => method in better)).map(array.last)
}

#let body = if choices != () [
  === With a function that you can only call

  Find the row of @survey-choices that is most like your function, and try the method that came first there. Where it beat few
  of its rivals, the runs do not separate the leaders, and the next ones may be as good a choice. A row rests on few problems and on one
  budget, and ranks only the methods that ran on them (@survey-dixon_szego and @survey-families). The first of a row may still fail
  in most runs, so read how often it found the minimum. If you know nothing of your function, use `auto`, which we do not rank here.

  #floating(ranking)

  #if rules-of-thumb != () [
    The comparisons with parents (@survey-parents) add some rules of thumb. 
    #list(..rules-of-thumb)
  ]
]
