"""Each computed figure in the prose is the one that was computed."""

import re

import nbformat
import pytest

from phantomlib.paper.claims import CELLS, STATEMENTS
from phantomlib.paper.prose import misquoted, quotes, text_of, untied
from phantomlib.plots.text import spelled
from phantomlib.reproduction.execution import execute
from phantomlib.reproduction.sources import all_notebooks, chapters

IMPROVED = sum(cell.verdict == "improved" for cell in CELLS)


@pytest.mark.parametrize("path", all_notebooks(), ids=lambda path: path.stem)
def test_a_notebook_says_what_it_computed(path):
    notebook = nbformat.read(path, as_version=4)
    assert misquoted(text_of(notebook), quotes(notebook)) == []
    assert untied(text_of(notebook), quotes(notebook), text_of(notebook, "code")) == []


def test_the_readme_says_what_the_chapters_computed(root):
    text = (root / "README.md").read_text(encoding="utf-8")
    phrases = [p for path in chapters() for p in quotes(nbformat.read(path, 4), "README")]
    phrases += [f"the {len(CELLS)} numbers", f"For {IMPROVED} more"]
    assert misquoted(text, phrases) == []
    prose = re.sub(r"```.*?```", "", text, flags=re.DOTALL)
    assert untied(prose, phrases, code="Python 3.11 at 8.5") == []


def test_the_front_page_gives_the_verdict_of_the_article(root):
    text = (root / "book/index.md").read_text(encoding="utf-8").partition("```")[0]
    phrases = quotes(nbformat.read(root / "notebooks/07_findings.ipynb", 4), "README")
    phrases += [f"their {len(CELLS)} entries", f"{IMPROVED} are improved"]
    phrases.append(f"{spelled(sum(bool(c.reading) for c in STATEMENTS))} claims hold only as we")
    assert misquoted(text, phrases) == []
    phrases += quotes(nbformat.read(root / "notebooks/13_among_its_rivals.ipynb", 4), "README")
    assert untied(text, phrases) == []


def test_a_changed_figure_stops_the_reproduction(project):
    project.keep_only(5)
    project.edit(
        "notebooks/05_phantom_nodes.ipynb", "gains are 8.6 and 20.7.", "gains are 8.7 and 20.6."
    )
    result = project.python("-m", "phantomlib", "reproduce", "--out", "out")
    assert result.returncode == 1
    assert "gains are 8.6 and 20.7" in result.stderr


@pytest.mark.parametrize("text", ["is 8.7.", "is 8.65", "is 8.6,000", "is 18.6", "was 8.6"])
def test_a_changed_figure_is_noticed(text):
    assert misquoted(text, ["is 8.6"]) == ["is 8.6"]
    assert misquoted(f"{text} It is\n8.6.", ["is 8.6"]) == []


def test_a_figure_that_nothing_computed_is_noticed():
    text = "By (3.2), 4 phantoms at degree 640 gain 1.23, or 47%. The paper has 6.875."
    assert len(untied(text, [])) == 4
    assert untied(text, ["gain 1.23, or 47%", "has 6.875"], code="degree = 640") == []


def test_a_figure_is_not_excused_because_the_paper_prints_it_elsewhere(root):
    assert "8.7" in [cell.printed for cell in CELLS]
    notebook = nbformat.read(root / "notebooks/02_jumps_and_decay.ipynb", 4)
    text = text_of(notebook).replace("## Summary", "It is 8.7 times smaller.\n\n## Summary")
    (found,) = untied(text, quotes(notebook), text_of(notebook, "code"))
    assert "8.7 times smaller" in found


def test_a_reworded_phrase_is_reported_with_its_cell(tmp_path):
    sources = ["from phantomlib.paper.prose import quote", "quote('is 8.6')", "quote('is 9.5')"]
    cells = [*map(nbformat.v4.new_code_cell, sources)]
    cells.append(nbformat.v4.new_markdown_cell("One comes to 8.6, and the other is 9.5."))
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "one.ipynb")
    (run,) = execute([tmp_path / "one.ipynb"], lambda line: None)
    (line,) = run.failure.splitlines()
    assert line.startswith("one.ipynb, code cell 2:") and "'is 8.6'" in line and "reworded" in line
