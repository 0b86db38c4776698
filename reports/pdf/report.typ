// Sets the blocks of blocks.py. All text arrives as JSON strings, so none of it is markup.
#let report = json(bytes(sys.inputs.report))
#let accent = rgb("#0b5c8a")
#let muted = rgb("#566573")
#let hairline = 0.4pt + rgb("#c5ced6")

#set document(title: report.title)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: "en", number-width: "tabular")
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 22mm, bottom: 22mm),
  header: text(size: 9pt, tracking: 0.04em, weight: "bold", align(right, report.mark)),
  footer: context text(size: 8.5pt, fill: muted)[
    #let last = counter(page).final().first()
    #report.footer #h(1fr) #if here().page() == last [End of report ·] Page #here().page() of #last
  ],
)
#show heading: it => block(above: 1.3em, below: 0.7em, sticky: true, text(size: 12pt, fill: accent, it.body))
// A long code has nowhere else to break, and would run off the page.
#show regex("\S{28,}"): it => it.text.clusters().join(sym.zws)
#show regex("\d (h|K|°C)\b"): it => it.text.replace(" ", sym.space.nobreak)

#let setters = (
  heading: it => heading(it.text),
  text: it => par(it.text),
  facts: it => block(breakable: it.pairs.len() > 8, grid(
    columns: (52mm, 1fr),
    row-gutter: 0.55em,
    ..it.pairs.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
  )),
  table: it => block(breakable: it.rows.len() > 8, table(
    columns: range(it.columns.len()).map(x => if it.figures == 0 { auto } else if x < it.figures { 1fr } else { 2.4fr }),
    align: (x, _) => if x < it.figures { right } else { left },
    stroke: (_, y) => (bottom: if y == 0 { 0.8pt } else { hairline }),
    inset: (x: 7pt, y: 4pt),
    table.header(..it.columns.map(strong)),
    ..it.rows.flatten(),
  )),
  graph: it => image(bytes(it.svg), format: "svg", width: 100%, alt: it.description),
  result: it => block(
    width: 100%,
    inset: 10pt,
    stroke: if it.valid { 1pt + accent } else { (thickness: 1pt, dash: "dashed") },
  )[
    #if it.valid [
      #text(size: 17pt, weight: "bold", fill: accent, it.value) #h(1fr) #strong(it.word)
    ] else [
      #text(size: 17pt, weight: "bold", it.word) #h(1fr) #it.value
    ]

    #it.text
  ],
)

#text(fill: muted, report.subtitle)
#block(above: 0.7em, below: 1.1em, text(size: 19pt, weight: "bold", report.title))

#for each in report.blocks { setters.at(each.kind)(each) }
