"""Chapter 6 tells the truth, or stops with a sentence, when a reader changes an input."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest
from reader import code_cells, edited, run, your_turn
from scipy.interpolate import BPoly
from scipy.optimize import linprog
from scipy.signal import resample

from phantomlib.paper.checks import CheckFailed
from phantomlib.paper.claims import CELLS, CLAIMS
from phantomlib.paper.record import recorded_values

REFINE = 400  # points a step, at which the errors below are measured


def row(outcome, label):
    """The cells after this label, in the first table that has it."""
    for line in re.sub("[\u2007\u2008\u2060]", "", outcome.text).splitlines():
        cells = [cell.strip().replace("−", "-") for cell in line.strip("|").split("|")]
        if line.startswith("|") and cells[0] == str(label):
            return cells[1:]
    raise LookupError(f"no row {label} in {outcome.text}")


def numbers(outcome, label):
    return [float(cell) for cell in row(outcome, label)]


def by_fft(values, nodes):
    """The trigonometric interpolant, from the first real node to the last."""
    return resample(values, REFINE * len(values))[: REFINE * (nodes - 1) + 1]


def residual(f, interval, nodes, values):
    truth = f(np.linspace(*interval, REFINE * (nodes - 1) + 1))
    return truth - by_fft(np.append(truth[::REFINE], values), nodes)


def selected(f, interval, nodes, count, unit=None):
    """The best values, or with a unit the best whole multiples of it."""
    some = slice(None, None, 20 if unit else 1)  # for speed, at a cost of under 1%
    r = residual(f, interval, nodes, np.zeros(count))[some] / (unit or 1)
    ell = np.transpose([by_fft(one, nodes)[some] for one in np.eye(nodes + count)[nodes:]])
    sides = np.column_stack([np.vstack([ell, -ell]), -np.ones(2 * r.size)])
    cost, whole = np.eye(count + 1)[-1], [bool(unit)] * count + [False]
    best = linprog(cost, sides, np.append(r, -r), bounds=(None, None), integrality=whole)
    return best.x[:-1] * (unit or 1)


def true_row(derivatives, interval, nodes, count):
    """The Hermite entries that these derivatives allow, and then the selected one."""
    f, (a, b) = derivatives[0], interval
    beyond = b + (b - a) / (nodes - 1) * np.arange(count + 2)
    ends = np.array([[d(end) for d in derivatives] for end in (b, a)], dtype=float)
    columns = [
        BPoly.from_derivatives(beyond[[0, -1]], ends[:, : k + 1])(beyond[1:-1])
        for k in range(len(derivatives))
    ]
    plain, *padded = (
        np.abs(residual(f, interval, nodes, values)).max()
        for values in ([], *columns, selected(f, interval, nodes, count))
    )
    return plain / np.array(padded)


@pytest.fixture(scope="module")
def turn():
    chapter = your_turn("06_tables")

    def run_turn(inputs):
        outcome = chapter(inputs)
        assert outcome.error is None
        assert len(outcome.pictures) == 1 and "Warning" not in outcome.text
        return outcome

    return run_turn


BELL = [
    lambda x: 1 / (1 + x**2),
    lambda x: -2 * x / (1 + x**2) ** 2,
    lambda x: (6 * x**2 - 2) / (1 + x**2) ** 3,
]
SQUARE = [np.square, lambda x: 2 * x, lambda x: 2]
SINE = [np.sin, np.cos, lambda x: -np.sin(x)]


@pytest.mark.parametrize(
    ("inputs", "derivatives", "interval", "nodes", "count"),
    [
        ("", BELL, (0, 3), 9, 4),
        ("f, interval, nodes, count = 'x^2', [-1, 1], 6, 2", SQUARE, (-1, 1), 6, 2),
        ("f, interval, nodes = lambda v: v * v, '(0, 1)', '(5, 9)'", SQUARE, (0, 1), 9, 4),
        ("f, nodes, count = 1e6 * sp.exp(x), [4, 7], 3", 3 * [np.exp], (0, 3), 7, 3),
        ("f, interval, nodes = sp.sin(x), (0, sp.pi), [8]", SINE, (0, np.pi), 8, 4),
        ("f, interval, count = 'sin(x)', (2020, 2030), 1", SINE, (2020, 2030), 13, 1),
    ],
)
def test_your_table_is_that_of_an_fft(turn, inputs, derivatives, interval, nodes, count):
    outcome = turn(inputs)
    assert row(outcome, "N") == ["C0", "C1", "C2", "selected"]
    truth = true_row(derivatives, interval, nodes, count)
    np.testing.assert_allclose(numbers(outcome, nodes), truth, rtol=6e-3)


def test_a_missing_derivative_removes_only_its_columns(turn):
    outcome = turn("f, nodes, count = 'sqrt(x)', 5, 2")
    np.testing.assert_allclose(numbers(outcome, 5), true_row([np.sqrt], (0, 3), 5, 2), rtol=6e-3)
    assert row(outcome, "N") == ["C0", "selected"] and "needs derivative 1 of f" in outcome.text


def test_a_periodic_f_is_told_its_baseline_and_a_corner_stays_in_view(turn):
    assert "| 9 | rounding level |" in turn("f, interval, nodes = np.sin, '(0, 2*pi)', 9").text
    assert turn("f = 'abs(x - 1)'").names["view"]["ylim"] == pytest.approx((-1, 3))


def test_no_phantoms_get_within_half_a_jump(turn):
    errors = turn("f = sp.sign(x - 1)").names["errors"]
    assert len(errors) == 5 and np.min([*errors.values()]) > 1 - 1e-6


@pytest.mark.slow
@pytest.mark.parametrize(("table", "nodes"), [(3, 9), (4, 5), (4, 9), (4, 13)])
def test_no_values_with_three_decimals_beat_the_search(turn, table, nodes):
    """Here the paper prints more, and the chapter must not owe that to a poor search."""
    cell = CLAIMS[f"table{table}-N{nodes}-selected"]
    case = lambda t: np.sin(0.75 * t), (0, 2 * np.pi), nodes
    best = selected(*case, cell.phantoms, unit=0.001)
    plain, padded = (np.abs(residual(*case, values)).max() for values in ([], best))
    assert turn("nodes = 5").names["searched"][cell][0] == pytest.approx(plain / padded, rel=0.01)


def open_cells_of_the_tables():
    cells = code_cells("06_tables")
    cells = cells[: [cell.id for cell in cells].index("all-entries") + 1]
    return [cell.source for cell in cells if not cell.metadata.get("tags")]


def test_the_open_cells_give_all_entries_without_the_library():
    bar = "import json, sys; sys.modules['phantomlib'] = None"
    code = "\n".join([bar, *open_cells_of_the_tables(), "print(json.dumps([*computed.values()]))"])
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    found = [ratio for row in json.loads(output.splitlines()[-1]) for ratio in row.values()]
    np.testing.assert_allclose(found, [float(recorded_values()[c.id]) for c in CELLS], rtol=2e-4)


def test_the_tables_use_the_polynomial_of_chapter_4():
    (derivation,) = (c.source for c in code_cells("04_hermite") if "def hermite(" in c.source)
    assert any(derivation in source for source in open_cells_of_the_tables())


@pytest.mark.parametrize(("nodes", "count"), [(8, 3), (8, 2), (9, 1)])
def test_the_open_cells_hold_for_other_sizes(nodes, count):
    call = f"found = [*table_row(x**2, {nodes}, {count}).values()]"
    definitions = [source.partition("\nfunctions, ")[0] for source in open_cells_of_the_tables()]
    truth = true_row(SQUARE, (0, 2 * np.pi), nodes, count)
    np.testing.assert_allclose(run([*definitions, call]).names["found"], truth, rtol=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("kappa: 2 * sp.pi / (N - 1)", "kappa: 2 * sp.pi / (N + p)"),  # no chain rule
        ("ratios = {e: recompute(e) ", "ratios = {e: 1.002 * recompute(e) "),
    ],
)
def test_the_chapter_stops_if_its_two_routes_disagree(old, new):
    outcome = edited("06_tables", old, new)
    assert isinstance(outcome.error, CheckFailed) and "the same verdicts" in str(outcome.error)
    assert "Most lie in a narrow band" not in outcome.text
