"""From a file that a spreadsheet or a logger saved, to rows of text."""

import csv
import re
import sys
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from statistics import multimode
from typing import NamedTuple

from phantomlib.arguments import whole_number
from phantomlib.errors import InputError

MAX_BYTES = 20 * 10**6
REMEDY = "To read only part of the file, give lines=(first, last)"
NUMBER = re.compile(r"[-+]?(\d+([.,]\d+|\.)?|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
# A spreadsheet's #N/A, #DIV/0! or ######## is a cell, and a line that starts with one is a row.
_CELL = r"(NA|NV|\w/\w|[^\sa-z]+[!?])(?![^\s,;])|##+ *[,;\t].*\d|#{4,} +[-+]?[\d.][^a-df-z]*$"
_COMMENT = re.compile(rf"\s*#(?!{_CELL})")
_NUMBERED = re.compile(r"^\s*# ?(?=\w*\d *([,;\t]| \S))")
_STARTS_AS_SAMPLE = re.compile(r"\W*\d++(?! [^\W\d]{3})")  # and not as "12 March"
# Between spaces: a quotation, a date with its time, or a word with its unit in brackets.
_WORD = re.compile(r'"[^"]*"|\d{4}-\d\d-\d\d \d\d:\S+|\S+(?: [(\[]\S*[)\]])?')
_TWO_WAYS = re.compile(r"(^|\s)\W?\d*,\d")
_R_HEADER = re.compile(r'"\D.*\n"\d+".*[^\s,;]$')  # R gives its quoted row numbers no heading

Lines = dict[int, str]  # by their numbers


class Row(NamedTuple):
    line: int
    fields: list[str]

    def field(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""


class Sheet(NamedTuple):
    rows: list[Row]  # up to the last that holds anything
    comments: list[Row]  # which may hold headings, but no samples
    outside: list[Row]  # the lines that were not asked for
    separator: str
    told: bool  # the caller gave the lines and the column, so the layout needs no guessing
    texts: Sequence[str] = ()  # the lines as they are written


def key(heading: str) -> str:
    return "".join(unicodedata.normalize("NFKC", heading).casefold().split()).lstrip("#")


def number(field: str) -> float:
    return float(field.replace(",", ".") if NUMBER.fullmatch(field) else "nan")


def usual_width(rows: list[Row]) -> int:
    """The number of fields in most of the later rows, which are clear of any title."""
    return max(multimode(len(row.fields) for row in rows[len(rows) // 2 :]), default=1)


def read_sheet(path: Path, column: str | int | None, span: tuple[int, int] | None) -> Sheet:
    text = re.sub(r"\r*\n|\r", "\n", _decoded(path).replace("−", "-")).rstrip("\x1a\0")
    texts = text.removesuffix("\n").split("\n")
    if stated := re.match(r'(?:# )?"?sep=([^"])', texts[0], re.IGNORECASE):
        texts[0] = ""
    if span is not None and not (hasattr(span, "__len__") and len(span) == 2):
        raise InputError(f"lines must be a pair, (first, last), not {span!r}")
    first, last = (1, len(texts)) if span is None else span
    first = whole_number("the first of lines", first, 1, len(texts))
    last = whole_number("the last of lines", last, first, sys.maxsize)
    lines = dict(enumerate(texts, 1))
    body = _without_comments({n: line for n, line in lines.items() if first <= n <= last})
    remarks = {n: _remark(line) for n, line in lines.items() if n not in body}
    told = span is not None and column is not None

    rest = {n: line for n, line in lines.items() if not first <= n <= last}
    separator = stated[1] if stated else _separator(body, remarks, rest, column)
    rows = _split(body, separator)
    others = [Row(n, _loosely_split(line, separator)) for n, line in remarks.items()]
    while rows and not any(rows[-1].fields):
        blank = rows.pop()
        if told and last in lines:  # it was named, so it may stand for a sample
            others.append(blank)
    width = usual_width([row for row in rows if any(map(NUMBER.fullmatch, row.fields))] or rows)
    for n, fields in rows + others:  # each heading must stand over its own column
        if len(fields) == width - 1 and _R_HEADER.match("\n".join(texts[n - 1 : n + 1])):
            fields.insert(0, "")
        elif separator == " " and len(fields) != width:
            fields[:] = [remarks.get(n, lines[n]).strip().strip('"')]
    comments = [row for row in others if row.line not in rest]
    outside = [row for row in others if row.line in rest]
    return Sheet(rows, comments, outside, separator, told, texts)


def _without_comments(lines: Lines) -> Lines:
    """Rows that start with #1, #2, … are no comments, if the file has no other rows to offer."""
    body = {n: line for n, line in lines.items() if not _COMMENT.match(line)}
    numbered = {n: _NUMBERED.sub("#", line) for n, line in lines.items() if _NUMBERED.match(line)}
    figures = [line for line in body.values() if re.match(r"(?!#).*\d", line)]
    if len(numbered) <= len(figures) or any(map(_STARTS_AS_SAMPLE.match, figures)):
        return body
    return dict(sorted((body | numbered).items()))


def _remark(line: str) -> str:
    return line if re.fullmatch(r"\s*##[#\s,;]*", line) else line.lstrip("# ")


def _decoded(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if path.suffix.lower() == ".xlsx" or data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name} is a workbook or an archive: save the sheet as CSV")
    if len(data) > MAX_BYTES:
        raise InputError(f"{path.name} is larger than {MAX_BYTES // 10**6} MB")
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:4]:  # UTF-16 without its mark
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _separator(body: Lines, remarks: Lines, rest: Lines, column: str | int | None) -> str:
    """Judged on the later lines with digits, since a title may hold anything."""
    bare = {n: re.sub(r'"[^"]*"', "x0", line).strip(" ") for n, line in body.items()}
    data = [line for line in bare.values() if re.search(r"\d", line)]
    later = data[len(data) // 2 :]
    for separator in "\t;":
        if 2 * sum(separator in line for line in later) >= len(later):
            return separator
    commas = [word for line in later for word in line.replace(", ", " ").split() if "," in word]
    if commas and all(map(NUMBER.fullmatch, commas)):
        return _comma_or_space(bare, remarks, rest, key(str(column)))
    return "," if any("," in line for line in later) else " "


def _comma_or_space(bare: Lines, remarks: Lines, rest: Lines, name: str) -> str:
    """Where 6,11 could be one number or two, only a header or the other lines can tell."""
    first = next(n for n, line in bare.items() if _TWO_WAYS.search(line))
    worded = {
        n: v
        for n, v in sorted((bare | remarks).items())
        if n < first and re.search(r"[^\W\d]", v) and not _TWO_WAYS.search(rest.get(n, ""))
    }
    naming = [line for line in worded.values() if name in map(key, [line, *line.split(",")])]
    nearest = max(worded.keys() & rest.keys(), default=0)  # farther ones may head another table
    above = [line for n, line in worded.items() if n >= nearest]
    if naming and key(naming[-1]) == name:
        return " "
    if bare[first] == ",0" or any(re.search(r",\S", line) for line in above[-2:]):
        return ","
    wholes = [line.partition(",")[0] for n, line in bare.items() if n >= first and line]
    counting = all(map(str.isdecimal, wholes)) and all(a < b for a, b in pairwise(map(int, wholes)))
    headed = above and not any("," in line for line in above[-2:])
    hinted = headed or any(map(str.isdecimal, rest.values()))
    spaced = sum(bool(NUMBER.fullmatch(word)) for word in bare[first].split()) > 1
    if spaced or any(map(str.isdecimal, bare.values())) or hinted and not counting:
        return " "
    raise InputError(
        f"line {first}: {bare[first][:40]!r} can be read in two ways. If its commas are "
        "decimal commas, add the first line sep=; and if they part numbers, add sep=,"
    )


def _split(body: Lines, separator: str) -> list[Row]:
    if separator == " ":
        return [Row(n, _loosely_split(line, " ")) for n, line in body.items()]
    reader = csv.reader(body.values(), delimiter=separator, skipinitialspace=True, strict=True)
    rows, lines, done = [], list(body), 0
    try:
        for fields in reader:
            rows.append(Row(lines[done], [field.strip('"').strip() for field in fields]))
            done = reader.line_num
    except csv.Error as error:
        quoted = reader.line_num > done + 1 or re.search("expected after|end of data", str(error))
        fault = "has a stray quotation mark" if quoted else f"cannot be split into fields: {error}"
        raise InputError(f"line {lines[done]} {fault}. {REMEDY}") from None
    return rows


def _loosely_split(line: str, separator: str) -> list[str]:
    fields = _WORD.findall(line) if separator == " " else line.split(separator)
    if separator != " " and '"' in line:
        with suppress(csv.Error):
            [fields] = csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True)
    return [field.strip().strip('"').strip() for field in fields]
