"""Reference values for the density estimators. Run with mpmath and SciPy; writes densities.json."""
import json
from pathlib import Path

import mpmath as mp
import numpy as np
from scipy.optimize import minimize
from scipy.stats import norm

mp.mp.dps = 60


def call(strike, deviation):
    d1 = np.log(100 / strike) / deviation + deviation / 2
    return 100 * norm.cdf(d1) - strike * norm.cdf(d1 - deviation)


def representor(point):
    """Of evaluation at a point in H^4[0, 1]: exponentials on each side, with natural ends."""
    roots = mp.polyroots([1, 0, -1, 0, 1, 0, -1, 0, 1])
    term = lambda x, d: [r**d * mp.exp(r * x) for r in roots]
    zero, rows = [0] * 8, []
    for j in range(4):
        end = lambda x: [sum((-1) ** i * term(x, 2 * i - j - 1)[c] for i in range(j + 1, 5)) for c in range(8)]
        rows += [end(0) + zero, zero + end(1)]
    rows += [[-t for t in term(point, d)] + term(point, d) for d in range(8)]
    c = mp.lu_solve(mp.matrix(rows), mp.matrix([0] * 15 + [1]))
    return lambda x, d=0: mp.re(sum(c[i + (8 if x > point else 0)] * t for i, t in enumerate(term(x, d))))


def sobolev():
    """Problem (7) of Yatchew and Härdle with its exact representors. No shape constraint binds."""
    strikes = np.arange(88.0, 113, 2)
    prices = np.round(call(strikes, 0.1) + 0.02 * np.random.default_rng(1).normal(size=13), 4)
    x = [mp.mpf(i) / 12 for i in range(13)]
    r = [representor(point) for point in x]
    gram = mp.matrix([[f(point) for f in r] for point in x])
    c = mp.lu_solve(gram + mp.mpf("1e-9") * mp.eye(13), mp.matrix((prices / 100).tolist()))
    density = [float(100 * sum(c[i] * r[i](point, 2) for i in range(13)) / 24**2) for point in x]
    return dict(strikes=strikes.tolist(), prices=prices.tolist(), bound=float((c.T * gram * c)[0]), density=density)


def constrained():
    """Model (9) of Härdle and Hlávka in its own parameters, by SLSQP."""
    strikes = np.array([80.0, 85, 90, 92.5, 95, 100, 105, 107.5, 110, 120])
    prices = np.round(call(strikes, 0.12) + np.array([0, 0, -1, 3, -1, 1, -2, 2, -1, 0]) / 15, 4)
    design = np.column_stack([np.ones(10)] + [np.maximum(k - strikes, 0) for k in strikes[1:]])
    fit = minimize(
        lambda b: ((design @ b - prices) ** 2).sum(), np.full(10, 0.1), method="SLSQP", tol=1e-15,
        jac=lambda b: 2 * design.T @ (design @ b - prices), bounds=[(0, None)] * 10,
        constraints=[dict(type="ineq", fun=lambda b: 1 - b[1:].sum())],
    )
    return dict(strikes=strikes.tolist(), prices=prices.tolist(), fitted=(design @ fit.x).tolist(), masses=fit.x[1:-1].tolist())


def smile():
    """Problem (9) of Benko et al. at one point of a smile with a hump, by SLSQP."""
    k = np.linspace(0.9, 1.1, 9)
    y = 0.1 - 0.1 * (k - 1) + 0.03 * np.exp(-(((k - 1.04) / 0.05) ** 2))
    at, weights = 1.05, np.maximum(1 - ((k - 1.05) / 0.07) ** 2, 0)
    design = np.column_stack([np.ones(9), k - at, (k - at) ** 2 / 2])
    gram = design.T @ (weights[:, None] * design)
    free = np.linalg.solve(gram, design.T @ (weights * y))
    units = np.sqrt(np.diag(np.linalg.inv(gram))) * 1e-2

    def density(a):
        d1 = -np.log(at) / a[0] + a[0] / 2
        return 1 / (at**2 * a[0]) + 2 * d1 * a[1] / (at * a[0]) + d1 * (d1 - a[0]) * a[1] ** 2 / a[0] + a[2]

    fit = minimize(
        lambda z: 1e4 * (z * units) @ gram @ (z * units), np.zeros(3), method="SLSQP", tol=1e-15,
        constraints=[dict(type="ineq", fun=lambda z: density(free + z * units))],
    )
    assert density(free) < 0
    return dict(moneyness=at, free=free.tolist(), covariance=np.linalg.inv(gram).tolist(), point=(free + fit.x * units).tolist())


results = dict(sobolev=sobolev(), constrained=constrained(), smile=smile())
Path(__file__).with_suffix(".json").write_text(json.dumps(results) + "\n")
