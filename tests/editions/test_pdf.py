"""The printed book and the article, read back from the PDF files and held against the notebooks."""

import re
import shutil
import subprocess
import sys
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import nbformat
import pypdfium2
import pypdfium2.raw as pdfium
import pytest
from glossary import glossary_links

from phantomlib.paper.claims import CELLS as ENTRIES
from phantomlib.paper.claims import CLAIMS

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))
SOLUTIONS = sorted(ROOT.glob("notebooks/solutions/*.ipynb"))
CELLS = [cell for path in CHAPTERS + SOLUTIONS for cell in nbformat.read(path, 4).cells]
SHOWN = [cell for cell in CELLS if "remove-cell" not in cell.metadata.get("tags", [])]
OUTPUTS = [out.data for cell in SHOWN for out in cell.get("outputs", []) if "data" in out]
MM = 72 / 25.4
LEFT, RIGHT, BOTTOM, TOP = 29 * MM, 181 * MM, 27 * MM, 267 * MM
OVERHANG = 4  # points by which a hyphen, a stop or a descender may enter the margin


def squeezed(text):
    """Letters and digits only, so that line breaks, hyphens and kinds of quotes do not count."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text))


@dataclass
class Sheet:
    label: str
    text: str
    body: str  # without the running head and the page number
    foot: str
    objects: list  # kind and bounds
    links: list  # the words without spaces, and the index of the page to which they lead


def links_of(document, page, text):
    place, link, box = pdfium.c_int(0), pdfium.FPDF_LINK(), pdfium.FS_RECTF()
    found = []
    while pdfium.FPDFLink_Enumerate(page, place, link):
        if target := pdfium.FPDFLink_GetDest(document, link):
            pdfium.FPDFLink_GetAnnotRect(link, box)
            left, to = box.left, pdfium.FPDFDest_GetDestPageIndex(document, target)
            if found and found[-1][0] == to and abs(found[-1][2] - box.bottom) < 5:
                left = found.pop()[1] if left - found[-1][3] < 30 else left  # a link in pieces
            found.append((to, left, box.bottom, box.right, box.top))
    for to, left, bottom, right, top in found:
        middle = (bottom + top) / 2
        words = text.get_text_bounded(left + 1, middle - 3.5, right - 1, middle + 1)
        # Two equations on one page, cited side by side, are two links.
        for part in re.split(r"(?<=\d\))(?:and|,)(?=\(\d)", "".join(words.split())):
            yield part, to


def build(root, out, *flags):
    command = [sys.executable, root / "tools" / "build_pdf.py", out, *flags]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    out = tmp_path_factory.mktemp("pdf") / "à lire" / "book.pdf"
    result = build(ROOT, out)
    assert (result.returncode, result.stderr) == (0, "")
    return out


@pytest.fixture(scope="module")
def document(file):
    with pypdfium2.PdfDocument(file) as opened:
        yield opened


def read_sheets(document):
    def read(index, page):
        text = page.get_textpage()
        return Sheet(
            document.get_page_label(index),
            text.get_text_range(),
            text.get_text_bounded(0, BOTTOM - OVERHANG, page.get_width(), TOP + OVERHANG),
            text.get_text_bounded(0, 0, page.get_width(), BOTTOM - OVERHANG),
            [(part.type, part.get_bounds()) for part in page.get_objects(max_depth=1)],
            list(links_of(document, page, text)),
        )

    return [read(index, page) for index, page in enumerate(document)]


@pytest.fixture(scope="module")
def sheets(document):
    return read_sheets(document)


@pytest.fixture(scope="module")
def bookmarks(document):
    return [(m.level, m.get_title(), m.get_dest().get_index()) for m in document.get_toc()]


@pytest.fixture(scope="module")
def starts(bookmarks):
    return {" ".join(title.split()): index for level, title, index in bookmarks if level < 2}


@pytest.fixture(scope="module")
def companion(sheets, starts):
    first = starts["A companion to the paper"]
    return sheets[first : min(start for start in starts.values() if start > first)]


def links(sheets, pattern):
    found = [(re.fullmatch(pattern, words), to) for sheet in sheets for words, to in sheet.links]
    found = [(match, to) for match, to in found if match]
    assert found
    return found


def test_the_title_page_and_the_metadata_credit_the_method(document, sheets):
    metadata = document.get_metadata_dict()
    assert squeezed(metadata["Title"]) in squeezed(sheets[0].text)
    assert "Denysiuk" in metadata["Subject"] and "Denysiuk" in sheets[0].text
    assert not re.search(r"\d", sheets[0].text)


def test_every_heading_has_a_bookmark_that_leads_to_it(bookmarks, sheets):
    prose = "\n".join(cell.source for cell in SHOWN if cell.cell_type == "markdown")
    marked = iter(squeezed(title) for _, title, _ in bookmarks)
    headings = re.findall(r"(?m)^#+ ([^$\n]+)$", prose)
    assert [heading for heading in headings if squeezed(heading) not in marked] == []
    assert {"Contents", "Preface", "Glossary", "References", "Index"} < {t for _, t, _ in bookmarks}
    for _, title, index in bookmarks:
        assert squeezed(title) in squeezed(sheets[index].body), title


def test_no_heading_ends_a_page(bookmarks, sheets):
    for _, title, index in bookmarks:
        assert squeezed(sheets[index].body.splitlines()[-1]) != squeezed(title), sheets[index].label


def test_each_page_shows_its_number(sheets):
    assert [sheet.foot.strip() for sheet in sheets[1:]] == [sheet.label for sheet in sheets[1:]]


def test_the_contents_give_the_right_pages(sheets, starts):
    contents = sheets[starts["Contents"] : starts["Preface"]]
    lines = links(contents, r".+")
    assert len(lines) > 5 * len(CHAPTERS)
    for line, to in lines:
        title, page = squeezed(line[0]).removesuffix(sheets[to].label), sheets[to]
        assert line[0].endswith(page.label) and title in squeezed(page.body), line[0]


def assert_that_the_contents_end_well(document):
    """Their last page is a third full, and has room for three more lines."""
    starts = {mark.get_title(): mark.get_dest().get_index() for mark in document.get_toc()}
    bottoms = [part.get_bounds()[1] for part in document[starts["Preface"] - 1].get_objects()]
    end = min(bottom for bottom in bottoms if bottom > BOTTOM - OVERHANG)
    assert BOTTOM + 3 * 12 < end < TOP - (TOP - BOTTOM) / 3


def test_the_contents_spill_no_lines_onto_a_page_of_their_own(document):
    assert_that_the_contents_end_well(document)


def test_nor_do_the_contents_without_solutions(tmp_path):
    result = build(ROOT, tmp_path / "book.pdf", "--without-solutions")
    assert (result.returncode, result.stderr) == (0, "")
    with pypdfium2.PdfDocument(tmp_path / "book.pdf") as document:
        assert_that_the_contents_end_well(document)


def test_the_glossary_gives_the_page_of_each_term(sheets, starts):
    glossary = sheets[starts["Glossary"] : starts["References"]]
    cited = re.findall(r"[Cc]hapter\s(\d+)(?:\s\(page\s(\d+)\))?", running_text(glossary))
    labels = [sheet.label for sheet in sheets]
    for (chapter, page), link in zip(cited, glossary_links(), strict=True):
        assert int(chapter) == link.chapter and bool(page) == bool(link.fragment)
        if page:  # where its section starts, which may run on overleaf
            first = labels.index(page)
            assert link.is_in(running_text(sheets[first : first + 2])), link


def test_a_mention_leads_to_its_equation(sheets):
    prose = "\n".join(cell.source for cell in SHOWN if cell.cell_type == "markdown")
    tags, mentions = re.findall(r"\\tag\{(.+?)\}", prose), links(sheets, r"\((\d+\.\d+)\)")
    homes = {}
    for index, sheet in enumerate(sheets):
        linked = [words for words, _ in sheet.links]
        for tag in tags:
            ends = re.findall(rf"(?m)\({re.escape(tag)}\)\r?$", sheet.body)
            if ends and sheet.body.count(f"({tag})") > linked.count(f"({tag})"):
                homes.setdefault(tag, []).append(index)
    assert sorted(homes) == sorted(tags)
    assert all(to in homes[mention[1]] for mention, to in mentions)
    in_text = re.sub(r"(?s)\$\$.*?\$\$|\$.*?\$|`.*?`", "", prose)
    assert len(mentions) >= sum(in_text.count(f"({tag})") for tag in tags)


def test_links_lead_to_chapters_solutions_and_pages(sheets, starts):
    for link, to in links(sheets, r"[Cc]hapter(\d+)"):
        assert sheets[to].body.split()[:2] == ["Chapter", link[1]]
    solutions = [to for _, to in links(sheets, r"Workedsolutions\(page\d+\)")]
    assert solutions == [starts[f"Solutions to chapter {int(p.name[:2])}"] for p in SOLUTIONS]
    for link, to in links(sheets, r".*page(\d+)[).]"):
        assert sheets[to].label == link[1]


def test_the_companion_is_short_and_gives_the_page_of_each_check(sheets, companion):
    assert len(companion) <= 3
    cited = re.findall(r"Chapter\s\d+\s\(page\s(\d+)\)", running_text(companion))
    source = (ROOT / "book/companion.md").read_text("utf-8")
    checks = re.findall(r'\[Chapter \d+\]\(\S+?(?: "check-(\S+)")?\)', source)
    pages = {sheet.label: squeezed(sheet.body) for sheet in sheets}
    claims = {name.lower(): claim for name, claim in CLAIMS.items()}
    for page, name in zip(cited, checks, strict=True):
        if name:  # a claim, or else a table
            words = claims[name].statement if name in claims else f"{name.title()}. y ="
            assert squeezed(words) in pages[page], name


def test_each_exercise_gives_the_page_of_its_solution(sheets):
    prose = "\n".join(cell.source for cell in SHOWN if cell.cell_type == "markdown")
    solved = re.findall(r"(?m)^## (Exercise \d+\.\d+)$", prose)
    cited = re.findall(r"Solution\s\(page\s(\d+)\)", running_text(sheets))
    pages = {sheet.label: squeezed(sheet.body) for sheet in sheets}
    assert all(squeezed(name) in pages[page] for name, page in zip(solved, cited, strict=True))


def test_a_citation_leads_to_its_entry(sheets, starts):
    for link, to in links(sheets, r"(Bruno|Eremenko|Denysiuk).*"):
        assert starts["References"] <= to < starts["Index"] and link[1] in sheets[to].body


def test_the_index_gives_the_right_pages(sheets, starts):
    index = sheets[starts["Index"] :]
    assert all(sheets[to].label == link[0] for link, to in links(index, r"\d+"))
    text, by_label = "\n".join(s.body for s in index), {s.label: s for s in sheets}
    for word in ("Gibbs", "Kaiser", "Lebesgue", "Maliyev"):
        pages = re.search(rf"(?m)^{word}\D+((?:\d+, )*\d+)", text)[1].split(", ")
        assert all(word in squeezed(by_label[page].body) for page in pages)


def test_nothing_crosses_a_margin(sheets):
    for sheet in sheets:
        for _, (left, bottom, right, top) in sheet.objects:
            assert left > LEFT - OVERHANG and right < RIGHT + OVERHANG, sheet.label
            in_head_or_foot = bottom > TOP + OVERHANG or top < BOTTOM - OVERHANG
            in_body = bottom > BOTTOM - OVERHANG and top < TOP + OVERHANG
            assert in_body or in_head_or_foot, sheet.label


def test_every_picture_is_there(sheets):
    drawn = [kind for sheet in sheets for kind, _ in sheet.objects]
    stored = sum("image/png" in data for data in OUTPUTS)
    assert drawn.count(pdfium.FPDF_PAGEOBJ_IMAGE) == stored + 1  # and the preface's


def test_every_picture_has_300_dots_to_the_inch_and_its_own_shape(document):
    pictures = [
        (document.get_page_label(index), picture.get_px_size(), picture.get_bounds())
        for index, page in enumerate(document)
        for picture in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE])
    ]
    assert pictures
    for label, (columns, rows), (left, bottom, right, top) in pictures:
        across, down = 72 * columns / (right - left), 72 * rows / (top - bottom)
        assert across >= 300 and down == pytest.approx(across, rel=1e-3), label


def test_each_box_with_a_fault_has_its_mark(sheets, starts, companion):
    texts = [data.get("text/markdown", "") for data in OUTPUTS]
    corrected = sum(bool(re.match(r"> \*\*[^*]*: corrected\.", text)) for text in texts)
    chapters = [s for s in sheets[starts["Preface"] + 2 :] if s not in companion]
    assert sum(sheet.body.count("✎") for sheet in chapters) == corrected > 0


def test_chapter_1_leads_to_the_key_and_the_glossary_is_whole(sheets, starts):
    key = next(sheet for sheet in sheets if "How to read this book" in sheet.body)
    assert {sheets[to].label for _, to in links(sheets, r".*page[ivx]+\)")} == {key.label}
    printed = squeezed("".join(s.body for s in sheets[starts["Glossary"] : starts["References"]]))
    terms = re.findall(r"(?m)^\*\*([^$*]+)\*\* ", (ROOT / "book/glossary.md").read_text("utf-8"))
    assert terms and [term for term in terms if squeezed(term) not in printed] == []


def test_each_check_and_each_short_table_is_whole_on_one_page(sheets):
    pages = [squeezed(sheet.body) for sheet in sheets]
    texts = [data.get("text/markdown", "") for data in OUTPUTS]
    plain = [re.sub(r"&\w+;", "", text) for text in texts if not re.search(r"\$|<|\]\(", text)]
    checks = [text for text in plain if text.startswith(">")]
    tables = [text for text in plain if text.startswith("|") and len(text) < 900]
    assert checks and tables
    for text in checks:
        assert any(squeezed(text) in page for page in pages), text
    for text in tables:  # a cell that wraps is read out of order, so look for the words
        words = {squeezed(word) for word in text.split()}
        assert any(all(word in page for word in words) for page in pages), text


def test_open_code_is_printed_and_folded_code_is_not(sheets):
    book = squeezed("".join(sheet.body for sheet in sheets))
    code = [cell for cell in CELLS if cell.cell_type == "code"]
    hidden = [c for c in code if {"hide-input", "remove-cell"} & set(c.metadata.get("tags", []))]
    opened = [squeezed(cell.source) for cell in code if cell not in hidden]
    assert [source for source in opened if source not in book] == []
    folded = [squeezed(cell.source) for cell in hidden if len(cell.source) > 40]
    leaked = [source for source in folded if source in book and source not in "".join(opened)]
    assert folded and leaked == []


def test_no_markup_is_left(sheets):
    code = {squeezed(line) for c in SHOWN if c.cell_type == "code" for line in c.source.split("\n")}
    markup = r"\$|\\[a-zA-Z]|\*\*|\]\(|\| *:?--|<!--|</?(br|b|mark|span)\b|&\w+;|#\w|[\0\ufffd]"
    lines = [line for sheet in sheets for line in sheet.body.splitlines()]
    prose = [line for line in lines if squeezed(line) not in code]
    assert [line for line in prose if re.search(markup, line.replace("Report #3", ""))] == []
    assert not re.search(r"in the (chapter|README|report):|Show code", " ".join(prose))


def test_it_names_no_folder_of_this_machine(file, sheets):
    text = "".join(sheet.text for sheet in sheets).encode() + file.read_bytes()
    assert not re.search(rb"/tmp/|/home/|site-packages|file:/|" + re.escape(bytes(ROOT)), text)


@pytest.fixture(scope="module")
def article(tmp_path_factory):
    out = tmp_path_factory.mktemp("article") / "findings.pdf"
    result = build(ROOT, out, "--article")
    assert (result.returncode, result.stderr) == (0, "")
    with pypdfium2.PdfDocument(out) as opened:
        yield opened


@pytest.fixture(scope="module")
def leaves(article):
    return read_sheets(article)


def running_text(sheets):
    return " ".join(" ".join(sheet.body for sheet in sheets).replace("\x02", "").split())


def test_the_article_is_short_and_has_its_own_front(article, leaves):
    assert [leaf.foot.strip() for leaf in leaves] == [str(n + 1) for n in range(len(leaves))]
    assert len(leaves) <= 10
    metadata = article.get_metadata_dict()
    assert squeezed(leaves[0].body).startswith(squeezed(metadata["Title"] + metadata["Author"]))
    assert "Volodymyr Denysiuk" in leaves[0].body and "Abstract" in leaves[0].body


def test_the_article_is_set_as_well_as_the_book(article, leaves):
    test_nothing_crosses_a_margin(leaves)
    test_no_markup_is_left(leaves)
    test_every_picture_has_300_dots_to_the_inch_and_its_own_shape(article)
    marks = [(m.level, m.get_title(), m.get_dest().get_index()) for m in article.get_toc()]
    test_no_heading_ends_a_page(marks, leaves)


def test_the_article_is_chapter_7_without_code_or_exercises(article, leaves):
    cells = nbformat.read(CHAPTERS[6], 4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    *headings, last = re.findall(r"(?m)^##+ (.+)", prose)
    assert last == "Exercises"
    assert [mark.get_title() for mark in article.get_toc()] == [*headings, "References"]
    text = running_text(leaves)
    assert not re.search(r"Exercise|[Ss]olutions|findings\.pdf|import |plots\.|quote\(", text)
    pictures = sum("image/png" in out.data for c in cells for out in c.get("outputs", []))
    assert re.findall(r"Figure (\S+)", text) == [f"{n + 1}." for n in range(pictures)]


def test_the_article_has_the_six_tables_on_one_page(leaves):
    (page,) = (leaf.body for leaf in leaves if "Tables1to6" in squeezed(leaf.body))
    words = iter(page.split())
    assert [entry.id for entry in ENTRIES if entry.printed not in words] == []
    for mark, verdict in (("✘", "differs"), ("▲", "improved")):
        assert page.count(mark) == 1 + sum(e.verdict == verdict for e in ENTRIES)  # and the key


def test_the_article_points_only_to_itself_or_plainly_to_the_book(leaves):
    text = running_text(leaves)
    pointers = re.findall(r"[Cc]hapters? \d+( of the accompanying book)?", text)
    assert pointers and all(pointers) and "accompanying book" in running_text(leaves[:1])
    assert not re.search(r"\(\d+\.\d+\)|\(page ", text)  # the book's equations and pages


def test_each_theorem_to_which_the_article_points_is_in_its_chapter(leaves):
    pointers = re.findall(r"Theorems? (\d)(?: and (\d))? of chapter (\d+)", running_text(leaves))
    assert len(pointers) == len(set(re.findall(r"Result \d", running_text(leaves)))) > 0
    for *theorems, chapter in pointers:
        source = CHAPTERS[int(chapter) - 1].read_text(encoding="utf-8")
        assert all(f"**Theorem {number}" in source for number in filter(None, theorems))


def test_the_article_lists_just_the_sources_that_it_cites(leaves):
    text, _, listed = running_text(leaves).rpartition("References")
    dated = r"(\w+ \(\d{4}\))"
    assert set(re.findall(dated, text)) == set(re.findall(dated, listed)) != set()
    assert "V. Denysiuk" in listed
    for link, to in links(leaves, r"(Anand|Bruno|Denysiuk).*"):
        assert link[1] in leaves[to].body.rpartition("References")[2]


def build_one_chapter(folder, source, terms):
    for name in ("tools", "book"):
        shutil.copytree(ROOT / name, folder / name)
    (folder / "book/index.md").write_text("# Preface\n\n```{toctree}\nnotebooks/*\n```\n")
    (folder / "book/glossary.md").write_text("# Glossary\n")
    (folder / "book/print/index.toml").write_text(terms)
    (folder / "notebooks").mkdir()
    cells = [nbformat.v4.new_markdown_cell(f"# 1. One\n\n{source}")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "notebooks/01_one.ipynb")
    return build(folder, folder / "book.pdf")


def test_what_is_too_wide_shrinks_and_a_long_table_repeats_its_header(tmp_path):
    terms = "+".join(f"x_{{{n}}}" for n in range(40))
    wide = "\n".join("|" + 14 * f" {cell} |" for cell in ("title", "--:", "123456789"))
    long = "| Heading |\n| :-- |\n" + "".join(f"| row{n}. |\n" for n in range(70))
    source = f"Words.\n\n$${terms} \\tag{{1.1}}$$\n\n> $\\displaystyle {terms}$\n\n{wide}\n\n{long}"
    result = build_one_chapter(tmp_path, source, 'words = { 1 = "Words" }')
    assert (result.returncode, result.stderr) == (0, "")
    with pypdfium2.PdfDocument(tmp_path / "book.pdf") as document:
        sheets = read_sheets(document)
    test_nothing_crosses_a_margin(sheets)
    parts = [sheet.body for sheet in sheets if re.search(r"row\d", sheet.body)]
    assert len(parts) > 1 and all("Heading" in part for part in parts)
    assert re.findall(r"row(\d+)", "".join(parts)) == [str(n) for n in range(70)]


@pytest.mark.parametrize(
    ("source", "terms", "complaint"),
    [
        (r"$\nosuchcommand{x}$", "", "nosuchcommand"),
        (r"An open $\alpha formula.", "", "not understood"),
        ("$$x \\tag{1.1}$$\n\n$$y \\tag{1.1}$$", "", "two equations"),
        ("[Lost](02_lost.ipynb)", "", "leads nowhere"),
        ("A sign of no font: \u4e2d", "", "U+4E2D"),
        ("Words.", 'unicorn = { 1 = "unicorn" }', '"unicorn" in chapter 1'),
    ],
)
def test_a_fault_stops_the_build(tmp_path, source, terms, complaint):
    result = build_one_chapter(tmp_path, source, terms)
    assert result.returncode == 1 and complaint in result.stderr
    assert "Traceback" not in result.stderr and not (tmp_path / "book.pdf").exists()
