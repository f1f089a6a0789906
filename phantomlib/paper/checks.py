"""What a chapter calls to judge a claim, show the result and stop if the verdict has changed.

Each result also travels in the output's metadata, from which `phantomlib reproduce` collects it.
The collector, not the chapter, holds the value against our record, so that a reader's own copy of
a chapter survives an improvement to the library.
"""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy as sp

from phantomlib._released.assumptions import WITHDRAWN
from phantomlib.paper import layout
from phantomlib.paper.claims import CLAIMS, Cell, Claim
from phantomlib.paper.record import digits_shown
from phantomlib.paper.rules import Finding, judge
from phantomlib.plots.text import escape, markdown, pipe_table

METADATA_KEY = "phantomlib_claims"
FAILURE_KEY = "phantomlib_failure"

# In the kernels of `phantomlib reproduce` no reader has changed an input. There a failure goes into
# the output for the collector, and the chapter runs on to its other claims.
unattended = False

_Record = dict[str, Any]  # the fields of a `Result`, as JSON


class CheckFailed(AssertionError):
    """Stops a chapter with a sentence. Jupyter shows that in place of a traceback."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"The notebook stops here, because {what}. If you changed an input, or gave one of "
            "the chapter's names a value of your own, that is no fault of yours or of the paper. "
            "Undo the change, then restart the kernel and run all cells. Try your own inputs "
            'under "Your turn", at the end of chapters 1, 3 to 6, 9, 10 and 14.'
        )

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


def confirm(holds: Any, statement: str) -> None:
    """Stop the chapter unless all of ``holds`` is true. ``statement`` says what should be so."""
    if np.all(holds):
        return
    if statement in WITHDRAWN:
        print(f"This copy of the text says that {statement}. {WITHDRAWN[statement]}")
    else:
        _fail(f"our text assumes that {statement}, and this run does not bear that out")


def _fail(what: str) -> None:
    if not unattended:
        raise CheckFailed(what)
    markdown(f"**A check failed:** {escape(what)}.", {FAILURE_KEY: what})


def check(claim_id: str, recomputed: Any) -> None:
    """Compare what we computed with a claim on record, and show both in a box with the verdict.

    ``recomputed`` is a number, a vector, a SymPy formula or a `Finding`. The chapter stops if
    the verdict is not the one on record.
    """
    claim = CLAIMS[claim_id]
    record = _record(claim, recomputed)
    shown = {"printed": claim.printed, "recomputed": record["recomputed"]}
    shown = {key: escape(text) for key, text in (shown | {"corrected": claim.corrected}).items()}
    shown |= {key: f"$\\displaystyle {text}$" for key, text in record.get("latex", {}).items()}
    # Other inputs than the paper's say nothing about the paper, so they earn it no verdict.
    outcome = record["verdict"] if record["verdict"] == claim.verdict else "no verdict"
    title = f"{claim.place}: {claim.in_words(outcome)}"
    items = [f"Printed: {shown['printed']}", f"Recomputed: {shown['recomputed']}"]
    if outcome == "corrected":
        items.append(f"Should read: {shown['corrected']}")
    if claim.source == "ours":  # to agree with ourselves is no reproduction
        title = "Our result" if outcome == claim.verdict else f"Our result: {outcome}"
        items = [f"We claim: {shown['printed']}", f"Measured: {shown['recomputed']}"]
        if outcome == claim.verdict and claim.rule == "digits":  # measured, to the digits that hold
            items = [f"Measured: {shown['printed']}"]
    terms = {"Our reading": claim.reading, "Test": claim.test}
    items[1:1] = [f"{label}: {escape(text)}" for label, text in terms.items() if text]
    heading = f"**{title}.** {escape(claim.statement)}"
    if claim.rule != "formula":  # in a list, tall formulas would touch
        items = ["\n".join(f"- {item}" for item in items)]
    lines = "\n\n".join([heading, *items]).split("\n")
    _publish("\n".join(f"> {line}".rstrip() for line in lines), {claim: record})


def fault_in(title: str) -> str:
    """For the editions of the book: "corrected" or "differs" if a box has that verdict."""
    found = re.search(r": (corrected|differs)\.$", title)
    return found[1] if found else ""


def check_table(number: int, ratios: Mapping[Cell, float]) -> None:
    """Judge the twelve entries of one table, and show them in the paper's layout."""
    cells = {cell: ratio for cell, ratio in ratios.items() if cell.table == number}
    records: dict[Claim, _Record] = {cell: _record(cell, ratio) for cell, ratio in cells.items()}

    def entry(cell: Cell) -> str:
        verdict = records[cell]["verdict"]
        ours = f"{layout.MARKS[verdict]}&nbsp;{layout.ratio_text(cells[cell])}"
        both = f"{escape(cell.verbatim)}<br>{ours}"
        return f"<mark><b>{both}</b></mark>" if verdict == "differs" else both

    header = ["N", *(f"{name}<br>{words}" for name, words in layout.COLUMNS.items())]
    rows = [[str(nodes), *map(entry, row)] for nodes, row in layout.grid(cells).items()]
    key = ", ".join(f"{mark}&nbsp;{verdict}" for verdict, mark in layout.MARKS.items())
    title = f"**{escape(layout.caption(next(iter(cells))))}.** Printed above, ours below: {key}."
    table = pipe_table([header, [":--"] + 4 * ["--:"], *rows])
    _publish(f"{title}\n\n{table}\n\n{layout.links_under(cells)}", records)


def _record(claim: Claim, recomputed: Any) -> _Record:
    record: _Record = {
        "recomputed": _in_words(claim, recomputed),
        "verdict": judge(claim, recomputed),
    }
    if claim.rule == "formula":
        record["latex"] = layout.formulas(claim, recomputed)
    return record


def _in_words(claim: Claim, recomputed: Any) -> str:
    if isinstance(recomputed, Finding):
        return recomputed.evidence
    if isinstance(recomputed, sp.Basic):
        return str(recomputed)
    if isinstance(claim, Cell):
        return f"{recomputed:.8g}"
    style = ".2f" if claim.rule == "order" else f".{digits_shown(claim)}g"
    return ", ".join(format(value, style) for value in np.ravel(recomputed))


def _publish(source: str, records: Mapping[Claim, _Record]) -> None:
    markdown(source, {METADATA_KEY: {claim.id: record for claim, record in records.items()}})
    for claim, record in records.items():
        if record["verdict"] != claim.verdict:
            _fail(
                f"our text was written for another result. {claim.place}: {claim.statement} "
                f"The code now gives: {record['recomputed']}"
            )
