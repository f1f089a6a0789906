"""All 72 entries again, in 30-digit arithmetic and by other algorithms than the library's."""

from functools import cache, reduce

import mpmath as mp
import pytest

from phantomlib.paper.claims import CELLS
from phantomlib.paper.record import recorded_values
from phantomlib.paper.tables import recompute, values_of

# The j-th derivative of each function, in closed form.
DERIVATIVE = {
    "t+1": lambda x, j: (x + 1, 1, 0)[j],
    "sin(0.75t)": lambda x, j: mp.mpf(0.75) ** j * mp.sin(0.75 * x + j * mp.pi / 2),
    "0.02exp(t)": lambda x, j: mp.exp(x) / 50,
}


@pytest.fixture(autouse=True)
def thirty_digits():
    with mp.workdps(30):
        yield


def per_step(name, nodes, s, j=0):
    """Derivative j of the function with respect to s, the position counted in steps."""
    h = 2 * mp.pi / (nodes - 1)
    return DERIVATIVE[name](s * h, j) * h**j


def interpolant(data):
    """Value or slope of the trigonometric interpolant, from the discrete Fourier transform."""
    size = len(data)
    harmonics = range(size // 2, -1, -1)
    c = [
        mp.fsum(v * mp.expjpi(mp.mpf(-2 * n * i) / size) for i, v in enumerate(data))
        * (2 if n else 1)
        / size
        for n in harmonics
    ]
    rows = (c, [2j * mp.pi * n / size * value for n, value in zip(harmonics, c, strict=True)])

    def at(s, j=0):
        """By Horner's rule. No call of mp.polyval suits both mpmath 1.3 and 1.4."""
        z = mp.expjpi(2 * s / size)
        return reduce(lambda total, term: total * z + term, rows[j]).real

    return at


def extrema(name, nodes, values):
    """(place, error) at every zero of the error's derivative."""
    T = interpolant([per_step(name, nodes, i) for i in range(nodes)] + list(values))

    def slope(s):
        return per_step(name, nodes, s, 1) - T(s, 1)

    grid = mp.linspace(0, nodes - 1, 12 * (nodes - 1) + 2)
    slopes = [slope(s) for s in grid]
    brackets = [grid[i : i + 2] for i in range(len(grid) - 1) if slopes[i] * slopes[i + 1] < 0]
    places = [mp.findroot(slope, bracket, solver="anderson") for bracket in brackets]
    return [(s, per_step(name, nodes, s) - T(s)) for s in places]


@cache
def largest(name, nodes, values=()):
    return max(abs(error) for _, error in extrema(name, nodes, values))


def hermite_values(name, nodes, count, order):
    powers = range(2 * order + 2)
    ends = [(0, nodes - 1), (count + 1, 0)]
    rows = [
        [mp.ff(i, j) * mp.mpf(at) ** max(i - j, 0) for i in powers]
        for at, _ in ends
        for j in range(order + 1)
    ]
    data = [per_step(name, nodes, s, j) for _, s in ends for j in range(order + 1)]
    c = mp.lu_solve(rows, data)
    return tuple(mp.fsum(c[i] * s**i for i in powers) for s in range(1, count + 1))


def minimax_error(name, nodes, start):
    """Remez's algorithm. Its start does not matter, since it ends by closing the two bounds."""
    values, count = [mp.mpf(float(v)) for v in start], len(start)
    cardinals = [
        interpolant([int(i == nodes + k) for i in range(nodes + count)]) for k in range(count)
    ]
    for _ in range(6):
        found = extrema(name, nodes, values)
        upper = max(abs(error) for _, error in found)
        reference = []
        for s, error in found:
            sign = mp.sign(error) * (-1) ** int(s)  # the node polynomial changes sign at each node
            if abs(error) > 0.999 * upper and (not reference or reference[-1][2] != sign):
                reference.append((s, error, sign))
        reference = reference[: count + 1]
        assert len(reference) == count + 1
        if upper / min(abs(error) for _, error, _ in reference) - 1 < 1e-15:
            return upper
        rows = [[ell(s) for ell in cardinals] + [mp.sign(error)] for s, error, _ in reference]
        change = mp.lu_solve(rows, [error for _, error, _ in reference])
        values = [v + change[k] for k, v in enumerate(values)]
    raise AssertionError("the bounds did not close")


@pytest.mark.parametrize("cell", CELLS, ids=lambda cell: cell.id)
def test_the_library_and_the_published_value_agree_with_mpmath(cell):
    name, nodes = cell.function, cell.nodes
    if cell.column == "selected":
        error = minimax_error(name, nodes, values_of(cell))
    else:
        error = largest(
            name, nodes, hermite_values(name, nodes, cell.phantoms, int(cell.column[1]))
        )
    truth = float(largest(name, nodes) / error)
    assert recompute(cell) == pytest.approx(truth, rel=1e-9)
    assert recorded_values()[cell.id] == f"{truth:.8g}"
