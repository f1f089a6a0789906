"""`interpolate(..., sharpen=True)`: far better where a rational model holds, and safe elsewhere."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import AAA

from phantomlib import interpolate
from phantomlib.rivals.cases import FUNCTIONS
from phantomlib.samples.sharpening import MAX_SHARPENED, aaa_steps

X, FINE = np.linspace(-1, 1, 41), np.linspace(-1, 1, 1001)


def pole(x):
    return np.cos(x) / (1.03 - x)


def sharp(y, **options):
    return interpolate(y, (-1, 1), sharpen=True, **options)


@pytest.mark.parametrize(
    ("f", "error"),
    [
        (pole, 1e-11),
        (lambda x: np.tanh(15 * x - 4), 1e-10),
        (lambda x: 1 / (1 + 400 * x**2), 1e-13),
        (lambda x: np.log(1.05 + x), 1e-5),
    ],
)
def test_it_follows_what_the_default_cannot(f, error):
    p = sharp(f(X))
    found = np.abs(p(FINE) - f(FINE)).max()
    assert p.sharpened and found < min(error, p.error_estimate) and p.error_estimate < 100 * error
    assert np.abs(interpolate(f(X), (-1, 1))(FINE) - f(FINE)).max() > 50 * error


def test_it_is_an_interpolant_like_any_other():
    p = interpolate(1 / (1.03 + X), (1, -1), sharpen=True)  # so it is 1/(1.03 − x)
    p = pickle.loads(pickle.dumps(p))
    assert p.sharpened and p.derivative().sharpened and np.isnan(p(1.01))
    assert_allclose([p(0.99), p.derivative()(0.99), p.integrate(0, 1)], [25, 625, np.log(103 / 3)])
    assert_allclose(p.resample(FINE.size), 1 / (1.03 + FINE), 1e-10)
    miss = np.abs(p.derivative()(FINE) - (1.03 - FINE) ** -2).max()
    assert miss < p.derivative().error_estimate < 1e-5


def test_noisy_samples_are_passed_through():
    y = pole(X) + 1e-7 * np.random.default_rng(0).normal(size=X.size)
    assert sharp(y).sharpened
    assert_allclose(sharp(y)(X), y, rtol=0, atol=1e-11)


def test_the_phantoms_complete_a_period_of_the_finer_grid():
    p = sharp(pole(X))
    again = interpolate(p.resample(p.refinement * (X.size - 1) + 1), (-1, 1), phantoms=p.phantoms)
    assert p.refinement > 1
    assert_allclose(again(FINE), p(FINE), atol=1e-11)


@pytest.mark.parametrize(
    "y",
    [np.sin(9 * X), np.sign(X - 0.01), 0 * X, 0 * X + 3, [1, 2], [1, 5, 2], np.eye(30)[11]]
    + [np.random.default_rng(0).normal(size=50), np.zeros((0, 9))],
)
def test_a_record_that_gains_nothing_gets_the_default(y):
    p, default = sharp(y), interpolate(y, (-1, 1))
    assert not p.sharpened.any() and not default.sharpened.any() and p.refinement == 1
    assert_array_equal(p(FINE), default(FINE))
    assert_array_equal(p.phantoms, default.phantoms)
    assert_array_equal(p.error_estimate, default.error_estimate)


@pytest.mark.parametrize("size", [40, 41])  # for periods of both parities
def test_each_record_is_judged_alone(size):
    x, rough = np.linspace(-1, 1, size), np.random.default_rng(0).normal(size=size)
    records = [1e200 * pole(x), rough, 1e-3 * np.tanh(15 * x), 1e3 / (x - 0.02j)]
    records.append(np.exp(-x) / np.cosh(30 * x))  # sharpened, yet far above the noise
    p = sharp(np.transpose(records), axis=0)
    assert p.sharpened.tolist() == [True, False, True, True, True]
    assert p.error_estimate[-1] > 1e-8
    for values, estimate, y in zip(p(FINE).T, p.error_estimate, records, strict=True):
        assert_allclose(values, sharp(y)(FINE), rtol=0, atol=1e-12 * np.abs(y).max())
        noise = 2e-11 * np.abs(y).max()  # the last bit of y moves an estimate by a tenth of this
        assert estimate == pytest.approx(sharp(y).error_estimate, rel=0.5, abs=noise)


RATIONAL = {
    "peak": lambda u: 1 / (1 + u**2),
    "odd": lambda u: 3 + u / (1 + u**2),
    "two peaks": lambda u: 1 / (1 + (u - 2) ** 2) + 1 / (1 + (u + 2) ** 2),
    "complex pole": lambda u: 1 / (u - 1j),
    "three complex poles": lambda u: 1 / (1 + 1j * u) ** 2 + 1e-2 / (u - 3 + 0.5j),
}


@pytest.mark.parametrize("kind", RATIONAL)
@pytest.mark.parametrize("size", [12, 13, 20, 21])
def test_a_rational_function_is_recovered_wherever_it_is_centred(size, kind):
    steps = np.linspace(0, size - 1, 8 * size - 7)
    for centre in ((size - 1) / 2, 3, 3.5):
        truth = RATIONAL[kind]((steps - centre) / 0.6)
        p = interpolate(truth[::8], sharpen=True)
        assert p.sharpened and p.error_estimate < 1e-8
        assert_allclose(p(steps), truth, rtol=0, atol=1e-9)


@pytest.mark.parametrize("size", range(12, 30, 2))
def test_the_top_of_runges_function_between_two_samples(size):
    y = 1 / (1 + 100 * np.linspace(-1, 1, size) ** 2)
    assert sharp(y)(0) == pytest.approx(1, abs=1e-11)
    assert sharp(y.round(6))(0) == pytest.approx(1, abs=1e-4)


def test_a_resonance_between_two_samples():
    x = np.linspace(0, 2.1, 21)
    p = interpolate(1 / (1 - x**2 + 0.02j * x), (0, 2.1), sharpen=True)
    assert p.sharpened and p(1) == pytest.approx(-50j, abs=1e-9)


@pytest.mark.parametrize("unit", [1, 1j])
def test_a_complex_record_is_not_sharpened_by_half(unit):
    y = unit * (np.sign(X - 0.01) + 1j * pole(X))
    assert not sharp(y).sharpened
    assert_array_equal(sharp(y)(FINE), interpolate(y, (-1, 1))(FINE))


@pytest.mark.parametrize("other", [np.zeros_like, np.exp, lambda x: np.sin(9 * x**2)])
def test_a_part_that_needs_no_model_does_not_hold_back_the_other(other):
    p = sharp(pole(X) + 1j * other(X))
    assert p.sharpened
    assert_allclose(p(FINE).real, pole(FINE), rtol=0, atol=1e-10)
    assert np.abs(p(FINE).imag - other(FINE)).max() < p.error_estimate < 1e-2


def test_single_precision_stays_single():
    p = sharp(pole(X).astype(np.float32))
    assert p.sharpened and p(FINE).dtype == np.float32
    assert_allclose(p(FINE), pole(FINE), atol=1e-3)


AWKWARD = [
    lambda x: np.exp(-np.exp(-20 * x)),  # so flat that AAA can ignore the rise
    lambda x: np.exp(-200 * (x - 0.3) ** 2),
    lambda x: np.maximum(x - 0.4, 0) ** 2,
    lambda x: np.exp(-60 * (x + 1)) + x / 2,
    lambda x: np.abs(x) + np.sin(3 * x),
    lambda x: np.sqrt(np.abs(x - 0.1)),
    lambda x: np.sin(11 * (x + 1) ** 2),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    "spoil",
    [
        lambda y, noise: y,
        lambda y, noise: y.round(3),
        lambda y, noise: y + 1e-9 * noise,
        lambda y, noise: y + 1e-4 * noise,
    ],
    ids=["exact", "rounded", "faint noise", "noise"],
)
def test_it_never_loses_much(spoil):
    random, losses = np.random.default_rng(1), []
    for f in [*FUNCTIONS.values(), *AWKWARD]:
        for size in random.integers([4, 10, 30], [10, 30, 60]):
            y = spoil(f(np.linspace(-1, 1, size)), random.normal(size=size))
            fits = sharp(y), interpolate(y, (-1, 1))
            ours, default = (np.abs(p(FINE) - f(FINE)).max() for p in fits)
            losses.append(ours / default)
    assert max(losses) < 10 and np.sum(np.array(losses) > 3) <= 1 and min(losses) < 0.1


def test_a_short_record_can_pass_the_test_by_luck():
    y = np.arctan(2 * np.linspace(-1, 1, 11) - 0.8).round(4)  # its model would lose twelvefold
    assert not sharp(y).sharpened


@pytest.mark.filterwarnings("ignore:AAA failed")
def test_our_steps_of_aaa_are_scipys():
    y = np.exp(np.sin(3 * X + 1))
    for terms, model in enumerate(list(aaa_steps(X, y))[:8], 1):
        theirs = AAA(X, y, max_terms=terms, clean_up=False)
        assert_array_equal(model.nodes, np.sort(theirs.support_points))
        assert_allclose(model.best_alone()(FINE)[0], theirs(FINE), rtol=1e-7)


@pytest.mark.parametrize(
    ("size", "options", "reason"),
    [
        (9, {"sharpen": True, "phantoms": []}, "leave out phantoms"),
        (9, {"sharpen": "no"}, "True or False"),
        (MAX_SHARPENED + 1, {"sharpen": True}, "at most 2,000 samples"),
    ],
)
def test_bad_input(size, options, reason):
    with pytest.raises(ValueError, match=reason):
        interpolate(np.ones(size), **options)
