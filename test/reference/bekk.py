"""Writes bekk.json: BEKK fits by SciPy, on a likelihood written out plainly in the vec form.

Give the path of the exchange rates of Fengler and Herwartz (date, DEM, GBP) as the argument.
"""
import json
import pathlib
import sys

import numpy as np
from scipy import optimize, signal, special, stats
from statsmodels.tools.numdiff import approx_fprime, approx_hess3


def matrices(p, n):
    def matrix(letter):
        return np.array([[p.get(f"{letter}_{i}_{j}", p.get(letter, 0) * (i == j))
                          for j in range(1, n + 1)] for i in range(1, n + 1)])
    return np.array([p.get(f"mu_{i}", 0) for i in range(1, n + 1)]), *map(matrix, "cag")


def covariances(p, returns):
    n = returns.shape[1]
    mu, c, a, g = matrices(p, n)
    e = returns - mu
    news = (c.T @ c).ravel() + np.einsum("ti,tj->tij", e @ a, e @ a).reshape(len(e), -1)
    inputs = np.vstack([(e.T @ e / len(e)).ravel(), news])
    # In the eigenvectors of G the recursion falls apart into scalar filters.
    roots, vectors = np.linalg.eig(g.T)
    basis = np.kron(vectors, vectors)
    parts = np.linalg.solve(basis, inputs.T)
    filtered = [signal.lfilter([1], [1, -root], part) for root, part in zip(np.kron(roots, roots), parts)]
    return e, (basis @ filtered).real.T.reshape(-1, n, n)


def terms(p, returns):
    e, h = covariances(p, returns)
    n = e.shape[1]
    q = np.einsum("ti,ti->t", e, np.linalg.solve(h[:-1], e[..., None])[..., 0])
    half = np.linalg.slogdet(h[:-1])[1] / 2
    if "df" not in p:
        return -n / 2 * np.log(2 * np.pi) - half - q / 2
    df = p["df"]
    return (special.gammaln((df + n) / 2) - special.gammaln(df / 2) - n / 2 * np.log(np.pi * (df - 2))
            - half - (df + n) / 2 * np.log1p(q / (df - 2)))


def fit(returns, model, errors, mean=True):
    n = returns.shape[1]
    at = [(i, j) for j in range(1, n + 1) for i in range(1, n + 1)]
    start = {f"mu_{i}": 0.0 for i in range(1, n + 1) if mean}
    start |= {f"c_{i}_{j}": 0.25 if i == j else 0.1 for i, j in at if i <= j}
    for letter, value in dict(a=0.3, g=0.9).items():
        start |= {letter: value} if model == "scalar" else {
            f"{letter}_{i}_{j}": (value + 0.005 * i) * (i == j) for i, j in at if i == j or model == "full"}
    if errors == "t":
        start["df"] = 7
    rows = lambda x: terms(dict(zip(start, x)), returns)

    def loss(x):
        try:
            with np.errstate(all="ignore"):
                return min(1e9, np.nan_to_num(-rows(x).sum(), nan=1e9))
        except (np.linalg.LinAlgError, ValueError):
            return 1e9

    # In these units the first steps are short.
    unit = np.array([0.3 if name == "df" else 0.01 for name in start])
    x = unit * optimize.minimize(lambda y: loss(unit * y), list(start.values()) / unit, method="BFGS").x
    x = optimize.minimize(loss, x, method="BFGS", jac="3-point", options=dict(gtol=1e-4)).x
    # Richardson's extrapolation of two Hessians.
    steps = np.array([2e-2 if name == "df" else 1e-4 for name in start])
    inverse = np.linalg.inv((4 * approx_hess3(x, loss, steps) - approx_hess3(x, loss, 2 * steps)) / 3)
    scores = approx_fprime(x, rows, centered=True)
    p = dict(zip(start, x))
    e, h = covariances(p, returns)
    law = (stats.multivariate_t(shape=h[9] * (1 - 2 / p["df"]), df=p["df"]) if "df" in p
           else stats.multivariate_normal(cov=h[9]))
    assert abs(law.logpdf(e[9]) - rows(x)[9]) < 1e-12
    _, c, a, g = matrices(p, n)
    assert np.allclose(h[10], c.T @ c + a.T @ np.outer(e[9], e[9]) @ a + g.T @ h[9] @ g)
    assert np.diag(c).min() > 0.05, "the maximum is to lie inside"
    return dict(series=n, model=model, errors=errors, parameters=p, log_likelihood=-loss(x),
                hessian=np.sqrt(np.diag(inverse)).tolist(),
                robust=np.sqrt(np.diag(inverse @ scores.T @ scores @ inverse)).tolist(),
                persistence=max(abs(np.linalg.eigvals(np.kron(a, a) + np.kron(g, g)))),
                tenth=h[9].tolist(), next=h[-1].tolist())


rng = np.random.default_rng(2)
c = np.array([[0.4, 0.2, 0.1], [0, 0.6, 0.1], [0, 0, 0.35]])
a = np.array([[0.5, -0.1, 0.04], [0.05, 0.45, 0], [0, 0.1, 0.48]])
g = np.array([[0.77, 0.05, 0], [-0.02, 0.8, 0.01], [0.02, 0, 0.76]])
h, returns = np.eye(3), []
for _ in range(800):
    e = np.linalg.cholesky(h) @ rng.standard_normal(3) * np.sqrt(6 / rng.chisquare(8))
    returns.append(np.round(0.05 + e, 2))
    h = c.T @ c + a.T @ np.outer(e, e) @ a + g.T @ h @ g
returns = np.array(returns)
fits = [fit(returns[:, :n], model, errors) for n, model, errors in
        [(2, "full", "normal"), (2, "full", "t"), (3, "full", "normal"), (3, "diagonal", "t"), (3, "scalar", "normal")]]

rates = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(1, 2))
percent = fit(100 * np.diff(np.log(rates), axis=0), "full", "normal", mean=False)
exchange = dict(parameters={name: x / 100 if name[0] == "c" else x for name, x in percent["parameters"].items()},
                log_likelihood=percent["log_likelihood"] + 2 * (len(rates) - 1) * np.log(100))
text = json.dumps(dict(returns=returns.tolist(), fits=fits, exchange_rates=exchange), separators=(",", ":"))
pathlib.Path(__file__).with_suffix(".json").write_text(text + "\n")
