"""The paper in its own order, and what we had to assume to recompute it.

Verdicts, printed values and corrections are not here: companion.py takes them from the register.
"""

from dataclasses import dataclass

from phantomlib._released.modules import moved_from
from phantomlib.paper.claims import CELLS
from phantomlib.paper.errata import MISPRINTS, Misprint
from phantomlib.paper.layout import caption

__getattr__ = moved_from(__name__)


@dataclass(frozen=True)
class Item:
    """What the paper says at one point, in our words. {} stands for what its first claim prints."""

    says: str
    claims: str = ""  # their ids, with spaces between
    explained: bool = False  # give the claim's explanation, even though it is reproduced
    remark: str = ""  # in place of a verdict, for an item with no claim
    section: tuple[int, str] | None = None  # a chapter, and a heading in it


def _misprint(printed: str) -> Misprint:
    return next(misprint for misprint in MISPRINTS if misprint.printed == printed)


def _table(number: int) -> Item:
    cells = [cell for cell in CELLS if cell.table == number]
    return Item(f"{caption(cells[0])}.", " ".join(cell.id for cell in cells))


OUTLINE: dict[str, list[Item | Misprint]] = {
    "Introduction": [
        Item(
            "With three continuous derivatives, a Chebyshev series of the second kind {}.",
            "chebyshev-u-inside",
            explained=True,
        ),
        Item("If the ends of f differ, Fourier convergence is {}.", "uniform-only-inside"),
    ],
    "Section 1: phantom functions": [
        Item(
            "In other orthogonal systems too, the phantoms of F(x) give uniform convergence.",
            "any-system-series",
            explained=True,
        ),
        _misprint("at [−π, π]"),
        Item("The first four terms of aₙ and of bₙ.", "a-leading-terms b-leading-terms"),
        Item("The last term of aₙ, and of bₙ for odd k.", "a-last-odd a-last-even b-last-odd"),
        Item("The last term of bₙ for even k is {}.", "b-last-even"),
        Item("The remainders have order k + 1.", "remainder-order"),
        Item("Convergence is uniform {}.", "jump-prevents-uniformity"),
        Item("One phantom, in F(t), can replace the two of F(x).", "one-sided-form"),
        Item("The series of x − π is {}.", "ramp-series"),
        Item("Its coefficients fall like 1/n.", "ramp-decay"),
        Item("The change of variable {}, and λ(t).", "change-of-variable straight-phantom"),
        Item("The series S(t, α), with the term sin nt.", "phantom-series"),
        Item("The multiplier {}.", "sigma"),
        Item("The coefficients now fall like 1/n².", "straight-phantom-decay"),
        Item("So convergence is {}.", "phantom-series-uniform"),
        Item("The conditions on λ, such as {}.", "hermite-conditions"),
        Item(
            "With equation (1), the coefficients have order k + 1.", "hermite-decay", explained=True
        ),
        _misprint("formulas (1)"),
        _misprint("aₙ, aₙ"),
        Item(
            "The method generalises Maliyev's.",
            remark="We found no account of his method.",
            section=(8, "A note on Maliyev's method"),
        ),
    ],
    "Section 2: phantom nodes": [
        _misprint("hₖ = 2π(i − 1)/N"),
        Item("f is sampled {}.", "table-step"),
        Item("The samples of t + 1 are {}.", "example-samples"),
        _misprint("N + 1 points"),
        _misprint("T₈"),
        Item("Without phantoms, the error ε(t) is {}.", "plain-error"),
        _misprint("hₖ = 2π(i − 1)/(N + 2k)"),
        Item("The interval of interpolation has the length {}.", "interval-length"),
        _misprint("[2π − Nhₖ, 2π] and [0, 2π − Nhₖ]"),
        Item(
            "Two or four phantoms are convenient.",
            remark="This is advice, and it suits small N. If the ends differ, no fixed number of "
            "phantoms drives the largest error to zero.",
            section=(13, "A fixed number of phantoms cannot converge uniformly"),
        ),
    ],
    "Figs. 1 to 4": [
        Item("The two phantom values are {}.", "two-phantom-values"),
        Item(
            "Fig. 1 and Fig. 3 show the interpolants, and Fig. 2 and Fig. 4 their errors.",
            remark="Our copy lacks the pictures, so we redrew them from their captions.",
            section=(5, "The four figures"),
        ),
        Item("The steps and the intervals in the captions.", "caption-intervals"),
        Item("Fig. 2: the error falls {} times.", "fig2-ratio"),
        Item("The four phantom values are {}.", "four-phantom-values"),
        Item("Fig. 4: the error falls {} times.", "fig4-ratio"),
    ],
    "Tables 1 to 6": [
        _table(1),
        _misprint("8,7"),
        _table(2),
        Item("The selected values for 9 nodes are {}.", "selected-vector-9"),
        Item("Those for 13 nodes are {}.", "selected-vector-13"),
        *map(_table, range(3, 7)),
        Item(
            "A search finer than 0.001 would raise the ratios.",
            "finer-search-helps",
            explained=True,
        ),
    ],
    "The hypothesis": [
        Item("Selected values give {}.", "hypothesis", explained=True),
        Item(
            "The number of points in the alternance is not tied to the degree.", "alternance-length"
        ),
        Item("The arrangement of the points is fixed.", "fixed-arrangement", explained=True),
    ],
    "Conclusions, which the abstract repeats": [
        Item("In many cases, phantom nodes reduce the error greatly.", "often-much-better"),
        Item("They do so in other orthogonal systems too.", "any-system-nodes", explained=True),
        Item(
            "The method needs further study.",
            remark="We take up this invitation in chapters 9, 12 and 13.",
            section=(7, "What we add"),
        ),
        Item("The references [1] to [3].", remark="The list is empty in our copy."),
    ],
}

PREAMBLES = {
    "Tables 1 to 6": "We sample both ends, as corrected above, and use exact derivatives. C0, C1 "
    "and C2 are the first three columns. Where an entry differs, we offer our value for "
    "comparison, and not as a correction.",
}

ASSUMPTIONS = [
    "The N samples are equally spaced on [0, 2π] and include both ends. The paper's text has the "
    "step 2π/N, which fits its tables far worse (chapter 6).",
    "The N samples and the p phantom values are one period of a trigonometric polynomial.",
    "The first three columns of the tables use the Hermite polynomial that spans the p + 1 steps "
    "of the gap and matches 0, 1 or 2 exact derivatives, with the chain rule.",
    "The selected values are those that minimise the maximum error.",
    "A ratio compares maximum errors, both taken from the first real node to the last.",
    "Our copy of the paper has no figures, references, year or venue. Figs. 1-4 are redrawn from "
    "their captions with the printed phantom values, and could not be compared with the originals.",
]
