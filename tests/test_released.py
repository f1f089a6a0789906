"""What readers kept from a release still works: notebooks, module names, pickles and folders."""

import importlib
import json

import numpy as np
import pytest
import sympy as sp
from releases import RELEASES, made_by, unpack

from phantomlib._released.modules import ALIASES
from phantomlib.paper.checks import CheckFailed, confirm
from phantomlib.paper.claims import CLAIMS
from phantomlib.paper.results import Result, claims_json, tables_csv
from phantomlib.reproduction.execution import execute
from phantomlib.reproduction.output import write_folder


def since(commit):
    commits = list(RELEASES)
    return commits[commits.index(commit) :]


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    return unpack(request.param, tmp_path_factory.mktemp("release"))


@pytest.mark.parametrize("alias", ALIASES)
def test_an_alias_is_the_module_itself(alias):
    assert importlib.import_module(alias) is importlib.import_module(ALIASES[alias])


def test_old_names_lead_to_the_working_code():
    from phantomlib import rivals
    from phantomlib.rivals.comparison import METHODS
    from phantomlib.samples.fresh import LENGTHS

    assert LENGTHS == (17, 33, 65) and not hasattr(rivals, "nothing")
    for method in (METHODS["AAA"], METHODS["degree-7 spline"], rivals.fc_gram(3)):
        assert method(np.arange(6.0) ** 2, 11)[1] == pytest.approx(0.25)


def test_a_withdrawn_statement_is_announced_and_stops_nothing(capsys):
    confirm(False, "one estimate is over ten thousand times too small")
    assert "The library does better now" in capsys.readouterr().out
    for accident in ("AAA is a little ahead", "AAA once wins by far"):
        confirm(False, accident)
        assert "depends on rounding" in capsys.readouterr().out
    with pytest.raises(CheckFailed):
        confirm(False, "the estimate for the wave is tiny")


def test_the_released_notebooks_run(release):
    runs = execute(sorted(release.glob("notebooks/**/*.ipynb")), lambda line: None)
    assert [run.failure for run in runs] == RELEASES[release.name] * [""]


def test_an_interpolant_pickled_by_the_release_opens(release):
    p = made_by(release, "phantomlib.interpolate(numpy.exp(numpy.linspace(0, 1, 30)), (0, 1))")
    found = [p(0.5), p.derivative()(0.5), p.resample(3)[1], p.integrate(0, 0.5) + 1]
    np.testing.assert_allclose(found, np.exp(0.5), rtol=1e-10)
    assert p.error_estimate < 1e-10
    assert_the_sum_can_be_used(p, np.exp)


def assert_the_sum_can_be_used(p, f):
    (a, b), t = p.coefficients, np.linspace(0.2, 0.5, 20)
    by_hand = a @ np.cos(p.frequencies * 0.5) + b @ np.sin(p.frequencies * 0.5) - a[0] / 2
    shifted = p.filtered(lambda w: np.exp(0.1j * w))(0.4)
    integrated = p.derivative().integrate(0, t)[-1] + f(0)
    found = [by_hand, shifted, integrated, float(p.as_expr(sp.S.Half))]
    np.testing.assert_allclose(found, f(0.5), rtol=1e-6)


@pytest.mark.parametrize("release", since("58530da"), indirect=True)
def test_a_sharpened_interpolant_pickled_by_the_release_opens(release):
    y = "1 / (1 + 100 * (numpy.linspace(0, 1, 21) - 0.47) ** 2)"
    p = made_by(release, f"phantomlib.interpolate({y}, (0, 1), sharpen=True)")
    assert p.sharpened and p.refinement > 1 and p.error_estimate < 1e-9
    assert_the_sum_can_be_used(p, lambda x: 1 / (1 + 100 * (x - 0.47) ** 2))


