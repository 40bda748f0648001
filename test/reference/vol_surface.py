"""Kernel surfaces by NumPy, and the constrained one of Benko et al. by SciPy's SLSQP."""
import json
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

rng = np.random.default_rng(3)
k, t = (a.ravel() for a in np.meshgrid(np.linspace(0.8, 1.2, 21), [0.2, 0.3, 0.45]))
# A bump allows a butterfly, and the second expiry has less variance than the first.
iv = 0.2 - 0.3 * (k - 1) + 0.03 * np.exp(-(((k - 0.96) / 0.04) ** 2)) + 0.05 * (t == 0.2)
iv = np.round(iv + 0.002 * rng.standard_normal(k.size), 6)
H, MONEYNESS, MATURITIES = (0.05, 0.3), [0.85, 0.95, 0.97, 1.1], [0.2, 0.25, 0.45]


def design(x, tau, power):
    a, b = k - x, t - tau
    weights = (np.maximum(1 - (a / H[0]) ** 2, 0) * np.maximum(1 - (b / H[1]) ** 2, 0)) ** power
    return np.column_stack([a**0, a, b, a * a, a * b, b * b]), weights


def free(x, tau, power, terms):
    X, w = design(x, tau, power)
    return np.linalg.lstsq(X[:, :terms] * np.sqrt(w)[:, None], iv * np.sqrt(w), rcond=None)[0]


def constrained(x):
    units = np.array([1, 1 / H[0], 1 / H[1], 1 / H[0] ** 2, 1 / H[0] / H[1]])
    taus = np.array(MATURITIES)
    designs = [design(x, tau, 1) for tau in taus]
    alphas = lambda z: z.reshape(-1, 5) * units

    def conditions(z):
        a0, a1, a2, a11, _ = alphas(z).T
        s = a0 * np.sqrt(taus)
        d1 = s / 2 - np.log(x) / s
        density = 1 / (x * x * a0 * taus) + 2 * d1 * a1 / (x * s) + d1 * (d1 - s) * a1**2 / a0 + 2 * a11
        return np.r_[density / 100, 2 * taus * a0 * a2 + a0**2, np.diff(s**2)]

    loss = lambda z: sum(w @ (iv - X[:, :5] @ a) ** 2 for (X, w), a in zip(designs, alphas(z)))
    start = np.tile([0.22, 0, 0, 0, 0], len(taus))
    found = minimize(loss, start, method="SLSQP", jac="3-point", tol=1e-15, constraints={"type": "ineq", "fun": conditions})
    assert found.success
    return alphas(found.x)[:, 0]


grid = lambda power, terms: [free(x, tau, power, terms)[0] for tau in MATURITIES for x in MONEYNESS]
result = {
    "quotes": np.column_stack([t, np.round(100 * k, 6), iv]).tolist(),
    "options": f"bandwidth={H[0]} {H[1]}; moneyness={' '.join(map(str, MONEYNESS))}; maturities={' '.join(map(str, MATURITIES))}",
    "nadaraya_watson": grid(2, 1),
    "local_polynomial": grid(2, 6),
    "unconstrained": grid(1, 5),
    "constrained": np.array([constrained(x) for x in MONEYNESS]).T.ravel().tolist(),
}
Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")
