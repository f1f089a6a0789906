"""Old names of submodules, and of things in them, which readers' copies of the notebooks import."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_ROOMS = {
    "approximation": (
        "alternance decay extrema grids hermite minimax quadrature systems trigonometric"
    ),
    "samples": "continuation prediction",
    "rivals": "samples.hindsight",
    "_released": "comparison samples.comparison rivals.comparison",
    "reproduction": "paper.execution paper.output paper.report paper.reproduce paper.sources",
}
ALIASES = {
    f"phantomlib.{name}": f"phantomlib.{room}.{name.rpartition('.')[2]}"
    for room, names in _ROOMS.items()
    for name in names.split()
} | {"phantomlib.samples.fresh": "phantomlib.rivals.first_set"}

# For each module: where its old names now stand.
_MOVED = {
    "phantomlib.rivals": {
        "rivals.gram": "MAX_GRAM_POINTS fc_gram",
        "rivals.methods": "MAX_POLYNOMIAL_POINTS mirror_image one_polynomial",
        "rivals.series": "filtered_series krylov_series",
    },
    "phantomlib.rivals.first_set": {
        "rivals.protocol": "CLEAR DRAWS LENGTHS SCALES",
        "_released.kinds": "KINDS",
    },
    "phantomlib.approximation.symbolic": {  # where pickled expressions look for their classes
        "approximation.unexpanded": "Add Mul _Integral chebyshevt chebyshevu legendre jacobi",
    },
    "phantomlib.paper.coverage": {"_released.coverage": "COVERAGE"},
    "phantomlib.paper.turn": {"_released.record": "read_record"},
    "phantomlib.paper.turn.record": {"_released.record": "read_record"},
    "phantomlib.samples.reading": {"_released.record": "read_timed"},
    "phantomlib.samples.times": {"_released.record": "span_of"},
    "phantomlib.plots.clues": {"_released.clues": "chances readings votes"},
}


def moved_from(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module that has lost some names."""

    def find(name: str) -> Any:
        for home, names in _MOVED[module].items():
            if name in names.split():
                return getattr(import_module(f"phantomlib.{home}"), name)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


class AliasFinder(Loader):
    """Makes an alias the very same module as its target, and loads neither before it is needed."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in ALIASES else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(ALIASES[module.__name__])
