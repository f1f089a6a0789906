"""The Markdown and the code of a notebook as HTML. All text is escaped."""

import html
import re
from collections.abc import Sequence
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from phantomlib.paper.anchors import in_jupyter

_ADMITTED = re.compile(r"&lt;(br|/?b|/?mark)&gt;")  # the tags that our tables use
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_TO_A_CHAPTER = re.compile(r"^(\w+)\.ipynb(?=#|$)")
_COLOURS = HtmlFormatter(nowrap=True)

CODE_STYLE: str = _COLOURS.get_style_defs(".code")


def code_html(source: str) -> str:
    return highlight(source, PythonLexer(), _COLOURS)


def markdown_html(source: str) -> str:
    """A formula stays LaTeX, in an element of the class "math", for the page's script to set."""
    return _MARKDOWN.render(source)


def _tags(renderer: Any, tokens: Sequence[Token], index: int, *rest: Any) -> str:
    text = html.escape(_COMMENT.sub("", tokens[index].content))
    return _ADMITTED.sub(r"<\1>", text)


def _heading(renderer: Any, tokens: Sequence[Token], index: int, *rest: Any) -> str:
    tokens[index].attrSet("id", in_jupyter(tokens[index + 1].content))
    return renderer.renderToken(tokens, index, *rest)


def _link(renderer: Any, tokens: Sequence[Token], index: int, *rest: Any) -> str:
    address = str(tokens[index].attrGet("href"))
    tokens[index].attrSet("href", _TO_A_CHAPTER.sub(r"\1.html", address))
    return renderer.renderToken(tokens, index, *rest)


_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKDOWN.use(dollarmath_plugin, allow_labels=False, double_inline=True)
_MARKDOWN.add_render_rule("html_block", _tags)
_MARKDOWN.add_render_rule("html_inline", _tags)
_MARKDOWN.add_render_rule("heading_open", _heading)
_MARKDOWN.add_render_rule("link_open", _link)
