"""The book as a reader meets it: opened from disk in a browser, with no network."""

import hashlib
import re
import runpy
import shutil
import subprocess
import sys
from functools import cache
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from glossary import glossary_links
from playwright.sync_api import expect

import phantomlib
from phantomlib.paper.claims import CELLS, CLAIMS
from phantomlib.paper.results import collect
from phantomlib.reproduction import evidence
from phantomlib.reproduction.output import write_folder
from phantomlib.reproduction.report import report_html
from phantomlib.reproduction.sources import chapters

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/solutions/*.ipynb")])
SOURCES = {
    path.relative_to(ROOT).with_suffix(".html").as_posix(): path
    for path in [*NOTEBOOKS, *sorted(ROOT.glob("docs/*.md"))]
}
BACK_MATTER = ["api.html", "companion.html", "glossary.html", "references.html"]
PROSE = """article => {
    const copy = article.cloneNode(true);
    copy.querySelectorAll("pre, code, script, mjx-container").forEach(node => node.remove());
    return copy.textContent;
}"""
# The theme clips what sticks out of the article, so the page's width alone would not show it.
STICKING_OUT = """() => [document.documentElement, ...document.querySelectorAll(
    ".bd-article-container, .bd-article")].filter(box => box.scrollWidth > box.clientWidth + 1)
    .map(box => box.className || box.tagName)"""
MARKED_IN_VIEW = """() => [...document.querySelectorAll("article .highlighted")].filter(word => {
    const top = word.getBoundingClientRect().top;
    return top > 0 && top < innerHeight;
}).map(word => word.textContent)"""
MARKED_PASSAGES_IN_VIEW = MARKED_IN_VIEW.replace(
    "word.textContent)", "word.closest('p, li, td, pre, h1, h2, h3').textContent).join()"
)
ADDRESSES = "links => links.map(link => link.href)"
ITS_CELL = """box => {
    const cell = box.closest("div.cell");
    const checks = [...cell.querySelectorAll("[id^=check-]")].map(check => check.id);
    return [box.innerText, cell.querySelector(".cell_input").textContent, checks];
}"""


def squeezed(text):
    return re.sub(r"\W", "", text)


def build(out, root=ROOT):
    command = [sys.executable, root / "tools" / "build_book.py", out]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    out = tmp_path_factory.mktemp("book") / "le livre à lire"
    return out, build(out)


def settle(page):
    """Wait for the formulas and their fonts, so that no request is cut short."""
    page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
    page.evaluate("async () => { await document.fonts.ready; }")


@pytest.fixture
def visit(built, browser):
    """Opens pages of the book, and fails on any outside request or error while they are open."""
    context = browser.new_context(offline=True, viewport={"width": 1280, "height": 800})
    page, faults = context.new_page(), []
    inside = (built[0].as_uri(), "data:")
    page.on("request", lambda sent: sent.url.startswith(inside) or faults.append(sent.url))
    page.on("requestfailed", lambda sent: faults.append(sent.url))
    page.on("console", lambda line: line.type != "error" or faults.append(line.text))
    page.on("pageerror", lambda error: faults.append(str(error)))

    def open_page(name, query=""):
        page.goto((built[0] / name).as_uri() + query)
        settle(page)
        return page

    yield open_page
    context.close()
    assert not faults


@cache
def anchors(path):
    return set(re.findall(r'\bid="([^"]+)"', path.read_text(encoding="utf-8")))


def is_broken(link):
    parts = urlsplit(link)
    if parts.scheme != "file":
        return False
    path = Path(url2pathname(parts.path))
    return not path.is_file() or (parts.fragment and unquote(parts.fragment) not in anchors(path))


def test_it_builds_with_no_warning(built):
    assert (built[1].returncode, built[1].stderr) == (0, "")


def test_it_replaces_nothing_but_a_book(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    assert "other than a book" in build(tmp_path).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]


@pytest.mark.parametrize("name", ["index.html", *BACK_MATTER, *SOURCES])
def test_page(built, visit, name):
    page = visit(name)
    article = page.locator("article.bd-article")
    assert not re.findall(r".{0,30}(?:\$|\\[a-zA-Z(\[]|\| *:?--).{0,30}", article.evaluate(PROSE))
    assert article.locator(".math:not(:has(mjx-container))").all_text_contents() == []
    # MathJax sets an unknown command in red, and does not count it as an error.
    wrong = article.locator("mjx-merror, mjx-assistive-mml [mathcolor=red]")
    assert wrong.all_text_contents() == []

    links = page.eval_on_selector_all("a[href]", "links => links.map(link => link.href)")
    assert [link for link in links if is_broken(link)] == []
    figures = article.locator("img").evaluate_all("all => all.map(i => [i.alt, i.naturalWidth])")
    assert all(width and alt and "_images/" not in alt for alt, width in figures), figures

    if SOURCES.get(name) in NOTEBOOKS:
        cells = nbformat.read(SOURCES[name], as_version=4).cells
        tags = [cell.metadata.get("tags", []) for cell in cells if cell.cell_type == "code"]
        assert article.locator("div.cell").count() == sum("remove-cell" not in t for t in tags)
        assert article.locator(".cell_input:visible").count() == sum(
            not {"hide-input", "remove-cell"} & set(each) for each in tags
        )
        assert not re.search(r"<!--|in the (chapter|README|report):", article.inner_text())
        shown = [cell for cell in cells if "remove-cell" not in cell.metadata.get("tags", [])]
        outputs = [out for cell in shown for out in cell.get("outputs", []) if "data" in out]
        stored = [out.metadata["image/png"]["alt"] for out in outputs if "image/png" in out.data]
        assert [alt for alt, _ in figures] == stored
        code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
        boards = len(re.findall(r"sliders\.\w+\(\)", code))
        expect(article.locator(".phantomlib-board [role=status]")).to_have_count(boards)
        assert page.evaluate("'Bokeh' in window") == bool(boards)
        assert (built[0] / name).stat().st_size < 2e6
        texts = [out.data.get("text/markdown", "") for out in outputs]
        assert article.locator(".cell_output table").count() == sum(
            len(re.findall(r"(?m)^\| :?--.*\|$|<table", text)) for text in texts
        )
        assert article.locator(".cell_output blockquote").count() == sum(
            text.startswith(">") for text in texts
        )
        prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        numbers = [text.rstrip("#") for text in article.locator(".eqno").all_text_contents()]
        assert numbers == [f"({tag})" for tag in re.findall(r"\\tag\{(.+?)\}", prose)]

    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_timeout(400)  # the sidebars slide away
    assert page.evaluate(STICKING_OUT) == []


def test_the_contents_list_every_page(visit):
    links = visit("index.html").locator("article .toctree-wrapper a")
    listed = links.evaluate_all("links => links.map(link => link.getAttribute('href'))")
    assert sorted(listed) == sorted([*SOURCES, *BACK_MATTER])
    manual = [link for link in listed if link.startswith("docs/")]
    assert (manual[0], manual[-1]) == ("docs/reproducing.html", "docs/ablation.html")


def test_a_page_of_the_manual_that_is_not_in_the_contents_fails_the_build(tmp_path):
    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    shutil.copytree(ROOT / "book", tmp_path / "book", ignore=shutil.ignore_patterns("*.md"))
    (tmp_path / "docs").mkdir()
    for name in ("book/references.md", "docs/new.md"):
        (tmp_path / name).write_text("# A page\n")
    contents = (ROOT / "book/index.md").read_text(encoding="utf-8")
    assert "docs/*" not in contents
    (tmp_path / "book/index.md").write_text("# Preface\n```{toctree}\nreferences\n```\n")
    result = build(tmp_path / "out", tmp_path)
    assert result.returncode and "new.md: WARNING: document isn't included" in result.stderr


def test_the_front_page_has_a_slider_that_moves(visit):
    board = visit("index.html").locator(".phantomlib-board")
    status = board.get_by_role("status")
    expect(status).to_contain_text("error 0.019,")
    board.get_by_role("slider", name="width").press("Home")
    expect(status).to_contain_text("error 3.1,")


@pytest.mark.parametrize(("width", "height"), [(1366, 650), (375, 667)])
def test_the_first_screen_holds_the_curve_and_its_sliders(visit, width, height):
    page = visit("index.html")
    page.set_viewport_size({"width": width, "height": height})
    for part in [page.locator(".chart").first, *map(page.get_by_role("slider").nth, range(3))]:
        expect(part).to_be_in_viewport(ratio=1)


def test_chapter_1_leads_to_the_key(visit):
    page = visit("notebooks/01_the_problem.html")
    page.locator("article a[href$='#how-to-read-this-book']").first.click()
    expect(page.locator(":target h2")).to_contain_text("How to read this book")
    settle(page)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_fault_shows_by_its_mark_and_its_border(visit, theme):
    page = visit("notebooks/06_tables.html")
    page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    looks = """boxes => boxes.map(box => [getComputedStyle(box).borderTopStyle,
        getComputedStyle(box.querySelector("p"), "::before").content].join(" "))"""
    expected = {"reproduced": "none none", "corrected": 'dashed "✎"', "differs": 'double "✘"'}
    for verdict, look in expected.items():
        boxes = page.locator("blockquote", has_text=f": {verdict}.")
        assert set(boxes.evaluate_all(looks)) == {look}


@pytest.mark.parametrize("width", [1280, 375])
@pytest.mark.parametrize("name", ["notebooks/13_among_its_rivals.html", "docs/benchmarks.html"])
def test_pictures_keep_their_shape_and_are_sharp_on_a_dense_screen(visit, name, width):
    page = visit(name)
    page.set_viewport_size({"width": width, "height": 700})
    page.wait_for_timeout(400)
    measure = "all => all.map(i => [i.width, i.height, i.naturalWidth, i.naturalHeight])"
    sizes = page.locator("article img").evaluate_all(measure)
    assert sizes
    for wide, high, columns, rows in sizes:
        assert min(660, 0.85 * width) <= wide <= min(width, columns / 2)
        assert high == pytest.approx(wide * rows / columns, abs=2)


def test_a_mention_leads_to_its_equation_in_another_chapter(visit):
    page = visit("notebooks/02_jumps_and_decay.html")
    page.get_by_role("link", name="(1.1)").first.click()
    page.wait_for_url("**/01_the_problem.html#equation-1-1")
    expect(page.locator(":target .eqno")).to_contain_text("(1.1)")
    settle(page)


