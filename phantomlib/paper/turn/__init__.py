"""What the sections "Your turn" share. After the cell of parameters, they start with `read`."""

from phantomlib._released.modules import moved_from
from phantomlib.paper.turn.description import describe
from phantomlib.paper.turn.errors import shorten_errors
from phantomlib.paper.turn.inputs import read
from phantomlib.paper.turn.periodic import note_if_periodic, note_if_record_periodic
from phantomlib.paper.turn.record import read_timed_record
from phantomlib.paper.turn.steps import step
from phantomlib.paper.turn.view import keep_f_in_view

__getattr__ = moved_from(__name__)

__all__ = [
    "describe",
    "keep_f_in_view",
    "note_if_periodic",
    "note_if_record_periodic",
    "read",
    "read_timed_record",
    "shorten_errors",
    "step",
]
