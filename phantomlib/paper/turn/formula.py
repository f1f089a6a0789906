"""The value of a text: a SymPy expression if that keeps its meaning, or else plain numbers."""

import ast
import builtins
import math
import re
from contextlib import suppress
from types import SimpleNamespace
from typing import Any

import numpy as np
import scipy
import sympy as sp


def plain(value: Any) -> Any:
    """For NumPy's sake, a constant becomes Python's number, and a function returns such."""
    if isinstance(value, sp.Expr) and value.is_number and not callable(value):
        number = int(value) if value.is_Integer else complex(value)
        return number if number.imag else number.real
    if callable(value) and not isinstance(value, sp.Basic):
        return lambda *arguments, **options: plain(value(*arguments, **options))
    return value


_NAMES = {name: getattr(sp, name) for name in sp.__all__}
_NAMES |= {"np": np, "numpy": np, "sp": sp, "sympy": sp, "math": math, "scipy": scipy}
_NAMES |= {"e": sp.E, "π": sp.pi, "ceil": sp.ceiling, "sqrt": lambda v: sp.sqrt(v)}
_NAMES |= {"log2": lambda v: sp.log(v, 2), "log10": lambda v: sp.log(v, 10)}
_NAMES |= {f"arc{f}{h}": _NAMES[f"a{f}{h}"] for f in ("sin", "cos", "tan") for h in ("", "h")}
_PLAIN = {n: plain(_NAMES[n]) for n in _NAMES} | {"sin": math.sin, "cos": math.cos}  # for speed
_PLAIN |= dict.fromkeys(("sp", "sympy"), SimpleNamespace(**_PLAIN))
_TAKEN = {*_NAMES, *dir(builtins)} - {"N", "O", "Q", "S", "beta", "gamma", "zeta", "range"}
FAMILIAR = {*_TAKEN, *sp.core.alphabets.greeks, "time"}  # words that need no remark
_DECIDES = r"[=!]=|\b(if|and|or|not|bool|where)\b|(?<!for \w) in "  # SymPy would ignore x


def value(source: str, **variable: float) -> Any:
    first, second = (_PLAIN, _NAMES) if variable else (_NAMES, _PLAIN)  # a constant can be exact
    with suppress(TypeError, AttributeError):  # np.sin(pi) needs one, and sin(x).evalf() the other
        return eval(source, first | variable)
    return eval(source, second | variable)


def function(source: str) -> Any:
    """The function of one variable that this Python stands for. Any error means there is none."""
    body = ast.unparse(ast.parse(source))
    with suppress(Exception):  # np.sin, or a lambda, is a function already
        body = ast.unparse(ast.parse(f"({body})(argument)")) if callable(value(body)) else body
    names = {node.id for node in ast.walk(ast.parse(body)) if isinstance(node, ast.Name)} - _TAKEN
    letters = {n: sp.Symbol(n, real=True) for n in names if re.search(rf"\b{n}\b(?![(.])", body)}
    with suppress(Exception):
        meanings = _NAMES | {"max": sp.Max, "min": sp.Min} | letters
        f = sp.parse_expr(body, None, (sp.parsing.sympy_parser.auto_number,), meanings).as_expr()
        if len(f.free_symbols) <= 1 and not re.search(_DECIDES, body):
            return sp.Lambda(letters["argument"], f) if "argument" in letters else f
    bound = re.findall(r"\w+", " ".join(re.findall(r"\b(?:lambda|for) (.*?)(?::| in )", body)))
    free = names - {*bound} - ({*_NAMES, *dir(builtins)} - {*letters}) or {"x"}
    variable, *unknown = sorted(free, key=["argument", "x", "t", *sorted(letters), *free].index)
    if unknown:
        raise NameError(name=unknown[0])

    def numerical(x: float) -> Any:
        return value(body, **{variable: float(x)}) + 0  # in arrays, True + True would be True

    numerical.__name__ = source  # by which it is described
    for probe in (0.5, 99.5):  # outside its domain, sound Python may raise TypeError too
        with suppress(TypeError), np.errstate(all="ignore"):
            with suppress(ArithmeticError, ValueError, LookupError):
                numerical(probe)
            return numerical
    raise TypeError(source)
