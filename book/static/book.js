// What the theme leaves undone: search hits, links to checks and terms, and wide formulas and drawers on a phone.

// A hit carries the words that were sought. Sphinx would pass them in the browser's storage, which
// this theme never reads.
function carryWords(results) {
  const words = new URLSearchParams(location.search).get("q");
  // Who seeks a number is likely to hold the paper, so the companion comes first.
  if (wordsOf(words ?? "").every((word) => word.isNumber)) {
    Scorer.score = ([page, , , , score]) => score + (page === "companion" ? 100 : 0);
  }
  new MutationObserver(() => {
    for (const link of results.querySelectorAll("a:not([href*='?find='])")) {
      link.search = new URLSearchParams({ find: words });
    }
  }).observe(results, { childList: true, subtree: true });
}

// A link of the glossary carries its term, and so lands as a hit does.
function carryTerms(glossary) {
  for (const term of glossary.querySelectorAll(":scope > p > strong:first-child")) {
    for (const link of term.parentElement.querySelectorAll("a[href^='notebooks/']")) {
      link.search = new URLSearchParams({ find: term.textContent });
    }
  }
}

// Search matches stems, so "aliased" must also mark "aliasing". `wordsOf` is in extensions/search.py.
function stemsOf(text, stemmer) {
  return wordsOf(text).map((word) => ({ ...word, stem: stemmer.stemWord(word.term.toLowerCase()) }));
}

function highlight(text, word) {
  const formula = text.parentElement.closest("mjx-container");
  if (formula) {
    formula.classList.add("highlighted");
    return formula;
  }
  const range = new Range(), span = document.createElement("span");
  span.className = "highlighted";
  range.setStart(text, word.start);
  range.setEnd(text, word.end);
  range.surroundContents(span);
  return span;
}

// A term is best seen where it is defined, and a number in a table. Code comes last.
function merit(marked, word) {
  if (marked.closest("pre")) return 0;
  return marked.closest(word.isNumber ? "td" : "em, strong") ? 2 : 1;
}

// Marks the words, and returns the best mark in the first passage that holds the most of them.
function mark(part, words) {
  const stemmer = new Stemmer();
  const typed = stemsOf(words.toLowerCase().replace(/['’]s\b/g, ""), stemmer);
  const sought = new Set(typed.filter((word) => !stopwords.has(word.term)).map((word) => word.stem));
  const texts = [];
  const walker = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) texts.push(walker.currentNode);

  const passages = new Map();
  for (const text of texts) {
    const within = (selector) => text.parentElement.closest(selector);
    const passage = within("p, pre, dt, td, li, h1, h2, h3, div.math");
    if (!passage || within("script, style, summary")) continue;
    if (within(".math") && !within("mn")) continue; // of a formula, only its numbers
    for (const word of stemsOf(text.data, stemmer).reverse()) {
      if (!sought.has(word.stem)) continue;
      const marked = highlight(text, word);
      if (!passages.has(passage)) passages.set(passage, []);
      passages.get(passage).push({ marked, stem: word.stem, merit: merit(marked, word) });
    }
  }
  const ranked = [...passages.values()].flatMap((marks) => {
    const held = new Set(marks.map((each) => each.stem)).size;
    return marks.map((each) => ({ ...each, held }));
  });
  return ranked.sort((a, b) => b.held - a.held || b.merit - a.merit)[0]?.marked;
}

function land(words) {
  const target = document.querySelector(":target");
  const part = target?.closest("section") ?? document.querySelector(".bd-article");
  const marked = words ? mark(part, words) : null;
  const cell = target?.closest("div.cell"); // a link to a check leads to its code too
  if (!marked) cell?.querySelector("details")?.setAttribute("open", "");
  if (!target) marked?.closest("details")?.setAttribute("open", "");
  if (performance.getEntriesByType("navigation")[0]?.type !== "navigate") return; // keep the reader's place
  cell?.scrollIntoView({ behavior: "instant" });
  target?.scrollIntoView({ behavior: "instant", block: cell ? "nearest" : "start" });
  if (target && marked?.closest("h1, h2, h3")) return;
  marked?.scrollIntoView({ behavior: "instant", block: "center" });
}

// A phone shows no scroll bar until one scrolls.
function signalOverflow(box) {
  const update = () => box.classList.toggle("goes-on", box.scrollWidth - box.scrollLeft > box.clientWidth + 4);
  box.addEventListener("scroll", update);
  new ResizeObserver(update).observe(box);
}

// On the document, so that this runs before the search does.
document.addEventListener("DOMContentLoaded", () => {
  const results = document.querySelector(".bd-search-container #search-results");
  if (results) carryWords(results);
  const glossary = document.querySelector("section#glossary");
  if (glossary) carryTerms(glossary);
  // A drawer would stay open over the section that was chosen in it.
  document.addEventListener("click", (event) => event.target.closest("a[href]")?.closest("dialog")?.close());
});

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise; // formulas change the size of everything
  document.querySelectorAll("div.math mjx-container, blockquote, .pst-scrollable-table-container").forEach(signalOverflow);
  land(new URLSearchParams(location.search).get("find"));
});
