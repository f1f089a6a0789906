"""Build the book from the stored notebooks: python tools/build_book.py OUT"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import references
import signposts
from companion import TO_A_CHECK

from phantomlib.paper.anchors import with_slugs
from phantomlib.paper.places import OTHER_CHECKS
from phantomlib.reproduction import sources

ROOT = Path(__file__).resolve().parent.parent
BOOK = ROOT / "book"
PAGES = ("book/*.md", "notebooks/[0-9][0-9]_*.ipynb", "notebooks/solutions/*.ipynb", "docs/*.md")
LINK = re.compile(r"\]\(([^)#:\s]+)[^):]*\)")
SOLUTIONS = ROOT / "notebooks" / "solutions"
SOLUTIONS_IN_CONTENTS = re.compile(r"```\{toctree\}[^`]*notebooks/solutions/[^`]*```")
MARK = ".buildinfo"  # Sphinx leaves this in every folder that it builds
OTHER_CHECKS_OPENING = """# Other checks

The chapters leave out these checks of our own results, and the reproduction report leads to them.
Each is a cell of its chapter's notebook, and uses the names defined there."""


def adapted(text: str, path: Path, solutions: bool) -> str:
    """The Markdown of a page, with its links as they must be in the book."""
    if not solutions:
        text = SOLUTIONS_IN_CONTENTS.sub("", sources.without_solutions(text))
    elif path.parent == SOLUTIONS:
        text = signposts.with_questions(signposts.with_solutions(text), path)
    else:
        text = signposts.with_solutions(text)
    text = with_slugs(TO_A_CHECK.sub(r"](#\1)", text))
    if path == references.LIST:
        text = references.with_anchors(text, "({})=\n")
    else:
        text = references.with_links(text)
    if path.parent == BOOK:
        return text.replace("](../", "](")
    return re.sub(r"(\]\((?:\.\./)*)book/", r"\1", text)


def anchor_checks(notebook: Any) -> list[Any]:
    """Let links lead to each check. Return the checking cells that the page leaves out."""
    left_out = []
    for cell in notebook.cells:
        outputs = [output for output in cell.get("outputs", []) if signposts.anchors(output)]
        for output in outputs:
            targets = "".join(f"({anchor})=\n" for anchor in signposts.anchors(output))
            output.data["text/markdown"] = targets + output.data["text/markdown"]
        if outputs and "remove-cell" in cell.metadata.get("tags", []):
            folded = {"outputs": outputs, "metadata": {"tags": ["hide-input"]}}
            left_out.append(nbformat.v4.new_code_cell(cell.source, **folded))
    return left_out


def write_other_checks(source: Path, left_out: dict[Path, list[Any]]) -> None:
    cells = [nbformat.v4.new_markdown_cell(OTHER_CHECKS_OPENING)]
    for path in sorted(filter(left_out.get, left_out)):
        number = int(path.name[:2])
        heading = f"## Chapter {number}\n\nBack to [chapter {number}]({path.name})."
        cells += [nbformat.v4.new_markdown_cell(heading), *left_out[path]]
    if len(cells) > 1:
        metadata = {"orphan": True, "language_info": {"name": "python"}}
        page = nbformat.v4.new_notebook(cells=cells, metadata=metadata)
        nbformat.write(page, source / f"{OTHER_CHECKS}.ipynb")


def gather(source: Path, solutions: bool) -> None:
    """Copy the pages and what they link to. The layout is the checkout's, with book/ at the top."""
    pages = {path for pattern in PAGES for path in ROOT.glob(pattern)}
    waiting, seen, left_out = list(pages), set(pages), {}
    while waiting:
        path = waiting.pop()
        if path.parent == SOLUTIONS and not solutions:
            continue  # a link that still leads here fails the build
        copy = source / path.relative_to(BOOK if path.is_relative_to(BOOK) else ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix not in (".md", ".ipynb"):  # a picture, or a file to download
            shutil.copyfile(path, copy)
            continue
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".md":
            head = "" if path in pages else "---\norphan: true\n---\n"  # not in the contents
            copy.write_text(head + adapted(text, path, solutions), encoding="utf-8")
        else:
            notebook = nbformat.reads(text, as_version=4)
            for cell in notebook.cells:
                if cell.cell_type == "markdown":
                    cell.source = adapted(cell.source, path, solutions)
                for data in (output.get("data", {}) for output in cell.get("outputs", [])):
                    if "text/markdown" in data:
                        data["text/markdown"] = with_slugs(data["text/markdown"])
            left_out[path] = anchor_checks(notebook)
            nbformat.write(notebook, copy)
        for target in {(path.parent / link).resolve() for link in LINK.findall(text)} - seen:
            if target.is_relative_to(ROOT) and target.is_file():
                seen.add(target)
                waiting.append(target)
    write_other_checks(source, left_out)


def build(out: Path, solutions: bool) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        source, html = Path(scratch, "source"), Path(scratch, "html")
        gather(source, solutions)
        sphinx = [sys.executable, "-B", "-m", "sphinx", "-q", "-W", "--keep-going", "-b", "html"]
        folders = ["-c", BOOK, "-d", Path(scratch, "doctrees"), source, html]
        status = subprocess.run([*sphinx, *map(str, folders)]).returncode
        for copy in html.glob("_sources/**/*.ipynb"):  # the book's links are dead in a download
            if (stored := ROOT / copy.relative_to(html / "_sources")).exists():
                copy.write_bytes(sources.portable(nbformat.read(stored, as_version=4), solutions))
        if (html / "index.html").exists():  # even with warnings, so that they can be looked at
            shutil.rmtree(out, ignore_errors=True)  # no page outlives its notebook
            shutil.copytree(html, out, dirs_exist_ok=True)
    return status


def main() -> int:
    parser = argparse.ArgumentParser(description="Build the book from the stored notebooks.")
    parser.add_argument("out", type=Path, help="a new folder, or an earlier build to replace")
    parser.add_argument("--without-solutions", action="store_true")
    options = parser.parse_args()
    out = options.out
    if out.exists() and not (out / MARK).exists() and (out.is_file() or any(out.iterdir())):
        parser.error(f"{out} holds something other than a book, and would be replaced")
    status = build(out, not options.without_solutions)
    print("The book has faults: see above." if status else f"Open {out / 'index.html'}")
    return status


if __name__ == "__main__":
    sys.exit(main())
