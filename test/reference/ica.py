"""Writes ica.json: components by scikit-learn, and the tail of a sum of two laws by SciPy's quadrature."""
import json, pathlib
import numpy as np
from scipy import optimize, special, stats
from sklearn.decomposition import FastICA

rng = np.random.default_rng(8)
sources = np.column_stack([rng.standard_t(4, 400), rng.laplace(size=400), stats.norminvgauss.rvs(1, 0.4, size=400, random_state=rng)])
returns = (sources @ [[0.008, 0.004, -0.001], [0.002, 0.009, 0.003], [-0.003, 0.002, 0.007]]).round(5)

# Deflation has one solution for each order in which the components can be found.
solutions = {}
for seed in range(60):
    ica = FastICA(algorithm="deflation", whiten="unit-variance", tol=1e-15, max_iter=2000, random_state=seed).fit(returns)
    solutions[tuple(np.sort(np.abs(ica.components_[:, 0])).round(2))] = ica.components_.tolist()


def density(lam, alpha, beta, delta, mu):
    iota = np.sqrt(alpha**2 - beta**2)
    constant = (iota / delta) ** lam / (np.sqrt(2 * np.pi) * special.kv(lam, delta * iota))
    radius = lambda x: np.hypot(delta, x - mu)
    return lambda x: constant * special.kv(lam - 0.5, alpha * radius(x)) * (radius(x) / alpha) ** (lam - 0.5) * np.exp(beta * (x - mu))


def tail_of_sum(laws, weights, p):
    """Of weights[0]·X + weights[1]·Y with weights[0] > 0, by Gauss's rule over X and the trapezoid rule over Y."""
    f, g = (density(*law) for law in laws)
    y = np.arange(-40, 40, 0.05)
    nodes, masses = np.polynomial.legendre.leggauss(20)
    beyond = (np.arange(0, 80, 0.5)[:, None] + 0.25 * (1 + nodes)).ravel()
    masses = np.tile(0.25 * masses, 160)

    def moment(x, power):
        start = (x - weights[1] * y[:, None]) / weights[0]
        return 0.05 * g(y) @ (f(start + beyond) @ (masses * (weights[0] * beyond) ** power))

    quantile = optimize.newton(lambda x: np.log(moment(x, 0) / p), 5, tol=1e-12)
    return {"laws": laws, "weights": weights, "p": p, "quantile": quantile, "excess": moment(quantile, 1)}


result = {
    "returns": returns.tolist(),
    "unmixings": list(solutions.values()),
    "sums": [
        tail_of_sum([[-0.5, 1.22, -0.18, 1.1, 0.13], [-0.5, 1.37, 0.03, 1.28, -0.02]], [2, -1], 0.01),
        tail_of_sum([[1, 1.71, -0.17, 0.55, 0.12], [1, 1.77, 0.02, 0.71, -0.01]], [1, 1.5], 0.0001),
    ],
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")
