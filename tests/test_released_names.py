"""Every name that a released notebook uses is still there. The list is committed, so that this
needs no git, and cannot shrink with the code. After a release, add what the slow test asks for.
"""

import ast
import re
from functools import reduce
from pathlib import Path

import nbformat
import numpy as np
import pytest
from releases import RELEASES, unpack

from phantomlib import interpolate, phantom_series
from phantomlib.nodes import pose
from phantomlib.paper.claims import CLAIMS
from phantomlib.paper.errata import MISPRINTS
from phantomlib.paper.prose import text_of

LISTED = Path(__file__).with_name("released_names.txt").read_text(encoding="utf-8").splitlines()


def names_used(code):
    """Lines such as "phantomlib.paper turn.read", for what follows an import, and "claim sigma"."""
    nodes = list(ast.walk(ast.parse(code)))
    imported = {
        alias.asname or alias.name: f"{node.module} {alias.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith("phantomlib")
        for alias in node.names
    }
    found = set(imported.values())
    for node in nodes:
        if isinstance(node, ast.Attribute):
            first, *rest = ast.unparse(node).split(".")
            if first in imported and all(map(str.isidentifier, rest)):
                found.add(".".join([imported[first], *rest]))
    return found | {f"claim {name}" for name in re.findall(r'\bcheck\(\s*"(.+?)"', code)}


def exists(line):
    home, name = line.split()
    if home == "claim":
        return name in CLAIMS
    first, *rest = name.split(".")
    try:
        reduce(getattr, [first, *rest], __import__(home, fromlist=[first]))
    except (ImportError, AttributeError):
        return False
    return True


def test_every_listed_name_exists():
    assert [line for line in LISTED if not exists(line)] == []
    assert not any(map(exists, ["claim none", "phantomlib plots.none", "phantomlib.none f"]))


@pytest.mark.filterwarnings("ignore:Cell.* withdrawn")
def test_the_objects_keep_what_released_notebooks_read_of_them():
    cell, problem = CLAIMS["table5-N9-C1"], pose(np.exp, 9, 2)
    claim = "chapter corrected explanation id numbers place printed source statement verdict"
    sums = "as_expr coefficients derivative filtered frequencies integrate"
    for owner, attributes in [
        (CLAIMS["fig2-ratio"], claim),
        (cell, "cause column diagnosis finding function grade nodes phantoms ratio table"),
        (cell.diagnosis, "chances grade reason story"),
        (MISPRINTS[0], "place printed"),
        (problem, "error f grid linear_form max_error optimum rounding_level samples"),
        (problem, "search_points"),
        (problem.f, "end_derivatives"),
        (problem.grid, "cardinals period phantom real split"),
        (problem.optimum(), "lower rounding upper values"),
        (phantom_series(np.exp, 8, 0.25, 1), sums),
        (interpolate([1, 2]), f"{sums} error_estimate interval phantoms resample sharpened"),
    ]:
        assert [name for name in attributes.split() if not hasattr(owner, name)] == []


@pytest.mark.slow
@pytest.mark.parametrize("commit", RELEASES)
def test_the_list_is_complete(commit, tmp_path):
    paths = list(unpack(commit, tmp_path).glob("notebooks/**/*.ipynb"))
    used = {name for path in paths for name in names_used(text_of(nbformat.read(path, 4), "code"))}
    assert len(paths) == RELEASES[commit] and sorted(used - set(LISTED)) == []
