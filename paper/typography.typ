// Numbers and the workflow's plain text, as print has them.
#let rounded(number, digits: 0) = str(calc.round(number, digits: digits))
#let percent(share, digits: 0) = rounded(100 * share, digits: digits) + "%"
#let thousands(number) = {
  let digits = str(int(number)).clusters().rev()
  digits.chunks(3).map(group => group.rev().join()).rev().join(",")
}

// With exactly so many decimals, such as 3.0.
#let fixed(number, digits: 0) = {
  // Adding zero turns a negative zero into a plain one.
  let (whole, ..fraction) = rounded(calc.round(float(number), digits: digits) + 0.0, digits: digits).split(".")
  let decimals = fraction.at(0, default: "")
  if digits <= 0 { whole } else { whole + "." + decimals + "0" * (digits - decimals.len()) }
}

// A measurement with its interval, such as 0.53 [0.51, 0.56].
#let estimate(found, digits) = {
  let (value, low, high) = (found.value, ..found.interval).map(fixed.with(digits: digits))
  [#value~\[#low,~#high\]]
}

// 7.73e+03 becomes 7730, and 9.9e-07 a product with a power of ten.
#let scientific = regex("\\b(\\d(?:\\.\\d+)?)e\\+?(-?\\d+)\\b")
#let without-e(found) = {
  let (mantissa, power) = (found.captures.first(), int(found.captures.last()))
  let decimals = mantissa.split(".").at(1, default: "").len()
  if float(mantissa) == 0 { return "0" }
  if -3 <= power and power <= 4 { return fixed(found.text, digits: decimals - power) }
  if mantissa != "1" { mantissa + "×" }
  [10#super(typographic: false, size: 0.75em, str(power))]
}

// Minus signs, quotes, apostrophes and primes, in this order.
#let replacements = (
  (regex("(^|[\\s\\[(])-([^-])"), found => found.captures.join("−")),
  (regex("\"([^\"]+)\""), found => "“" + found.captures.first() + "”"),
  (regex("\\B'\\b([^']+)'\\B"), found => "“" + found.captures.first() + "”"),
  (regex("'s\\b|s'"), found => found.text.replace("'", "’")),
  (regex("\\b[a-z]'+\\B"), found => found.text.replace("'", "′")),
  (">=", "≥"),
)

#let prose(string) = {
  let string = replacements.fold(string, (string, (old, new)) => string.replace(old, new))
  let position = 0
  for found in string.matches(scientific) {
    [#string.slice(position, found.start)#without-e(found)]
    position = found.end
  }
  [#string.slice(position)]
}

// A cell, a caption or a note, in which `code` may stand between backticks.
#let typeset(string) = for (i, part) in string.split("`").enumerate() {
  if calc.odd(i) { raw(part) } else { prose(part) }
}