def test_a_folded_cell_opens_by_keyboard_and_by_mouse(visit):
    cell = visit("notebooks/08_orthogonal_systems.html").locator(".tag_hide-input:has(img)").first
    code, toggle = cell.locator(".cell_input"), cell.locator("summary")
    expect(cell.locator("img")).to_be_visible()
    expect(code).to_be_hidden()
    toggle.press("Enter")
    expect(code).to_be_visible()
    toggle.click()
    expect(code).to_be_hidden()


def test_numbers_in_a_table_stand_flush_right(visit):
    table = visit("notebooks/08_orthogonal_systems.html").locator(".cell_output table").first
    for part in ("th", "td"):
        expect(table.locator(part).last).to_have_css("text-align", "right")


def test_the_six_tables_fit_a_phone_and_mark_the_cells_that_differ(visit):
    page = visit("notebooks/06_tables.html")
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_timeout(400)
    tables = page.locator("table", has_text="and first derivative")
    assert [table.locator("td").count() for table in tables.all()] == 6 * [3 * 5]
    assert all(table.bounding_box()["width"] <= 375 - 2 * 16 for table in tables.all())
    marked = tables.locator("td:has(mark)", has_text="✘")
    assert marked.count() == sum(cell.verdict == "differs" for cell in CELLS)


