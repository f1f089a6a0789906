"""Write book/companion.md from the stored notebooks: python tools/companion.py"""

import re
import sys
from collections import Counter

import nbformat

from phantomlib.paper import companion
from phantomlib.paper.claims import AS_WE_READ_IT, Cell
from phantomlib.paper.coverage import PREAMBLES
from phantomlib.paper.places import Place, places_in
from phantomlib.paper.results import collect
from phantomlib.paper.rules import TOLERANCE
from phantomlib.plots.text import escape
from phantomlib.reproduction.sources import NOTEBOOKS, chapters

PAGE = NOTEBOOKS.parent / "book" / "companion.md"
# JupyterLab follows a link to its heading. The editions follow its title, to the check itself.
TO_A_CHECK = re.compile(r'\]\([^)\s]* "(check-[\w-]+)"\)')
_TALL = re.compile(r" \$((?=[^$]*\\frac)[^$]*\\boxed[^$]*)\$\. ")  # too tall for a line of text

OPENING = """\
# A companion to the paper

<!-- Written by tools/companion.py. To change a line, edit phantomlib/paper/coverage.py. -->

Keep Denysiuk's paper beside this page, which follows its order. Each line gives what the paper
says, our verdict, and a link to the computation.

**The method works.** Of the {statements} formulas and statements that we checked,
{said[reproduced]} hold as printed, {as_read} hold as we read them, {said[corrected]} hold once
corrected, and {said[differs]} differs. The correction that matters most is a missing chain rule.
Of the {entries} entries in the tables, {tabled[reproduced]} agree with ours within
{tolerance:.0%}, {tabled[improved]} are improved by better phantom values, and
{tabled[differs]} differ.

For what to change, look for the mark {marks[corrected]}. In a formula, a frame shows the part that
changes. The mark {marks[differs]} means that we obtain another number, and ours comes first.
The mark {read_mark} means that the verdict rests on our reading, which the line gives.
"""


def _words(pieces: list[companion.Words]) -> str:
    words = "".join(f"${latex}$" if latex else escape(text) for text, latex in pieces)
    words = _TALL.sub(r"\n\n  $$\1$$\n\n  ", words)
    return re.sub(r"\\(\[|\](?![(:]))", r"\1", words)  # some viewers take \[ to open a formula


def _link(words: str, place: Place) -> str:
    title = f' "{place.anchor}"' if place.anchor and place.shown else ""
    # JupyterLab finds no heading that has a letter such as α, but it does find the check's cell.
    address = place.in_jupyter if title and not place.heading.isascii() else place.in_markdown
    return f"[{escape(words)}](../{address}{title})"


def _line(line: companion.Line) -> str:
    verdict = f"{line.mark}&nbsp;**{line.verdict}.**" if line.mark else f"*{line.verdict}.*"
    parts = [_words(line.says), verdict, _words(line.finding).strip()]
    parts += [f"{_link(f'Chapter {place.chapter}', place)}." for place in line.evidence]
    if line.code:
        parts.append(f"{_link('The code', line.code)}.")
    if line.causes:
        causes = "; ".join(_link(place.heading, place) for place in line.causes)
        parts.append(f"On the causes: {causes}.")
    return "- " + "\n  ".join(filter(None, parts))


def markdown() -> str:
    notebooks = {path.name: nbformat.read(path, as_version=4) for path in chapters()}
    results, places = collect(notebooks.values()), places_in(notebooks)
    if lost := [section for section in companion.sections() if section not in places]:
        raise LookupError(f"coverage.py or errata.py names a heading that is gone: {lost}")
    paper = [result for result in results if result.claim.source == "paper"]
    tabled = Counter(result.verdict for result in paper if isinstance(result.claim, Cell))
    said = Counter(result.in_words for result in paper) - tabled
    opening = OPENING.format(
        statements=said.total(),
        said=said,
        as_read=said[AS_WE_READ_IT],
        entries=tabled.total(),
        tabled=tabled,
        tolerance=TOLERANCE,
        marks=companion.MARKS,
        read_mark=companion.MARKS[AS_WE_READ_IT],
    )
    parts = [opening]
    for heading, lines in companion.lines(results, places).items():
        parts.append(f"## {heading}\n")
        parts += [f"{PREAMBLES[heading]}\n"] if heading in PREAMBLES else []
        parts.append("".join(f"{_line(line)}\n" for line in lines))
    return "\n".join(parts)


def main() -> int:
    try:
        PAGE.write_bytes(markdown().encode())
    except LookupError as error:
        print(f"{PAGE.name} was not renewed: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
