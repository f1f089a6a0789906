"""A typed input means what the reader meant, or gets a sentence that says what to type."""

import math
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from reader import run
from scipy import special

from phantomlib.arguments import checked_interval
from phantomlib.errors import InputError
from phantomlib.function import as_function
from phantomlib.paper import turn

TYPED = tomllib.loads(Path(__file__).with_name("typed.toml").read_text(encoding="utf-8"))
INTERVAL, POINTS = (0.1, 2.9), [0.23, 0.71, 1.13, 1.37, 1.83, 2.21, 2.77]


def cases(key):
    return [
        pytest.param(name, text, group.get("meant"), id=f"{name}={text}")
        for name, groups in TYPED.items()
        for group in groups
        for text in group.get(key, [])
    ]


def values(name, text):
    (found,) = turn.read(**{name: text})
    if name == "f":
        return as_function(found, INTERVAL)((np.array(POINTS) - INTERVAL[0]) / np.ptp(INTERVAL))
    return checked_interval(found) if name == "interval" else found


def truth(name, meant):
    found = [eval(meant, vars(math) | {"x": x}) for x in POINTS]
    return pytest.approx(found if name == "f" else found[0], abs=1e-9)


def answer(text, name="f"):
    return run(["values(name, text)"], {"values": values, "name": name, "text": text})


@pytest.mark.parametrize(("name", "text", "meant"), cases("read"))
def test_one_reading_is_taken(name, text, meant):
    assert values(name, text) == truth(name, meant)


@pytest.mark.parametrize(("name", "text", "meant"), cases("asked"))
def test_the_rest_is_asked_about_and_a_mend_is_right(name, text, meant):
    outcome = answer(text, name)
    if outcome.error is None:
        assert "Take care" in outcome.text
        return
    assert isinstance(outcome.error, InputError) and "Error" not in str(outcome.error)
    if mend := re.search(r'Did you mean "(.*)"\?', str(outcome.error)):
        assert values(name, mend[1]) == truth(name, meant)


@pytest.mark.parametrize(
    ("texts", "advice"),
    [
        (["Sinx", "arctanx", "cos2θ", "√x", "sin x^2", "sin[x]"], "lacks brackets straight after"),
        (["e^2x", "1/2x", "2^3x", "1/(x+1)(x+2)", "e^-x sin(x)"], "It has two readings"),
        (["sin(nx)", "n*x", "x if x < 1 else n", "lambda t: n*t"], 'For "n", put a number'),
        (["x if x < 1 else x(2-x)"], 'Did you mean "x if x < 1 else x*(2-x)"?'),
        (["X*x"], 'For "X"'),
        (["exp(-gamma*x)"], 'For "gamma"'),
        (["lg(x)", "x if x < 1 else lg(x)", "np.lg(x)"], 'For "lg"'),
        (["2,5*x", "sqrt(x+2,5)", "np.sin(2,5*x)"], 'write "2.5"'),
        (["x - [x]", "sin(x", ""], "Use round brackets"),
    ],
)
def test_a_refusal_says_what_to_type(texts, advice):
    for text in texts:
        with pytest.raises(InputError, match=re.escape(advice)):
            turn.read(f=text)


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("x2", 'We take "x2" for a variable'),
        ("np.sin(a_b)", r'We take "a\_b" for a variable'),
        ("x^1/3", "We take the power before the division"),
        ("sin(E)", "We take E for e"),
        ("log(x+2,5)", 'If "2,5" is one number, write "2.5"'),
    ],
)
def test_a_remark_names_the_reading_taken(text, remark):
    outcome = answer(text)
    assert outcome.error is None and remark in outcome.text


@pytest.mark.parametrize(
    "text", ["sin(theta)", "time^2", "gamma^2", "log(x + 2, 5)", "1E3*u", "np.sin(x) if x else 1"]
)
def test_a_plain_formula_gets_no_remark(text):
    outcome = answer(text)
    assert outcome.error is None and not outcome.text.strip()


def test_a_formula_stays_exact_where_it_can():
    x = sp.Symbol("x", real=True)
    assert turn.read(f="y = |x - 1/3| + log10(x)") == (abs(x - sp.S(1) / 3) + sp.log(x, 10),)


def test_a_constant_is_worked_out_exactly():
    assert turn.read(nodes="sqrt(3)^4", margin="sin(pi)") == (9, 0)


def test_a_formula_need_not_be_real_outside_its_interval():
    (f,) = turn.read(f="int(sqrt(x - 1))")
    assert f(6) == 2


def test_the_names_in_the_manual_mean_what_they_say(root):
    page = (root / "docs/functions.md").read_text(encoding="utf-8")
    section = page.split("## Typing a formula")[1].split("\n## ")[0]
    listed = re.findall("`(.*?)`", "".join(re.findall(r"^\|.*", section, re.MULTILINE)))
    names = {"ln": math.log, "log": math.log, "cot": lambda v: 1 / math.tan(v)}
    names |= {"sec": lambda v: 1 / math.cos(v), "csc": lambda v: 1 / math.sin(v)}
    names |= {"Heaviside": lambda v: float(v > 0), "besselj": special.jv, "max": max, "min": min}
    names = vars(np) | vars(special) | names
    x = np.array([0.2, 0.3, 0.8])
    assert len(listed) > 30
    for text in listed:
        meant = [eval(text.replace("^", "**"), names | {"x": point}) for point in x]
        f = as_function(*turn.read(f=text), (0.1, 0.9))
        assert f((x - 0.1) / 0.8) == pytest.approx(meant), text
