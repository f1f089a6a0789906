"""The companion to the paper, and the links that the editions add to the notebooks."""

import re
import runpy
from collections import Counter
from pathlib import Path

import nbformat
import pytest

from phantomlib.paper.claims import CELLS, CLAIMS
from phantomlib.paper.companion import lines
from phantomlib.paper.coverage import OUTLINE, Item
from phantomlib.paper.errata import MISPRINTS
from phantomlib.paper.prose import text_of
from phantomlib.paper.results import Result
from phantomlib.reproduction.sources import chapters

ROOT = Path(__file__).parents[2]
COMPANION = runpy.run_path(str(ROOT / "tools" / "companion.py"))
with_solutions = runpy.run_path(str(ROOT / "tools" / "signposts.py"))["with_solutions"]
ITEMS = [item for items in OUTLINE.values() for item in items]


def test_the_companion_is_up_to_date():
    stored = (ROOT / "book/companion.md").read_text(encoding="utf-8")
    assert stored == COMPANION["markdown"](), "run: python tools/companion.py"


def test_it_has_every_claim_and_misprint_of_the_paper_once():
    named = Counter(name for i in ITEMS if isinstance(i, Item) for name in i.claims.split())
    assert named == Counter(name for name, claim in CLAIMS.items() if claim.source == "paper")
    assert Counter(item for item in ITEMS if not isinstance(item, Item)) == Counter(MISPRINTS)
    text = COMPANION["markdown"]()
    for name in [*(f"Table {n}" for n in range(1, 7)), *(f"Fig. {n}" for n in range(1, 5))]:
        assert re.search(rf"(?m)^- .*{name}", text), name


def test_a_claim_that_needs_mending_has_a_line_to_itself():
    shared = [i.claims.split() for i in ITEMS if isinstance(i, Item) and " " in i.claims]
    claims = [CLAIMS[name] for names in shared for name in names if not name.startswith("table")]
    assert {claim.verdict for claim in claims} == {"reproduced"}


def test_a_line_gives_the_verdict_of_the_run_and_not_the_one_on_record():
    def line(result):
        found = lines([result], {})["Section 2: phantom nodes"]
        (one,) = (line for line in found if line.says[0].text.startswith("Without phantoms"))
        return one.verdict, "".join(words.text for words in one.finding)

    claim = CLAIMS["plain-error"]
    assert line(Result(claim, "0.162", "corrected"))[1].startswith("Should read: 0.165.")
    assert line(Result(claim, "0.3", "differs")) == ("Differs", "We find: 0.3. ")
    assert line(Result(claim)) == ("Not checked", "")


def test_what_holds_only_as_we_read_it_is_marked_and_counted_apart():
    text = " ".join(COMPANION["markdown"]().split())
    assert "25 hold as printed, 4 hold as we read them, 9 hold once corrected" in text
    marked = re.findall(r"†&nbsp;\*\*Holds as we read it\.\*\* (.{20})", text)
    assert sorted(marked) == sorted(c.reading[:20] for c in CLAIMS.values() if c.reading)


def test_a_table_lists_every_entry_that_is_not_reproduced_and_leads_to_its_code():
    tables = re.findall(r"(?m)^- Table (\d)\. .*((?:\n  .*)*)", COMPANION["markdown"]())
    assert len(tables) == 6
    for number, line in tables:
        cells = [cell for cell in CELLS if cell.table == int(number)]
        for cell in cells:
            listed = f" for {cell.printed} (N = {cell.nodes}, {cell.column})" in line
            assert listed == (cell.verdict != "reproduced"), cell.id
        assert "06_tables.ipynb#All-72-entries" in line
        assert ("/11_" in line) == any(cell.verdict == "differs" for cell in cells)


def test_a_caption_stands_beside_the_entry_for_the_same_case():
    values = {"fig2-ratio": "7.111", "table1-N9-C1": "8.555"}
    results = [Result(CLAIMS[name], value, "reproduced") for name, value in values.items()]
    found = lines(results, {})["Figs. 1 to 4"]
    (line,) = (line for line in found if line.says[0].text.startswith("Fig. 2:"))
    assert re.search(r"7\.11\. .* Table 1 prints 8\.7 .* 8\.55", line.finding[0].text)


@pytest.mark.parametrize("path", chapters(), ids=lambda path: path.stem)
def test_each_exercise_leads_to_its_solution_and_back(path):
    number = int(path.name[:2])
    solutions = text_of(nbformat.read(path.parent / f"solutions/{number:02}_solutions.ipynb", 4))
    cells = nbformat.read(path, 4).cells
    linked = "".join(with_solutions(c.source) for c in cells if c.cell_type == "markdown")
    solved = re.findall(rf"(?m)^## Exercise {number}\.(\d+)$", solutions)
    assert re.findall(rf"#exercise-{number}(\d+)\)", linked) == solved != []
    assert f"(../{path.name}#exercises)" in with_solutions(solutions)


def test_the_link_to_a_solution_comes_after_the_whole_exercise():
    last = "[Worked solutions](solutions/03_s.ipynb)"
    text = f"1. A step.\n\n## Exercises\n\n1. One,\n   two.\n2. Show\n\n   $$x$$\n\n{last}"
    one, two = (f"[Solution](solutions/03_s.ipynb#exercise-3{n})" for n in (1, 2))
    expected = text.replace("two.", f"two. {one}").replace("$$x$$", f"$$x$$\n\n   {two}")
    assert with_solutions(text) == expected
