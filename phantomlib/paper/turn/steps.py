"""The order of the cells in "Your turn", so that no old result shows under a new input."""

import re
from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any

from IPython.core.getipython import get_ipython

from phantomlib.errors import InputError
from phantomlib.paper.turn.errors import shorten_errors

# A cell that sets an input is step 0. It may be no valid Python, so we go by its text.
_SET = re.compile(r"^(\w[\w, ]*)=(?!=| *turn\.read)", re.MULTILINE)
_section = SimpleNamespace(inputs=set(), running=None, done=0)


def step(number: int, inputs: Iterable[str] = ()) -> None:
    """Stop this cell, unless the step before it has run on the present inputs. `read` is step 1."""
    shorten_errors()
    if (shell := get_ipython()) and _before not in shell.events.callbacks["pre_run_cell"]:
        shell.events.register("pre_run_cell", _before)
        shell.events.register("post_run_cell", _after)
    _section.inputs.update(inputs)
    _section.running = number
    if _section.done < number - 1:
        raise InputError("a cell above failed or is out of date. Run again from the cell of inputs")
    _section.done = 1 if number == 1 else max(_section.done, number)


def _before(cell: Any) -> None:
    _section.running = None
    if _section.inputs.intersection(re.findall(r"\w+", " ".join(_SET.findall(cell.raw_cell)))):
        _section.running = _section.done = 0


def _after(result: Any) -> None:
    if _section.running is not None and not (result and result.success):
        _section.done = min(_section.done, _section.running - 1)
