"""The kernel DSFM as Fengler, Härdle and Mammen (2007) print it, and least squares on SciPy's splines.

Run: python3 test/reference/dsfm.py > test/reference/dsfm.json
"""
import json
import numpy as np
from scipy.interpolate import BSpline, RegularGridInterpolator
from scipy.optimize import least_squares

rng = np.random.default_rng(8)
DAYS, QUOTES, L, POINTS = 12, 50, 2, 7
k = rng.uniform(0.8, 1.2, (DAYS, QUOTES)).round(3)
t = rng.uniform(0.2, 1, (DAYS, QUOTES)).round(3)
k[0, :2], t[0, :2] = [0.8, 1.2], [0.2, 1]
z = rng.normal(size=(DAYS, 2, 1)) * [[0.15], [0.3]]
iv = np.exp(-1.5 - (k - 1) + z[:, 0] * (1.3 - t / 2) + z[:, 1] * (k - 1) * 2 + rng.normal(0, 0.01, k.shape)).round(4)
y = np.log(iv)


def kernel_fit(across, along, widths):
    """Equations (9) to (18), with Riemann sums. `widths` are the maturity bandwidths at `along`."""
    quartic = lambda d, h: np.maximum(1 - (d / h) ** 2, 0) ** 2 * 15 / 16 / h
    weights = quartic(k[..., None] - across, 0.1)[..., None] * quartic(t[..., None] - along, widths)[..., None, :]
    weights = weights.reshape(DAYS, QUOTES, -1)
    p, q = weights.sum(1), np.einsum("iju,ij->iu", weights, y)
    # The steps of the grid are in proportion to the bandwidths.
    du = np.tile(widths, len(across))
    beta = np.c_[np.ones(DAYS), rng.normal(size=(DAYS, L))]
    for _ in range(2000):
        m = np.linalg.solve(np.einsum("iu,ia,ib->uab", p, beta, beta), (q.T @ beta)[..., None])[..., 0]
        M = np.einsum("iu,ua,ub->iab", p * du, m, m)
        beta[:, 1:] = np.linalg.solve(M[:, 1:, 1:], ((q * du) @ m[:, 1:] - M[:, 1:, 0])[..., None])[..., 0]
    return (beta @ m.T).reshape(DAYS, len(across), len(along))


def spline_fit():
    """Gauss-Newton on all the unknowns at once, with three knots in moneyness and two in maturity."""
    design = lambda s, knots: BSpline.design_matrix(s, np.arange(-3, knots + 3) / (knots - 1), 3).toarray()
    a = design(np.clip((k.ravel() - 0.8) / 0.4, 0, 1), 3)
    b = design(np.clip(np.log((t.ravel() + 0.05) / 0.25) / np.log(1.05 / 0.25), 0, 1), 2)
    basis = (a[:, :, None] * b[:, None, :]).reshape(DAYS, QUOTES, -1)

    def fitted(theta):
        beta = np.c_[np.ones(DAYS), theta[: DAYS * L].reshape(DAYS, L)]
        return np.einsum("ijk,ik->ij", basis, beta @ theta[DAYS * L :].reshape(L + 1, -1))

    start = np.r_[z.ravel(), rng.normal(0, 0.1, (L + 1) * basis.shape[2])]
    return fitted(least_squares(lambda theta: (fitted(theta) - y).ravel(), start, xtol=1e-14, ftol=1e-14, gtol=1e-14).x)


across = np.linspace(0.8, 1.2, POINTS)
even = np.linspace(0.2, 1, POINTS)
fixed = kernel_fit(across, even, np.full(POINTS, 0.2))
widths = np.geomspace(0.15, 0.3, POINTS)
widening = 0.2 + 0.8 * (widths - 0.15) / 0.15
at_quotes = np.array([RegularGridInterpolator((across, even), fixed[i])(np.c_[k[i], t[i]]) for i in range(DAYS)])
result = {
    "quotes": np.c_[np.repeat(45000 + np.arange(DAYS), QUOTES), k.ravel(), t.ravel(), iv.ravel()],
    "moneyness": across,
    "fixed": {"bandwidth": "0.1 0.2", "maturity": even, "last_day": np.exp(fixed[-1])},
    "local": {"bandwidth": "0.1 0.15 0.3", "maturity": widening, "last_day": np.exp(kernel_fit(across, widening, widths)[-1])},
    "fixed_explained": 1 - ((y - at_quotes) ** 2).sum() / ((y - y.mean()) ** 2).sum(),
    "spline_last_day": np.exp(spline_fit()[-1]),
}
print(json.dumps(result, default=lambda value: value.tolist()))
