"""Phantom functions and phantom nodes, after V. Denysiuk.

The names in ``__all__`` are stable, as is whatever a released notebook imports from a submodule.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from phantomlib._released.modules import AliasFinder

if TYPE_CHECKING:
    from phantomlib.nodes import error_ratio, hermite_phantoms, optimal_phantoms
    from phantomlib.samples import difference_phantoms, interpolate
    from phantomlib.samples.reading import read_samples
    from phantomlib.series import phantom_series, selected_series, sigma

__version__ = "1.1.0"
__all__ = [
    "difference_phantoms",
    "error_ratio",
    "hermite_phantoms",
    "interpolate",
    "optimal_phantoms",
    "phantom_series",
    "read_samples",
    "selected_series",
    "sigma",
]

# Loaded on first use, so that nobody waits for SymPy who does not need it.
_MODULE_OF = {
    "difference_phantoms": "samples",
    "error_ratio": "nodes",
    "hermite_phantoms": "nodes",
    "interpolate": "samples",
    "optimal_phantoms": "nodes",
    "phantom_series": "series",
    "read_samples": "samples.reading",
    "selected_series": "series",
    "sigma": "series",
}

sys.meta_path.append(AliasFinder())


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'phantomlib' has no attribute {name!r}")
    return getattr(import_module(f"phantomlib.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
