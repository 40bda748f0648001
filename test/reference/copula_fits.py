"""Copula fits in SciPy, from the textbook formulas for pairs and SciPy's own multivariate laws.

A standard error is the infinitesimal jackknife: how the estimate moves with each row's weight,
which also weighs the ranks. The test statistic is summed from its definition.

Run: python3 test/reference/copula_fits.py > test/reference/copula_fits.json
"""
import json
import numpy as np
from numpy import exp, log
from scipy import optimize, stats

shape = [[1, 0.6, 0.3], [0.6, 1, -0.1], [0.3, -0.1, 1]]
data = stats.multivariate_t(shape=shape, df=4, seed=5).rvs(300).round(6)
n = len(data)
pair = data[:, :2]
ranks = stats.rankdata(data, axis=0) / (n + 1)


def gumbel_density(t, u, v):
    x, y = -log(u), -log(v)
    a = (x**t + y**t) ** (1 / t)
    return exp(-a) * (x * y) ** (t - 1) * a ** (1 - 2 * t) * (a + t - 1) / (u * v)


def joe_density(t, u, v):
    s = (1 - u) ** t + (1 - v) ** t - ((1 - u) * (1 - v)) ** t
    return s ** (1 / t - 2) * ((1 - u) * (1 - v)) ** (t - 1) * (t - 1 + s)


DENSITY = {
    "clayton": lambda t, u, v: (1 + t) * (u * v) ** (-t - 1) * (u**-t + v**-t - 1) ** (-2 - 1 / t),
    "gumbel": gumbel_density,
    "frank": lambda t, u, v: t * (1 - exp(-t)) * exp(-t * (u + v)) / (1 - exp(-t) - (1 - exp(-t * u)) * (1 - exp(-t * v))) ** 2,
    "joe": joe_density,
}
CDF = {
    "gumbel": lambda t, u, v: exp(-((-log(u)) ** t + (-log(v)) ** t) ** (1 / t)),
    "nelsen2": lambda t, u, v: np.maximum(1 - ((1 - u) ** t + (1 - v) ** t) ** (1 / t), 0),
    "gaussian": lambda r, u, v: stats.multivariate_normal(cov=[[1, r], [r, 1]]).cdf(stats.norm.ppf(np.c_[u, v])),
}


def student(p, u):
    r = np.array([[1, p[0], p[1]], [p[0], 1, p[2]], [p[1], p[2], 1]])
    x = stats.t.ppf(u, p[3])
    return stats.multivariate_t(shape=r, df=p[3]).logpdf(x) - stats.t.logpdf(x, p[3]).sum(1)


def fit(log_density, start, u):
    loss = lambda p: -log_density(p, u).sum()
    best = optimize.minimize(loss, start, method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-12, "maxfev": 4000})
    steps = np.diag(1e-3 * np.maximum(abs(best.x), 0.3))

    def gradient(p, weights, points):
        return np.array([weights @ (log_density(p + h, points) - log_density(p - h, points)) / (2 * h.sum()) for h in steps])

    ones = np.ones(n)
    hessian = np.array([(gradient(best.x + h, ones, u) - gradient(best.x - h, ones, u)) / (2 * h.sum()) for h in steps])
    moved = lambda i, e: gradient(best.x, ones + e * (np.arange(n) == i), u + e * (u >= u[i]) / n)
    effects = np.linalg.solve(hessian, np.array([(moved(i, 0.02) - moved(i, -0.02)) / 0.04 for i in range(n)]).T)
    return {"estimates": best.x.tolist(), "errors": (effects.std(1) * n**0.5).tolist(), "log_likelihood": -best.fun}


def lowest(loss, bounds):
    return optimize.minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": 1e-10}).x


u, v = ranks[:, 0], ranks[:, 1]
empirical = (pair[None] <= pair[:, None]).all(2).mean(1)
normal = stats.norm.cdf(stats.zscore(pair)).T
ml = {name: fit(lambda p, w: log(f(p[0], *w.T)), [2.0], ranks[:, :2]) for name, f in DENSITY.items()}
print(json.dumps({
    "data": data.tolist(),
    "ml": ml,
    "survival_gumbel": lowest(lambda t: -log(gumbel_density(t, 1 - u, 1 - v)).sum(), (1, 9)),
    "normal_margins": lowest(lambda t: -log(gumbel_density(t, *normal)).sum(), (1, 9)),
    "t": fit(student, [0.5, 0.2, 0.0, 5.0], ranks),
    "taus": [stats.kendalltau(data[:, a], data[:, b])[0] for a, b in ((0, 1), (0, 2), (1, 2))],
    "least_squares": {name: lowest(lambda t: ((f(t, u, v) - empirical + 0.5 / n) ** 2).sum(), (0, 0.99) if name == "gaussian" else (1, 9)) for name, f in CDF.items()},
    "cramer_von_mises": ((CDF["gumbel"](ml["gumbel"]["estimates"][0], u, v) - empirical) ** 2).sum(),
}))
