"""Which column of a table holds the times, and what the reader must be told about the others."""

import os
import re
import warnings

import numpy as np

from phantomlib.arguments import Array, whole_number
from phantomlib.errors import InputError
from phantomlib.samples.reading import MISSING_ROW, DoubtfulMark, has_index, numbers_in, read_table
from phantomlib.samples.sheets import Row, Sheet, key, number
from phantomlib.samples.tables import Table, is_data, is_words
from phantomlib.samples.times import TIME, Span, is_dated, span_in

_HINT = re.compile(r"^t\b|\((m?s|min|h)\)|(?i:time|date|year|month|week|day|hour|minute|second)")
_COUNTER = re.compile(r"(#|[ijkn]|n[or]|num(ber)?|idx?|index|row|sample|unnamed.*)\W*", re.I)
_SAY_MINUTES = "For minutes and seconds, write the times as mm:ss, and put that in their heading."


def read_with_times(
    path: str | os.PathLike[str],
    column: str | int | None,
    lines: tuple[int, int] | None,
    time_column: str | int | None = None,
    needed: bool = False,
) -> tuple[Array, Span | None, str]:
    """As `read_samples`, with the span of the file's times, and sentences on any other reading.

    If the times are `needed`, a named column that gives none is an error, and so is a doubtful
    mark in a column that is headed like times.
    """
    samples, sheet, table, index, doubt = read_table(path, column, lines)
    span, remarks = _times(sheet, table, index, time_column, needed)
    if span and span.gap and (missing := MISSING_ROW.format(span.gap)) not in doubt:
        warnings.warn(missing, stacklevel=2)
    return samples, span, remarks


def _times(
    sheet: Sheet, table: Table, index: int, named: str | int | None, needed: bool
) -> tuple[Span | None, str]:
    """The first column to give times. Its rivals are named, and so is any that we passed over."""
    rows = [Row(n, [v.removeprefix("#") for v in row]) for n, row in table.data if any(row)]
    headings = [table.header.field(i) for i in range(table.width)]
    if all(map(is_data, filter(None, headings))) and not has_index(table):
        headings = [""] * table.width
    if len(rows) < 2:
        return None, ""
    if named is None:
        columns = _candidates(table, rows, index)
    else:
        columns = [_named(named, table, headings, index)]
    columns = [i - (i > 0 and is_dated(rows, i - 1)) for i in columns]
    claims = {i: _claim(rows, i, headings[i], index) for i in columns}
    chosen, place, remarks = None, table.width, []
    doubted, refuse = False, named is not None
    for i in sorted(claims, key=claims.__getitem__):
        aside, plain, *_ = claims[i]
        name = f"column {i} ({headings[i]})".removesuffix(" ()")
        label = " ".join(row.field(i) for row in table.above if row.line >= table.header.line)
        try:
            numbers = [] if TIME.match(rows[0].field(i)) else numbers_in(rows, i, sheet).tolist()
            span = span_in(rows, i, label, numbers)
        except ValueError as error:
            if i < place:
                remarks.append(f"We cannot read {name} as times: {error}.")
            doubted |= not plain and i < index
            refuse |= not plain and isinstance(error, DoubtfulMark)
            continue
        if chosen or named is None and (aside or plain and doubted):
            remarks.append(f"The times could be in {name}, which starts with {span.start}.")
            continue
        chosen, place = span._replace(heading=headings[i] or name), i
        if plain and i > index and named is None:
            remarks.append(f"We took {name} for the times, though it follows the samples.")
        if span.maybe_minutes and not re.search(r"h:mm?\b(?!:)", label.lower()):
            parts = " and minutes" if span.start.count(":") == 1 else ", minutes and seconds"
            remarks.append(f"We read {span.start} as hours{parts}. {_SAY_MINUTES}")
    if needed and refuse and not chosen:
        raise InputError(" ".join([*remarks, "Mend that, or set time_column or interval"]))
    more = ["There are more such columns."] * (len(remarks) > 6)
    return chosen, " ".join(remarks[:6] + more)


def _candidates(table: Table, rows: list[Row], index: int) -> list[int]:
    """The other columns, less a row index. Those that stay put or wander are a last resort."""
    indexed = has_index(table) and [row.field(0) for row in rows[:2]] in (["0", "1"], ["1", "2"])
    others = [i for i in range(indexed, table.width) if i != index]
    others = [i for i in others if any(row.field(i) for row in rows)]
    likely = []
    for i in others:
        steps = np.diff([number(row.field(i)) for row in rows])
        wanders = min(np.sum(steps > 0), np.sum(steps < 0)) > 1 + steps.size // 10
        if len({row.field(i) for row in rows}) > 1 and not wanders:
            likely.append(i)
    return likely or others


def _claim(rows: list[Row], index: int, heading: str, samples: int) -> tuple[int, ...]:
    """The order in which columns are tried for times. The reader is told of the rivals."""
    first, second = (row.field(index) for row in rows[:2])
    plain = not (TIME.match(first) or _HINT.search(heading))
    behind = index > samples and not re.match(r"[TxX]\b", heading)
    aside = plain and (behind or bool(_COUNTER.fullmatch(heading)))  # only offered, never taken
    counts = plain and number(second) == number(first) + 1
    place = index if index > samples or plain and not counts else samples - index
    return aside, plain, not TIME.match(first), heading not in ("T", "x"), counts, place


def _named(name: str | int, table: Table, headings: list[str], index: int) -> int:
    """The position of `time_column`. Figures are a position, unless they head a column."""
    found = [i for i, v in enumerate(headings) if v == name]
    others = [row.fields for row in table.above if len(row.fields) == table.width and is_words(row)]
    for fields in headings, *others:
        found = found or [i for i, v in enumerate(fields) if v and key(v) == key(str(name))]
    if not isinstance(name, str) or not found and re.fullmatch(r"-?\d+", name):
        position, width = int(name) if isinstance(name, str) else name, len(headings)
        found = [whole_number("time_column", position, -width, width - 1) % width]
    if len(found) == 1 and found != [index]:
        return found[0]
    fault = "holds the samples" if found == [index] else "heads no single column"
    offer = ", ".join(f"{i} {v!r}" if v else str(i) for i, v in enumerate(headings) if i != index)
    remedy = f"Give a heading or a position from these: {offer}" if offer else "Set it to None"
    raise InputError(f"time_column = {name!r} {fault}. {remedy}")
