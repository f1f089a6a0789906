"""What goes into the printed book and the article, and in which order: each page as Markdown."""

import base64
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import references
import signposts
from companion import TO_A_CHECK

from phantomlib.plots import sliders
from phantomlib.reproduction.sources import without_solutions
from printing.pandoc import Fault, string

TOCTREE = re.compile(r"^```\{toctree\}\n(.*?)^```", re.M | re.S)
SCREEN_ONLY = re.compile(r"<!-- on screen -->.*?<!-- end -->", re.S)
PRINT_ONLY = re.compile(r"<!-- in print:\s(.*?)-->", re.S)
DISPLAYED = re.compile(r"^ *\$\$$.*?\$\$", re.M | re.S)
BETWEEN = "\n\n<!-- -->\n\n"  # or two lists, or two checks, would run together
CHAPTER = re.compile(r"\[([Cc]hapter\s\d+)\]\([^)]*\)")
BOARD = re.compile(r"<!-- board: (\w+) -->")
UNDER_A_TABLE = re.compile(r"\n\n(\|.*\|)\n\n(\[.*)", re.S)
ANCHOR = "`#entry(<{}>);`{{=typst}}"


@dataclass
class Page:
    path: Path
    kind: str  # preface, chapter, companion, solutions, glossary, references or article
    markdown: str
    part: str = ""  # the title of the part that this page opens

    @property
    def number(self) -> int | None:
        return int(self.path.name[:2]) if self.kind == "chapter" else None


def _typst(code: str) -> str:
    return f"```{{=typst}}\n{code}\n```"


def _prose(text: str) -> str:
    text = references.with_links(PRINT_ONLY.sub(r"\1", SCREEN_ONLY.sub("", text)))
    # A line of a formula that starts with a sign would start a list.
    return DISPLAYED.sub(lambda formula: formula[0].replace("\n", " "), text)


def _picture(path: Path, png: bytes, alt: str, still: bool) -> str:
    path.write_bytes(png)
    return _typst(f"picture({string(path.name)}, {string(alt)}, still: {str(still).lower()})")


def _output(output: Any, picture: Path) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        alt = output.metadata.get("image/png", {}).get("alt", "")
        png = base64.b64decode(data["image/png"])
        return _picture(picture, png, alt, still=sliders.KEY in output.metadata)
    if text := data.get("text/markdown") or data.get("text/latex"):
        # Under a table, links could slip onto the next page, and seem to belong to another table.
        text = UNDER_A_TABLE.sub(r" \2\n\n\1", text)
        # After the title of a box or a table, an anchor stays on its page.
        anchors = "".join(ANCHOR.format(anchor) for anchor in signposts.anchors(output))
        return _prose(text.replace(".** ", f".** {anchors}", 1))
    if output.get("name") == "stdout" or set(data) == {"text/plain"}:
        return _typst(f"#printout({string(output.get('text', data.get('text/plain')).rstrip())})")
    raise Fault(f"an output of the kind {', '.join(data) or output.output_type} cannot be printed")


def _cells(path: Path, pictures: Path, solutions: bool, alone: bool = False) -> Iterator[str]:
    for place, cell in enumerate(nbformat.read(path, as_version=4).cells):
        tags = cell.metadata.get("tags", [])
        if "remove-cell" in tags or (alone and "book-only" in tags):
            continue
        if cell.cell_type == "markdown":
            yield _prose(
                (signposts.with_solutions if solutions else without_solutions)(cell.source)
            )
        elif cell.cell_type == "code" and cell.source.strip():
            if cell.execution_count is None:
                raise Fault("a cell is stored without its results: run `make refresh`")
            if "hide-input" not in tags:
                yield _typst(f"#code({string(cell.source.rstrip())})")
            for count, output in enumerate(cell.outputs):
                yield _output(output, pictures / f"{path.stem}-{place}-{count}.png")


def _look_up(root: Path, kind: str) -> Page:
    path = root / "book" / f"{kind}.md"
    return Page(path, kind, _prose(TO_A_CHECK.sub(r"](#\1)", path.read_text(encoding="utf-8"))))


def gather(root: Path, pictures: Path, solutions: bool) -> list[Page]:
    """The pages in the contents of the HTML book, between the preface and the glossary."""
    preface = root / "book" / "index.md"
    text = preface.read_text(encoding="utf-8")
    text = BOARD.sub(
        lambda board: _picture(pictures / f"{board[1]}.png", *sliders.still(board[1]), still=True),
        text,
    )
    pages = [Page(preface, "preface", _prose(TOCTREE.sub("", text)))]
    for tree in TOCTREE.findall(text):
        part = "".join(re.findall(r"^:caption: (.*)", tree, re.M))
        for pattern in re.findall(r"^notebooks/.*", tree, re.M):
            for path in sorted(root.glob(f"{pattern}.ipynb")):
                kind = "solutions" if path.parent.name == "solutions" else "chapter"
                if kind == "solutions" and not solutions:
                    continue
                try:
                    markdown = BETWEEN.join(_cells(path, pictures, solutions))
                except Fault as fault:
                    raise Fault(f"{path.name}: {fault}") from None
                pages.append(Page(path, kind, markdown, part))
                part = ""
        if re.search(r"^companion$", tree, re.M):
            pages.append(_look_up(root, "companion"))
    pages.append(_look_up(root, "glossary"))
    return [*pages, _references(references.LIST.read_text(encoding="utf-8"), "references")]


def article(root: Path, pictures: Path) -> list[Page]:
    """Chapter 7 for a reader who lacks the book, with only the references that it cites."""
    path = root / "notebooks" / "07_findings.ipynb"
    _title, *cells = _cells(path, pictures, solutions=False, alone=True)
    text = CHAPTER.sub(r"\1 of the accompanying book", BETWEEN.join(cells))
    listed = references.cited_in(text).replace("# References", "## References")
    return [Page(path, "article", text), _references(listed, "article")]


def _references(entries: str, kind: str) -> Page:
    anchored = references.with_anchors(entries, ANCHOR)
    smaller = anchored.replace("`#entry", _typst("#show: reference-list") + "\n\n`#entry", 1)
    return Page(references.LIST, kind, smaller)
