"""Each row of chapter 14's table "What to use", on problems that the chapter does not use."""

import numpy as np
import pytest
import sympy as sp
from scipy.interpolate import make_interp_spline
from scipy.linalg import expm
from scipy.signal import savgol_filter

from phantomlib import difference_phantoms, interpolate

x = sp.Symbol("x", real=True)
SPRING = sp.exp(-x / 2) * sp.sin(4 * x)  # its wavelength is π/2


def at(formula, t, nu=0):
    return sp.lambdify(x, formula.diff(x, nu))(t)


def error(found, truth):
    """The largest error, or with a row for each trial its median."""
    return np.median(np.abs(found - truth).max(axis=-1))


def bell(y, steps, phantoms=None):
    T = interpolate(y, phantoms=phantoms)
    return T.filtered(lambda w: np.exp(-((steps * w) ** 2) / 2)).resample(y.shape[-1])


def odd_reflection(y, steps):
    trend = np.linspace(y[..., 0], y[..., -1], y.shape[-1], axis=-1)
    return trend + bell(y - trend, steps, (trend - y)[..., -2:0:-1])


def smoothing_problem(rate, size, steps, noise=0.0):
    """Samples of Re exp(rate · t) on (0, 3), and what the bell makes of that on the whole line."""
    t = np.linspace(0, 3, size)
    y = np.exp(rate * t).real + noise * np.random.default_rng(0).standard_normal((20, size))
    return y, np.exp(rate * t + (rate * steps * t[1]) ** 2 / 2).real


@pytest.mark.parametrize("f", [sp.log(1 + x), SPRING], ids=str)
def test_derivatives_and_integrals_of_exact_samples(f):
    t = np.linspace(0, 2, 41)
    T, spline = interpolate(at(f, t), (0, 2)), make_interp_spline(t, at(f, t), 15)
    area = at(sp.integrate(f, x), t)
    for found in (T.integrate(0, t), spline.antiderivative()(t)):
        assert error(found, area - area[0]) < 1e-12
    for nu in (1, 2):
        for found in (T.derivative(nu)(t), spline(t, nu)):
            assert error(found, at(f, t, nu)) < 1e-11 * 100**nu


@pytest.mark.parametrize("size", [60, 240])
@pytest.mark.parametrize("f", [SPRING, sp.cos(4 * x)], ids=str)
def test_velocity_and_acceleration_from_three_decimals(f, size):
    t = np.linspace(0, 4, size)
    y, wavelength = at(f, t).round(3), np.pi / 2 / t[1]  # in steps
    for nu, share in ((1, 0.03), (2, 0.15)):
        truth = at(f, t, nu)
        for window in range(int(wavelength / 4) | 1, int(wavelength / 3) + 1, 2):
            found = savgol_filter(y, window, 4, nu, t[1])
            assert error(found, truth) < share * np.abs(truth).max()


@pytest.mark.parametrize("f", [SPRING, sp.cos(4 * x)], ids=str)
def test_with_six_decimals_the_default_leads_only_on_few_samples(f):
    def lead(size, window):
        t = np.linspace(0, 4, size)
        y, truth = at(f, t).round(6), at(f, t, 2)
        ours = interpolate(y, (0, 4)).derivative(2)(t)
        return error(savgol_filter(y, window, 4, 2, t[1]), truth) / error(ours, truth)

    assert lead(60, 7) > 5 and lead(1000, 21) < 0.2


@pytest.mark.parametrize(
    ("left_side", "end", "resonant"),
    [  # the coefficients of u″, u′ and u
        ([1, 0, np.pi**2], 0.5, [28, 31]),
        ([1, 0, 16 * np.pi**2], 0.6, [37]),
        ([1, 2, 5], 1, []),
        ([-1e-4, 0, 1], 1, []),
    ],
)
def test_an_ordinary_differential_equation(left_side, end, resonant):
    u, rates, lengthened = sp.exp(x) + x**3, np.roots(left_side), []
    for size in range(26, 40):
        t = np.linspace(0, end, size)
        g = np.dot(left_side, [at(u, t, nu) for nu in (2, 1, 0)])
        G = interpolate(g, (0, end))
        while np.abs(np.polyval(left_side, 1j * G.frequencies)).min() < 1e-6:
            middle = G.phantoms.size // 2
            longer = np.insert(G.phantoms, middle, 3 * [G.phantoms[middle]])
            G = interpolate(g, (0, end), phantoms=longer)
            lengthened.append(size)
        v = G.filtered(lambda w: 1 / np.polyval(left_side, 1j * w))(t)
        free = np.exp(rates * (t[:, None] - end * (rates.real > 0)))
        mended = v + free @ np.linalg.solve(free[[0, -1]], (at(u, t) - v)[[0, -1]])
        assert error(mended, at(u, t)) < 1e-10
    assert lengthened == resonant


