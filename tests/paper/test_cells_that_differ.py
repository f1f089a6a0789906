"""The tools of chapter 11, against the library, closed forms and the paper's own quotients."""

import json

import numpy as np
import pytest
import sympy as sp
from reader import code_cells, edited, run

from phantomlib import error_ratio
from phantomlib.paper import worksheet
from phantomlib.paper.checks import CheckFailed
from phantomlib.paper.claims import CELLS, CLAIMS
from phantomlib.paper.errata import in_brief, is_unexplained
from phantomlib.paper.readings import decoys, denominator, down_and_up, factors, nearest
from phantomlib.paper.results import Result, claims_json
from phantomlib.paper.rules import judge
from phantomlib.paper.tables import FUNCTIONS, RIVALS, normalised_errors


@pytest.mark.parametrize("cell", CELLS[::5], ids=lambda cell: cell.id)
def test_the_worksheet_without_a_slip_is_the_library(cell):
    errors = [worksheet.largest_error(cell, v) for v in (np.empty(0), worksheet.right_values(cell))]
    assert errors == pytest.approx(normalised_errors(cell), rel=1e-3)


def test_the_rounded_step_against_a_quintic_solved_by_sympy():
    f, s, unknowns = FUNCTIONS["sin(0.75t)"], sp.Symbol("s"), sp.symbols("c:6")
    (t,) = f.free_symbols
    quintic = sum(c * s**i for i, c in enumerate(unknowns))
    conditions = [
        quintic.diff(s, j).subs(s, position) - f.diff(t, j).subs(t, end) * sp.Rational(52, 100) ** j
        for position, end in ((0, 2 * sp.pi), (5, 0))
        for j in range(3)
    ]
    quintic = quintic.subs(sp.solve(conditions, unknowns))
    expected = error_ratio(f, 13, [float(quintic.subs(s, i)) for i in range(1, 5)])
    habit = worksheet.ROUNDINGS["the step to 2 decimals, in the chain rule"]
    assert habit(CLAIMS["table4-N13-C2"]) == pytest.approx(expected, rel=1e-3)


def test_rounding_cannot_touch_the_whole_samples_of_the_line():
    cell = CLAIMS["table2-N9-C2"]
    exact = np.divide(*normalised_errors(cell))
    for how in ("rounded", "cut"):
        habit = worksheet.ROUNDINGS[f"samples and derivatives {how} to 2 decimals"]
        assert habit(cell) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "numerator", "read"),
    [
        ("table1-N9-C2", 0.165, 0.009),
        ("table3-N9-C2", 0.11, 0.0013),
        ("table4-N5-selected", 0.055, 0.000092),  # 597.826, cut off
        ("table4-N13-C2", 0.12, 0.000425),
    ],
)
def test_denominators(name, numerator, read):
    assert denominator(numerator, CLAIMS[name])[0] == pytest.approx(read)


def test_short_decimals_do_not_depend_on_binary_rounding():
    assert nearest(0.165 / 0.012, 0.1) == pytest.approx(13.8)
    assert down_and_up(0.29) == pytest.approx([0.29, 0.30])
    assert factors(np.array([0.11, 0.105]), 84.6, 0.1).tolist() == [True, False]


@pytest.mark.parametrize("name", ["table1-N5-C2", "table2-N5-selected"])
def test_a_decoy_has_the_verdict_of_its_entry(name):
    cell = CLAIMS[name]
    ours = np.divide(*normalised_errors(cell))
    made = decoys(cell, 0.19, ours, np.linspace(-1, 1, 201))
    assert 50 < made.size < 201
    for ratio in made:
        assert judge(type(cell)(**vars(cell) | {"printed": f"{ratio:g}"}), ours) == cell.verdict


@pytest.mark.parametrize("name", ["cause", "explanation", "finding", "grade"])
def test_a_withdrawn_conclusion_warns_the_line_that_reads_it(name):
    with pytest.warns(FutureWarning, match=f"Cell.{name} .* withdrawn") as caught:
        assert getattr(CLAIMS["table3-N9-C1"], name)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_what_is_not_withdrawn_gives_no_warning():
    assert "40.7" in CLAIMS["table1-N13-selected"].explanation
    assert len({*CELLS}) == len({*map(repr, CELLS)}) == 72
    assert claims_json(map(Result, CELLS)) and any([in_brief(cell) for cell in CELLS])
    fields = {name: value for name, value in vars(CELLS[0]).items() if name != "explanation"}
    assert type(CELLS[0])(**fields).explanation == ""