def test_a_desktop_shows_the_tables_of_the_article_whole(visit):
    page = visit("notebooks/07_findings.html")
    room = page.locator("article h1").bounding_box()["width"]
    widths = [table.bounding_box()["width"] for table in page.locator("article table").all()]
    assert widths and max(widths) <= room + 1


def test_the_reference_covers_the_public_names(visit):
    names = visit("api.html").locator("dt .descname").all_text_contents()
    assert {*phantomlib.__all__, "PhantomSeries", "PhantomInterpolant", "resample"} <= set(names)


@pytest.mark.parametrize(
    ("words", "title", "marked"),
    [("Wilbraham", "The problem", "Wilbraham"), ("aliased wave", "Phantom nodes", "alias|wave")],
)
def test_a_hit_lands_on_its_passage(visit, words, title, marked):
    page = visit("search.html")
    field = page.locator("input[name=q]:visible").first
    field.fill(words)
    field.press("Enter")
    page.locator("#search-results a", has_text=title).first.click(timeout=60_000)
    page.wait_for_function(f"({MARKED_IN_VIEW})().length", timeout=60_000)
    assert page.evaluate("scrollY") > 800
    assert all(re.match(marked, word, re.I) for word in page.evaluate(MARKED_IN_VIEW))
    settle(page)


