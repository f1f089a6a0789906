// The frame of the printed book: title page, contents, parts, headings, running heads and index.

#import "blocks.typ": accent, chapter-number, margin, paper-height, paper-width, pictures, run

#let title = "Phantom functions and phantom nodes"
#let authors = "The phantomlib developers"
#let paper = [Method of improvement of convergence Fourier series and interpolation polynomials in orthogonal functions]

#let folio(place) = numbering(place.page-numbering(), ..counter(page).at(place))
#let turn-to(target, body) = context link(target)[#text(hyphenate: false, body)~(page~#folio(locate(target)))]

// Headings. The supplement says which kind one is, for the contents.

#let new-page(head) = {
  pagebreak(weak: true)
  run.step()
  [#metadata(head)<opening>]
}

#let opening(above, body) = block(inset: (top: 14mm), below: 11mm, {
  set par(justify: false)
  if above != none { block(below: 5mm, text(size: 13pt, fill: accent, above)) }
  show heading: set text(size: 23pt, hyphenate: false)
  body
})

#let parts = counter("part")
#let part(name) = {
  new-page(none)
  parts.step()
  v(50mm)
  context {
    let number = parts.display("I")
    opening([Part #number], heading(supplement: [part], numbering: (..) => [#number.], name))
    let later = query(selector(heading.where(level: 1)).after(here()))
    outline(title: none, target: heading.where(level: 2).after(here()).before(later.at(1).location()))
  }
  pagebreak()
}

#let chapter(number, target, name, marks) = {
  new-page([#number. #name])
  chapter-number.update(str(number) + ".")
  pictures.update(0)
  opening([Chapter #number], [#heading(level: 2, supplement: [chapter], numbering: (..) => [#number.], name)#target#marks])
}

// The solutions are short, so they follow each other on the page.
#let unnumbered(kind, target, name, marks) = if kind == "solutions" {
  chapter-number.update("S" + str(int(str(target).slice(0, 2))) + ".")
  pictures.update(0)
  show heading: set text(size: 16pt)
  block(sticky: true, above: 30pt, below: 12pt)[#metadata(name)<solutions>#heading(level: 2, supplement: [solutions], name)#target]
} else {
  new-page(name)
  let style = if kind == "companion" { (level: 2, supplement: [chapter]) } else { (supplement: [matter]) }
  opening(none, [#heading(..style, name)#target])
}

#let section(kind, depth, target, name, marks) = block(sticky: true, above: 20pt, below: 10pt, {
  let major = kind != "solutions" and depth == 1
  show heading: set text(size: if major { 13pt } else { 11pt })
  let listed = major and kind == "chapter" and name not in ([Summary], [Your turn])
  let level = depth + (chapter: 2, companion: 2, solutions: 2, article: 0).at(kind, default: 1)
  [#heading(level: level, supplement: [section], outlined: listed, bookmarked: true, name)#target#marks]
})

#let head-line(body) = {
  set text(size: 9pt, style: "italic")
  block(width: 100%, inset: (bottom: 5pt), stroke: (bottom: 0.4pt + luma(150)), body)
}

#let running-head = context {
  let now = here().page()
  let so-far(kind) = query(kind).filter(found => found.location().page() <= now)
  let last = so-far(selector(<opening>).or(<solutions>)).at(-1, default: none)
  if last == none or (last.label == <opening> and last.location().page() == now) { return }
  head-line[#title #h(1fr) #last.value]
}

#let contents-line(entry) = {
  let (element, kind) = (entry.element, entry.element.supplement)
  let number = if element.numbering != none { numbering(element.numbering, 1) }
  let line(fill) = link(element.location(), {
    set text(fill: black)
    if kind != [matter] { box(width: 28pt, number) }
    [#element.body #box(width: 1fr, fill)#box(width: 22pt, align(right, entry.page()))]
  })
  let dots = repeat(gap: 4pt, justify: false)[.]
  set par(justify: false)
  if kind in ([part], [matter]) {
    block(above: 17pt, below: 8pt, sticky: kind == [part], text(size: 12pt, strong(line(none))))
  } else if kind == [chapter] {
    block(above: 10pt, below: 5pt, sticky: true, strong(line(none)))
  } else { block(spacing: 4.5pt, text(size: 10pt, line(dots))) }
}

// The companion, the glossary, the references and the index

#let look-up(body) = {
  set text(size: 9pt)
  set par(justify: false, leading: 0.55em, spacing: 0.95em)
  set list(spacing: 0.8em)
  body
}

#let reference-list(body) = {
  set text(size: 9.5pt)
  set par(hanging-indent: 1.5em, justify: false, leading: 0.55em, spacing: 0.95em)
  body
}
#let entry(target) = [#metadata(none)#target]
#let indexed(term) = [#metadata(term)<indexed>]

#let index(..terms) = {
  unnumbered("index", <the-index>, [Index], none)
  set par(justify: false, hanging-indent: 1em, spacing: 0.6em)
  set text(size: 10pt)
  context {
    let marks = query(<indexed>)
    let lines = terms.pos().enumerate().map(((i, term)) => {
      let places = marks.filter(mark => mark.value == term).map(mark => mark.location())
      let pages = places.dedup(key: place => place.page()).map(place => link(place, folio(place)))
      if i > 0 and lower(term.first()) != lower(terms.at(i - 1).first()) { v(7pt) }
      par[#term.replace("'", "’"), #pages.join[, ]]
    })
    let half = calc.ceil(lines.len() / 2)
    grid(columns: (1fr, 1fr), gutter: 8mm, lines.slice(0, half).join(), lines.slice(half).join())
  }
}

#let title-page(subtitle) = page(header: none, footer: none, {
  set par(justify: false)
  v(48mm)
  text(size: 32pt, weight: "bold", title.replace(" and ", " and\n"))
  v(2mm)
  line(length: 100%, stroke: 1.2pt + accent)
  v(2mm)
  text(size: 15pt)[#subtitle.replace(" with ", "\nwith ")]
  v(1fr)
  [The method is Denysiuk's, from the paper #emph(paper).]
  parbreak()
  [This book is part of phantomlib, and is set from its notebooks.]
})

// What the book and the article share.
#let house-style(body) = {
  set document(
    author: authors,
    keywords: ("Fourier series", "trigonometric interpolation", "phantom functions", "phantom nodes"),
    date: none, // so that the same sources give the same file
  )
  set page(width: paper-width, height: paper-height, margin: margin)
  let fallback = ("New Computer Modern Math", "DejaVu Serif", "DejaVu Sans")
  set text(font: ("New Computer Modern", "Libertinus Serif", ..fallback), size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.64em, spacing: 1.1em)
  set list(indent: 4pt)
  set enum(spacing: 0.8em)
  show math.equation: set text(font: fallback)
  show raw: set text(font: ("DejaVu Sans Mono", "DejaVu Sans"))
  show "√": set text(font: "Libertinus Serif") // the text font's hangs below the line
  show "κ": set text(font: "New Computer Modern Math") // the text font's looks like an x
  show "ₙ:": [ₙ#h(0.12em):] // or they touch
  show link: set text(fill: accent)
  show heading: it => block(spacing: 0pt, it.body)
  show heading: set par(justify: false)
  body
}

#let book(solutions: true, body) = {
  let subtitle = "Volodymyr Denysiuk’s method, recomputed, with exercises" + if solutions { " and worked solutions" }
  set document(title: title, description: subtitle)
  show: house-style
  set page(numbering: "i", header: running-head)
  show outline.entry: contents-line

  title-page(subtitle)
  new-page([Contents])
  opening(none, heading(outlined: false, bookmarked: true)[Contents])
  outline(title: none)
  body
}

#let main-matter(body) = {
  set page(numbering: "1")
  counter(page).update(1)
  body
}