def second_derivative(t):
    """The matrix of exercise 14.5, for ends that are held at 0."""
    units = np.eye(t.size)
    T = interpolate(units, (t[0], t[-1]), phantoms=difference_phantoms(units, 25, 4))
    return T.derivative(2)(t).T[1:-1, 1:-1]


def test_heat_in_a_rod():
    t, n = np.linspace(0, 1, 41), np.pi * np.arange(1, 40, 2)
    start, truth = t * (1 - t), np.sin(np.outer(t, n)) @ (8 / n**3 * np.exp(-0.05 * n**2))
    assert error(expm(0.05 * second_derivative(t)) @ start[1:-1], truth[1:-1]) < 1e-5
    cooled = interpolate(start, (0, 1)).filtered(lambda w: np.exp(-0.05 * w**2))
    assert error(cooled(t), truth) > 0.01


def test_waves_on_a_string():
    t = np.linspace(0, 2, 41)
    start, D = np.sin(np.pi * t), second_derivative(t)
    motion = np.block([[0 * D, np.eye(len(D))], [D, 0 * D]])
    for time in (0.7, 10.3):
        found = expm(time * motion)[: len(D), : len(D)] @ start[1:-1]
        assert error(found, np.cos(np.pi * time) * start[1:-1]) < 1e-3
    moved = interpolate(start, (0, 2)).filtered(lambda w: np.cos(1.7 * w))
    assert error(moved(t), np.cos(1.7 * np.pi) * start) > 0.1


@pytest.mark.parametrize("steps", [1, 2])
@pytest.mark.parametrize("rate", [-1, 3j])
def test_smoothing_exact_samples(rate, steps):
    y, truth = smoothing_problem(rate, 41, steps)
    assert error(bell(y, steps), truth) < 1e-5 < 1e-3 < error(odd_reflection(y, steps), truth)


@pytest.mark.parametrize("steps", [2, 5])
@pytest.mark.parametrize("rate", [-1, -0.5 + 1j])
def test_smoothing_noisy_samples(rate, steps):
    y, truth = smoothing_problem(rate, 129, steps, noise=0.01)
    assert error(odd_reflection(y, steps), truth) < 0.02
    two, five = (error(bell(y, steps, difference_phantoms(y, 25, k - 1)), truth) for k in (2, 5))
    assert two < five / 10


@pytest.mark.parametrize("rate", [3j, -1 + 4j])
def test_at_a_sharp_bend_the_default_smooths_noise_better(rate):
    y, truth = smoothing_problem(rate, 41, 2, noise=0.01)
    assert error(bell(y, 2), truth) < error(odd_reflection(y, 2), truth) / 2


def test_but_not_with_a_wide_bell():
    y, truth = smoothing_problem(3j, 129, 5, noise=0.01)
    assert error(bell(y, 5), truth) > 2 * error(odd_reflection(y, 5), truth)


@pytest.mark.parametrize(
    ("height", "phase"), [(1 + sp.cos(3 * x) / 2, 40 * x + 1), (1 + x, 25 * x + 5 * x**2)], ids=str
)
def test_an_envelope(height, phase):
    t = np.linspace(0, 2, 128)
    y = at(height * sp.cos(phase), t)
    turned = interpolate(y, phantoms=[]).filtered(lambda w: -1j).resample(t.size)
    miss = np.abs(np.hypot(y, turned) / at(height, t) - 1)
    assert miss[32:-32].max() < 0.05 and miss.max() > 0.2


def test_the_error_estimate_of_a_derivative_is_far_too_large():
    """The figures in docs/samples.md. Some errors are those of rounding, so the bounds are wide."""
    functions = [sp.exp(x) * sp.cos(5 * x + x**2), sp.exp(x), 1 / (1 + x**2), sp.sin(7 * x)]
    functions += [sp.log(1 + x), sp.besselj(0, 5 * x), sp.tanh(3 * x - 2), sp.sqrt(x + 0.2)]
    t, factors = np.linspace(0, 2, 2001), {1: [], 2: []}
    for f in functions:
        for size in (20, 30, 41, 60, 100):
            T = interpolate(at(f, np.linspace(0, 2, size)), (0, 2))
            for nu, found in factors.items():
                derived = T.derivative(nu)
                found.append(derived.error_estimate / error(derived(t), at(f, t, nu)))
    # The last bit and the libraries' versions move the medians from 14 to 51, and the share to 0.9.
    assert all(5 < np.median(found) < 150 for found in factors.values())
    assert np.mean(np.greater(factors[2], 1)) > 0.8 and max(factors[2]) > 1e4


def test_the_estimate_on_a_short_wave_errs_on_the_safe_side():
    """The figures in docs/samples.md."""
    T = interpolate(np.sin(np.linspace(0, 2 * np.pi, 7)), (0, 2 * np.pi))
    t = np.linspace(0, 2 * np.pi, 601)
    assert np.abs(T(t) - np.sin(t)).max() < 1e-9 and 0.05 < T.error_estimate < 0.2
