"""How a record was read before the reader could name its column of times."""

import os
from typing import Any

from phantomlib.arguments import Array
from phantomlib.paper.turn.record import _read_and_tell
from phantomlib.samples.sheets import Row, Sheet
from phantomlib.samples.tables import Table
from phantomlib.samples.time_column import _times, read_with_times
from phantomlib.samples.times import Span


def read_record(samples: Any, file: Any, column: Any, lines: Any) -> Array:
    """The record in the file, if one is named, or else the samples. It says what it has read."""
    return _read_and_tell(samples, file, column, lines)[0]


def read_timed(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    lines: tuple[int, int] | None = None,
) -> tuple[Array, Span | None]:
    """As `read_samples`, with the span of the file's times, if it has any."""
    return read_with_times(path, column, lines)[:2]


def span_of(rows: list[Row], headings: list[str], index: int) -> Span | None:
    """The span of the column that has the best claim to be the times of column `index`."""
    header = Row(0, headings)
    table = Table([header], header, rows, len(headings), [])
    return _times(Sheet(rows, [], [], ",", False), table, index, None, False)[0]
