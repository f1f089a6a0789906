"""One record out of a table, with no sample shifted or invented."""

import os
import re
import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from phantomlib._released.modules import moved_from
from phantomlib.arguments import Array, whole_number
from phantomlib.errors import InputError
from phantomlib.samples import tables
from phantomlib.samples.omissions import doubtful_lines
from phantomlib.samples.sheets import NUMBER, REMEDY, Row, Sheet, number, read_sheet
from phantomlib.samples.tables import MISSING, Table, find_table, is_data, unreadable
from phantomlib.samples.times import TIME, uneven_before

__getattr__ = moved_from(__name__)

MISSING_ROW = "the times are not evenly spaced at line {}: is a sample missing?"
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # or a number with three decimals
_GROUPED = re.compile(r"[-+]?\d{1,3}([.,'\s])\d{3}(\1\d{3})*(?!\1)[.,]\d+")  # as 1,234.5


class DoubtfulMark(InputError):
    """A point or a comma may be for decimals or for thousands."""


def read_samples(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    lines: tuple[int, int] | None = None,
) -> Array:
    """Read one record from a text file of up to 20 MB, as spreadsheets and loggers save them.

    The file holds a column, a row or a table. A gap, a total, a word among the numbers, or a number
    with two readings is a ValueError that names the line. Uneven steps in a column of times give a
    warning, and so does a comment that could hide a sample or head another record.

    Args:
        path: The file. Its encoding, separator and decimal mark are found from its contents.
        column: A heading, in any case and spacing, or a position counted from 0. With only one
            column of numbers it may be left out.
        lines: The first and the last line to read, counted from 1, as the messages count them.
            The headings may stand above the first. With a column too, no row is refused as a
            title or a total.
    """
    return read_table(path, column, lines)[0]


def read_table(
    path: str | os.PathLike[str], column: str | int | None, lines: tuple[int, int] | None
) -> tuple[Array, Sheet, Table, int, str]:
    sheet = read_sheet(Path(path).expanduser(), column, lines)
    try:
        table = find_table(sheet, column)
        index = _chosen(sheet, table, column)
        samples, doubt = _read_column(sheet, table, index)
    except ValueError as error:
        remedy = f". {REMEDY}" if lines is None else ""
        raise InputError(f"{error}{remedy}".replace("?. ", "? ")) from None
    for message in filter(None, [table.doubt, doubt]):
        warnings.warn(message, stacklevel=3)
    return samples, sheet, table, index, doubt


def _chosen(sheet: Sheet, table: Table, column: str | int | None) -> int:
    if isinstance(column, str):
        if table.named is None:
            raise _choice_error(sheet, f"no single column is headed {column!r}")
        return table.named
    if column is not None:
        return whole_number("column", column, -table.width, table.width - 1) % table.width
    records = [i for i in table.numeric if i or not has_index(table)] or table.numeric
    if len(records) != 1:
        raise _choice_error(sheet, "name the column")
    if _times_of_another(table, records[0]):
        fault = "the only plain numbers look like times, and a later column cannot be read"
        raise _choice_error(sheet, f"from line {table.data[0].line} on, {fault}")
    return records[0]


def has_index(table: Table) -> bool:
    """Whether the first column alone has no heading and holds whole numbers, as a row index."""
    unnamed = table.header.field(1) and not table.header.field(0)
    return bool(unnamed) and all(row.fields[0].isdecimal() for row in table.data if any(row.fields))


def _times_of_another(table: Table, index: int) -> bool:
    """Whether this column looks like the times of a later one. Words beside it may be notes."""
    rows = [row for row in table.data if any(row.fields)]
    later = [[row.field(i) for row in [table.header, *rows]] for i in range(index + 1, table.width)]
    later = [texts for texts in later if any(texts) and not TIME.match(texts[-1])]
    steps = np.diff([number(row.field(index)) for row in rows])
    if not later or not steps.size:
        return False
    regular = steps.size > 1 and np.mean(abs(steps - np.median(steps)) < 0.04 * abs(steps)) > 0.5
    one_way = index <= has_index(table) and (steps.min() >= 0 or steps.max() <= 0)
    figures = sum(bool(re.search(r"\d", v) or MISSING.fullmatch(v)) for t in later for v in t[1:])
    return regular or one_way and 2 * figures > len(rows)


