import re
from dataclasses import replace

import nbformat
import pytest
import sympy as sp
from reader import run

from phantomlib.paper.checks import METADATA_KEY, CheckFailed, check
from phantomlib.paper.claims import CELLS, CLAIMS
from phantomlib.paper.results import Result, collect
from phantomlib.paper.rules import Finding, judge
from phantomlib.paper.tables import values_of
from phantomlib.paper.worksheet import right_values
from phantomlib.plots.text import escape, markdown_table
from phantomlib.reproduction.report import report_html
from phantomlib.reproduction.sources import chapters

h, N = sp.symbols("h N", positive=True)


@pytest.mark.parametrize(
    ("claim", "recomputed", "verdict"),
    [
        ("table1-N9-C0", 3.149, "reproduced"),
        ("table1-N9-C0", 3.151, "differs"),
        ("table1-N9-C0", 2.849, "differs"),
        ("table1-N9-C0", float("nan"), "differs"),
        ("table2-N5-selected", 218, "reproduced"),
        ("table2-N5-selected", 219, "improved"),
        ("table2-N5-selected", 197, "differs"),
        ("two-phantom-values", [7.0534, 2.9466], "reproduced"),
        ("two-phantom-values", [7.1481, 2.8519], "corrected"),
        ("two-phantom-values", [7.0536, 2.947], "differs"),
        ("two-phantom-values", [7.053], "differs"),
        ("ramp-decay", 1.2, "differs"),
        ("interval-length", h * N, "reproduced"),
        ("interval-length", h * N - h, "corrected"),
        ("interval-length", h * N + h, "differs"),
        ("example-samples", Finding("", False, True), "corrected"),
        ("example-samples", Finding("", False, False), "differs"),
        ("finer-search-helps", Finding("", False, True), "differs"),
        ("hypothesis", Finding("", True), "reproduced"),
        ("hypothesis", Finding("", False, True), "reproduced"),
        ("hypothesis", Finding("", False, False), "differs"),
    ],
)
def test_rules(claim, recomputed, verdict):
    assert judge(CLAIMS[claim], recomputed) == verdict


def test_each_claim_is_checked_in_the_chapter_that_the_register_names():
    checked = {}
    for path in chapters():
        results = collect([nbformat.read(path, as_version=4)])
        checked |= {result.claim.id: int(path.name[:2]) for result in results if not result.drifted}
    assert checked == {name: claim.chapter for name, claim in CLAIMS.items()}


def test_the_register_is_complete():
    assert len({cell.id for cell in CELLS}) == 72
    assert all(claim.why for claim in CLAIMS.values() if claim.verdict != "reproduced")


SENTENCES = [claim for claim in CLAIMS.values() if claim.rule in ("statement", "analogy")]


def test_a_sentence_comes_with_its_test():
    """A claim of ours may carry its threshold in its own words."""
    own_words = [c for c in SENTENCES if c.source == "ours" and re.search(r"\d", c.printed)]
    assert [c.id for c in SENTENCES if not c.test and c not in own_words] == []


def test_a_stored_box_states_its_test_and_our_reading():
    boxes = {
        name: output.data["text/markdown"]
        for path in chapters()
        for cell in nbformat.read(path, as_version=4).cells
        for output in cell.get("outputs", [])
        for name in output.get("metadata", {}).get(METADATA_KEY, {})
    }
    for claim in SENTENCES:
        assert (f"- Test: {escape(claim.test)}\n" in boxes[claim.id]) == bool(claim.test), claim.id
    read = {name for name, box in boxes.items() if ": holds as we read it.**" in box}
    assert read == {"hermite-decay", "any-system-nodes", "hypothesis", "fixed-arrangement"}
    assert all(f"- Our reading: {escape(CLAIMS[name].reading)}\n" in boxes[name] for name in read)


def test_a_reading_earns_nothing_when_the_test_fails():
    outcome = run(["check('hermite-decay', [2, 2, 2, 2])"], {"check": check})
    assert isinstance(outcome.error, CheckFailed)
    assert "no verdict" in outcome.text and "holds as we read it" not in outcome.text


def test_text_that_goes_into_a_page_is_escaped():
    markup = "<script>a|b</script>"
    claim = replace(CLAIMS["sigma"], statement=markup)
    assert "<script>" not in report_html([Result(claim, markup, "differs")], [markup], {})
    assert r"| &lt;script&gt;a\|b&lt;/script&gt; |" in markdown_table(["x"], [[markup]])


def test_a_formula_that_cannot_be_drawn_is_reported_as_text():
    result = Result(CLAIMS["sigma"], "Piecewise(1)", "differs", {"recomputed": r"\begin{cases}"})
    assert "Piecewise(1)" in report_html([result], [], {})


def test_a_bar_in_a_formula_does_not_end_its_cell():
    row = markdown_table(["f"], [[sp.Abs(sp.Symbol("x"))]]).splitlines()[-1]
    assert row.count("|") == 2


def test_the_values_of_an_entry_are_the_callers_to_change():
    for name in ("table3-N9-C1", "table3-N9-selected"):
        for values in (values_of, right_values):
            mine = values(CLAIMS[name])
            before = mine.tolist()
            mine += 1
            assert values(CLAIMS[name]).tolist() == before