def hits(visit, words):
    page = visit("search.html", f"?q={words}")
    expect(page.locator(".search-summary")).not_to_be_empty(timeout=60_000)
    return page.locator("#search-results a")


def wait_for_marks(page):
    page.wait_for_function(f"({MARKED_IN_VIEW})().length", timeout=60_000)
    settle(page)
    return page.evaluate(MARKED_IN_VIEW)


@pytest.mark.parametrize(
    ("number", "spellings"),
    [
        *((number, {number}) for number in ("7.053", "1153.8", "6.875", "44.9", "165", "3428.6")),
        *((number, {"8,7", "8.7"}) for number in ("8,7", "8.7")),
        *((number, {".46"}) for number in (".46", "0.46")),
    ],
)
def test_a_number_of_the_paper_leads_first_to_its_line_in_the_companion(visit, number, spellings):
    first = hits(visit, number).first
    expect(first).to_have_text("A companion to the paper")
    first.click()
    assert set(wait_for_marks(first.page)) <= spellings


def test_each_entry_leads_to_the_chapter_of_the_tables(visit):
    for number in sorted({f"{cell.ratio:g}" for cell in CELLS}):
        assert "6. Tables 1-6" in hits(visit, number).all_text_contents(), number


@pytest.mark.parametrize("number", ["597.82", "0.73", "3", "50"])
def test_an_entry_lands_in_its_table(visit, number):
    hit = hits(visit, number).filter(has_text="6. Tables 1-6")
    hit.click()
    expect(hit.page.locator("td .highlighted").first).to_be_in_viewport(timeout=60_000)
    assert set(wait_for_marks(hit.page)) == {number}


def test_a_number_in_a_formula_is_found_and_part_of_a_number_is_not(visit):
    hit = hits(visit, "8.38").filter(has_text="6. Tables 1-6")
    hit.click()
    assert "8.38" in wait_for_marks(hit.page)[0]
    assert hits(visit, "1153.8").count() > 0
    assert hits(visit, "153.8").count() == 0


def test_each_link_of_the_glossary_lands_on_its_term(visit):
    page = visit("glossary.html")
    addresses = page.locator("#glossary > p a", has_text="chapter").evaluate_all(ADDRESSES)
    for address, link in zip(addresses, glossary_links(), strict=True):
        page.goto(address)
        wait_for_marks(page)
        assert link.is_in(page.evaluate(MARKED_PASSAGES_IN_VIEW)), link


def test_an_exercise_leads_to_its_solution_and_back(visit):
    page = visit("notebooks/03_phantom_functions.html")
    page.locator("#exercises li").nth(2).get_by_role("link", name="Solution").click()
    page.wait_for_url("**/03_solutions.html#*")
    settle(page)
    expect(page.locator(":target h2")).to_contain_text("Exercise 3.3")
    page.locator(":target").get_by_role("link", name="Back to the exercises").click()
    page.wait_for_url("**/03_phantom_functions.html#exercises")
    settle(page)
    expect(page.locator(":target h2")).to_be_in_viewport()


@pytest.fixture(scope="module")
def report(built, tmp_path_factory):
    """The report of the stored chapters, put beside the book as on the site."""
    notebooks = {path.name: nbformat.read(path, 4) for path in chapters()}
    text = report_html(collect(notebooks.values()), [], {}, notebooks)
    others = ["tables.csv", "claims.json", *(f"notebooks/{name}" for name in notebooks)]
    folder = tmp_path_factory.mktemp("reproduction")
    files = {"report.html": text.encode()} | evidence.files(notebooks, {})
    write_folder(folder, files | dict.fromkeys(others, b""))
    runpy.run_path(ROOT / "tools/build_site.py")["add_report"](folder, built[0])
    (built[0] / "findings.pdf").touch()
    return "reproduction/report.html"


