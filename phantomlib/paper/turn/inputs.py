"""From what the reader typed, perhaps as text, to what the library takes."""

import reprlib
from typing import Any

import numpy as np
import sympy as sp

from phantomlib.arguments import Array, real_array
from phantomlib.errors import InputError
from phantomlib.paper.turn import formula
from phantomlib.paper.turn.description import describe
from phantomlib.paper.turn.shorthand import understood
from phantomlib.paper.turn.steps import step
from phantomlib.plots.text import markdown


def read(**inputs: Any) -> tuple[Any, ...]:
    """The inputs as the library takes them, in the order given. It is also the first `step`.

    Any input may be text, as papermill passes it: "x^2", "np.sin", "(0, 2*pi)" or "None". Text is
    run as code, like the cell that it stands for. ``f`` becomes an expression or a function, and
    ``samples`` a row of finite numbers, unless it is None. The rest become numbers, or tuples.
    Given ``f`` and ``interval`` and no samples, it shows what it has read.
    """
    step(1, inputs)
    readers = dict(f=_function, samples=_record, degrees=_counts, nodes=_counts, width=_size)
    found = {name: readers.get(name, _numbers)(name, value) for name, value in inputs.items()}
    if {"f", "interval"} <= found.keys() and found.get("samples") is None:
        markdown(f"We read {describe(found['f'], found['interval'])}.")
    return tuple(found.values())


def _function(name: str, value: Any) -> Any:
    kind = "a formula such as 2*x^2 or 1 if x > 0 else 0"
    return understood(name, value, formula.function, kind) if isinstance(value, str) else value


def _numbers(name: str, value: Any) -> Any:
    if isinstance(value, str):
        value = understood(name, value, formula.value, "a number, or numbers with commas")
    if isinstance(value, list | tuple | range | sp.Tuple):
        if not value:
            raise InputError(f"{name} is empty")
        return tuple(_numbers(name, item) for item in value)
    return formula.plain(value) if isinstance(value, sp.Expr) else value


def _counts(name: str, value: Any) -> Any:
    """In an array, one stray fraction would make fractions of them all."""
    value = _numbers(name, value)
    for item in value if isinstance(value, tuple) else np.ravel(value).tolist():
        if not isinstance(item, int | np.integer):
            raise InputError(f"{name} must hold whole numbers only, not {item}")
    return value


def _size(name: str, value: Any) -> float:
    size = real_array(name, value := _numbers(name, value))
    if size.ndim or not 0 <= size < np.inf:
        raise InputError(f"{name} must be one number, 0 or more, not {reprlib.repr(value)}")
    return float(size)


def _record(name: str, value: Any) -> Array | None:
    if (value := _numbers(name, value)) is None:
        return None
    y = np.squeeze(real_array(name, value))
    if y.ndim > 1:
        raise InputError(
            f"{name} must be one record, but is a table of shape {y.shape}. Pick one column, as "
            f"in {name}[:, 1], or one row"
        )
    if y.size < 2:
        raise InputError(f"{name} must hold at least 2 numbers, but holds {y.size}")
    if not np.isfinite(y).all():
        raise InputError(f"{name}[{np.isfinite(y).argmin()}] is missing or infinite")
    return y
