"""The links of the glossary, for the tests that follow them in each edition."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

BOOK = Path(__file__).parents[1] / "book"
# Where the chapters do not use the headword just as it stands.
SPELLINGS = {
    "C0, C1, C2": "C0, C1 and C2",
    "Error ratio, or gain": "error ratio",
    "Held-out test": "held-out",
    "Selected values": "values are selected",
}


@dataclass
class Link:
    term: str
    chapter: int
    notebook: Path
    fragment: str

    def is_in(self, text):
        """Whether the text holds the term, whatever its emphasis, quotes and line breaks."""
        return _letters(SPELLINGS.get(self.term, self.term)) in _letters(text)


def _letters(text):
    return re.sub(r"[\W_]", "", text).lower()


def glossary_links():
    text = (BOOK / "glossary.md").read_text(encoding="utf-8")
    return [
        Link(term, int(chapter), (BOOK / name).resolve(), unquote(fragment))
        for term, entry in re.findall(r"(?ms)^\*\*(.+?)\.\*\*(.+?)\n\n", text)
        for chapter, name, fragment in re.findall(r"(\d+)\]\(([^)#]+)#?([^)\s]*)", entry)
    ]
