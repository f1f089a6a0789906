"""The executed chapters as pages for a plain browser, with every cell open."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
from bokeh.util.paths import static_path
from jinja2 import Environment, StrictUndefined

from phantomlib.paper.places import evidence_page
from phantomlib.reproduction.markup import CODE_STYLE, code_html, markdown_html
from phantomlib.reproduction.sources import commit, portable

SCRIPT = "evidence/mathjax.js"

_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def files(notebooks: Mapping[str, Any], failures: Mapping[str, str]) -> dict[str, bytes]:
    """The pages and their script. Both arguments go by the names of the chapters' files."""
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters |= {"code": code_html, "markdown": markdown_html, "as_text": _as_text}
    source = (Path(__file__).parent / "evidence.html.jinja").read_text(encoding="utf-8")
    template = environment.from_string(source, {"code_style": CODE_STYLE, "commit": commit()})
    pages = {}
    for name, notebook in notebooks.items():
        cells = nbformat.reads(portable(notebook, solutions=False).decode(), as_version=4).cells
        page = template.render(name=name, cells=cells, failure=failures.get(name, ""))
        pages[evidence_page(name)] = page.encode()
    return pages | {SCRIPT: _mathjax()}


def _as_text(output: Any) -> str:
    if output.output_type == "error":
        return _TERMINAL_COLOUR.sub("", "\n".join(output.traceback))
    return output.get("text") or output.get("data", {}).get("text/plain", "")


def _mathjax() -> bytes:
    """Bokeh brings MathJax with it, as a module of BokehJS. So formulas need no network."""
    names = ("bokeh.min.js", "bokeh-mathjax.min.js")
    return b"\n".join((static_path() / "js" / name).read_bytes() for name in names)
