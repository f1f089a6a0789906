// What the theme leaves undone: search hits, links to checks, and wide formulas and drawers on a phone.

// A hit carries the words that were sought. Sphinx would pass them in the browser's storage, which
// this theme never reads.
function carryWords(results) {
  const words = new URLSearchParams(location.search).get("q");
  new MutationObserver(() => {
    for (const link of results.querySelectorAll("a:not([href*='?find='])")) {
      link.search = new URLSearchParams({ find: words });
    }
  }).observe(results, { childList: true, subtree: true });
}

// Search matches stems, so "aliased" must also mark "aliasing".
function stemsOf(text, stemmer) {
  return [...text.matchAll(/[\p{L}\p{N}_]+/gu)].map((word) => ({
    stem: stemmer.stemWord(word[0].toLowerCase()),
    start: word.index,
    end: word.index + word[0].length,
  }));
}

// Marks the words, and returns the first passage that holds the most of them.
function mark(article, words) {
  const stemmer = new Stemmer();
  const telling = words.toLowerCase().split(/\s+/).filter((word) => !stopwords.has(word));
  const sought = new Set(stemsOf(telling.join(" "), stemmer).map((word) => word.stem));
  const texts = [];
  const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) texts.push(walker.currentNode);

  const passages = new Map();
  for (const text of texts) {
    const passage = text.parentElement.closest("p, pre, dt, td, li, h1, h2, h3");
    if (!passage || text.parentElement.closest(".math, script, style, summary")) continue;
    for (const word of stemsOf(text.data, stemmer).reverse()) {
      if (!sought.has(word.stem)) continue;
      const range = new Range();
      range.setStart(text, word.start);
      range.setEnd(text, word.end);
      range.surroundContents(Object.assign(document.createElement("span"), { className: "highlighted" }));
      passages.set(passage, (passages.get(passage) ?? new Set()).add(word.stem));
    }
  }
  // Prose comes before code that holds as many.
  const score = (passage) => 2 * passages.get(passage).size - passage.matches("pre");
  return [...passages.keys()].sort((a, b) => score(b) - score(a))[0];
}

function land(words) {
  const passage = words ? mark(document.querySelector(".bd-article"), words) : null;
  const target = document.querySelector(":target");
  const cell = target?.closest("div.cell"); // a link to a check leads to its code too
  cell?.querySelector("details")?.setAttribute("open", "");
  if (!target) passage?.closest("details")?.setAttribute("open", "");
  if (performance.getEntriesByType("navigation")[0]?.type !== "navigate") return; // keep the reader's place
  cell?.scrollIntoView({ behavior: "instant" });
  if (target) target.scrollIntoView({ behavior: "instant", block: cell ? "nearest" : "start" });
  else passage?.querySelector(".highlighted").scrollIntoView({ behavior: "instant", block: "center" });
}

// A phone shows no scroll bar until one scrolls.
function signalOverflow(box) {
  const update = () => box.classList.toggle("goes-on", box.scrollWidth - box.scrollLeft > box.clientWidth + 4);
  box.addEventListener("scroll", update);
  new ResizeObserver(update).observe(box);
}

addEventListener("DOMContentLoaded", () => {
  const results = document.querySelector(".bd-search-container #search-results");
  if (results) carryWords(results);
  // A drawer would stay open over the section that was chosen in it.
  document.addEventListener("click", (event) => event.target.closest("a[href]")?.closest("dialog")?.close());
});

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise; // formulas change the size of everything
  document.querySelectorAll("div.math mjx-container, blockquote, .pst-scrollable-table-container").forEach(signalOverflow);
  land(new URLSearchParams(location.search).get("find"));
});
