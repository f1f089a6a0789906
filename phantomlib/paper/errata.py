"""What we would ask the author to change, for chapter 7 and the report."""

from typing import NamedTuple

from phantomlib.paper.claims import Cell
from phantomlib.paper.layout import FORMULAS
from phantomlib.paper.layout import section_on as section_on
from phantomlib.plots.text import markdown


class Misprint(NamedTuple):
    place: str
    printed: str
    should_read: str
    why: str


# These need no computation, so they are not in the register of claims.
MISPRINTS = [
    Misprint("Section 1, on f⁽ᵏ⁾", "at [−π, π]", "on [0, 2π]", "That is where f is given."),
    Misprint("After equation (1)", "aₙ, aₙ", "aₙ, bₙ", "Both coefficients are meant."),
    Misprint(
        "After equation (1)",
        "formulas (1)",
        "the expansions of aₙ, bₙ",
        "Equation (1) only defines the extended function.",
    ),
    Misprint(
        "Section 2, example", "hₖ = 2π(i − 1)/N", "h = 2π/N", "The factor i − 1 gives node i."
    ),
    Misprint(
        "Section 2, example",
        "N + 1 points",
        "N points",
        "The paper also counts 2π, where T repeats T(0).",
    ),
    Misprint("Section 2, example", "T₈", "T₉", "It was named by N, which is 9."),
    Misprint(
        "Section 2, the step",
        "hₖ = 2π(i − 1)/(N + 2k)",
        "hₖ = 2π/(N + 2k)",
        "As in the example.",
    ),
    Misprint(
        "Section 2, the method",
        "[2π − Nhₖ, 2π] and [0, 2π − Nhₖ]",
        "[(N − 1)hₖ, 2π] and [0, (N − 1)hₖ]",
        "The gap starts at the last real node.",
    ),
    Misprint("Table 1, N = 9, C1", "8,7", "8.7", "A decimal comma."),
]


def is_unexplained(cell: Cell) -> bool:
    return cell.diagnosis is not None and cell.diagnosis.grade == "unexplained"


def in_brief(cell: Cell) -> str:
    """Why a cell differs, in one line, with the grade and without the chances."""
    if cell.diagnosis is None:
        return cell.explanation
    if is_unexplained(cell):
        return "Unexplained."
    return f"{cell.diagnosis.grade.capitalize()}: {cell.diagnosis.reason}."


def show_correction(claim_id: str) -> None:
    """Show a formula as printed and as corrected, with a box round the part that changes."""
    printed, corrected = (FORMULAS[key][claim_id] for key in ("printed", "corrected"))
    markdown(
        f"> Printed: $\\displaystyle {printed}$\n>\n> Should read: $\\displaystyle {corrected}$"
    )
