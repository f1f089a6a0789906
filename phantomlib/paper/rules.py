"""The fixed rules that turn a recomputed value into a verdict."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import sympy as sp

from phantomlib.paper.claims import Claim

TOLERANCE = 0.05  # about what a ratio of two-digit graph readings allows
ORDER_TOLERANCE = 0.1


@dataclass(frozen=True)
class Finding:
    """The outcome of testing a statement, as printed and, if that fails, as corrected.

    An analogy is tested outright, and then in the form that the chapter makes precise.
    """

    evidence: str
    holds: bool
    holds_when_corrected: bool = False


@dataclass(frozen=True)
class Rule:
    description: str
    agrees: Callable[[str, Any], bool]


def plain_name(symbol: sp.Symbol) -> str:
    """What the register calls a symbol: its name without punctuation, such as A0 for A^{(0)}."""
    return re.sub(r"\W", "", symbol.name)


def parse_formula(text: str, like: sp.Expr) -> sp.Expr:
    """Read a formula of the register in the symbols of ``like``."""
    return sp.sympify(text, locals={plain_name(symbol): symbol for symbol in like.free_symbols})


def _same_formula(text: str, derived: sp.Expr) -> bool:
    return bool(sp.simplify(parse_formula(text, derived) - derived) == 0)


def _each(close: Callable[[Decimal, float], bool]) -> Callable[[str, Any], bool]:
    def agrees(text: str, recomputed: Any) -> bool:
        printed, values = [Decimal(word) for word in text.split(", ")], np.ravel(recomputed)
        return len(printed) == len(values) and all(map(close, printed, values))

    return agrees


same_digits = _each(lambda p, x: abs(x - float(p)) <= 0.5 * 10.0 ** int(p.as_tuple().exponent))
within_tolerance = _each(lambda p, x: abs(x / float(p) - 1) <= TOLERANCE)

RULES = {
    "ratio": Rule("Recomputed and printed agree within 5%.", within_tolerance),
    "selected ratio": Rule(
        "As for a ratio, but improved if the optimum is over 5% higher.", within_tolerance
    ),
    "digits": Rule("The recomputed numbers round to the printed ones.", same_digits),
    "order": Rule(
        f"The measured order of decay is within {ORDER_TOLERANCE} of the printed one.",
        _each(lambda p, x: abs(x - float(p)) <= ORDER_TOLERANCE),
    ),
    "formula": Rule("The derived formula minus the printed one simplifies to zero.", _same_formula),
    "statement": Rule(
        "The test shown in the chapter passes.", lambda _, finding: bool(finding.holds)
    ),
    "analogy": Rule(
        "The analogy holds outright, or in the form that the chapter makes precise.",
        lambda _, finding: bool(finding.holds or finding.holds_when_corrected),
    ),
}


def judge(claim: Claim, recomputed: Any) -> str:
    """The verdict on a claim: "reproduced", "improved", "corrected" or "differs"."""
    agrees = RULES[claim.rule].agrees
    if agrees(claim.printed, recomputed):
        return "reproduced"
    if claim.rule == "selected ratio" and recomputed > claim.numbers[0]:
        return "improved"
    if not claim.corrected:
        return "differs"
    if isinstance(recomputed, Finding):
        return "corrected" if recomputed.holds_when_corrected else "differs"
    return "corrected" if agrees(claim.corrected, recomputed) else "differs"