def _choice_error(sheet: Sheet, fault: str) -> InputError:
    """An error that offers only the positions and headings that were tried, and worked."""
    table = find_table(sheet, 0)
    top = sheet._replace(rows=sheet.rows[: len(table.above) + 100])
    choices, obstacle = [], ""
    for i in table.numeric[:12]:
        try:
            _read_column(sheet, table, i)
        except ValueError as error:
            obstacle = f". Not every column can be read: {error}"
        else:
            heading = table.header.field(i)
            works = not is_data(heading) and find_table(top, heading).named == i
            choices.append(f"{i} {heading!r}" if works else str(i))
    offer = ", ".join(choices) + (", …" if len(table.numeric) > 12 else "")
    offer = f". Give a heading or a position from these: {offer}" if choices else ""
    return InputError(fault + obstacle + offer)


def _read_column(sheet: Sheet, table: Table, index: int) -> tuple[Array, str]:
    """The samples, and any warning that goes with them."""
    tables.check_shape(table, index, sheet)
    data = [row for row in table.data if any(row.fields)]
    uneven = uneven_before(data, index, has_index(table))
    left_out = doubtful_lines(sheet, table, index, uneven)
    samples = numbers_in(data, index, sheet)
    guess = tables.title_or_total(data, index, samples, headed=table.named is not None)
    if guess and not sheet.told:
        raise InputError(f"{guess}. If it is a sample, give both lines and column")
    doubts = [guess] if guess and index and tables.has_times(data) else []  # its step is unknown
    unheaded = table.named is None and not sheet.told and len(data) > 2
    if unheaded and tables.may_be_headed(data, samples):
        rest = data[1].line, data[-1].line
        doubts = [f"line {data[0].line} stands apart. If it is a heading, give lines={rest}."]
    elif uneven:
        doubts += [MISSING_ROW.format(min(uneven))]
    if left_out:
        some = ", ".join(f"line {line}" for line in left_out[:5]) + ", …" * (len(left_out) > 5)
        doubts += [f"we left out {some}, which could be a sample or head another record"]
    return samples, " And ".join(doubts)


def numbers_in(data: list[Row], index: int, sheet: Sheet) -> Array:
    shape = len(data[0].fields), is_data(data[0].fields[0])
    alike = [row for row in sheet.outside if (len(row.fields), is_data(row.field(0))) == shape]
    texts = [row.field(index) for row in data + alike]
    texts = [v.replace(found[1], "") if (found := _GROUPED.fullmatch(v)) else v for v in texts]
    texts, elsewhere = texts[: len(data)], list(filter(NUMBER.fullmatch, texts[len(data) :]))
    samples = np.array([number(text) for text in texts])
    if not np.isfinite(samples).all():
        raise unreadable(data[np.isfinite(samples).argmin()], index)
    if not any(map(_THOUSANDS.fullmatch, texts)):
        return samples
    # The other numbers must show whether 1,234 has a decimal mark. If none can, custom decides.
    plain = [text for text in texts if not _THOUSANDS.fullmatch(text)]
    marks = _marks(plain) or _marks(field for row in data for field in row.fields)
    marks = marks or _marks(elsewhere + [field for row in alike for field in row.fields])
    if not marks and not any(len(v) > 2 and not _THOUSANDS.fullmatch(v) for v in plain + elsewhere):
        marks = {"," if sheet.separator == ";" else "."}
    for row, text in zip(data, texts, strict=True):
        if _THOUSANDS.fullmatch(text) and marks != {text[-4]}:
            raise DoubtfulMark(
                f"line {row.line}: the mark in {text!r} may be for decimals or for thousands. "
                "Save the numbers with no thousands separator, or with one more decimal"
            )
    return samples


def _marks(texts: Iterable[str]) -> set[str]:
    sure = (text for text in texts if NUMBER.fullmatch(text) and not _THOUSANDS.fullmatch(text))
    return {mark for text in sure for mark in ".," if mark in text}
