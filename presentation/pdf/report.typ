// Sets the blocks of blocks.py. All text arrives as JSON strings, so none of it is markup.
#let report = json(bytes(sys.inputs.report))
#let accent = rgb("#0b5c8a")
#let muted = rgb("#566573")
#let hairline = 0.4pt + rgb("#c5ced6")

#set document(title: report.title, date: datetime.today())
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: "en", number-width: "tabular")
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 22mm, bottom: 22mm),
  header: text(size: 9pt, tracking: 0.04em, weight: "bold", align(right, report.mark)),
  footer: context text(size: 8.5pt, fill: muted)[
    #let last = counter(page).final().first()
    #grid(columns: (1fr, auto), column-gutter: 6mm, report.footer, [Page #here().page() of #last])
  ],
)
#show heading: it => block(above: 1.3em, below: 0.7em, sticky: true, text(size: 12pt, fill: accent, it.body))
// A long code has nowhere else to break, and would run off the page.
#show regex("\S{28,}"): it => it.text.clusters().join(sym.zws)
#show regex("\d (h|K|°C)\b"): it => it.text.replace(" ", sym.space.nobreak)

#let listing(columns, rows, aligned) = block(breakable: rows.len() > 8, table(
  // Figures share the width evenly. Where there are words too, the last of those takes the rest.
  columns: aligned.enumerate().map(((x, is-right)) => {
    let last-words = aligned.rev().position(each => not each)
    if last-words == none or x == aligned.len() - 1 - last-words and aligned.any(each => each) { 1fr } else { auto }
  }),
  align: (x, _) => if aligned.at(x) { right } else { left },
  stroke: (_, y) => (bottom: if y == 0 { 0.8pt } else { hairline }),
  inset: (x: 7pt, y: 4pt),
  table.header(..columns.map(strong)),
  ..rows.flatten(),
))

#let setters = (
  text: it => if it.minor { par(text(size: 9.5pt, fill: muted, it.text)) } else { par(it.text) },
  facts: it => block(breakable: it.pairs.map(pair => pair.at(1).len() + 70 * pair.at(1).split("\n").len()).sum(default: 0) > 900, grid(
    columns: (56mm, 1fr),
    row-gutter: 0.7em,
    ..it.pairs.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
  )),
  table: it => listing(it.columns, it.rows, it.right),
  findings: it => if it.rows == () { it.none_text } else { listing(("Kind", "Clause", "Finding"), it.rows, (false,) * 3) },
  graphs: it => block(breakable: false, grid(
    columns: (1fr,) * it.charts.len(),
    column-gutter: 3mm,
    row-gutter: 1mm,
    ..if it.charts.len() > 1 { it.charts.map(each => text(size: 9.5pt, weight: "bold", each.title)) },
    ..it.charts.map(each => image(bytes(each.svg), format: "svg", width: 100%, alt: each.title)),
  )),
)

#let opening = {
  if report.letterhead != none {
    let it = report.letterhead
    block(below: 1.2em, width: 100%, inset: (bottom: 6pt), stroke: (bottom: 0.8pt + accent), grid(
      columns: (1fr, auto),
      column-gutter: 8mm,
      [#text(size: 13pt, weight: "bold", it.name) \ #text(size: 9.5pt, fill: muted, it.address)],
      if it.logo != () { box(width: 45mm, height: 18mm, align(right, image(bytes(it.logo), fit: "contain", height: 100%, alt: "Logo"))) },
    ))
  }
  if report.notice != none { block(width: 100%, inset: 8pt, stroke: 1pt, strong(report.notice)) }
  block(text(fill: muted, report.subtitle))
  block(above: 0.8em, below: 1.4em, text(size: 17pt, weight: "bold", report.title))
}

#let result = if report.headline != none {
  let it = report.headline
  block(width: 100%, inset: 9pt, stroke: if it.valid { 1pt + accent } else { (thickness: 1pt, dash: "dashed") })[
    #if it.valid [
      #text(size: 17pt, weight: "bold", fill: accent, it.statement) #h(1fr) #strong(it.word)
    ] else [
      #text(size: 17pt, weight: "bold", it.word) #h(1fr) #it.statement
    ]
    #block(above: 0.8em, it.explanation)
    #for each in it.deviations {
      block(above: 0.7em, width: 100%, inset: (top: 0.6em), stroke: (top: hairline), text(size: 9.5pt)[
        #strong[Deviation: #each.title.] #each.message \
        #text(fill: muted)[Reason:] #each.reason #h(1.5em) #text(fill: muted)[Without it:] #strong(each.without)
      ])
    }
  ]
}

#let labelled(pairs) = if pairs != () {
  block(above: 1.2em, below: 1.2em, text(size: 9.5pt, grid(
    columns: (33mm, 1fr),
    column-gutter: 3mm,
    row-gutter: 0.75em,
    ..pairs.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
  )))
}

#if report.certificate == none {
  opening
  result
} else {
  let it = report.certificate
  let above = { opening; labelled(it.facts); result; labelled(it.statements) }
  let below = block(breakable: false, {
    labelled(it.signatures)
    for note in it.notes { block(above: 0.7em, text(size: 8.5pt, fill: muted, note)) }
  })
  let graph(height) = if it.chart != none {
    block(above: 3mm, below: 3mm, width: 100%, align(center, image(bytes(it.chart.svg), format: "svg", height: height, alt: it.chart.title)))
  }
  // The graph takes the room that the text leaves. With too little, it gives way to the signatures.
  context {
    let room = 244mm - measure(block(width: 170mm, { above; below })).height
    above
    if room >= 52mm { graph(calc.min(room, 96mm)); below } else { below; graph(96mm) }
  }
  if report.sections != () {
    pagebreak()
    text(size: 15pt, weight: "bold")[Annex]
  }
}

#for section in report.sections {
  heading(section.title)
  for each in section.blocks { setters.at(each.kind)(each) }
}

#if report.sections != () { align(center, text(fill: muted)[— End#if report.headline != none [ of report] —]) }
