"""Figures in prose, tied to the computation. The Markdown itself carries no marks.

A cell formats a phrase from what it has computed, and calls `quote`. The phrase travels as an
invisible output, which nbval compares. The page must then contain it, word for word.
"""

import html
import re
from typing import Any, Literal

from phantomlib.plots.text import markdown

Page = Literal["chapter", "README", "report"]

_KEY = "phantomlib_quotes"
_NUMBER = re.compile(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?%?")
_NOT_FIGURES = re.compile(
    r"^#.*|\[\d+\. |`.*?`|\]\(.*?\)|<.*?>"  # titles, code, addresses and tags
    r"|\\tag\{.*?\}|\(\d+\.\d+\)|(?:[Cc]hapter|[Ee]xercise|Theorem|Lemma|Conjecture)s? [\d.]+"
    r"|arXiv:\S+|DOI \S+|report \w+ \d+|\b\d+ \((?:19|20)\d\d\)|\b(?:19|20)\d\d\b",  # references
    re.MULTILINE,
)


def quote(*phrases: str, page: Page = "chapter") -> None:
    """Declare that these phrases, made from computed values, stand in the text of that page."""
    comment = html.escape("; ".join(phrases), quote=False)
    markdown(f"<!-- in the {page}: {comment} -->", {_KEY: {page: phrases}})


def quotes(notebook: Any, page: Page = "chapter") -> list[str]:
    return [phrase for cell in notebook.cells for phrase in quotes_of_cell(cell, page)]


def quotes_of_cell(cell: Any, page: Page = "chapter") -> list[str]:
    return [
        phrase
        for output in cell.get("outputs", [])
        for phrase in output.get("metadata", {}).get(_KEY, {}).get(page, [])
    ]


def text_of(notebook: Any, kind: str = "markdown") -> str:
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


def misquoted(text: str, phrases: list[str]) -> list[str]:
    """The phrases that the text lacks."""
    return [phrase for phrase in phrases if not _pattern(phrase).search(text)]


def untied(text: str, phrases: list[str], code: str = "") -> list[str]:
    """Figures outside every phrase that do not stand anywhere in the code, as its inputs do.

    Whole numbers up to 12 and the exercises are left out, and so are numbers spelled in words.
    """
    text = text.partition("\n## Exercises")[0]
    for phrase in sorted(phrases, key=len, reverse=True):
        text = _pattern(phrase).sub(" … ", text)
    known = {*_NUMBER.findall(code.replace("_", "")), *map(str, range(13))}
    text = " ".join(_NOT_FIGURES.sub(" ", text).split())
    return [
        text[max(found.start() - 25, 0) : found.end() + 15]
        for found in _NUMBER.finditer(text)
        if found[0].replace(",", "") not in known
    ]


def _pattern(phrase: str) -> re.Pattern[str]:
    """Lines may break anywhere, and a number must not be part of a longer one."""
    words = r"\s+".join(map(re.escape, phrase.split()))
    return re.compile(rf"(?<!\d)(?<!\d[.,]){words}(?![.,]?\d)")