@pytest.mark.filterwarnings("ignore:Cell.* withdrawn")
def test_the_register_grades_exactly_the_cells_that_differ():
    for cell in CELLS:
        assert bool(cell.diagnosis) == bool(cell.cause) == (cell.verdict == "differs")
        assert is_unexplained(cell) == (cell.grade == "unexplained")
        if cell.finding:  # what readers' copies use is the verdict of the first control
            assert cell.diagnosis.story == cell.finding and cell.diagnosis.chances[0] <= 0.1


def test_claims_json_and_the_errata_give_the_grade_after_all_controls():
    entries = json.loads(claims_json(Result(cell) for cell in CELLS))
    text = {entry["id"]: entry["explanation"] for entry in entries}
    assert [name for name in text if text[name].startswith("Likely")] == ["table6-N13-C2"]
    for cell in CELLS:
        assert text[cell.id].startswith("unexplained") == is_unexplained(cell)
    assert in_brief(CLAIMS["table3-N9-C1"]).startswith("Possible: the derivatives")
    assert in_brief(CLAIMS["table5-N9-C1"]) == "Unexplained."


@pytest.fixture(scope="module")
def chapter():
    outcome = run(cell.source for cell in code_cells("11_the"))
    assert outcome.error is None
    return outcome.names


def test_independent_tests_are_adjusted_as_by_sidak(chapter):
    scores = np.random.default_rng(0).uniform(size=(5, *chapter["shape"]))
    scores[0, :, 0] = 0.96
    tests = [chapter["chances"](score) for score in scores]
    expected = 2 * [0.04] + 2 * [1 - 0.96**5]
    assert chapter["controls"](tests[0], tests) == pytest.approx(expected, rel=0.15)
    assert chapter["controls"](tests[0], 5 * tests[:1]) == pytest.approx(4 * [0.04], rel=0.15)


def test_only_the_second_kind_of_decoy_keeps_the_direction(chapter):
    for cell in chapter["differing"]:
        either, kept = chapter["tables"][cell] > chapter["ours"][cell]
        assert (kept == kept[0]).all() and 0.2 < either.mean() < 0.8


def test_the_rival_conventions_would_move_no_chance(chapter):
    parts = [[c for c in chapter["hermite"] if c.function == f] for f in FUNCTIONS]
    gains = np.array(
        [[chapter["score"]({c: r(c) for c in part}) for part in parts] for r in RIVALS.values()]
    ).clip(0)
    for best, rivals in (("best_one", gains.max(axis=1)), ("best_several", gains.sum(axis=1))):
        assert np.mean(rivals.max(axis=0) > chapter[best], axis=1).max() < 0.002


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 3, 4])
def test_no_grade_hangs_on_the_seed(chapter, seed):
    outcome = edited("11_the", "default_rng(1)", f"default_rng({seed})")
    assert outcome.names["grades"] == chapter["grades"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "stop"),
    [
        (
            "factors(numerator, e.ratio,",
            "factors(numerator, 1.1 * e.ratio,",
            "numerators-recovered",
        ),
        ("{e: habit(e) for", "{e: ours[e] for", "the best habit"),
        ("LIMIT = 0.1", "LIMIT = 0.01", "rounded-step"),
        ("{e: height / error[e]", "{e: ours[e]", "lower-peak"),
        ("if four[0] <= LIMIT", "if four[1] <= LIMIT", "cells-explained"),
        ("[*tests.values()])", "[tests[name]])", "cells-graded"),
    ],
)
def test_a_check_fails_without_its_effect(old, new, stop):
    error = edited("11_the", old, new).error
    expected = CLAIMS[stop].statement if stop in CLAIMS else stop
    assert isinstance(error, CheckFailed) and expected in str(error)
