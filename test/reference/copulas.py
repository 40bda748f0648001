"""Copulas in mpmath, from the printed generators and at thousands of digits where that is needed.

An Archimedean density is the mass of a tiny box over its volume, a rotated distribution function
is a difference of plain ones, and the elliptical ones are integrals of conditional laws.

Run: python3 test/reference/copulas.py > test/reference/copulas.json
"""
import itertools
import json
import numpy as np
from scipy import integrate, special, stats
from mpmath import (mp, mpf, betainc, diff, erfinv, exp, findroot, fprod, fsum, gamma, log,
                    ncdf, pi, quad, sqrt)


def plus(x):
    return max(x, mpf(0))


def n21(t, u):
    return 1 - (1 - plus(1 - u) ** t) ** (1 / t)


# By Nelsen's number: the generator and its inverse, each of theta and one value.
FAMILIES = {
    1: (lambda t, u: (u**-t - 1) / t, lambda t, s: plus(1 + t * s) ** (-1 / t)),
    2: (lambda t, u: (1 - u) ** t, lambda t, s: plus(1 - s ** (1 / t))),
    3: (lambda t, u: log((1 - t * (1 - u)) / u), lambda t, s: (1 - t) / (exp(s) - t)),
    4: (lambda t, u: (-log(u)) ** t, lambda t, s: exp(-s ** (1 / t))),
    5: (lambda t, u: -log((exp(-t * u) - 1) / (exp(-t) - 1)), lambda t, s: -log(1 + exp(-s) * (exp(-t) - 1)) / t),
    6: (lambda t, u: -log(1 - (1 - u) ** t), lambda t, s: 1 - (1 - exp(-s)) ** (1 / t)),
    7: (lambda t, u: -log(t * u + 1 - t), lambda t, s: plus(exp(-s) - 1 + t) / t),
    8: (lambda t, u: (1 - u) / (1 + (t - 1) * u), lambda t, s: plus(1 - s) / (1 + (t - 1) * s)),
    9: (lambda t, u: log(1 - t * log(u)), lambda t, s: exp((1 - exp(s)) / t)),
    10: (lambda t, u: log(2 * u**-t - 1), lambda t, s: (2 / (1 + exp(s))) ** (1 / t)),
    11: (lambda t, u: log(2 - u**t), lambda t, s: plus(2 - exp(s)) ** (1 / t)),
    12: (lambda t, u: (1 / u - 1) ** t, lambda t, s: 1 / (1 + s ** (1 / t))),
    13: (lambda t, u: (1 - log(u)) ** t - 1, lambda t, s: exp(1 - (1 + s) ** (1 / t))),
    14: (lambda t, u: (u ** (-1 / t) - 1) ** t, lambda t, s: (1 + s ** (1 / t)) ** -t),
    15: (lambda t, u: (1 - u ** (1 / t)) ** t, lambda t, s: plus(1 - s ** (1 / t)) ** t),
    16: (lambda t, u: (t / u + 1) * (1 - u), lambda t, s: (1 - s - t + sqrt((1 - s - t) ** 2 + 4 * t)) / 2),
    21: (n21, n21),
}
ONE = 1 + 2.0**-30
PAIRS = {
    1: [-0.9, -0.3, 1e-12, 2, 1e4], 2: [ONE, 2.5, 1e4], 3: [-1, 1e-12, 0.6, 1 - 2.0**-30],
    4: [ONE, 1.7, 63.3, 1e4], 5: [-900, -12, -1e-12, 1e-6, 5, 900], 6: [ONE, 2.5, 150],
    7: [1e-9, 0.4, 1 - 2.0**-30], 8: [ONE, 3, 1e8], 9: [1e-12, 0.4, 1], 10: [1e-12, 0.4, 1],
    11: [1e-12, 0.2, 0.5], 12: [1, 2.5, 1e4], 13: [1e-9, 0.5, ONE, 4, 1e4], 14: [1, 2.5, 1e4],
    15: [ONE, 1.5, 4, 1e4], 16: [1e-9, 0.3, 1e8], 21: [ONE, 1.5, 4, 150],
}
MORE = {
    1: [-0.15, 2, 150], 3: [-0.03, 0.7], 4: [ONE, 1.7, 63.3], 5: [-0.03, 5, 900], 6: [ONE, 2.5],
    9: [0.08], 10: [0.03], 11: [0.03], 12: [2.5], 13: [0.9, 4], 14: [2.5], 15: [7], 16: [12], 21: [7],
}
POINTS = [[0.3, 0.2], [0.6, 0.7], [0.97, 0.97001], [0.011, 0.012], [1e-9, 3e-9], [1e-8, 0.5], [1 - 2.0**-27, 1e-7]]
LONG_POINTS = [[0.4, 0.7, 0.55], [0.81, 0.8, 0.83, 0.79, 0.85, 0.8]]
STEP = mpf(10) ** -40


