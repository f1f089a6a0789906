"""What a column of times tells about missing samples, and about the span of the record."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np

from phantomlib._released.modules import moved_from
from phantomlib.samples.sheets import NUMBER, Row, number

__getattr__ = moved_from(__name__)

_MONTH = re.compile(r"\d{4}[-/]\d\d?$|\d\d?[-/]\d{4}$")
TIME = re.compile(rf"\d+[-/.]\d+[-/.]\d+.*|\d+:\d\d.*|{_MONTH.pattern}")
_STAMP = r"(?:(\d+)[-/.](\d+)[-/.](\d+) *)?(?:(\d+):(\d\d|\d+(?=:))(?::([\d.,]+))? ?([AP]M)?)?"
_ORDERS = (2, 0, 1), (2, 1, 0), (0, 1, 2)  # the places of the year, the month and the day
_UNITS = {"days": 86400, "hours": 3600, "minutes": 60, "seconds": 1}
_MINUTES = re.compile(r"(?<![:\w])m\w*\.? ?: ?s", re.IGNORECASE)  # mm:ss, but not hh:mm:ss


class Span(NamedTuple):
    """The times of the first and the last sample. Dates and clock times count from `start`."""

    first: float
    last: float
    heading: str
    unit: str = ""  # empty for plain numbers
    start: str = ""  # the first time, as the file writes it
    gap: int = 0  # the first line that is reached by an unusual step
    maybe_minutes: bool = False  # what we took for hours, as in 00:30


def uneven_lines(rows: list[Row], index: int) -> set[int] | None:
    """The lines that this column reaches by an unusual step, or None if it holds no times."""
    readings = _readings(_texts(rows, index)) if len(rows) > 2 else []
    return next((uneven for uneven, _ in _evenest(rows, readings)), None)


def is_dated(rows: list[Row], index: int) -> bool:
    """Whether this column holds dates that change, and the next their clock times."""
    first, last, clock = rows[0].field(index), rows[-1].field(index), rows[0].field(index + 1)
    return bool(TIME.match(first)) and ":" not in first and ":" in clock and first != last


def _texts(rows: list[Row], index: int) -> list[str]:
    if is_dated(rows, index):
        return [f"{row.field(index)} {row.field(index + 1)}" for row in rows]
    return [row.field(index).removeprefix("#") for row in rows]


def _evenest(rows: list[Row], readings: list[list[float]]) -> list[tuple[set[int], list[float]]]:
    """The uneven lines and the times, for each of the best readings of day and month."""
    lines = np.array([row.line for row in rows])
    verdicts = []
    for times in readings:
        steps = np.diff(times)
        usual = steps[np.argsort(np.abs(steps))[(steps.size - 1) // 2]]
        # Times run one way, but may start again after a comment, where a second table begins.
        if abs(usual) > 0 and np.all(steps[np.diff(lines) == 1] / usual >= 0):
            slack = 0.12 if 28 <= abs(usual) / 86400 <= 31 else 0.04  # for months, or for rounding
            limit = slack * abs(usual) + 4 * np.spacing(max(map(abs, times)))
            verdicts.append((set(lines[1:][np.abs(steps - usual) > limit].tolist()), times))
    return [v for v in verdicts if len(v[0]) == min(len(uneven) for uneven, _ in verdicts)]


def uneven_before(rows: list[Row], end: int, indexed: bool) -> set[int] | None:
    """The same for the times before column `end`, which may follow a row index or a constant."""
    found = None
    for i in range(end):
        uneven, first = uneven_lines(rows, i), rows[0].field(i)
        # Behind a column that only might be an index, uneven numbers may be a second record.
        surely_times = i <= indexed or TIME.match(first)
        if uneven is not None and (surely_times or 2 * len(uneven) < len(rows) - 1):
            found = (found or set()) | uneven
        counts = first in ("0", "1") and rows[-1].field(i) == str(int(first) + len(rows) - 1)
        if not (i < indexed or counts or all(row.field(i) == first for row in rows)):
            break
    return found


def span_in(rows: list[Row], index: int, label: str, numbers: list[float]) -> Span:
    """The span of a column of these numbers, or else of stamps. A ValueError says why not."""
    texts, minutes = _texts(rows, index), bool(_MINUTES.search(label))
    if not (best := _evenest(rows, [numbers] if numbers else _readings(texts, minutes))):
        raise ValueError(f"we do not know the form of {texts[0][:40]!r}, or they stall or go back")
    uneven, times = best[0]
    if any(other[-1] - other[0] != times[-1] - times[0] for _, other in best):
        raise ValueError("its days and months could be swapped")
    steps, length, gap = np.diff(times), times[-1] - times[0], min(uneven, default=0)
    usual = np.median(steps)
    # A missing row still leaves a span, but the leap from 202412 to 202501 does not.
    if min(steps * usual) <= 0 or 2 * len(uneven) >= steps.size or np.mean(steps / usual) > 1.3:
        raise ValueError(f"its steps are not even, as at line {gap}")
    if numbers:
        return Span(times[0], times[-1], label, "", texts[0], gap)
    days = ({(datetime(1970, 1, 1) + timedelta(shift, t)).day for t in times} for shift in (0, 1))
    if abs(usual) > 27 * 86400 and 1 in map(len, days):
        return Span(0.0, round(length / 86400 / 30.436875), label, "months", texts[0], gap)
    unit = next((unit for unit, size in _UNITS.items() if abs(usual) >= size), "seconds")
    unsure = re.fullmatch(r"\d+:\d\d" + r":\d\d" * minutes, texts[0])
    return Span(0.0, round(length, 6) / _UNITS[unit], label, unit, texts[0], gap, bool(unsure))


def _readings(texts: list[str], minutes: bool = False) -> list[list[float]]:
    """Each way to read all the texts as numbers, or as times in seconds."""
    if all(map(NUMBER.fullmatch, texts)):
        return [numbers] if np.isfinite(numbers := list(map(number, texts))).all() else []
    if all(map(_MONTH.match, texts)):
        texts = ["{}-{}-1".format(*sorted(re.split("[-/]", v), key=len)[::-1]) for v in texts]
    if minutes or any(re.fullmatch(r"\d+:\d\d[.,]\d+", v) for v in texts):
        texts = [f"0:{v}" if v.count(":") == 1 else v for v in texts]
    with suppress(ValueError):
        times = [datetime.fromisoformat(f"2000-01-01 {v}" if v[2:3] == ":" else v) for v in texts]
        return [[time.replace(tzinfo=time.tzinfo or UTC).timestamp() for time in times]]
    found = []
    for order in _ORDERS:
        with suppress(ValueError, OverflowError):
            found.append([_seconds(text, order) for text in texts])
    return found


def _seconds(text: str, order: tuple[int, int, int]) -> float:
    if not (text and (stamp := re.fullmatch(_STAMP, text.upper()))):
        raise ValueError(text)
    year, month, day = (int(stamp[place + 1] or 1) for place in order)
    hour, minute, second = (float((part or "0").replace(",", ".")) for part in stamp.group(4, 5, 6))
    if stamp[7]:
        hour = hour % 12 + 12 * (stamp[7] == "PM")
    date = datetime(year + 2000 * (year < 100), month, day, tzinfo=UTC)
    return (date + timedelta(hours=hour, minutes=minute, seconds=second)).timestamp()
