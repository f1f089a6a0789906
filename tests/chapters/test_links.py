"""A link in a notebook leads somewhere, in the project's folder and in a reader's copy."""

import re
import runpy
from urllib.parse import unquote

import nbformat
import pytest
from glossary import glossary_links

from phantomlib.paper.anchors import address, slug, with_slugs
from phantomlib.paper.prose import text_of
from phantomlib.reproduction.output import copy_notebooks
from phantomlib.reproduction.sources import all_notebooks


def markdown_of(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    notebook = nbformat.read(path, as_version=4)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}).get("text/markdown", "") for output in outputs]
    return "\n".join([text_of(notebook), *shown])


def dead_links(paths, root):
    """JupyterLab opens no file above its root."""
    found = []
    for path in paths:
        for link in re.findall(r"\]\((?!https?:)([^)#\s]+\.\w+)[^)]*\)", markdown_of(path)):
            target = (path.parent / link).resolve()
            if not (target.is_file() and target.is_relative_to(root.resolve())):
                found.append((path.name, link))
    return found


def test_every_link_opens_under_make_lab(root):
    _, (command,) = runpy.run_path(root / "tools/run.py")["TASKS"]["lab"]
    served = root / re.search(r"root_dir=(\S+)", command)[1]
    assert dead_links(all_notebooks(), served) == []
    assert dead_links(all_notebooks()[:1], root / "notebooks") != []  # the link to the preface


@pytest.mark.parametrize("solutions", [True, False])
def test_every_link_opens_in_a_copy(tmp_path, solutions):
    copied, _ = copy_notebooks(tmp_path, solutions)
    assert len(copied) >= 14 and dead_links(copied, tmp_path) == []


def test_a_link_into_a_notebook_spells_its_heading_as_jupyterlab_does(root):
    pages = [*all_notebooks(), *root.glob("book/*.md"), *root.glob("docs/*.md"), root / "README.md"]
    links = {
        ((path.parent / name).resolve(), unquote(fragment))
        for path in pages
        for name, fragment in re.findall(r"\]\(([^)#\s]+\.ipynb)#([^)\s]+)", markdown_of(path))
    }
    assert len(links) > 20
    for target, fragment in links:
        notebook = nbformat.read(target, as_version=4)
        headings = re.findall(r"(?m)^#+ (.+)", text_of(notebook))
        found = [heading.replace(" ", "-") for heading in headings if heading.isascii()]
        found += [f"cell-id={cell.id}" for cell in notebook.cells]
        assert fragment in found, target.name


def passage_at(notebook, fragment):
    """The section under a heading, a cell with the one before it, or else the opening."""
    if fragment.startswith("cell-id="):
        place = [f"cell-id={cell.id}" for cell in notebook.cells].index(fragment)
        return "".join(cell.source for cell in notebook.cells[place - 1 : place + 1])
    sections = re.split(r"(?m)^#+ ", text_of(notebook))[1:]
    headings = [section.splitlines()[0].replace(" ", "-") for section in sections]
    return sections[headings.index(fragment) if fragment else 0]


def test_each_link_of_the_glossary_leads_to_a_passage_that_holds_its_term():
    links = glossary_links()
    assert len(links) > 40
    for link in links:
        assert link.chapter == int(link.notebook.name[:2]), link
        assert link.is_in(passage_at(nbformat.read(link.notebook, 4), link.fragment)), link


def test_the_editions_translate_a_link_to_a_heading():
    heading = "The sine: a habit (of ours), or not?"
    assert slug(heading) == "the-sine-a-habit-of-ours-or-not"
    link = f"[why]({address('../11_a.ipynb', heading)})"
    assert with_slugs(link) == f"[why](../11_a.ipynb#{slug(heading)})"
    outside = "[a page](https://example.org/a.md#Its-Own)"
    assert with_slugs(outside) == outside
