"""Value at risk and expected shortfall of quadratic forms in normal variables, in mpmath and SciPy.

Two factors are integrated directly: one in closed form, the other by quadrature. The large case
inverts the characteristic function in its matrix form, along the real axis.

Run: python3 test/reference/delta_gamma.py > test/reference/delta_gamma.json
"""
import json
import numpy as np
from mpmath import inf, mp, mpf, ncdf, npdf, quad, sqrt
from scipy import integrate, optimize

mp.dps = 20


def roots(b, c, x):
    """Of b z + c z²/2 = x."""
    if c == 0:
        return [x / b]
    square = b * b + 2 * c * x
    return sorted((-b + s * sqrt(square)) / c for s in (-1, 1)) if square > 0 else []


def beyond(b, c, x, power):
    """The chance (power 0) or the mean excess (power 1) of b z + c z²/2 over x."""
    def up_to(z):
        if power == 0:
            return ncdf(z)
        return (c / 2 - x) * ncdf(z) - (0 if abs(z) == inf else (b + c * z / 2) * npdf(z))

    ends = roots(b, c, x)
    inner = up_to(ends[1]) - up_to(ends[0]) if ends else 0
    return inner if c < 0 else up_to(inf) - inner


def two_factors(delta, gamma, level):
    (b, b2), (c, c2) = ([-mpf(x) for x in v] for v in (delta, gamma))

    def total(x, power):
        kinks = [z for z in roots(b2, c2, x + b * b / (2 * c)) if abs(z) < 9]
        return quad(lambda z: npdf(z) * beyond(b, c, x - b2 * z - c2 * z * z / 2, power), sorted([-9, 0, 9, *kinks]), maxdegree=5)

    var = optimize.brentq(lambda x: float(total(mpf(x), 0)) - (1 - level), -5, 40, xtol=1e-13)
    return [delta, gamma, level, var, float(var + total(mpf(var), 1) / (1 - level))]


def many_factors(size, level):
    rng = np.random.default_rng(1)
    a, g = rng.normal(size=(2, size, size))
    delta, gamma, covariance = rng.normal(size=size).round(3), ((g + g.T) / 4).round(3), (a @ a.T / size + 0.3 * np.eye(size)).round(3)
    product = gamma @ covariance
    lambdas = np.linalg.eigvals(product).real

    def tail(x):
        def integrand(t):
            solved = np.linalg.solve(np.eye(size) - 1j * t * product, delta)
            return np.exp(-np.log(1 - 1j * t * lambdas).sum() / 2 - t * t * (delta @ covariance @ solved) / 2 + 1j * t * x).imag / t

        return 0.5 - integrate.quad(integrand, 0, 40, limit=2000, epsabs=1e-13, epsrel=1e-13)[0] / np.pi

    var = optimize.brentq(lambda x: tail(x) - (1 - level), 0, 40, xtol=1e-12)
    return {"delta": delta.tolist(), "gamma": gamma.tolist(), "covariance": covariance.tolist(), "level": level, "var": var}


CASES = [([1, 0.5], [-1, -0.3]), ([0, 0], [-1, 1]), ([1, 0.2], [1, 0.5]), ([0.1, 1], [2, -1e-6]),
         ([0.5, 0.001], [1, -0.001]), ([0.3, 1], [-1, 0]), ([1, 1], [0.05, -0.05])]
print(json.dumps({
    "pairs": [two_factors(*case, level) for case in CASES for level in (0.6, 0.99, 0.9999)],
    "many": many_factors(16, 0.99),
}))
