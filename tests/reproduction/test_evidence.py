"""The pages to which the report leads, opened from disk in a browser with no network."""

import re
from urllib.parse import unquote

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from phantomlib.paper.places import ALL_ENTRIES, claims_in, evidence_page
from phantomlib.paper.results import collect
from phantomlib.reproduction import evidence
from phantomlib.reproduction.output import write_folder
from phantomlib.reproduction.report import report_html
from phantomlib.reproduction.sources import chapters

NOTEBOOKS = {path.name: nbformat.read(path, as_version=4) for path in chapters()}
PROSE = """() => {
    const copy = document.body.cloneNode(true);
    copy.querySelectorAll("pre, code, script").forEach(node => node.remove());
    return copy.textContent;
}"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("evidence") / "pièces à conviction"
    report = report_html(collect(NOTEBOOKS.values()), [], {}, NOTEBOOKS)
    write_folder(out, {"report.html": report.encode()} | evidence.files(NOTEBOOKS, {}))
    return out


@pytest.fixture
def page(browser):
    """Fails on any outside request, and on any error."""
    context = browser.new_context(offline=True, viewport={"width": 1280, "height": 800})
    page, faults = context.new_page(), []
    page.on("requestfailed", lambda sent: faults.append(sent.url))
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    context.close()
    assert not faults


def follow(page, link):
    """The cell on which a click lands, which must be at the top of the window."""
    link.click()
    page.wait_for_url("**/evidence/*")
    cell = page.locator(":target")
    assert 0 < cell.bounding_box()["y"] < 100
    return cell


def test_an_entry_can_be_followed_to_the_lines_that_compute_it(page, folder):
    page.goto((folder / "report.html").as_uri())
    page.locator("#cells").get_by_role("link", name="44.9").click()
    cell = follow(page, page.locator(":target td:last-child a"))
    (stored,) = (c for c in NOTEBOOKS["06_tables.ipynb"].cells if c.id == ALL_ENTRIES)
    assert cell.locator(".code").inner_text().strip() == stored.source.strip()


def test_each_table_leads_to_its_code_and_to_the_causes(page, folder):
    page.goto((folder / "report.html").as_uri())
    under = page.locator(".paper + nav")
    assert under.locator(f"a[href$='#{ALL_ENTRIES}']").count() == 6
    cell = follow(page, under.nth(2).get_by_role("link", name="The sine"))
    assert "The sine: a habit of rounding" in cell.locator("h2").all_inner_texts()


@pytest.mark.parametrize("tag", ["hide-input", "remove-cell"])
def test_a_link_shows_even_the_code_that_the_book_hides(page, folder, tag):
    claim, stored = next(
        (claim, cell)
        for notebook in NOTEBOOKS.values()
        for cell in notebook.cells
        if tag in cell.metadata.get("tags", [])
        for output in cell.outputs
        for claim in claims_in(output)
    )
    page.goto((folder / "report.html").as_uri())
    cell = follow(page, page.locator(f"#{claim} td:last-child a"))
    assert cell.locator(".code").inner_text().strip() == stored.source.strip()
    assert cell.locator("blockquote").first.is_visible()


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_page_has_all_the_code_and_can_be_read(page, folder, name):
    page.goto((folder / evidence_page(name)).as_uri())
    code = [cell for cell in NOTEBOOKS[name].cells if cell.cell_type == "code"]
    shown = page.locator(".code:visible").all_inner_texts()
    assert [text.strip() for text in shown] == [cell.source.strip() for cell in code]
    pictures = sum("image/png" in out.get("data", {}) for cell in code for out in cell.outputs)
    assert page.evaluate("[...document.images].filter(i => i.naturalWidth).length") == pictures
    assert page.locator(".math svg").count() > 0
    assert page.locator(".math:not(:has(svg)), [data-mjx-error], [fill=red]").count() == 0
    assert not re.findall(r".{0,30}(?:\$|\\[a-zA-Z]|\| *:?--|<!--|<br>)", page.evaluate(PROSE))
    for link in page.eval_on_selector_all(".cell a", "all => all.map(a => a.getAttribute('href'))"):
        target, _, anchor = unquote(link).partition("#")
        if not target.startswith("http"):
            text = (folder / "evidence" / target).read_text(encoding="utf-8")
            assert not anchor or f'id="{anchor}"' in text, link
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_text_is_shown_and_never_taken_for_html(page, tmp_path):
    text = "<u title='x'>1 < 2</u></pre><script>document.title = 'ran'</script>"
    outputs = [
        new_output("stream", text=text),
        new_output("display_data", {"text/markdown": f"In a line {text}"}),
        new_output("display_data", {"text/html": text, "text/plain": text}),
        new_output("error", ename="E", evalue="", traceback=[f"\x1b[31m{text}"]),
    ]
    cells = [
        new_markdown_cell(f"<div>{text}</div>\n\n$\\text{{{text}}}$"),
        new_code_cell(text, outputs=outputs),
    ]
    files = evidence.files({"01_a.ipynb": new_notebook(cells=cells)}, {"01_a.ipynb": text})
    write_folder(tmp_path, files)
    page.goto((tmp_path / "evidence/01_a.html").as_uri())
    assert page.locator("u, .cell script").count() == 0 and page.title() != "ran"
    assert page.inner_text("body").count(text) == 7
    assert "\x1b" not in page.inner_text("body")
