"""Damage a copy of the project, or take an effect away, and see the checks fail."""

from functools import cache

import pytest
from reader import code_cells, run

from phantomlib.paper.checks import CheckFailed
from phantomlib.paper.claims import CLAIMS

DAMAGE = {
    "sigma loses its leading factor": (
        "03_phantom_functions",
        ("phantomlib/series.py", "return 2 * pi / (2 * pi - alpha) * sinc", "return sinc"),
        "the derived multiplier equals sigma(n, alpha)",
    ),
    "the chain rule is dropped": (
        "04_hermite_phantoms",
        (
            "phantomlib/function/function.py",
            "best * factorial(range(order + 1))",
            "best * factorial(range(order + 1)) / np.ptp(self.interval) ** np.arange(order + 1)",
        ),
        CLAIMS["hermite-decay"].statement,
    ),
    "the chain rule forgets the squeeze": (
        "05_phantom_nodes",
        (
            "phantomlib/approximation/hermite.py",
            "[at_end, at_start]",
            "[v / period ** np.arange(v.size) for v in (at_end, at_start)]",
        ),
        "the phantom values are those of our cubic with d = 1",
    ),
    "a printed entry is changed": (
        "06_tables",
        ("phantomlib/paper/printed_tables.csv", "C2,61.1,", "C2,71.1,"),
        "Table 2, N = 9, C2",
    ),
    "a printed value is changed too little to move its verdict": (
        "05_phantom_nodes",
        ("phantomlib/paper/claims.toml", 'printed = "6.875"', 'printed = "6.876"'),
        "mismatch",
    ),
    "a printed vector is changed": (
        "05_phantom_nodes",
        ("phantomlib/paper/claims.toml", '"7.053, 2.947"', '"7.054, 2.947"'),
        "the slope d = h gives the two printed values",
    ),
}


def nbval(project, notebook):
    return project.python(
        "-m", "pytest", "--nbval", "--nbval-current-env", f"notebooks/{notebook}.ipynb"
    )


def test_an_undamaged_copy_passes(project):
    assert nbval(project, "05_phantom_nodes").returncode == 0


@pytest.mark.parametrize("case", DAMAGE)
def test_nbval_fails(project, case):
    notebook, edit, message = DAMAGE[case]
    project.edit(*edit)
    result = nbval(project, notebook)
    assert result.returncode == 1
    assert message in result.stdout


def test_a_figure_changed_in_the_prose_fails(project, root):
    name = "notebooks/05_phantom_nodes.ipynb"
    project.edit(name, "mended, the gains are 8.6 and 20.7", "mended, the gains are 9.6 and 20.7")
    result = project.python(root / "tools/refresh.py", name)
    assert result.returncode == 1
    assert "['the gains are 8.6 and 20.7'], and the text says otherwise" in result.stderr


def test_refreshing_the_outputs_cannot_hide_a_drift(project, root):
    project.edit("phantomlib/paper/claims.toml", 'printed = "6.875"', 'printed = "8.7"')
    notebook = project.root / "notebooks/05_phantom_nodes.ipynb"
    before = notebook.read_bytes()
    result = project.python(root / "tools/refresh.py", notebook)
    assert result.returncode == 1
    assert CLAIMS["fig2-ratio"].statement in result.stderr
    assert notebook.read_bytes() == before


# A claim, the notebook that checks it, and code that takes the effect away just before the check.
NO_EFFECT = [
    ("jump-prevents-uniformity", "02_jumps", "errors = {32: 100.0, 512: 100.0}"),
    ("often-much-better", "06_tables", "check_table = print; ratios = dict.fromkeys(CELLS, 1.0)"),
    ("finer-search-helps", "06_tables", "searched = {c: 2 * v[:1] for c, v in searched.items()}"),
    ("any-system-series", "08_orthogonal", "margin = 0"),
    ("any-system-series", "08_orthogonal", "systems = systems[:3]"),  # nothing to repair
    (
        "any-system-nodes",
        "08_orthogonal",
        "errors = lambda f, N, p, column, system: 2 * [plain_error(f, N, system)]",
    ),
    (
        "any-system-nodes",
        "08_orthogonal",  # a hundredfold gain, but far short of the same degree
        "errors = lambda f, N, p, column, system, e=errors: np.multiply("
        "e(f, N, p, column, system), [1, 10])",
    ),
    (
        "hypothesis",
        "09_best",
        "bounds = {c: certificate(problems[c], values_of(c).round(5)) for c in selected}",
    ),
    (
        "alternance-length",
        "09_best",
        "values_of = lambda c: hermite_phantoms(FUNCTIONS[c.function], c.nodes, c.phantoms, 2)",
    ),
    (
        "fixed-arrangement",
        "09_best",
        "greatest = {f: 2 * [cost(f, 9, 4, np.linspace(0.05, 0.9, 5))] for f in costs}",
    ),
]


@cache
def up_to_the_check(name, claim):
    """The variables of a chapter before the cell that checks this claim, and that cell."""
    sources = [cell.source for cell in code_cells(name)]
    (index,) = (i for i, source in enumerate(sources) if f'check("{claim}"' in source)
    outcome = run(sources[:index])
    assert outcome.error is None
    return outcome.names, sources[index]


@pytest.mark.slow
@pytest.mark.parametrize(("claim", "name", "removal"), NO_EFFECT, ids=[row[0] for row in NO_EFFECT])
def test_a_check_fails_without_its_effect(claim, name, removal):
    names, cell = up_to_the_check(name, claim)
    before = dict(names)
    try:
        exec(removal, names)  # in place, so that the chapter's functions see it too
        error = run([cell], names).error
    finally:
        names.update(before)
    assert isinstance(error, CheckFailed) and CLAIMS[claim].statement in str(error)
