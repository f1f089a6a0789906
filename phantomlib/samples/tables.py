"""Which rows of a sheet are headings, and which are samples."""

import re
from typing import NamedTuple

import numpy as np

from phantomlib.arguments import Array
from phantomlib.errors import InputError
from phantomlib.samples.sheets import NUMBER, Row, Sheet, key, number, usual_width
from phantomlib.samples.times import TIME

MISSING = re.compile(r"#\S+|[<>] ?\w+|[-?.]+|n/?a|nan|-?inf|null|none|missing|err(or)?", re.I)
_QUANTITY = re.compile(rf"(?!{TIME.pattern})\W{{0,2}}\d[\d\W]*(e[-+]?\d+)?\D{{0,3}}", re.I)
_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum(me)?|gesamt|average|avg|mean|median|max|min)(imum| \w+)?\W*",
    re.IGNORECASE,
)
_SOME_COMMAS_SPACED = re.compile(r"(?=.*, )(?=.*,\S)")  # as in: Time, s,level
_UNIT = re.compile(r".{0,3}|[\W\d].*|.*/.*")  # by its shape, as kg, (volts) or rad/s
_TIME_UNIT = re.compile(r"(\w*second|minute|hour|day|year)s", re.IGNORECASE)


class Table(NamedTuple):
    above: list[Row]  # with the comments that could be headings
    header: Row
    data: list[Row]
    width: int
    numeric: list[int]  # the columns that hold a number anywhere
    named: int | None = None  # the column with the heading that was asked for
    doubt: str = ""  # about that heading


def is_data(field: str) -> bool:
    """Meant for a number or a time, even if we cannot read it."""
    return bool(_QUANTITY.fullmatch(field) or TIME.fullmatch(field))


def has_times(rows: list[Row]) -> bool:
    return 2 * sum(is_data(row.field(0)) for row in rows) > len(rows)


def _counts_columns(fields: list[str]) -> bool:
    """Whether these are 0, 1, 2, …, as pandas heads columns that have no names."""
    return bool(fields) and all(field == str(i) for i, field in enumerate(fields))


