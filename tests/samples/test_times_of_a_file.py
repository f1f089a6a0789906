"""A file's times give the interval. Where they have two readings, the page says so."""

import re

import pytest

from phantomlib import read_samples
from phantomlib.errors import InputError
from phantomlib.paper import turn
from phantomlib.paper.turn import record
from phantomlib.samples import reading, times
from phantomlib.samples.sheets import Row

LEVELS = [4.5, 5.25, 7.0, 6.5, 3.75]
EVEN = "0|2|4|6|8"
ASKS = "set `time_column` or `interval`"


@pytest.fixture
def write(tmp_path):
    def write(header, row, times):
        rows = [row.format(i=i, j=i + 1, t=t, v=LEVELS[i]) for i, t in enumerate(times.split("|"))]
        (tmp_path / "record.csv").write_text("\n".join([header, *rows]))
        return tmp_path / "record.csv"

    return write


@pytest.fixture
def page(write, monkeypatch):
    """The interval, and all that is said."""

    def page(header, row, times, column="level", lines=None, interval=None, named=None):
        said = []
        monkeypatch.setattr(record, "markdown", said.append)
        file = write(header, row, times)
        y, ends = turn.read_timed_record(None, file, column, lines, interval, named)
        assert y.tolist() == LEVELS[lines[0] - 2 if lines else 0 : times.count("|") + 1]
        return ends, " ".join(said)

    return page


@pytest.mark.parametrize(
    "header, row",
    [
        ("{},level", "{t},{v}"),
        (",{},level", "{i},{t},{v}"),
        ("Reading,{},level", "{j},{t},{v}"),
        ("id,{},level", "10{j}0,{t},{v}"),
        ("station,{},level", "7,{t},{v}"),
        ('"{}" "level"', '"{j}" {t} {v}'),
    ],
)
@pytest.mark.parametrize("heading", ["time", "Zeit"])
@pytest.mark.parametrize(
    "times, first, last, unit",
    [
        ("100|105|110|115|120", 100, 120, ""),
        ("2|1.5|1|0.5|0", 2, 0, ""),
        ("6:00|6:15|6:30|6:45|7:00", 0, 60, "minutes"),
        ("06:00:00|06:00:02|06:00:04|06:00:06|06:00:08", 0, 8, "seconds"),
        ("0:00:00|0:00:00.5|0:00:01|0:00:01.5|0:00:02", 0, 2, "seconds"),
        ("0:58.5|0:59|0:59.5|1:00|1:00.5", 0, 2, "seconds"),
        ("12:00|18:00|24:00|30:00|36:00", 0, 24, "hours"),
        ("2/27/2024|2/28/2024|2/29/2024|3/1/2024|3/2/2024", 0, 4, "days"),
        ("2024-01-01|2024-01-31|2024-03-01|2024-03-31|2024-04-30", 0, 120, "days"),
        ("2024-01-31|2024-02-29|2024-03-31|2024-04-30|2024-05-31", 0, 4, "months"),
        ("2023-11|2023-12|2024-01|2024-02|2024-03", 0, 4, "months"),
        ("10/1950|7/1950|4/1950|1/1950|10/1949", 0, -12, "months"),
    ],
)
def test_the_times_win_over_an_index(page, header, row, heading, times, first, last, unit):
    ends, said = page(header.format(heading), row, times)
    assert ends == (first, last) and f"the file's times ({heading})" in said
    assert (f"in {unit}, counted from {times.partition('|')[0]}" in said) == bool(unit)
    assert ("could be in column 0" in said) == header.startswith(("Reading", "id"))


@pytest.mark.parametrize(
    "header, row, column",
    [
        ("time,level", "{t},{v}", "level"),
        ("Zeit,level", "{t},{v}", 1),
        ("", "{t} {v}", 1),
        ("level,t (s)", "{v},{t}", "level"),
        (",time,level", "{i},{t},{v}", "level"),
        ("time,fallen,level,note", "{t},{j}e{j},{v},ok {i}", "level"),
        ("Date,Zeit,level", "2024-03-01,{t},{v}", "level"),
    ],
)
def test_one_reading_needs_no_remark(page, header, row, column):
    ends, said = page(header, row, EVEN, column)
    assert ends == (0, 8) and "Take care" not in said


@pytest.mark.parametrize("named", [None, "date", "clock"])
def test_a_date_and_its_clock_time_are_one_column(page, named):
    stamps = "1,22:00|1,23:00|2,00:00|2,01:00|2,02:00"
    ends, said = page("date,clock,level", "2024-03-0{t},{v}", stamps, named=named)
    assert ends == (0, 4) and "hours, counted from 2024-03-01 22:00" in said
    assert "Take care" not in said


