"""The report, made from the stored chapters: what it says, and how it prints."""

import re

import nbformat
import pytest

from phantomlib.paper.claims import CELLS, STATEMENTS
from phantomlib.paper.errata import MISPRINTS
from phantomlib.paper.layout import FORMULAS, MARKS
from phantomlib.paper.places import ALL_ENTRIES, claims_in
from phantomlib.paper.prose import misquoted, quotes, untied
from phantomlib.paper.results import Result, collect
from phantomlib.reproduction.report import report_html, words_of
from phantomlib.reproduction.sources import chapters
from phantomlib.reproduction.typesetting import typeset


@pytest.fixture(scope="module")
def notebooks():
    return [nbformat.read(path, as_version=4) for path in chapters()]


@pytest.fixture(scope="module")
def report(notebooks):
    named = dict(zip((path.name for path in chapters()), notebooks, strict=True))
    return report_html(collect(notebooks), [], {}, named)


@pytest.fixture
def phrases(notebooks):
    return [phrase for notebook in notebooks for phrase in quotes(notebook, "report")]


@pytest.fixture
def page(browser, report):
    context = browser.new_context(offline=True)
    page = context.new_page()
    page.set_content(report)
    yield page
    context.close()


def test_the_report_says_what_the_chapters_computed(report, phrases):
    assert misquoted(words_of(report), phrases) == []
    changed = words_of(report).replace("0.165/0.024", "0.165/0.025")
    assert misquoted(changed, phrases) == ["equals 0.165/0.024, a quotient"]


def test_the_opening_has_only_figures_that_the_chapters_computed(report, notebooks):
    (beyond_the_paper,) = re.findall(r"(?s)<p>On 9 or 13 samples.*?</p>", report)
    phrases = [phrase for notebook in notebooks for phrase in quotes(notebook, "README")]
    assert untied(words_of(beyond_the_paper), phrases) == []


def test_no_figure_in_an_explanation_is_untied(phrases):
    assert untied("\n".join(claim.explanation for claim in STATEMENTS), phrases) == []


def test_each_claim_leads_to_the_cell_that_checks_it(report, notebooks):
    cells = {
        f"evidence/{path.stem}.html#{cell.id}": cell
        for path, notebook in zip(chapters(), notebooks, strict=True)
        for cell in notebook.cells
    }
    for claim in [*STATEMENTS, *CELLS]:
        row = re.search(rf'(?s)<tr id="{claim.id}".*?</tr>', report)[0]
        *causes, evidence = re.findall(r'href="(evidence/[^"]*)"', row)
        if claim in CELLS:
            assert cells[evidence].id == ALL_ENTRIES
        else:
            assert any(claim.id in claims_in(output) for output in cells[evidence].outputs)
        explained = claim in CELLS and claim.verdict == "differs"
        assert [cause[:11] for cause in causes] == explained * ["evidence/11"]
        if explained:
            assert not re.search("[Dd]ecoy|control", row)


def test_a_row_gives_our_reading_and_our_test(report):
    for claim in STATEMENTS:
        row = words_of(re.search(rf'(?s)<tr id="{claim.id}".*?</tr>', report)[0])
        assert ("†" in row) == ("holds as we read it" in row) == bool(claim.reading), claim.id
        assert claim.reading in row and claim.test in row


def test_it_opens_with_the_verdict_the_cells_and_the_errata(page):
    order = page.locator("section").evaluate_all("all => all.map(section => section.id)")
    assert order == ["verdict", "cells", "errata"]
    assert page.locator("script").count() == 0
    shown = [text.split() for text in page.locator("#cells td").all_inner_texts()]
    assert [(printed.replace(",", "."), mark) for printed, mark, _ in shown] == [
        (cell.printed, MARKS[cell.verdict]) for cell in CELLS
    ]
    assert page.locator("#cells tbody tr").count() == 6 * 3

    slips = [c for c in [*STATEMENTS, *CELLS] if c.verdict in ("corrected", "differs")]
    rows = [row.locator("td") for row in page.locator("#errata tbody tr").all()]
    places = [row.first.inner_text() for row in rows]
    assert sorted(places) == sorted(slip.place for slip in [*slips, *MISPRINTS])
    assert all(row.count() == 4 and row.last.inner_text() for row in rows)


@pytest.mark.parametrize(
    ("hidden", "part"), [("#cells ~ *", "opening"), (":not(#errata)", "errata")]
)
def test_a_part_prints_on_one_page(page, hidden, part):
    page.add_style_tag(content=f"body > {hidden} {{ display: none !important }}")
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 1, part
    width, height = map(float, re.search(rb"/MediaBox \[0 0 (\S+) (\S+)\]", pdf).groups())
    assert (width, height) == pytest.approx((595, 842), abs=1)  # A4, in points


def test_the_report_of_a_run_that_checked_nothing():
    report = report_html([Result(claim) for claim in [*STATEMENTS, *CELLS]], ["no kernel"], {})
    assert "72 not checked" in report and "The method works" not in report


def test_only_a_corrected_formula_is_drawn_with_a_box():
    for key in ("printed", "corrected"):
        for latex in FORMULAS[key].values():
            assert ("stroke=" in typeset(latex).svg) == (key == "corrected")
