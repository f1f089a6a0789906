"""A partial sum as a SymPy expression in the reader's own variable."""

from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from phantomlib._released.modules import moved_from
from phantomlib.approximation.systems import Jacobi, System
from phantomlib.arguments import EPS, Array, Interval
from phantomlib.errors import InputError

MAX_DEGREE = 1000  # beyond it, SymPy takes seconds to print or compile the sum
_NOISE = 20 * EPS  # a term below this share of the largest is rounding error
_FAR = 10  # an interval this many lengths from zero is measured from its own start
__getattr__ = moved_from(__name__)


def as_expression(
    system: System,
    coefficients: Array,
    interval: Interval,
    span: Interval,
    x: Any,
    most: int = MAX_DEGREE,
) -> sp.Expr:
    """The sum, where x runs over ``interval`` while the system's t runs over ``span``."""
    n = np.arange(coefficients.shape[-1])
    if not isinstance(x, sp.Expr):
        raise InputError(f"x must be a SymPy symbol or expression, not a {type(x).__name__}")
    if n[-1] > most:
        raise InputError(f"as_expr takes a degree of at most {most:,}, not {n[-1]:,}")
    (a, b), (start, end) = interval, span
    stretch = (end - start) / (b - a)
    origin = a if abs(a) > _FAR * abs(b - a) else 0.0
    phase, slope, shifted = start + stretch * (origin - a), _tidy(stretch), x - _exact(origin)

    def times(factor: sp.Expr) -> sp.Expr:  # multiplied out, a far origin would cost digits
        apart = origin and factor not in (0, 1)
        return sp.Mul(factor, shifted, evaluate=False) if apart else factor * shifted

    if isinstance(system, Jacobi):
        from phantomlib.approximation import unexpanded  # only now, since it reaches into SymPy

        family, exponents = unexpanded.family_of(system)
        t = times(slope) + _tidy(phase)
        terms = [family(k, *exponents, t) for k in n]
        heights = np.abs([family.values(n, *exponents, side) for side in (-1.0, 1.0)]).max(axis=0)
        weights, sizes = coefficients, np.abs(coefficients) * heights.clip(1)
    else:
        turned = (coefficients[0] - 1j * coefficients[1]) * np.exp(1j * n * phase)
        terms = [wave(times(k * slope), evaluate=k == 0) for wave in (sp.cos, sp.sin) for k in n]
        weights = np.r_[turned[0].real / 2, turned[1:].real, -turned.imag]
        sizes = np.abs(weights)
    kept = np.flatnonzero(sizes > _NOISE * sizes.max())
    # Python cannot compile a much longer sum, as lambdify would have it do, without brackets.
    groups = np.array_split(kept, 1 + kept.size // (2 * MAX_DEGREE + 2))
    sums = [sp.Add(*(float(weights[k]) * terms[k] for k in group)) for group in groups]
    total = sp.Add(*sums, evaluate=False)
    return unexpanded.integrable(total) if isinstance(system, Jacobi) else total


def _tidy(value: float) -> sp.Expr:
    """A simple fraction, or such a multiple of π or 1/π, if the value is one up to rounding."""
    for unit in (sp.S.One, sp.pi, 1 / sp.pi):
        guess = sp.Rational(Fraction(value / float(unit)).limit_denominator(1000)) * unit
        if abs(float(guess) - value) <= 4 * EPS * abs(value):
            return guess
    return sp.Float(value, 17)


def _exact(value: float) -> sp.Expr:
    return sp.Integer(value) if value.is_integer() else sp.Float(value, 17)
