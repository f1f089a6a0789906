"""How a link names a heading. We write it as JupyterLab does, and the editions translate."""

import re
from urllib.parse import unquote

_FRAGMENT = re.compile(r"(\]\((?:[^()#\s:]*\.(?:ipynb|md))?#)([^()\s]+)")


def in_jupyter(heading: str) -> str:
    """JupyterLab keeps the capitals and the punctuation, and writes a hyphen for each space."""
    return heading.replace(" ", "-")


def address(notebook: str, heading: str) -> str:
    """What to write in a Markdown link, which a bracket would end."""
    return f"{notebook}#{in_jupyter(heading)}".replace("(", "%28").replace(")", "%29")


def slug(heading: str) -> str:
    """The name in the sources of the book and the PDF, from a heading or from a link to it."""
    return re.sub(r"[^\w-]", "", in_jupyter(unquote(heading)).lower())


def with_slugs(markdown: str) -> str:
    """The same text, with its links to headings spelled for the book."""
    return _FRAGMENT.sub(lambda link: link[1] + slug(link[2]), markdown)


def on_site(heading: str) -> str:
    """The id that Sphinx gives the section on the finished page."""
    return re.sub(r"[^a-z0-9]+", "-", heading.lower()).lstrip("-0123456789").rstrip("-")