def find_table(sheet: Sheet, column: str | int | None) -> Table:
    filled = [row for row in sheet.rows if any(map(is_data, row.fields))]
    if not filled:
        raise InputError("the lines that were read hold no numbers, outside of comments")
    width = usual_width(filled)
    # A title may hold a number, but then starts with a word and is not as wide as the table.
    data = [row for row in filled if len(row.fields) == width or is_data(row.fields[0])]
    full = [row for row in data if len(row.fields) == width]
    # A comment among the samples heads nothing, but a first row with a label may be a title.
    sure = (row for row in full if is_data(row.fields[0]) or row is not full[0])
    start = next((row for row in sure if any(map(_QUANTITY.fullmatch, row.fields))), full[0]).line
    widths = width, width - (not full[0].fields[-1])  # rows may end in a separator
    comments = [row for row in sheet.comments if row.line < start and len(row.fields) in widths]
    top = [row for row in sheet.rows if row.line < start]

    name = column if isinstance(column, str) else ""
    earlier = [row for row in sheet.outside if row.line < start]
    # The last headings, such as Comment, may stand over no fields.
    wide = [row for row in earlier + top if len(row.fields) > width]
    wide = [row for row in wide if all(row.fields[1:width]) and not any(map(is_data, row.fields))]
    naming = [row for row in wide if name and key(name) in map(key, row.fields)]
    comments[:0] = _headings([v for v in earlier if len(v.fields) in widths or v in naming], name)
    header = _row_naming(name, sheet, top, comments, full[0])
    end = max(header.line, _last_heading(top + comments, data, width))
    data = [row for row in data if row.line > end]
    lone = header == filled[-1] or len(data) == 1 and column is None
    if lone and sum(map(is_data, filled[-1].fields)) > 1:
        return Table([], Row(0, []), _upright(filled[-1], sheet.rows[-1]), 1, [0], 0)

    start = (data or filled)[0].line
    if not (end or sheet.told) and any(row.line > start and is_words(row) for row in comments):
        raise InputError(f"line {start} stands above what may be the headings: is it a title?")
    above = sorted(row for row in sheet.rows + comments if row.line < start)
    data = [row for row in sheet.rows if row.line >= start]
    numeric = [i for i in range(width) if any(_QUANTITY.fullmatch(row.field(i)) for row in data)]
    fitting = [row for row in above if len(row.fields) in widths and any(row.fields)]
    # Headings are neither a title, which fills one field or holds a number, nor units.
    plain = [v for v in fitting if any(v.fields[width > 1 :]) and not any(map(is_data, v.fields))]
    worded = [row for row in plain if not all(map(_UNIT.fullmatch, row.fields))]
    nearest = (worded or plain or wide or fitting or [header])[-1]
    found = [i for i, field in enumerate(header.fields) if field == name]
    found = found or [i for i, field in enumerate(header.fields) if key(field) == key(name)]
    # Any remark of the right length passes for headings, so a nearer row is the likelier one.
    displaced = width > 1 and header in comments and worded and nearest.line > header.line
    displaced = displaced and not (
        "time" in map(key, header.fields) and any(map(_TIME_UNIT.fullmatch, nearest.fields))
    )
    words = " ".join(header.fields)
    sentence = header in comments and found == [0] and name != header.fields[0]
    sentence &= sheet.separator == " " and words == words.capitalize()
    if len(found) != 1 or displaced and sentence:
        return Table(above, nearest, data, width, numeric)
    doubt = ""
    if displaced:
        doubt = (
            f"the heading {name!r} is from line {header.line}, but line {nearest.line} is nearer"
        )
    elif sentence and width > 2 or header in sheet.comments and header not in comments:
        doubt = f"line {header.line} was taken for headings: is it a sentence?"
    elif header in wide and found[0] and _SOME_COMMAS_SPACED.match(sheet.texts[header.line - 1]):
        doubt = f"line {header.line} has too many headings. If one holds a comma, put it in quotes"
    return Table(above, header, data, width, numeric, found[0], doubt)


def _headings(earlier: list[Row], name: str) -> list[Row]:
    """Of the lines above the chosen ones, those that head the last table to begin there."""
    found: list[Row] = []
    closed = False
    for row in earlier:
        if any(map(is_data, row.fields)):
            names = name and key(name) in map(key, row.fields)
            closed = not (names and (row is earlier[0] or row is earlier[-1]))
            found = found if closed else [row]
        elif is_words(row) or not closed:
            found, closed = [row] if closed else [*found, row], False
    return found or earlier[-1:]


def _row_naming(name: str, sheet: Sheet, top: list[Row], comments: list[Row], first: Row) -> Row:
    """The fullest row with this heading. Of equals, a comment comes last, and the nearest first."""
    comments = comments[::-1]
    if sheet.separator == " ":  # a comment that starts with the word may be a sentence about it
        comments.sort(key=lambda row: key(row.fields[0]) == key(name))
    blocks = [row for row in sheet.comments if comments and len(row.fields) == len(first.fields)]
    rows = top + comments + sheet.rows + blocks  # a later comment may head a second record
    if is_data(key(name)):  # such a heading must not be sought among the samples
        heads = len(first.fields) == 1 or not all(map(is_data, first.fields))
        rows = comments + [first] * heads
    found = [row for row in rows if key(name) in map(key, row.fields)] if key(name) else []
    return max(found, key=lambda row: sum(map(bool, row.fields)), default=Row(0, []))


def _last_heading(top: list[Row], data: list[Row], width: int) -> int:
    """Headings can hold numbers too. What shows it is that they have no time beside them."""
    timed, (line, fields) = has_times(data), data[0]
    if line == 1 and _counts_columns(fields[1:]) and not is_data(fields[0]):
        return int(timed or not fields[0])
    headers = [row.line for row in top if timed and len(row.fields) == width > 1 and is_words(row)]
    return max(headers, default=0)