def cdf(number, theta, u):
    phi, psi = FAMILIES[number]
    return psi(mpf(theta), fsum(phi(mpf(theta), mpf(x)) for x in u)) if u else mpf(1)


def rotated(number, theta, u, reflected):
    total = 0
    for size in range(len(reflected) + 1):
        for chosen in itertools.combinations(reflected, size):
            point = [1 - mpf(x) if j in chosen else x for j, x in enumerate(u) if j in chosen or j not in reflected]
            total += (-1) ** size * cdf(number, theta, point)
    return total


def log_density(number, theta, u):
    """None where the density is zero, or too small for the digits in use."""
    phi, psi = FAMILIES[number]
    ends = [{s: phi(mpf(theta), x + s * STEP) for s in (-1, 1)} for x in u]
    corners = itertools.product([-1, 1], repeat=len(u))
    volume = fsum(fprod(c) * psi(mpf(theta), fsum(e[s] for e, s in zip(ends, c))) for c in corners)
    return float(log(volume / (2 * STEP) ** len(u))) if volume > mpf(10) ** -550 else None


def archimedean(number, theta, u):
    mp.dps = 2200 if number in (5, 6, 21) and abs(theta) > 100 else 600
    turns = [[0, 1], [0], [1]] if len(u) == 2 else [range(len(u))]
    return [number, theta, u, log_density(number, theta, u), float(cdf(number, theta, u)),
            *(float(rotated(number, theta, u, turn)) for turn in turns)]


def tau(number, theta):
    mp.dps = 40
    phi = lambda u: FAMILIES[number][0](mpf(theta), u)
    ratio = lambda u: phi(u) / diff(phi, u, h=min(u, 1 - u) * mpf(10) ** -12)
    return float(1 + 4 * quad(ratio, [1e-12, 1e-8, 1e-5, 1e-3, 0.05, 0.5, 0.95, 0.999, 1 - 1e-5, 1 - 1e-8], method="gauss-legendre", maxdegree=4))


def tails(number, theta):
    """Lower, upper and opposite, as ratios very near the corners."""
    mp.dps = 1200
    q = mpf(10) ** -100
    return [float(x / q) for x in (cdf(number, theta, [q, q]), rotated(number, theta, [q, q], [0, 1]), rotated(number, theta, [q, q], [0]))]


def lower_tail(x, df):
    if df is None:
        return ncdf(x)
    tail = betainc(mpf(df) / 2, 0.5, 0, df / (df + x * x), regularized=True) / 2
    return tail if x < 0 else 1 - tail


def density(x, df, d=1):
    """Of the squared distance x."""
    if df is None:
        return exp(-x / 2) / (2 * pi) ** (mpf(d) / 2)
    df = mpf(df)
    return gamma((df + d) / 2) / gamma(df / 2) / (df * pi) ** (mpf(d) / 2) * (1 + x / df) ** (-(df + d) / 2)


def quantile(u, df):
    z = sqrt(2) * erfinv(2 * mpf(u) - 1)
    if df is None or u == 0.5:
        return z
    start = mpf(stats.t.ppf(u, df))
    return findroot(lambda x: log(lower_tail(x, df) / u), (start, start * 1.001))