@pytest.mark.parametrize(
    "header, row, rival, its_ends",
    [
        ("Temps,T (K),level", "{t},3{i}0,{v}", 1, (300, 340)),
        ("load,time,level", "3{i}0,{t},{v}", 0, (300, 340)),
        ("load,x,level", "3{i}0,{t},{v}", 0, (300, 340)),
        ("Zeit,level,x (m)", "{t},{v},3{i}0", 2, (300, 340)),
        ("t,a,t,level", "{j},1.5,{t},{v}", 0, (1, 5)),
        ("", "{i},{t},{v}", 0, (0, 4)),
    ],
)
def test_a_rival_is_named_and_can_be_chosen(page, header, row, rival, its_ends):
    column = "level" if header else 2
    ends, said = page(header, row, EVEN, column, lines=(2, 6))
    assert ends == (0, 8) and f"could be in column {rival}" in said and ASKS in said
    ends, said = page(header, row, EVEN, column, lines=(2, 6), named=rival)
    assert ends == its_ends and "Take care" not in said
    ends, said = page(header, row, EVEN, column, lines=(2, 6), interval=(1, 2))
    assert ends == (1, 2) and "Take care" not in said


@pytest.mark.parametrize(
    "header, row, times, words",
    [
        ("Sample,level", "{j},{v}", EVEN, "could be in column 0 (Sample)"),
        ("level,load", "{v},{t}", EVEN, "could be in column 1 (load)"),
        ("time,T,level", "{t},3{i}0,{v}", "0|1|3|7|15", "cannot read column 0 (time)"),
        ("year,month,level", "{t},{v}", "2023,11|2023,12|2024,1|2024,2|2024,3", "(year)"),
        ("month,level", "{t},{v}", "202311|202312|202401|202402|202403", "at line 4"),
        ("at,run,level", "{t}:00,{j},{v}", "22|23|0|1|2", "cannot read column 0 (at)"),
        ("date,level", "{t}/1/2024,{v}", "1|2|3|4|5", "days and months could be swapped"),
        ("Datum,level", "{t},{v}", "Jan|Feb|Mrz|Apr|Mai", "cannot read column 0 (Datum)"),
        ("at,level", "0 days 00:00:0{t},{v}", EVEN, "'0 days 00:00:00'"),
        ("stamp,level", "1.7E+09,{v}", EVEN, "cannot read column 0 (stamp)"),
    ],
)
def test_a_column_that_is_not_taken_is_named(page, header, row, times, words):
    ends, said = page(header, row, times)
    assert ends == (0, 4) and "The unit is one step" in said
    assert words in said and ASKS in said and "no times" not in said


def test_a_heading_settles_nothing_in_silence(page):
    _, said = page("Zeit,t (C),level", "{t},2{i},{v}", "0|1|3|7|15")
    assert "cannot read column 0 (Zeit)" in said
    _, said = page("level,T (K)", "{v},{t}", EVEN)
    assert "We took column 1 (T (K))" in said


@pytest.mark.parametrize("header, row", [("level", "{v}"), (",level", "{i},{v}")])
def test_no_times(page, header, row):
    ends, said = page(header, row, EVEN)
    assert ends == (0, 4) and "no times in the file" in said and "Take care" not in said


@pytest.mark.parametrize(
    "header, unit, remark",
    [
        ("Time (mm:ss),level", "seconds", False),
        ("min:sec,level", "seconds", False),
        ("time,level\nMM:SS,m", "seconds", False),
        ("Time (HH:MM),level", "minutes", False),
        ("Time (hh:mm:ss),level", "minutes", True),
        ("time,level", "minutes", True),
    ],
)
def test_minutes_or_hours(page, header, unit, remark):
    ends, said = page(header, "{t},{v}", "23:00|23:30|24:00|24:30|25:00")
    assert ends == (0, 120) and f"They are in {unit}" in said
    assert ("We read 23:00 as hours and minutes" in said) == remark


def test_a_stopwatch_with_a_third_field(page):
    assert page("mm:ss,level", "{t},{v}", "59:00|59:30|1:00:00|1:00:30")[0] == (0, 90)
    assert "as hours, minutes and" in page("mm:ss,level", "00:0{t}:00,{v}", EVEN)[1]


@pytest.mark.parametrize(
    "header, row, named",
    [
        ("time,level", "{t},{v}", None),
        ("level,t", "{v},{t}", None),
        ("Frame,Time,level", "10{i},{t},{v}", None),
        ("a,b,level,c", "{i},1.5,{v},{t}", "c"),
    ],
)
def test_a_missing_row_is_named_once(page, header, row, named):
    ends, said = page(header, row, "0|2|4|8|10", named=named)
    assert ends == (0, 10) and said.count("not evenly spaced at line 5") == 1