@pytest.mark.parametrize("release", since("81171cb"), indirect=True)
def test_given_phantoms_and_rivals_pickled_by_the_release_open(release):
    imports = "from phantomlib import rivals; from phantomlib.samples import comparison"
    made = "phantomlib.interpolate([0, 1, 2], phantoms=[1])"
    p, mirror, error = made_by(
        release, f"({made}, rivals.mirror_image, comparison.relative_error)", imports
    )
    assert p(0.5) == pytest.approx(1 - np.cos(np.pi / 4)) and p.phantoms == pytest.approx([1])
    assert np.isnan(p.error_estimate) and not p.sharpened and p.derivative().refinement == 1
    assert_the_sum_can_be_used(p, lambda x: 1 - np.cos(np.pi / 2 * x))
    assert error(mirror, lambda x: np.sin(np.pi / 2 * x), 9) == 1e-13


@pytest.mark.parametrize("release", since("2d62fa6"), indirect=True)
def test_filtered_sums_pickled_by_the_release_open(release):
    imports = """
p = phantomlib.interpolate(numpy.exp(numpy.linspace(0, 1, 30)), (0, 1))
s = phantomlib.phantom_series(numpy.exp, 200, 0.3, 4, (0, 1))
"""
    shifted = "[each.filtered(lambda w: numpy.exp(0.01j * w)) for each in (p, s)]"
    for filtered in made_by(release, shifted, imports):
        assert_the_sum_can_be_used(filtered, lambda x: np.exp(x + 0.01))


# The first release could pickle no series.
@pytest.mark.parametrize("release", since("4c568ba"), indirect=True)
def test_a_series_pickled_by_the_release_opens(release):
    systems = ["fourier", "chebyshev_t", "chebyshev_u", "legendre", ("jacobi", 1, 0.5)]
    made = f"[phantomlib.phantom_series(numpy.exp, 200, 0.3, 4, (0, 1), s) for s in {systems}]"
    made += " + [phantomlib.selected_series(numpy.exp, 48, 0.25, (0, 1))]"
    for series in made_by(release, made):
        found = [series(0.5), series.derivative()(0.5), series.integrate(0, 0.5) + 1]
        np.testing.assert_allclose([*found, float(series.as_expr(sp.S.Half))], np.exp(0.5), 1e-6)
        if series.coefficients.ndim == 2:
            assert_the_sum_can_be_used(series, np.exp)


@pytest.mark.parametrize("release", since("2d62fa6"), indirect=True)
def test_an_expression_pickled_by_the_release_opens(release):
    systems = ["chebyshev_t", "chebyshev_u", "legendre", ("jacobi", 1, 0.5)]
    series = "phantomlib.phantom_series(numpy.exp, 40, 0.3, 4, (0, 1), system)"
    made = f"[{series}.as_expr(sympy.Symbol('x')) for system in {systems}]"
    for expression in made_by(release, made, "import sympy"):
        assert float(expression.subs("x", 0.5)) == pytest.approx(np.exp(0.5), rel=1e-3)


def test_a_released_output_folder_is_renewed_and_keeps_its_form(release, tmp_path):
    imports = """
from pathlib import Path
from phantomlib.paper.claims import CLAIMS
from phantomlib.paper.output import write_folder
from phantomlib.paper.results import Result, claims_json, tables_csv
results = [Result(claim) for claim in CLAIMS.values()]
files = {"claims.json": claims_json(results).encode(), "tables.csv": tables_csv(results).encode()}
"""
    old = made_by(release, f"write_folder(Path({str(tmp_path)!r}), files) or files", imports)
    results = [Result(claim) for claim in CLAIMS.values()]
    new = {"claims.json": claims_json(results).encode(), "tables.csv": tables_csv(results).encode()}
    write_folder(tmp_path, new)
    assert (tmp_path / "claims.json").read_bytes() == new["claims.json"]
    assert new["tables.csv"] == old["tables.csv"]
    entries = {entry["id"]: entry for entry in json.loads(new["claims.json"])}
    assert all(set(entry) <= set(entries[entry["id"]]) for entry in json.loads(old["claims.json"]))