def is_words(row: Row) -> bool:
    return all(v and not is_data(v) and not MISSING.fullmatch(v) for v in row.fields)


def _upright(row: Row, last: Row) -> list[Row]:
    """A single row of samples as a column, without its label."""
    fields = row.fields[: max(i for i, field in enumerate(row.fields) if field) + 1]
    if not is_data(fields[0]) and fields[0] and not MISSING.fullmatch(fields[0]):
        del fields[0]
    return [Row(row.line, [field]) for field in fields] + [last] * (last != row)


def check_shape(table: Table, index: int, sheet: Sheet) -> None:
    """Refuse a row that would move a neighbour into this column, or drop its first sample."""
    above, header, data, width, numeric, named, _ = table
    most = width if named is None else len(header.fields) or width
    for line, fields in data:
        if any(fields[most:]) or any(fields) and len(fields) <= max(numeric, default=0):
            raise InputError(f"line {line} does not have the {most} fields that are expected")
    # With no time beside it, a gap or a word in the first sample could pass for a row of units.
    plain = [row for row in sheet.rows if above and row.line < data[0].line]
    if not plain or index and is_data(data[0].field(0)):
        return
    units = plain[-1].field(index)
    earlier = any(row.field(index) for row in above if row.line < plain[-1].line)
    gap = not units and any(any(row.fields) for row in (plain if width == 1 else plain[-1:]))
    worded = NUMBER.fullmatch(units.rpartition(" ")[2]) and (named is None or plain[-1] != header)
    if MISSING.fullmatch(units) or earlier and header.line <= plain[-1].line and (gap or worded):
        raise unreadable(plain[-1], index)


def unreadable(row: Row, index: int) -> InputError:
    text = row.field(index)
    fault = f"{text[:40]!r}, which is not a plain number" if text else "a gap"
    return InputError(f"line {row.line} has {fault}")


def title_or_total(data: list[Row], index: int, samples: Array, headed: bool) -> str:
    """Such a row is known by its lack of a time, or else guessed from its label or its value."""
    timed = index > 0 and has_times(data)
    for line, fields in data:
        if timed and not is_data(fields[0]):
            return f"line {line} does not start with a time: is it a title or a total?"
        if not timed and any(_SUMMARY.fullmatch(v) and v not in data[0].fields for v in fields):
            return f"line {line} is a total or another summary"
    if timed or samples.size < 4:
        return ""
    first, last = samples[[0, -1]]
    year = re.fullmatch(r"(19|20)\d\d([.,]0{1,2})?", data[0].field(index))
    if year and not headed and np.all(abs(samples[1:] - first) > 1000):
        return f"line {data[0].line}: is {first:.0f} a heading?"
    summed = samples.size > 4 and np.isclose(last, samples[:-1].sum(), 1e-9, 0)
    if summed and abs(last) > np.abs(samples[:-1]).max():
        return f"line {data[-1].line} is the total of the numbers before it"
    return ""


def may_be_headed(data: list[Row], samples: Array) -> bool:
    """Whether the first row may be a title with a number, or 0, 1, 2, … from pandas."""
    line, fields = data[0]
    labelled = not is_data(fields[0])
    if not (line == 1 < data[1].line and _counts_columns(fields[labelled:])):
        return labelled and samples[0].is_integer() and samples[0] > 10 * abs(samples[1:]).max()
    return any(_stands_apart([row.field(i) for row in data]) for i in range(labelled, len(fields)))


def _stands_apart(texts: list[str]) -> bool:
    """Whether the first of these, a bare whole number, differs from the rest in form or in size."""
    if all("." in text for text in texts[1:]) and any(text.endswith(".0") for text in texts):
        return True
    values = np.array([number(text) for text in texts])
    steps, rest = np.diff(values), values[1:]
    leads_in = abs(np.sign(steps[:3]).sum()) == steps[:3].size  # as a rise from zero does
    outside = np.abs(rest - values[0]).min() > rest.std()
    return bool(abs(steps[0]) > 3 * np.abs(steps[1:]).max() or outside and not leads_in)
