"""Autoregressions, local lines and empirical likelihood in statsmodels, on a simulated rate.

Run: python3 test/reference/diffusions.py > test/reference/diffusions.json
"""
import json
import numpy as np
import statsmodels.api as sm
from scipy import linalg, stats
from statsmodels.emplike.descriptive import DescStatUV
from statsmodels.nonparametric.kernel_regression import KernelReg
from statsmodels.tools.numdiff import approx_fprime

rng = np.random.default_rng(8)
z = np.full(400, 4.0)
for t in range(1, len(z)):
    z[t] = z[t - 1] + 0.1 * (4 - z[t - 1]) + 0.15 * np.sqrt(z[t - 1]) * rng.normal()
z = z.round(3)
x, y = z[:-1], np.diff(z)


def parametric(kind):
    """With twelve rows a year. The errors are White's, by the delta method."""
    u = np.log(z) if kind == "geometric_ou" else z
    fit = sm.WLS(u[1:], sm.add_constant(u[:-1]), 1 / x if kind == "cir" else 1).fit(cov_type="HC0")
    back = np.exp if kind == "geometric_ou" else float
    to_model = lambda p: np.array([-12 * np.log(p[1]), back(p[0] / (1 - p[1]))])
    jacobian = approx_fprime(fit.params, to_model, centered=True, epsilon=1e-6)
    (speed, level), rho = to_model(fit.params), fit.params[1]
    unit = (1 - rho**2) / (2 * speed)
    if kind == "cir":
        unit = x * (rho - rho**2) / speed + level * (1 - rho) ** 2 / (2 * speed)
    return {"estimates": [speed, level, np.sqrt(np.mean(fit.resid**2 / unit))],
            "errors": np.sqrt(np.diag(jacobian @ fit.cov_params() @ jacobian.T)).tolist()}


low, high = np.quantile(z, [0.005, 0.995], method="hazen")
levels = np.linspace(low, high, 101)[10:91:10]
local = lambda response: KernelReg(response, x, "c", "ll", bw=[0.25])
variance = local((y - local(y).fit()[0]) ** 2).fit(levels)[0]


def likelihood_test(h, power):
    expected = np.polyval(np.polyfit(x, y, 1), x)
    k, ratios = int(1 / (2 * h)), []
    for middle in (np.arange(k) + 0.5) / k:
        weights = np.maximum(1 - (((x - low) / (high - low) - middle) / h) ** 2, 0) ** power
        terms = (weights * (y - np.average(expected, weights=weights)))[weights > 0]
        if len(terms) >= 20:
            ratios.append(DescStatUV(terms).test_mean(0)[0])
    return [h, len(ratios), sum(ratios), stats.chi2.sf(sum(ratios), len(ratios))]


def kernel(d, h, name):
    return (np.abs(d) <= h) * (1 - (d / h) ** 2 if name == "epanechnikov" else 1.0)


def trend(name, h=30):
    t = np.arange(len(z))
    return [np.polyfit(t - s, z, 1, w=np.sqrt(kernel(t - s, h, name)))[1] for s in range(0, 400, 21)]


def covariances(name, speed=0.05, h=20):
    """Of the process less its kernel average, at the lags 0 to 2, by matrices."""
    d = np.arange(-h, h + 3)
    weights = kernel(d, h, name)
    row = (d == 0) - weights / weights.sum()
    law = linalg.toeplitz(np.exp(-speed * np.arange(len(d)))) / (2 * speed)
    return [row @ law @ np.roll(row, lag) for lag in range(3)]


KERNELS = ["epanechnikov", "rectangle"]
print(json.dumps({
    "z": z.tolist(),
    "parametric": {kind: parametric(kind) for kind in ["ou", "geometric_ou", "cir"]},
    "curves": {"level": levels.tolist(), "drift": local(y).fit(levels)[0].tolist(),
               "diffusion": np.sqrt(variance).tolist()},
    "tests": {name: [likelihood_test(h, power) for h in (0.04, 0.07, 0.125)]
              for name, power in [("quartic", 2), ("epanechnikov", 1)]},
    "trend": {name: trend(name) for name in KERNELS},
    "covariances": {name: covariances(name) for name in KERNELS},
}))