def test_on_the_site_no_link_of_the_report_is_dead(built, visit, report):
    links = visit(report).eval_on_selector_all("a[href]", "links => links.map(link => link.href)")
    assert [link for link in links if is_broken(link)] == []
    pages = ("index.html", "companion.html", "findings.pdf", "reproduction/tables.csv")
    assert {(built[0] / name).as_uri() for name in pages} < set(links)
    digest = hashlib.sha256((built[0] / report).read_bytes()).hexdigest()
    assert f"{digest}  report.html" in (built[0] / "reproduction/phantomlib.sha256").read_text()


def test_two_clicks_lead_from_any_claim_to_the_cell_that_recomputes_it(built, visit, report):
    from_companion = visit("companion.html").locator("article li a").evaluate_all(ADDRESSES)
    page = visit(report)
    entries = page.locator("#cells td a").evaluate_all(ADDRESSES)
    assert [entry.partition("#")[2] for entry in entries] == [cell.id for cell in CELLS]
    rows = page.locator(".claims tbody tr").evaluate_all(
        "rows => rows.map(row => [row.id, row.querySelector('td:last-child a').href])"
    )
    assert {name for name, _ in rows} == set(CLAIMS)
    (code,) = {address for name, address in rows if CLAIMS[name] in CELLS}
    assert code.endswith("06_tables.html#all-72-entries") and from_companion.count(code) == 6
    rows = [(name, address) for name, address in rows if address != code]

    for address, group in groupby(sorted(rows, key=lambda row: row[1]), lambda row: row[1]):
        path, anchor = address.removeprefix(f"{built[0].as_uri()}/").split("#")
        if not page.url.endswith(path):
            visit(path)
        box = page.locator(f"#{anchor}")
        shown, source, neighbours = box.evaluate(ITS_CELL)
        for name, _ in group:
            claim = CLAIMS[name]
            assert squeezed(claim.statement) in squeezed(shown) and "check(" in source, name
            if claim.source == "paper":
                in_the_cell = {f"{address.partition('#')[0]}#{other}" for other in neighbours}
                assert in_the_cell & set(from_companion), name


def test_on_the_site_a_link_to_a_check_unfolds_its_code(visit, report):
    page = visit(report)
    page.locator("#uniform-only-inside td:last-child a").click()
    page.wait_for_url("**/01_the_problem.html#check-*")
    settle(page)  # the page lands only when its formulas are set
    code = page.locator("div.cell.tag_hide-input:has(:target) .cell_input")
    expect(code).to_be_in_viewport()
    expect(code).to_contain_text('"uniform-only-inside"')
    expect(page.locator(":target")).to_be_in_viewport()


def test_each_table_leads_to_its_code_and_to_the_causes(visit):
    for words, heading in [("The code that", "All 72 entries"), ("The sine:", "The sine:")]:
        page = visit("notebooks/06_tables.html")
        page.locator("#check-table3 ~ p").get_by_role("link", name=words).first.click()
        expect(page.locator(":target > h2")).to_contain_text(heading)
        settle(page)


def test_on_a_phone_a_long_formula_shows_that_it_scrolls(visit):
    page = visit("notebooks/14_using_the_sum.html")
    formula = page.locator("#equation-14-1 mjx-container")
    expect(formula).to_have_css("box-shadow", "none")
    page.set_viewport_size({"width": 320, "height": 667})
    expect(formula).not_to_have_css("box-shadow", "none")
    formula.evaluate("box => box.scrollTo(box.scrollWidth, 0)")
    expect(formula).to_have_css("box-shadow", "none")


def test_on_a_phone_the_drawer_closes_on_the_section_that_was_chosen(visit):
    page = visit("notebooks/14_using_the_sum.html")
    page.set_viewport_size({"width": 375, "height": 667})
    page.locator(".secondary-toggle:visible").click()
    page.locator("dialog[open]").get_by_role("link", name="Exercises").click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.locator("#exercises h2")).to_be_in_viewport()


def test_the_contents_open_on_a_phone(visit):
    page = visit("api.html")
    page.set_viewport_size({"width": 375, "height": 700})
    link = page.get_by_role("link", name="1. The problem")
    expect(link).to_be_hidden()
    page.locator(".primary-toggle:visible").click()
    expect(link).to_be_in_viewport()
