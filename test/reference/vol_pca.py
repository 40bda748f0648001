"""Principal components by NumPy and SciPy. Common ones maximise the likelihood over rotations directly."""
import json
from pathlib import Path

import numpy as np
from scipy import integrate, interpolate, linalg, optimize, stats

rng = np.random.default_rng(2)
x = np.array([0.9, 0.92, 0.95, 0.98, 1.0, 1.01, 1.04, 1.07, 1.1])
u = (x - 1) * 10
shapes = np.array([u**0, u, u * u - 0.4, np.sin(6 * u)])
groups = [
    np.round(rng.standard_normal((40, 4)) * sizes @ shapes + 0.05 * rng.standard_normal((40, 9)), 5)
    for sizes in ([1, 0.5, 0.3, 0.2], [0.7, 0.5, 0.1, 0.1])
]
signed = lambda vectors: (vectors * np.sign(vectors[0]))[:, :3].tolist()


def functional(curves, basis, alpha):
    """(5.12) of Benko and Härdle, with the integrals by Simpson's rule."""
    t = np.linspace(0.9, 1.1, 20001)
    W, K = (integrate.simpson(basis(t, d)[:, :, None] * basis(t, d)[:, None, :], x=t, axis=0) for d in (0, 2))
    C = np.cov(np.linalg.lstsq(basis(x, 0), curves.T, rcond=None)[0])
    b = linalg.eigh(W @ C @ W, W + alpha * K)[1][:, ::-1]
    b = b / np.sqrt(np.diag(b.T @ W @ b))
    return {"loadings": signed(basis(x, 0) @ b), "variances": np.diag(b.T @ W @ C @ W @ b)[:3].tolist()}


def fourier(t, d):
    w = 2 * np.pi / 0.2
    waves = [f(r * w * t) * (-((r * w) ** 2)) ** (d // 2) for r in (1, 2) for f in (np.sin, np.cos)]
    return np.column_stack([np.full(t.size, float(d == 0)), *waves])


def spline(t, d):
    knots = np.r_[[0.9] * 4, np.interp([3.2, 4.8], np.arange(9), x), [1.1] * 4]
    return interpolate.BSpline(knots, np.eye(6), 3)(t, d)


def common(samples):
    S = [np.cov(sample.T) for sample in samples]
    p = len(S[0])
    start = np.linalg.eigh(sum(S))[1][:, ::-1]

    def axes(angles):
        A = np.zeros((p, p))
        A[np.triu_indices(p, 1)] = angles
        return start @ linalg.expm(A - A.T)

    loss = lambda a: sum(39 * (np.log(np.diag(axes(a).T @ s @ axes(a))).sum() - np.linalg.slogdet(s)[1]) for s in S)
    found = optimize.minimize(loss, np.zeros(p * (p - 1) // 2), method="BFGS", jac="3-point", tol=1e-9)
    return {"loadings": signed(axes(found.x)), "statistic": found.fun, "p_value": stats.chi2.sf(found.fun, p * (p - 1) / 2)}


values, vectors = np.linalg.eigh(np.cov(groups[0].T))
result = {
    "points": x.tolist(),
    "groups": [group.tolist() for group in groups],
    "cases": {
        "method=ordinary": {"loadings": signed(vectors[:, ::-1]), "variances": values[::-1][:3].tolist()},
        "method=functional; basis=fourier; basis_size=5": functional(groups[0], fourier, 0),
        "method=smoothed; basis=fourier; basis_size=5": functional(groups[0], fourier, 1e-7),
        "method=functional; basis_size=6": functional(groups[0], spline, 0),
        "method=smoothed; basis_size=6; smoothing=1E-06": functional(groups[0], spline, 1e-6),
    },
    "common": common([group[:, ::2] for group in groups]),
}
Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")
