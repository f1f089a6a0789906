"""Formulas and tables as the paper sets them, for the chapters and the report."""

import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path

import sympy as sp

from phantomlib.paper.anchors import address
from phantomlib.paper.claims import Cell, Claim
from phantomlib.paper.rules import judge, parse_formula, plain_name
from phantomlib.plots.formulas import latex
from phantomlib.plots.text import markdown, number_text, pipe_table

_HERE = Path(__file__).parent
FORMULAS: dict[str, dict[str, str]] = tomllib.loads((_HERE / "formulas.toml").read_text("utf-8"))

MARKS = {"reproduced": "✓", "improved": "▲", "differs": "✘"}
COLUMNS = {  # under the paper's heading "Continuity of the function and ..."
    "C0": "function",
    "C1": "and first derivative",
    "C2": "and second derivative",
    "selected": "values",
}
_FUNCTIONS = {"t+1": "t + 1", "sin(0.75t)": "sin(.75t)", "0.02exp(t)": ".02 exp t"}
_TO_THE_CODE = address("06_tables.ipynb", "All 72 entries")
_CAUSES = "11_the_cells_that_differ.ipynb"

# The section of chapter 11 that tests each story of diagnoses.toml.
_SECTIONS = {
    "rounded step": "The sine: a habit of rounding",
    "lower peak": "The exponential: two peaks",
    **dict.fromkeys(("copy", "reading", "slip"), "Coarse readings, and slips"),
}


def formulas(claim: Claim, derived: sp.Expr) -> dict[str, str]:
    """LaTeX for a formula as printed, as derived and, if need be, as corrected."""
    texts = {"printed": claim.printed, "corrected": claim.corrected}
    if claim.id not in FORMULAS["printed"]:  # a result of our own
        stated = {key: parse_formula(text, derived) for key, text in texts.items() if text}
        return {key: latex(value) for key, value in (stated | {"recomputed": derived}).items()}
    shown = {key: FORMULAS[key][claim.id] for key, text in texts.items() if text}
    symbols = {plain_name(symbol): symbol for symbol in derived.free_symbols}
    names = {symbols[name]: text for name, text in FORMULAS["symbols"].items() if name in symbols}
    left, equals, right = shown["printed"].rpartition(" = ")
    if r"\sum" in right:
        derived = sp.Sum(derived, (symbols.get("n", sp.Symbol("n")), 1, sp.oo))
    return shown | {"recomputed": left + equals + latex(derived, names)}


def caption(cell: Cell) -> str:
    return f"Table {cell.table}. y = {_FUNCTIONS[cell.function]}, {cell.phantoms} phantom nodes"


def grid(cells: Iterable[Cell]) -> dict[int, list[Cell]]:
    """The rows of one table, by their number of nodes."""
    rows: dict[int, list[Cell]] = {}
    for cell in sorted(cells, key=lambda cell: (cell.nodes, list(COLUMNS).index(cell.column))):
        rows.setdefault(cell.nodes, []).append(cell)
    return rows


def section_on(cell: Cell) -> tuple[int, str] | None:
    """The chapter and the heading under which we ask why this entry differs."""
    return (11, _SECTIONS[cell.diagnosis.story]) if cell.diagnosis else None


def links_under(cells: Iterable[Cell]) -> str:
    """For a table in chapter 6: links to its computation, and to why some entries differ."""
    headings = dict.fromkeys(section[1] for cell in cells if (section := section_on(cell)))
    causes = "; ".join(f"[{heading}]({address(_CAUSES, heading)})" for heading in headings)
    code = f"[The code that computes this table]({_TO_THE_CODE})."
    return f"{code} On the causes: {causes}." if causes else code


def ratio_text(ratio: float) -> str:
    """Our value of an entry: three digits, or all of the whole part."""
    return number_text(ratio, "#.3g" if ratio < 100 else ".0f")


def show_beside(ratios: Mapping[Cell, float]) -> None:
    """Show all six tables as one, with our value beside each printed entry."""

    def pair(cell: Cell) -> tuple[str, str]:
        verdict, ours = judge(cell, ratios[cell]), ratio_text(ratios[cell])
        if verdict != "reproduced":
            ours = f"{MARKS[verdict]}&nbsp;{ours}"
        return cell.printed, f"<mark>{ours}</mark>" if verdict == "differs" else ours

    rows = []
    for table in sorted({cell.table for cell in ratios}):
        cells = [cell for cell in ratios if cell.table == table]
        labels = [str(table), _FUNCTIONS[cells[0].function], str(cells[0].phantoms)]
        for nodes, row in grid(cells).items():
            rows.append([*labels, str(nodes), *(text for cell in row for text in pair(cell))])
            labels = ["", "", ""]
    titles = [f"{name}<br>{whose}" for name in COLUMNS for whose in ("printed", "ours")]
    rules = 2 * [":--"] + (2 + len(titles)) * ["--:"]
    key = f"{MARKS['improved']}&nbsp;improved, {MARKS['differs']}&nbsp;differs"
    markdown(
        f"**The paper's Tables 1 to 6,** with our error ratio beside each printed one: {key}.\n\n"
        + pipe_table([["Table", "f", "p", "N", *titles], rules, *rows])
        + f"\n\nThe code that computes them is in [chapter 6]({_TO_THE_CODE}). "
        f"On the causes of the differences, see [chapter 11]({_CAUSES})."
    )
