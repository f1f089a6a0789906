"""The reviewer's report: one HTML file that can be read alone, and links to its evidence."""

import base64
import html
import platform
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from phantomlib import __version__, plots
from phantomlib.paper import companion, layout
from phantomlib.paper.claims import AS_WE_READ_IT, Cell
from phantomlib.paper.coverage import ASSUMPTIONS, PREAMBLES
from phantomlib.paper.errata import MISPRINTS, in_brief
from phantomlib.paper.figures import CAPTIONS
from phantomlib.paper.places import ALL_ENTRIES, BY_HAND, evidence_page, places_in
from phantomlib.paper.results import NOT_CHECKED, Result, group_of, outcome, summary
from phantomlib.paper.rules import RULES, TOLERANCE
from phantomlib.plots.canvas import render
from phantomlib.reproduction.sources import commit
from phantomlib.reproduction.typesetting import typeset

_PACKAGES = ("numpy", "scipy", "sympy", "mpmath", "matplotlib", "nbclient", "ipykernel")
_TWO_ADDRESSES = re.compile(r'href="[^"]*" data-site="([^"]*)"')
_SITE_ONLY = re.compile(r"<!-- on the site: (.*?) -->", re.DOTALL)


def report_html(
    results: Sequence[Result],
    problems: Sequence[str],
    figures: Mapping[int, bytes],
    notebooks: Mapping[str, Any] | None = None,
) -> str:
    """``notebooks`` are the executed chapters, by the names of their files."""
    places = places_in(notebooks or {})
    groups: dict[str, list[Result]] = {}
    for result in sorted(
        results, key=lambda result: (result.claim.source == "ours", result.claim.chapter)
    ):
        groups.setdefault(group_of(result.claim), []).append(result)
    cells = {result.claim: result for result in results if isinstance(result.claim, Cell)}
    tables: dict[str, list[Cell]] = {}
    for cell in cells:
        tables.setdefault(layout.caption(cell), []).append(cell)
    differing = [cell for cell, result in cells.items() if result.verdict == "differs"]
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    template = (Path(__file__).parent / "report.html.jinja").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        problems=problems,
        outcome=outcome(results, problems),
        summary=summary(results),
        cells=cells,
        tables=tables,
        counts=Counter(result.verdict for result in cells.values()),
        differing=differing,
        better=sum(float(cells[cell].recomputed) > cell.ratio for cell in differing),
        in_brief=in_brief,
        agreement=_agreement(cells),
        tolerance=f"{TOLERANCE:.0%}",
        slips=[
            result
            for result in results
            if result.claim not in cells
            and result.claim.source == "paper"
            and result.verdict in ("corrected", "differs")
        ],
        misprints=MISPRINTS,
        groups=groups,
        rules=RULES,
        layout=layout,
        typeset=typeset,
        figures=[(n, CAPTIONS[n], png) for n, png in figures.items()],
        assumptions=ASSUMPTIONS,
        companion=companion.lines(results, places),
        preambles=PREAMBLES,
        as_read=AS_WE_READ_IT,
        marks=companion.MARKS,
        places=places,
        code=places.get(ALL_ENTRIES),
        by_hand=places.get(BY_HAND),
        causes_of=companion.causes_of,
        causes={cell: places.get(on) for cell in differing if (on := layout.section_on(cell))},
        notebooks={name: evidence_page(name) for name in notebooks or {}},
        environment={
            "phantomlib": __version__,
            "commit": commit(),
            "platform": f"{platform.system()} {platform.machine()}",
            "Python": platform.python_version(),
            **{name: version(name) for name in _PACKAGES},
        },
    )


def for_the_site(report: str) -> str:
    """The report in a folder of the published book, with links that lead into the book."""
    return _SITE_ONLY.sub(r"\1", _TWO_ADDRESSES.sub(r'href="../\1"', report))


def words_of(report: str) -> str:
    """The text that a reader sees."""
    return html.unescape(re.sub(r"(?s)<style>.*?</style>|<!--.*?-->|<[^>]*>", " ", report))


def _agreement(cells: Mapping[Cell, Result]) -> bytes:
    checked = [(cell, result) for cell, result in cells.items() if result.verdict != NOT_CHECKED]
    if not checked:
        return b""
    panel = plots.agreement(
        [cell.ratio for cell, _ in checked],
        [float(result.recomputed) for _, result in checked],
        [result.verdict for _, result in checked],
        TOLERANCE,
    )
    return render(panel, file_format="svg", height=3.2)
