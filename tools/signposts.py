"""The links that both editions add to the notebooks: to each check, and to each solution."""

import re
from pathlib import Path
from typing import Any

from phantomlib.paper.anchors import slug
from phantomlib.paper.places import anchor_of, claims_in

EXERCISES = "## Exercises"
_TO_EXERCISES = slug("Exercises")
_EXERCISE = re.compile(r"^(\d+)\. .*(?:\n(?: +\S.*)?)*", re.M)  # with its indented lines
_TO_SOLUTIONS = re.compile(r"\[Worked solutions\]\((solutions/(\d\d)_[^)#]*)")
_BACK = re.compile(r"Back to \[(chapter \d+)\]\(([^)#]*)[^)]*\)")
_ENDS_IN_A_BLOCK = ("$$", "```", "|")


def anchors(output: Any) -> list[str]:
    """The names by which the companion and the report lead to this output."""
    return sorted({anchor_of(claim) for claim in claims_in(output)})


def with_solutions(text: str) -> str:
    """Markdown in which each exercise leads to its own solution, and the way back to them."""
    text = _BACK.sub(rf"Back to [the exercises](\2#{_TO_EXERCISES}) of \1", text)
    before, heading, exercises = text.partition(EXERCISES)
    if not (solutions := _TO_SOLUTIONS.search(exercises)):
        return text

    def linked(exercise: re.Match[str]) -> str:
        words = exercise[0].rstrip()
        space = "\n\n   " if words.endswith(_ENDS_IN_A_BLOCK) else " "
        heading = f"Exercise {int(solutions[2])}.{exercise[1]}"
        link = f"[Solution]({solutions[1]}#{slug(heading)})"
        return words + space + link + exercise[0][len(words) :]

    return before + heading + _EXERCISE.sub(linked, exercises)


def with_questions(text: str, solutions: Path) -> str:
    """On screen a reader lands on one solution, so each needs its own way back."""
    (chapter,) = solutions.parent.parent.glob(f"{solutions.name[:2]}_*.ipynb")
    way_back = f"[Back to the exercises](../{chapter.name}#{_TO_EXERCISES})"
    return re.sub(r"(?m)^## Exercise \d+\.\d+$", rf"\g<0>\n\n{way_back}\n", text)
