"""Writes hyperbolic.json: generalised hyperbolic laws by mpmath, and their fits by SciPy."""
import json, pathlib
import mpmath as mp
import numpy as np
from scipy import optimize, special, stats
from statsmodels.tools.numdiff import approx_hess3

mp.mp.dps = 30


def mixture(x, lam, alpha, beta, delta, mu):
    """Logs of the density and the smaller tail, as normal laws mixed over s = log W."""
    x, lam, alpha, beta, delta, mu = map(mp.mpf, (x, lam, alpha, beta, delta, mu))
    chi, psi = delta**2, alpha**2 - beta**2
    if chi == 0:
        constant = mp.gamma(lam) * (2 / psi) ** lam
    elif psi == 0:
        constant = mp.gamma(-lam) * (chi / 2) ** lam
    else:
        constant = 2 * (chi / psi) ** (lam / 2) * mp.besselk(lam, mp.sqrt(chi * psi))
    grid = np.arange(-250, 250, 0.001)
    w = np.exp(grid)
    weight = float(lam) * grid - (float(chi) / w + float(psi) * w) / 2
    z = (float(x - mu) - float(beta) * w) / np.sqrt(w)

    def integral(rough, exact):
        inside = grid[weight + rough > np.max(weight + rough) - 45]
        count = 2 * max(100, int(8 * (inside[-1] - inside[0])))
        points = mp.linspace(inside[0] - 0.002, inside[-1] + 0.002, count + 1)
        terms = []
        for s in points:
            v = mp.exp(s)
            terms.append(mp.exp(lam * s - (chi / v + psi * v) / 2) * exact((x - mu - beta * v) / mp.sqrt(v), v))
        assert abs(2 * sum(terms[::2]) / sum(terms) - 1) < 1e-9
        return float(mp.log(sum(terms) * (points[1] - points[0]) / constant))

    sign = min((1, -1), key=lambda s: special.logsumexp(weight + special.log_ndtr(s * z)))
    return {
        "x": float(x),
        "logDensity": integral(-z * z / 2 - grid / 2, lambda z, v: mp.npdf(z) / mp.sqrt(v)),
        "tail": "lower" if sign == 1 else "upper",
        "logTail": integral(special.log_ndtr(sign * z), lambda z, v: mp.ncdf(max(-1e6, min(40, sign * z)))),
    }


LAWS = [
    ([-0.5, 1.5, -0.4, 1.3, 0.3], [-600, -8, -0.2, 0.4, 3, 90]),
    ([-0.5, 100, -15, 0.01, 0.0018], [-0.25, -0.03, 0.001, 0.1]),
    ([-0.5, 0.001, 0.0005, 1, 0], [-1e4, -30, 0.5, 1e5]),
    ([-0.5, 900, 300, 800, -280], [-10, 2, 4, 30]),
    ([1, 1.744, -0.017, 0.782, 0.012], [-40, -2.5, 0.01, 6]),
    ([1, 2, 1.98, 0.001, 0], [-3, 0.002, 20, 900]),
    ([0, 1, 0.3, 0.5, 0], [-20, 0.1, 20]),
    ([0.5, 1, 0, 1e-6, 0], [-1e-7, 0.01, 5]),
    ([2.7, 3, 1, 0.2, -1], [-12, -1, 4]),
    ([-3.2, 0.4, -0.1, 2, 0], [-300, -2, 1, 50]),
    ([60, 4, -1, 1, 0], [-60, -8, 30]),
    ([-60, 1, 0.5, 10, 0], [-9, 0.4, 40]),
    ([0.3, 1.2, 0.4, 0, 0], [-9, -1e-4, 0.3, 25]),
    ([1, 1.5, -0.5, 0, 0], [-7, -0.1, 7]),
    ([-2, 0, 0, 2, 0], [-1e6, -3, 0.2]),
    ([-1.5, 0.7, 0.7, 1, 0], [-15, 0.3, 40]),
]


def fit(sample, lam):
    def loss(p):
        shape, (alpha, beta, delta, mu) = (p[0] if lam is None else lam), p[-4:]
        if delta <= 0 or alpha <= abs(beta):
            return np.inf
        return -stats.genhyperbolic.logpdf(sample, shape, alpha * delta, beta * delta, mu, delta).sum()

    start = [-0.5] * (lam is None) + [1.5, 0, 1, 0]
    best = optimize.minimize(loss, start, method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-10, "maxfev": 5000, "maxiter": 5000})
    assert best.success
    errors = np.sqrt(np.diag(np.linalg.inv(approx_hess3(best.x, loss, 5e-4))))
    return {"estimates": best.x.tolist(), "errors": errors.tolist(), "logLikelihood": -best.fun}


sample = stats.norminvgauss.rvs(1.8, -0.5, 0.3, 1.2, size=600, random_state=4).round(4)
result = {
    "laws": [{"law": law, "points": [mixture(x, *law) for x in xs]} for law, xs in LAWS],
    "sample": sample.tolist(),
    "fits": {name: fit(sample, lam) for name, lam in [("nig", -0.5), ("hyperbolic", 1), ("general", None)]},
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")
