"""Generated files with known values, given to the last two releases and to today's code.

What either read rightly we read alike, and what either refused we do not get wrong in silence.
"""

import inspect
import pickle
import random
from typing import NamedTuple

import pytest
from releases import made_by, unpack

pytestmark = pytest.mark.slow
COMMITS = "58530da", "2d62fa6", "3694bb2"
TIMES = [None, None, None, "{n}", "{n}.5", "2024-03-{n:02}", "2024-{n:02}", "{n:02}:30", "#{n}"]
TIMES += ["3/{n}/2024 6:00", "Day{n}"]
TITLES = ["Pond log", "Survey 2 of 5", "Pond log|", "# Revised in 2021", "# Level of pond", "#"]
TITLES += ["########\n# Pond log\n########", "12 March 2024", "Pond log\n"]
REMARKS = ["# sensor cleaned", "# checked by Ann at 6", "#", "# -----", "# 99.5", 40 * "#"]
CELLS = ["#N/A", "#DIV/0!", "#VALUE!", "###", "########", "n/a", "", "<LOD", "<0.5", "NaN"]
FAULTS = 4 * [None] + ["cell", "cell", "commented", "skipped", "overflow", "second", "total"]
FAULTS += ["remark", "remark", "footer"]


class Case(NamedTuple):
    text: str
    column: str | int | None
    lines: tuple[int, int] | None
    values: list[float] | None  # None if a sample is lost, so that no values are right
    needs_warning: bool


def draw_values(rng):
    size = rng.randint(6, 11)
    return rng.choice(
        [
            *3 * [[f"{rng.uniform(-5, 40):.2f}" for _ in range(size)]],
            [f"{rng.randint(44, 80) / 4:g}" for _ in range(size)],
            [f"{rng.uniform(1, 9):.3f}" for _ in range(size)],
            [f"{rng.randint(1900, 2100)}" for _ in range(size)],
            [f"{2000 * 0.37**n:.18e}" for n in range(size)],
            [f"{2000 * 0.37**n:.6g}" for n in range(size)],
        ]
    )


def draw_case(rng):
    """A table, written with | between its fields, and at most one thing that befell it."""
    separator, mark = rng.choice([",.", ",.", ";,", ";.", "\t.", "\t,", " ."])
    time, fault, texts = rng.choice(TIMES), rng.choice(FAULTS), draw_values(rng)
    time = time and (time.replace(" 6:00", "") if separator == " " else time)
    layout = rng.choice(3 * ["{t}|{v}"] + ["{v}|{t}", "{t}|{v}|{w}"]) if time else "{v}"
    values, at = list(map(float, texts)), rng.randrange(1, len(texts) - 1)

    def row(n, text, form=time):
        t = (form or "").format(n=n + 1)
        return layout.format(t=t, v=text.replace(".", mark), w=n * n % 7)

    def headings(t="time", v="level", w="wind"):
        return layout.format(t=t, v=v, w=w)

    above = rng.choice(4 * [[]] + [[], rng.choice(TITLES).split("\n")])
    header = rng.choice([None, "", "", "# "])
    if header is not None:
        units = rng.choice([[], [], [("s", "m", "m/s")], [("seconds", "metres", "knots")]])
        above = above + [header + headings(*words) for words in [(), *units]]
    rows, below = [row(n, text) for n, text in enumerate(texts)], []
    if fault == "cell":
        rows[at], values = row(at, rng.choice(CELLS)), None
    elif fault == "commented":
        rows[at] = rng.choice(["#", "# "]) + rows[at]
        del values[at]
    elif fault == "skipped" and time and time != "Day{n}" and layout.startswith("{t}"):
        del rows[at], values[at]
    elif fault == "overflow" and time:
        rows[at:] = [row(n, texts[n], "########") for n in range(at, len(texts))]
    elif fault == "remark":
        rows.insert(at, rng.choice(REMARKS))
    elif fault == "second":
        below = ["# " + headings(v="pressure"), *(row(n, f"{1013.5 - n}") for n in range(3))]
    elif fault == "total" and time:
        below = [row(0, f"{sum(values):.2f}", "Total")]
    elif fault == "footer":
        below = [rng.choice(REMARKS)]

    position = layout.split("|").index("{v}")
    column = rng.choice(
        [position, position if time else None] + 2 * ["level"] * (header is not None)
    )
    lines = rng.choice(4 * [None] + [(first, len(above + rows)) for first in (1, len(above) + 1)])
    if fault is None and rng.random() < 0.2:
        lines, values = (len(above) + 3, len(above + rows)), values[2:]
    text = "\n".join(above + rows + below).replace("|", separator) + "\n"
    return Case(
        text, column, lines, values, bool(values) and len(values) < len(texts) and bool(fault)
    )


def answers(folder):
    """For each file, the values or None, and whether a warning came. The releases run this too."""
    import pathlib
    import pickle
    import warnings

    from phantomlib import read_samples

    found = []
    for path, column, lines in pickle.loads(pathlib.Path(folder, "calls").read_bytes()):
        if lines and "lines" not in (read_samples.__kwdefaults__ or {}):
            found.append(None)
            continue
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                values = read_samples(path, column, **{"lines": lines} if lines else {}).tolist()
            except ValueError:
                values = None
        found.append((values, bool(caught)))
    return found


def verdict(case, answer):
    if answer is None:
        return "not asked"
    values, warned = answer
    if values is None:
        return "refused"
    if values == case.values and (warned or not case.needs_warning):
        return "right"
    return "wrong, with a warning" if warned else "wrong in silence"


def judge(folder, count, seed):
    """The cases, and the verdicts on each release and on today's code."""
    rng = random.Random(seed)
    cases = [draw_case(rng) for _ in range(count)]
    calls = [(str(folder / f"{n}.csv"), case.column, case.lines) for n, case in enumerate(cases)]
    for n, case in enumerate(cases):
        (folder / f"{n}.csv").write_text(case.text, encoding="utf-8")
    (folder / "calls").write_bytes(pickle.dumps(calls))
    call, source = f"answers({str(folder)!r})", inspect.getsource(answers)
    found = {commit: made_by(unpack(commit, folder), call, source) for commit in COMMITS}
    found["today"] = answers(folder)
    return cases, {name: list(map(verdict, cases, given)) for name, given in found.items()}


def broken_promises(cases, verdicts, name):
    return [
        (case, now, before)
        for case, now, *before in zip(cases, *map(verdicts.get, (name, *COMMITS)), strict=True)
        if ("right" in before and now != "right")
        or ("refused" in before and now == "wrong in silence")
    ]


@pytest.fixture(scope="module")
def judged(tmp_path_factory):
    return judge(tmp_path_factory.mktemp("files"), count=600, seed=0)


def test_the_promise_is_kept(judged):
    assert broken_promises(*judged, "today") == []


def test_an_earlier_release_would_have_failed_in_both_ways(judged):
    faults = {now for _, now, _ in broken_promises(*judged, "2d62fa6")}
    assert {"refused", "wrong in silence"} <= faults