def test_times_are_read_as_samples_are(page):
    assert page("t,level", '"1,00{t}.5",{v}', EVEN)[0] == (1000.5, 1008.5)
    with pytest.raises(InputError, match=r"\(t\).*line 3.*decimals or for thousands"):
        page("t,level", '"{t}",{v}', "0|1,000|2,000|3,000|4,000")
    assert page("t,level", '"{t}",{v}', "0|1,000|2,000", interval=(0, 2000))[0] == (0, 2000)


@pytest.mark.parametrize("named", ["Zeit (s)", "zeit(S)", "seconds", 1, "1", -2, "-2"])
def test_ways_to_name_the_times(page, named):
    header = "t,Zeit (s),level\nkelvin,seconds,metres"
    assert page(header, "3{i}0,{t},{v}", EVEN, named=named)[0] == (0, 8)


@pytest.mark.parametrize(
    "named, words",
    [
        ("tme", "heads no single column. Give a heading or a position from these: 0 'time', 1 'b'"),
        ("level", "holds the samples"),
        (-1, "holds the samples"),
        (3, "time_column must be from -3 to 2"),
        (0.5, "time_column must be a whole number"),
        ("b", "cannot read column 1 (b) as times: line 2 has 'dry'"),
    ],
)
def test_a_senseless_time_column(page, named, words):
    with pytest.raises(InputError, match=re.escape(words)):
        page("time,b,level", "{t},dry,{v}", EVEN, named=named)


def test_an_interval_overrules_a_named_column(page):
    ends, said = page("a,b,level", "{j},{t},{v}", EVEN, interval=(0, 1), named="b")
    assert ends == (0, 1) and "own times run from 0 to 8 (b)" in said
    ends, said = page("level,b", "{v},{t}", "0|1|3|7|15", interval=(0, 1), named="b")
    assert ends == (0, 1) and "its steps are not even" in said


@pytest.mark.parametrize("named, remark", [("t", True), (0, True), ("None", False), (None, False)])
def test_a_time_column_with_no_file(monkeypatch, named, remark):
    monkeypatch.setattr(record, "markdown", (said := []).append)
    assert turn.read_timed_record(LEVELS, None, None, None, None, named)[1] == (0, 4)
    assert ("There is no file" in said[-1]) == remark


def test_two_rows(page):
    assert page("time,level", "{t},{v}", "10|15")[0] == (10, 15)


def test_the_files_text_is_escaped(page):
    _, said = page("<i>*a*,$b$,<u>,level", "{t},1{t},_{i}_,{v}", EVEN)
    assert r"&lt;i&gt;\*a\*" in said and r"\$b\$" in said and "<" not in said


@pytest.mark.parametrize("header", [",at,level", ",at,level,Comment", ",at,level,"])
@pytest.mark.parametrize("column", ["level", 2])
@pytest.mark.parametrize("named", [None, "at"])
def test_lines_keep_the_headings_of_line_1(page, header, column, named):
    ends, said = page(header, "{i},{t},{v}", EVEN, column, lines=(4, 30), named=named)
    assert ends == (4, 8) and "times (at)" in said


@pytest.mark.parametrize("start", [0, 0.1, 0.7, 3, 1000, 1_700_000_000])
def test_rounding_does_not_decide_what_is_over_4_per_cent(write, start):
    def file(late):
        steps = 0, 50, 100 + late, 150 + late, 200 + late
        return write("t,level", "{t},{v}", "|".join(f"{start + ms / 1000:.4f}" for ms in steps))

    assert read_samples(file(2), "level").tolist() == LEVELS
    assert read_samples(file(-2), "level").tolist() == LEVELS
    with pytest.warns(UserWarning, match="line 4"):
        read_samples(file(2.1), "level")


def test_the_released_names_still_answer(write):
    file = write("t,level", "{t},{v}", EVEN)
    assert turn.read_record is record.read_record
    assert turn.read_record(None, file, "level", None).tolist() == LEVELS
    assert reading.read_timed(file, "level", lines=(3, 6))[1].first == 2
    rows = [Row(n, [str(5 * n), "1"]) for n in range(1, 5)]
    assert times.span_of(rows, ["t", "level"], 1).last == 20


@pytest.mark.parametrize("lines", [None, (2, 6)])
def test_a_comma_within_a_heading_is_pointed_out(write, lines):
    with pytest.warns(UserWarning, match="line 1 has too many headings"):
        read_samples(write("Time, s,level,other", "{t},{v},7", EVEN), "level", lines=lines)
    quoted = write('"Time, s",level,other', "{t},{v},7", EVEN)
    assert read_samples(quoted, "level", lines=lines).tolist() == LEVELS
