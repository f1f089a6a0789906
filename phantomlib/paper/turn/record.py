"""The reader's samples, typed or from a file, and the interval on which they lie."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import j0

from phantomlib._released.modules import moved_from
from phantomlib.arguments import Array, Interval, checked_interval
from phantomlib.errors import InputError
from phantomlib.paper.turn.inputs import read
from phantomlib.plots.text import escape, markdown, number_text
from phantomlib.samples.reading import read_timed
from phantomlib.samples.times import Span

__getattr__ = moved_from(__name__)

# The record that chapters 10 and 14 ship. Its interval must not pass to the reader's own samples.
_EXAMPLE_INTERVAL = (0, 13)
_EXAMPLE = j0(np.linspace(*_EXAMPLE_INTERVAL, 27)).round(4)

_EQUAL_STEPS = (
    "We take the samples as equally spaced. If they are not, mend the file or set `lines`."
)


class MissingFile(InputError, FileNotFoundError):
    """Shown as a sentence, like the other refusals."""


def read_timed_record(
    samples: Any, file: Any, column: Any, lines: Any, interval: Any, time_column: Any = None
) -> tuple[Array, Interval]:
    """The record and its interval: the one given, or else the file's own. It says which."""
    (given,) = read(interval=interval)
    y, span = _read_and_tell(samples, file, column, lines)
    if given is not None:
        ends, origin = checked_interval(given, may_descend=True), "as you gave it"
        if span and not span.unit and ends != (span.first, span.last):
            origin += f". The file's own times run {_from_to(span.first, span.last)}"
    elif span:
        ends, origin = (span.first, span.last), f"as do the file's times ({escape(span.heading)})"
        if span.unit:
            origin += f". They are in {span.unit}, counted from {escape(span.start)}"
    elif not file and np.array_equal(y, _EXAMPLE):
        ends, origin = _EXAMPLE_INTERVAL, "where we sampled our example"
    else:
        lack = "we found no times in the file" if file else "you gave none"
        ends = (0, y.size - 1)
        origin = f"since {lack}. The unit is one step. For another unit, set `interval`"
    markdown(f"The interval runs {_from_to(*ends)}, {origin}.")
    return y, ends


def _read_and_tell(samples: Any, file: Any, column: Any, lines: Any) -> tuple[Array, Span | None]:
    (lines,) = read(lines=lines)
    span = None
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", UserWarning)
        if file:
            samples, span = read_timed(_found(file), column, lines=lines)
    (y,) = read(samples=samples)
    if y is None:
        raise InputError("samples is None, so name a file")
    first, last = (number_text(value, ".10g") for value in y[[0, -1]])
    markdown(f"We read {y.size:,} samples. The first is {first}, and the last {last}.")
    for doubt in doubts:
        sentence = f"{escape(str(doubt.message))}.".replace("?.", "?")
        markdown(f"**Take care:** {sentence} {_EQUAL_STEPS}")
    return y, span


def _found(file: Any) -> Path:
    path = Path(file).expanduser().absolute()
    if not path.is_file():
        raise MissingFile(f"there is no file named {path.name} in the folder {path.parent}")
    return path


def _from_to(first: float, last: float) -> str:
    return f"from {number_text(first, '.12g')} to {number_text(last, '.12g')}"