def elliptical(rho, df, u):
    mp.dps = 30
    rho = mpf(rho)
    x, y = sorted(quantile(p, df) for p in u)

    def given(s):
        t = mp.sinh(s)
        scale = sqrt((1 - rho**2) * (1 if df is None else (df + t * t) / (df + 1)))
        return mp.cosh(s) * density(t * t, df) * lower_tail((y - rho * t) / scale, df and df + 1)

    end = mp.asinh(x)
    near = [c + s * mpf(4) ** k for c in (end, mp.asinh(y / rho)) for s in (-1, 1) for k in range(-9, 3)]
    start = end - (4 if df is None else 40)
    cuts = sorted(c for c in near if start < c < end)
    unit = max(map(given, cuts + [end]))
    mass = unit * quad(lambda s: given(s) / unit, [start, *cuts, end], method="gauss-legendre", maxdegree=4)
    joint = density((x * x - 2 * rho * x * y + y * y) / (1 - rho**2), df, 2) / sqrt(1 - rho**2)
    return [float(rho), df, u, float(log(joint / density(x * x, df) / density(y * y, df))), float(mass)]


def one_factor(loadings, df, u):
    """With correlations that are products of loadings, the variables are independent given two more. In SciPy."""
    mp.dps = 30
    b, x = np.array(loadings), np.array([float(quantile(p, df)) for p in u])
    f = np.linspace(-12, 12, 24001)

    def given(scale):
        return np.sum(np.exp(-f * f / 2) * special.ndtr((x * scale - np.outer(f, b)) / np.sqrt(1 - b * b)).prod(1)) * 0.001 / np.sqrt(2 * np.pi)

    mixed = lambda s: stats.chi.pdf(np.exp(s), df) * np.exp(s) * given(np.exp(s) / np.sqrt(df))
    mass = given(1) if df is None else integrate.quad(mixed, -20, 3, epsabs=0, epsrel=1e-11)[0]
    r = np.outer(b, b) + np.diag(1 - b * b)
    joint = stats.multivariate_normal(cov=r) if df is None else stats.multivariate_t(shape=r, df=df)
    return [r.tolist(), df, u, float(joint.logpdf(x) - (stats.norm if df is None else stats.t(df)).logpdf(x).sum()), float(mass)]


FACTORS = [([0.8, -0.5, 0.6], [0.3, 0.7, 0.45]), ([0.8, 0.5, 0.6], [1e-6, 1e-4, 1e-5]), ([0.9999, 0.9999, -0.9], [0.5, 0.49, 0.8]),
           ([0.8, -0.5, 0.6, 0.3, 0.7], [0.3, 0.7, 0.45, 0.9, 0.6]), ([0.7] * 10, [0.02] * 10),
           ([0.9999] * 4, [1e-5, 1.01e-5, 0.3, 0.9])]
MODERATE = {1: [-0.6, 2], 2: [2.5], 3: [-1, 0.6], 4: [1.7], 5: [-12, 5], 6: [2.5], 7: [0.4], 8: [3], 9: [0.4],
            10: [0.4], 11: [0.2], 12: [2.5], 13: [0.5, 4], 14: [2.5], 15: [1.5], 16: [0.3], 21: [1.5]}
sections = {
    "archimedean": [archimedean(n, t, u) for table, points in ((PAIRS, POINTS), (MORE, LONG_POINTS))
                    for n, thetas in table.items() for t in thetas for u in points],
    "dependence": [[n, t, tau(n, t), *tails(n, t)] for n, thetas in MODERATE.items() for t in thetas],
    "elliptical": [elliptical(rho, df, u) for df in (None, 2.5, 30) for rho in (-0.95, 1e-9, 0.6, 1 - 2.0**-20)
                   for u in ([0.3, 0.2], [0.97, 0.97001], [1e-9, 3e-9], [1e-4, 0.9])],
    "factor": [one_factor(b, df, u) for df in (None, 4) for b, u in FACTORS],
}
print("{\n%s\n}" % ",\n".join('"%s": [\n%s\n]' % (name, ",\n".join(map(json.dumps, rows))) for name, rows in sections.items()))
