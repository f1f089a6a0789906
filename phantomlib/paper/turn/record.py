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
from phantomlib.samples.time_column import read_with_times
from phantomlib.samples.times import Span

__getattr__ = moved_from(__name__)

# The record that chapters 10 and 14 ship. Its interval must not pass to the reader's own samples.
_EXAMPLE_INTERVAL = (0, 13)
_EXAMPLE = j0(np.linspace(*_EXAMPLE_INTERVAL, 27)).round(4)
_EQUAL_STEPS = "We take the samples as equally spaced. If not, mend the file or set `lines`."


class MissingFile(InputError, FileNotFoundError):
    """Shown as a sentence, like the other refusals."""


def read_timed_record(
    samples: Any, file: Any, column: Any, lines: Any, interval: Any, time_column: Any = None
) -> tuple[Array, Interval]:
    """The record and its interval: the one given, or else the file's own. It says which."""
    (given,) = read(interval=interval)
    named = None if str(time_column) in ("", "None") else time_column
    y, span, remarks = _read_and_tell(samples, file, column, lines, named, given is None)
    if given is not None:
        ends, origin = checked_interval(given, may_descend=True), "as you gave it"
        if span and not span.unit and ends != span[:2]:
            origin += f". The file's own times run {_from_to(span[:2])} ({escape(span.heading)})"
    elif span:
        ends, origin = span[:2], f"as do the file's times ({escape(span.heading)})"
        if span.unit:
            origin += f". They are in {span.unit}, counted from {escape(span.start)}"
    elif not file and np.array_equal(y, _EXAMPLE):
        ends, origin = _EXAMPLE_INTERVAL, "where we sampled our example"
    else:
        lack = "we took no column for the times" if remarks else "we found no times in the file"
        ends, origin = (0, y.size - 1), f"since {lack if file else 'you gave none'}"
        origin += ". The unit is one step. For another unit, set `interval`"
    markdown(f"The interval runs {_from_to(ends)}, {origin}.")
    if remarks and (given is None or named is not None and not span):
        markdown(f"**Take care:** {escape(remarks)} To choose, set `time_column` or `interval`.")
    return y, ends


def _read_and_tell(
    samples: Any, file: Any, column: Any, lines: Any, time_column: Any = None, needed: bool = False
) -> tuple[Array, Span | None, str]:
    (lines,) = read(lines=lines)
    span, remarks = None, "" if time_column is None else "There is no file to hold the times."
    if file and not (path := Path(file).expanduser().absolute()).is_file():
        raise MissingFile(f"there is no file named {path.name} in the folder {path.parent}")
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", UserWarning)
        if file:
            samples, span, remarks = read_with_times(path, column, lines, time_column, needed)
    (y,) = read(samples=samples)
    if y is None:
        raise InputError("samples is None, so name a file")
    first, last = (number_text(value, ".10g") for value in y[[0, -1]])
    markdown(f"We read {y.size:,} samples. The first is {first}, and the last {last}.")
    for doubt in doubts:
        sentence = f"{escape(str(doubt.message))}.".replace("?.", "?")
        markdown(f"**Take care:** {sentence} {_EQUAL_STEPS}")
    return y, span, remarks


def _from_to(ends: Interval) -> str:
    return f"from {number_text(ends[0], '.12g')} to {number_text(ends[1], '.12g')}"
