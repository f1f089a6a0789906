"""Where the book shows each claim, read from the outputs of its notebooks."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from phantomlib.paper import anchors
from phantomlib.paper.checks import METADATA_KEY
from phantomlib.paper.claims import CLAIMS, Cell

# The book leaves some cells out of its chapters. This page of the site shows those that check.
OTHER_CHECKS = "notebooks/other_checks"
ALL_ENTRIES = "all-entries"  # the id of the cell that computes Tables 1-6
BY_HAND = (6, "One entry by hand")

_HEADING = re.compile(r"^#+ (.+)", re.MULTILINE)
_CODE = re.compile(r"```.*?```", re.DOTALL)


@dataclass(frozen=True)
class Place:
    """A section of a chapter, or a cell in that section."""

    notebook: str  # the name of the file
    heading: str
    cell: str  # its id
    anchor: str = ""  # of a check
    shown: bool = True  # on the chapter's page

    @property
    def chapter(self) -> int:
        return int(self.notebook[:2])

    @property
    def in_markdown(self) -> str:
        """The section, for a link in a notebook or in a page of the book."""
        return anchors.address(f"notebooks/{self.notebook}", self.heading)

    @property
    def in_jupyter(self) -> str:
        return f"notebooks/{self.notebook}#cell-id={self.cell}"

    @property
    def in_evidence(self) -> str:
        return f"{evidence_page(self.notebook)}#{self.cell}"

    @property
    def on_site(self) -> str:
        page = f"notebooks/{self.notebook.removesuffix('.ipynb')}" if self.shown else OTHER_CHECKS
        return f"{page}.html#{self.anchor or anchors.on_site(self.heading)}"


def evidence_page(notebook: str) -> str:
    """Where a reproduction keeps this chapter as a page for a browser."""
    return f"evidence/{notebook.removesuffix('.ipynb')}.html"


def anchor_of(claim_id: str) -> str:
    """The entries of a table share one."""
    claim = CLAIMS.get(claim_id)
    return f"check-table{claim.table}" if isinstance(claim, Cell) else f"check-{claim_id.lower()}"


def claims_in(output: Any) -> list[str]:
    return list(output.get("metadata", {}).get(METADATA_KEY, {}))


def _walk(name: str, notebook: Any) -> Iterator[tuple[str | tuple[int, str], Place]]:
    heading = ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            for heading in _HEADING.findall(_CODE.sub("", cell.source)):
                yield (int(name[:2]), heading), Place(name, heading, cell.get("id", ""))
        if cell.get("id") == ALL_ENTRIES:
            yield ALL_ENTRIES, Place(name, heading, ALL_ENTRIES)
        shown = "remove-cell" not in cell.metadata.get("tags", [])
        for output in cell.get("outputs", []):
            for claim in claims_in(output):
                yield claim, Place(name, heading, cell.get("id", ""), anchor_of(claim), shown)


# A check goes by the id of its claim, and a section by its chapter and its heading.
# The computation of the tables goes by ALL_ENTRIES.
Places = Mapping[str | tuple[int, str], Place]


def places_in(notebooks: Mapping[str, Any]) -> Places:
    """The checks and sections of these chapters, which are given by the names of their files."""
    return dict(found for name, notebook in notebooks.items() for found in _walk(name, notebook))
