"""How released copies of chapters 10 and 14 read a record, with no interval."""

from typing import Any

from phantomlib.arguments import Array
from phantomlib.paper.turn.record import _read_and_tell


def read_record(samples: Any, file: Any, column: Any, lines: Any) -> Array:
    """The record in the file, if one is named, or else the samples. It says what it has read."""
    return _read_and_tell(samples, file, column, lines)[0]
