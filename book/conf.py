"""Sphinx settings. tools/build_book.py gathers the pages and runs Sphinx with these."""

import math
import re
import sys
from pathlib import Path

import phantomlib

sys.path.insert(0, str(Path(__file__).parent / "extensions"))

import buttons  # noqa: E402

project = "phantomlib"
author = "the phantomlib developers"
release = phantomlib.__version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
    "buttons",
    "equations",
    "figures",
    "search",
    "verdicts",
]

nb_execution_mode = "off"  # the tests vouch for the stored outputs
nb_render_markdown_format = "myst"  # plain CommonMark has neither tables nor formulas
# A notebook saved from JupyterLab holds its sliders as HTML too. The book makes its own.
nb_mime_priority_overrides = [("html", "image/png", 1)]
nb_code_prompt_show = "Show code"  # for cells tagged hide-input
nb_code_prompt_hide = "Hide code"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
myst_heading_slug_func = "phantomlib.paper.anchors.slug"
highlight_language = "text"

default_role = "py:obj"
autodoc_typehints = "none"  # the docstrings say it in words
autodoc_member_order = "bysource"
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "sphinx_book_theme"
html_title = "Phantom functions and phantom nodes"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_js_files = ["book.js"]
html_show_copyright = False
html_scaled_image_link = False
html_use_index = False
html_domain_indices = False
html_show_search_summary = False  # summaries are fetched, which browsers forbid on file://
html_context = {"default_mode": "light"}
html_theme_options = {
    "home_page_in_toc": True,
    "navbar_persistent": [],  # the sidebar has a search field already
    "use_fullscreen_button": False,
    "footer_content_items": ["extra-footer.html"],
    "extra_footer": "The method is Volodymyr Denysiuk's. This book is part of phantomlib.",
} | buttons.theme_options()
# Its menu offers renderers that are not bundled.
mathjax3_config = {"options": {"enableMenu": False}}


def name_the_period(app, what, name, obj, options, signature, returns):
    return signature and signature.replace(repr((0.0, math.tau)), "(0, 2 * pi)"), returns


def keep_the_bars(app, what, name, obj, options, lines):
    """In a docstring |f| is an absolute value, which Sphinx would take for a substitution."""
    lines[:] = [re.sub(r"(``.*?``|>>>.*)|\|", lambda m: m[1] or r"\|", line) for line in lines]


def setup(app):
    app.connect("autodoc-process-docstring", keep_the_bars)
    app.connect("autodoc-process-signature", name_the_period)
