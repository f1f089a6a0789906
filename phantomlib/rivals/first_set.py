"""The set that judged the default `interpolate`, by the `protocol`.

It then helped to tune `sharpen`, and the term of `error_estimate` for peaks, steps and kinks.
"""

from collections.abc import Iterable

import numpy as np
from scipy import special

from phantomlib._released.modules import moved_from
from phantomlib.arguments import Array
from phantomlib.rivals.errors import FLOOR
from phantomlib.rivals.protocol import CaseSet, Kind

SEED = 20261219
__getattr__ = moved_from(__name__)


def _packet(u: Array, n: int) -> Array:
    z = 1.5 * u / np.sqrt(2 * n + 1)
    return special.eval_hermite(n, z) * np.exp(-(z**2) / 2)


def _bump(z: Array) -> Array:
    return np.exp(-1 / np.maximum(1 - z**2, np.finfo(float).tiny))


def _weierstrass(u: Array, smoothness: float) -> Array:
    rates = 2.0 ** np.arange(12)
    return np.cos(np.outer(u, rates)) @ rates**-smoothness


GROUPS: dict[str, dict[str, Kind]] = {
    "waves": {
        "modulated frequency": lambda u, s, a: np.sin(u + (1 + a) * np.sin(u / 4)),
        "modulated amplitude": lambda u, s, a: np.cos(1.5 * u) * np.sqrt(2 + a + np.sin(u / 3)),
        "Hermite function": lambda u, s, a: _packet(u, 8 + int(8 * a)),
    },
    "steps and humps": {
        "Gompertz curve": lambda u, s, a: np.exp(-np.exp(-(1 + a) * u / 2)),
        "skew normal density": lambda u, s, a: np.exp(-(u**2) / 18) * special.ndtr((0.5 + a) * u),
        "arcsinh": lambda u, s, a: np.arcsinh(u / (1 + a)),
    },
    "near poles": {
        "cotangent": lambda u, s, a: 1 / np.tan(np.pi * s / (1.05 + a)),
        "zeta function": lambda u, s, a: special.zeta(1 + (2 + 4 * a) * s),
        "Poisson kernel": lambda u, s, a: 1 / (np.cosh((1 + a) / 4) - np.cos((1 + a) / 4 * u)),
    },
    "branch point near an end": {
        "elliptic integral": lambda u, s, a: special.ellipkm1((0.5 + 0.5 * a) * s),
        "Lambert's W": lambda u, s, a: (
            special.lambertw(((2 + 4 * a) * s - 1) / np.e, tol=1e-14).real
        ),
        "arccos": lambda u, s, a: np.arccos(1 - (1 + 0.9 * a) * s),
    },
    "limited smoothness": {
        "rectified wave": lambda u, s, a: np.cos(u / 2) + np.sin(u / 2).clip(0) ** (2 + 3 * a),
        "compact bump": lambda u, s, a: _bump(u / (6 + 6 * a)),
        "Weierstrass sum": lambda u, s, a: _weierstrass(u / 4, 3 + 2 * a),
    },
}
FIRST_SET = CaseSet(GROUPS, SEED)


def fresh_errors(families: Iterable[str]) -> dict[str, Array]:
    """The errors of "phantoms" and of these families on this set, a row to each kind."""
    return {"phantoms": FIRST_SET.our_errors()[0]} | FIRST_SET.rival_errors(families)


def estimates_over_errors() -> Array:
    """`error_estimate` over our true error, for the cases in which that is above the floor."""
    errors, estimates = FIRST_SET.our_errors()
    return (estimates / errors)[errors > FLOOR]
