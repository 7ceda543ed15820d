// Sets the data that layout.py gives. Strings are only ever shown, never evaluated.
#let report = json(bytes(sys.inputs.data))
#let (ink, muted, accent, rule, wash) = ("ink", "muted", "accent", "rule", "wash").map(
  name => rgb(report.at(name)),
)
#let dark(tone) = rgb(report.tones.at(tone).at(0))
#let light(tone) = rgb(report.tones.at(tone).at(1))

#set document(title: report.title, date: none)
#set text(font: "DejaVu Sans", size: 8.8pt, fill: ink, lang: "en", region: "gb", ligatures: false)
#set par(leading: 0.72em, spacing: 1.15em)
#set list(indent: 2pt, spacing: 0.95em, marker: text(accent)[•])

#let breakable(word) = word.clusters().join(h(0.001pt))
#show regex("\S{40,}"): it => breakable(it.text)

#let runs(parts) = for run in parts {
  let shown = if run.style == "strong" { strong(run.text) } else if run.style == "emphasis" {
    emph(run.text)
  } else if run.style == "muted" { text(muted, weight: "regular", run.text) } else { run.text }
  // A link to a row leads to its table.
  if run.link == "" or not report.links { shown } else { link(label(run.link.split("r").first()), shown) }
}

#let cell(data) = {
  let body = if "break_from" in data {
    show regex("\\S{" + str(data.break_from) + ",}"): it => breakable(it.text)
    runs(data.runs)
  } else { runs(data.runs) }
  if data.tone == "" { body } else {
    table.cell(fill: light(data.tone), text(dark(data.tone), weight: "bold", body))
  }
}

#let caption(kind, data) = text(8pt)[
  #text(accent, weight: "bold")[#kind #data.number]#h(0.8em)#data.caption
]

#let facts(rows, width: 30%) = table(
  columns: (width, 1fr),
  stroke: (_, _) => (bottom: 0.4pt + rule),
  inset: (x: 1.5mm, y: 1.7mm),
  ..for (name, value) in rows { (text(muted, name), value) },
)

#let numbered-table(data) = block(above: 1.7em, below: 1.7em, breakable: not data.whole, {
  let mark(number) = if not data.whole [#metadata(number)<open-table>]
  block(sticky: true, below: 0.8em, mark(data.number) + caption("Table", data))
  set text(7.5pt)
  set par(leading: 0.55em)
  set table.cell(breakable: not data.whole_rows)
  // As a footer, the note never lands on a page without its table.
  let note = table.cell(
    colspan: data.header.len(),
    inset: (rest: 0mm, top: 2.4mm),
    stroke: (bottom: none),
    text(7pt, muted, runs(data.note)),
  )
  table(
    columns: data.shares.map(share => share * 1fr),
    align: (x, y) => (if data.numeric.at(x) { right } else { left }) + if y == 0 { bottom } else { top },
    stroke: (_, _) => (bottom: 0.4pt + rule),
    inset: (x, _) => (rest: 1.5mm, right: if data.numeric.at(x) { 4mm } else { 1.5mm }),
    fill: (_, y) => if y == 0 { accent },
    table.header(..data.header.map(name => text(white, weight: "bold", name))),
    ..data.rows.flatten().map(cell),
    ..if data.note != () { (table.footer(repeat: false, note),) },
  )
  mark(none)
})

#let continued = context {
  let marks = query(selector(<open-table>).before(here()))
  if marks != () and marks.last().value != none {
    text(8pt)[#text(accent, weight: "bold")[Table #marks.last().value]#h(0.8em)continued]
  }
}

#let picture(data) = block(above: 1.7em, below: 1.7em, breakable: false, width: 100%, {
  align(center, image(bytes(data.svg), format: "svg", width: data.width * 1mm, alt: data.caption))
  block(above: 0.8em, caption("Figure", data))
})

#show heading: it => {
  let size = (15pt, 11pt, 9.3pt).at(it.level - 1)
  let above = (28pt, 20pt, 15pt).at(it.level - 1)
  set text(size, accent, weight: "bold")
  block(above: above, below: size * 0.95, sticky: true, if it.level == 3 { it.body } else {
    grid(columns: (auto, 1fr), gutter: 0.7em, text(muted, counter(heading).display()), it.body)
  })
}

#let shown(data) = if data.kind == "heading" {
  let listed = data.number != ""
  heading(level: data.level, numbering: if listed { "1.1" }, outlined: listed, data.text)
} else if data.kind == "paragraph" {
  block(sticky: data.introduces, runs(data.runs))
} else if data.kind == "bullets" {
  list(..data.entries.map(runs))
} else if data.kind == "note" {
  block(
    width: 100%,
    inset: (x: 4mm, y: 3.5mm),
    fill: light(data.tone),
    stroke: (left: 3pt + dark(data.tone)),
    breakable: not data.whole,
    text(10pt, dark(data.tone), weight: "bold", data.title) + parbreak() + runs(data.runs),
  )
} else if data.kind == "facts" {
  set text(8pt)
  block(breakable: not data.whole, facts(data.rows.map(((name, value)) => (name, cell(value)))))
} else if data.kind == "table" {
  numbered-table(data)
} else {
  picture(data)
}

#let footer = context text(7pt, muted, grid(
  columns: (1fr, auto),
  gutter: 8mm,
  report.footer, [Page #counter(page).display() of #counter(page).final().first()],
))

#set page("a4", margin: (x: 20mm, top: 20mm, bottom: 22mm))
#page({
  v(38mm)
  text(12pt, muted, report.subtitle)
  block(above: 7mm, below: 9mm, {
    set par(leading: 0.5em)
    text(if report.title.len() > 120 { 15pt } else { 23pt }, accent, weight: "bold", report.title)
  })
  line(length: 100%, stroke: 2pt + accent)
  v(1fr)
  facts(report.facts)
  v(12mm)
})
#set page(header: continued, header-ascent: 7pt, footer: footer)

#if report.blocks.any(data => data.kind == "heading") {
  show outline.entry.where(level: 1): set block(above: 1.15em)
  show outline.entry.where(level: 1): set text(weight: "bold")
  set outline.entry(fill: text(rule, weight: "regular", repeat(gap: 0.2em)[.]))
  block(below: 14pt, text(15pt, accent, weight: "bold")[Contents])
  outline(title: none)
  pagebreak()
}

#for data in report.blocks {
  // Claims the room for a long table's first rows, so that it does not begin with a single one.
  if data.kind == "table" and not data.whole {
    block(above: 1.7em, below: 0pt, height: 40mm, breakable: false)
    v(-40mm - 1.7em)
  }
  let body = [#shown(data)#label(data.anchor)]
  if data.at("sheet", default: false) {
    page(flipped: true, margin: (x: 10mm, top: 10mm, bottom: 16mm), body)
  } else { body }
}
