"""What released notebooks read from a table entry that differs."""

import tomllib
import warnings
from pathlib import Path
from typing import Any

_FINDINGS = tomllib.loads(Path(__file__).with_name("findings.toml").read_text(encoding="utf-8"))


def old_field(entry: str, name: str) -> str:
    return _FINDINGS.get(entry, {}).get(name, "")


def _warn(name: str) -> None:
    message = (
        f"Cell.{name} gives a conclusion that we have withdrawn. "
        "Read Cell.diagnosis or Cell.why instead."
    )
    warnings.warn(message, FutureWarning, stacklevel=3)


def _withdrawn(name: str) -> property:
    def read(cell: "OldFields") -> str:
        _warn(name)
        return old_field(cell.id, name)

    return property(read)


class OldFields:
    """Conclusions that we have withdrawn. Old copies of chapters 7 and 11 still confirm them."""

    id: str

    cause = _withdrawn("cause")
    finding = _withdrawn("finding")
    grade = _withdrawn("grade")


class OldExplanation:
    """The field `Cell.explanation`, which is withdrawn only for an entry that differs."""

    def __get__(self, cell: Any, owner: type | None = None) -> str:
        if cell is None:
            return ""
        if cell.diagnosis:
            _warn("explanation")
        return vars(cell)["explanation"]

    def __set__(self, cell: Any, text: object) -> None:
        # Given no text, a dataclass passes the field's default, which is this object.
        vars(cell)["explanation"] = "" if text is self else text
