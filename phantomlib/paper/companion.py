"""The companion to the paper: each item of coverage.py, with its verdict and its evidence.

The report sets these lines from a fresh run, and tools/companion.py from the stored notebooks.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from phantomlib.paper import layout
from phantomlib.paper.claims import AS_WE_READ_IT, CELLS, Cell
from phantomlib.paper.coverage import OUTLINE, Item
from phantomlib.paper.errata import Misprint
from phantomlib.paper.layout import FORMULAS, ratio_text, section_on
from phantomlib.paper.places import ALL_ENTRIES, Place, Places
from phantomlib.paper.results import NOT_CHECKED, VERDICTS, Result, tally

MARKS = {AS_WE_READ_IT: "†", "corrected": "✎", "differs": layout.MARKS["differs"]}
# A caption and an entry that treat the same samples, with as many phantoms and derivatives.
_SAME_CASE = {"fig2-ratio": "table1-N9-C1", "fig4-ratio": "table2-N9-C1"}


class Words(NamedTuple):
    text: str
    latex: str = ""  # the same as a formula, if it is one


@dataclass(frozen=True)
class Line:
    says: list[Words]
    verdict: str
    mark: str = ""  # unless it holds as printed
    finding: list[Words] = field(default_factory=list)
    evidence: list[Place] = field(default_factory=list)
    causes: list[Place] = field(default_factory=list)  # of a table's entries that differ
    code: Place | None = None  # that computes a table


def lines(results: Sequence[Result], places: Places) -> dict[str, list[Line]]:
    """The lines under each heading. A run that failed may lack some places, and so some links."""
    by_id = {result.claim.id: result for result in results}
    return {
        heading: [
            _misprint(item) if isinstance(item, Misprint) else _line(item, by_id, places)
            for item in items
        ]
        for heading, items in OUTLINE.items()
    }


def sections() -> set[tuple[int, str]]:
    """The headings that we name, each with its chapter. Those of the claims are found for us."""
    named = [item.section for items in OUTLINE.values() for item in items if isinstance(item, Item)]
    return {section for section in [*named, *map(section_on, CELLS)] if section}


def _misprint(misprint: Misprint) -> Line:
    says = f"{misprint.place}: “{misprint.printed}”."
    finding = [Words(f"Should read “{misprint.should_read}”.")]
    return Line([Words(says)], "Misprint", MARKS["corrected"], finding)


def _line(item: Item, by_id: Mapping[str, Result], places: Places) -> Line:
    names = item.claims.split()
    # Checks that share a cell share a link.
    cells = {places[name].cell: places[name] for name in reversed(names) if name in places}
    links = [*reversed(cells.values())]
    if item.section and item.section in places:
        links.append(places[item.section])
    if not names:
        return Line([Words(item.says)], "Not checked", "", [Words(item.remark)], links)
    results = [by_id[name] for name in names if name in by_id]
    if not results:
        return Line([Words(item.says.replace("{}", "…"))], "Not checked")
    if isinstance(results[0].claim, Cell):
        return _table(item, results, links, places)

    worst = max(results, key=lambda result: VERDICTS.index(result.verdict))
    first = results[0].claim
    before, slot, after = item.says.partition("{}")
    printed = [Words(first.printed, FORMULAS["printed"].get(first.id, ""))] if slot else []
    says = [Words(before), *printed, Words(after)]
    verdict, finding = worst.in_words, _finding(item, worst, by_id)
    return Line(says, verdict.capitalize(), MARKS.get(verdict, ""), finding, links)


def _finding(item: Item, result: Result, by_id: Mapping[str, Result]) -> list[Words]:
    claim, finding = result.claim, []
    if result.verdict == "corrected":
        mended = Words(claim.corrected, FORMULAS["corrected"].get(claim.id, ""))
        finding = [Words("Should read: "), mended, Words(". ")]
    elif result.verdict == "differs":
        finding = [Words(f"We find: {result.recomputed}. ")]
    elif result.in_words == AS_WE_READ_IT:
        finding = [Words(f"{claim.reading} ")]
    elif result.verdict == "reproduced" and claim.id in _SAME_CASE:
        return [Words(_beside_its_entry(result, by_id.get(_SAME_CASE[claim.id])))]
    if result.verdict != NOT_CHECKED and not result.drifted and (finding or item.explained):
        finding.append(Words(claim.explanation))
    return finding


def _beside_its_entry(caption: Result, entry: Result | None) -> str:
    words = f"With the printed phantom values we obtain {_ours(caption)}."
    if entry and isinstance(cell := entry.claim, Cell) and entry.verdict != NOT_CHECKED:
        words += (
            f" For the same case, Table {cell.table} prints {cell.printed} {_position(cell)}."
            f" That fits the corrected values, which give {_ours(entry)}."
        )
    return words


def _ours(result: Result) -> str:
    return ratio_text(float(result.recomputed))


def _position(cell: Cell) -> str:
    return f"(N = {cell.nodes}, {cell.column})"


def _table(item: Item, results: list[Result], links: list[Place], places: Places) -> Line:
    cells = {result.claim: result for result in results if isinstance(result.claim, Cell)}
    finding = []
    for verdict, opening in (("differs", "We obtain"), ("improved", "The best values give")):
        pairs = [
            f"{_ours(result)} for {cell.printed} {_position(cell)}"
            for cell, result in cells.items()
            if result.verdict == verdict
        ]
        if pairs:
            finding.append(Words(f"{opening} {', '.join(pairs)}. "))
    differing = [cell for cell, result in cells.items() if result.verdict == "differs"]
    mark = MARKS["differs"] if differing else ""
    causes, code = causes_of(differing, places), places.get(ALL_ENTRIES)
    return Line([Words(item.says)], tally(results), mark, finding, links, causes, code)


def causes_of(cells: Iterable[Cell], places: Places) -> list[Place]:
    """The sections of chapter 11 that ask why these entries differ."""
    named = dict.fromkeys(map(section_on, cells))
    return [places[section] for section in named if section and section in places]
