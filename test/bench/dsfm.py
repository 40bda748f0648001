"""The kernel DSFM in vectorised NumPy, with QF's grid, starts, stopping rules and bandwidth search.

It starts from arrays in memory, and does less than QF: a ridge stands in for the shrinkage, and
it neither normalises the factors nor finds where the data supports them.
"""
import json, sys, time
import numpy as np

date, moneyness, maturity, iv = np.fromfile(sys.argv[1]).reshape(-1, 4).T.copy()
SEARCH, POINTS, L = sys.argv[2] == "search", 25, 3
LADDER = [1, 1.5, 2.25, 3.4, 5, 7.5]
rng = np.random.default_rng(1)
begin = time.perf_counter()

keep = (iv >= 0.04) & (iv <= 0.8) & (moneyness >= 0.8) & (moneyness <= 1.2) & (maturity >= 10 / 365)
order = np.flatnonzero(keep)[np.argsort(date[keep], kind="stable")]
k, t, y = moneyness[order], maturity[order], np.log(iv[order])
_, first, day = np.unique(date[order], return_index=True, return_inverse=True)
bounds, days = np.r_[first, len(y)], len(first)
across = np.linspace(k.min(), k.max(), POINTS)
shift = 0.05
along = np.geomspace(t.min() + shift, t.max() + shift, POINTS) - shift if SEARCH else np.linspace(t.min(), t.max(), POINTS)
u, v = np.interp(k, across, np.arange(POINTS)), np.interp(t, along, np.arange(POINTS))
i, j = np.minimum(u.astype(int), POINTS - 2), np.minimum(v.astype(int), POINTS - 2)
corner, a, b = (day * POINTS + i) * POINTS + j, u - i, v - j
cell = np.minimum(u * 10 // (POINTS - 1), 9).astype(int) * 10 + np.minimum(v * 10 // (POINTS - 1), 9).astype(int)
counts = np.bincount(cell)
w = 1 / np.maximum(counts, 0.2 * counts[counts > 0].mean())[cell]
sparseness = (w * w).sum() / w.sum() / 100


def quartic(x, points, h):
    d = (x[:, None] - points) / h
    return np.maximum(1 - d * d, 0) ** 2


def sums(h1, h2):
    """The kernel is a product, so a day's sums are two matrix products."""
    p, q, squares = np.empty((days, POINTS**2)), np.empty((days, POINTS**2)), 0
    for d in range(days):
        rows = slice(bounds[d], bounds[d + 1])
        left, right = quartic(k[rows], across, h1), quartic(t[rows], along, h2)
        p[d], q[d] = (left.T @ right).ravel(), (left.T @ (right * y[rows, None])).ravel()
        squares += left.sum(1) * right.sum(1) @ y[rows] ** 2
    return p, q, squares


def alternate(design, z, tolerance, cycles, rival=np.inf):
    p, q, squares = design
    n = z.shape[1] + 1
    z, previous, calm = np.c_[np.ones(days), z], np.inf, 0
    outer = lambda x: (x[:, :, None] * x[:, None, :]).reshape(len(x), -1)
    for cycle in range(1, cycles + 1):
        m = np.linalg.solve((p.T @ outer(z)).reshape(-1, n, n) + 1e-8 * np.eye(n), (q.T @ z)[..., None])[..., 0]
        M, S = (p @ outer(m)).reshape(-1, n, n), q @ m
        z[:, 1:] = np.linalg.solve(M[:, 1:, 1:], (S[:, 1:] - M[:, 1:, 0])[..., None])[..., 0]
        loss = squares - 2 * (z * S).sum() + (outer(z) * M.reshape(days, -1)).sum()
        calm = calm + 1 if abs(previous - loss) <= tolerance * loss else 0
        if calm == 2 or (cycle >= 10 and loss - (previous - loss) * (cycles - cycle) > rival):
            break
        previous = loss
    return loss, z[:, 1:], (z @ m.T).ravel()


def errors(fit):
    f = fit[2]
    return y - (1 - a) * ((1 - b) * f[corner] + b * f[corner + 1]) - a * ((1 - b) * f[corner + POINTS] + b * f[corner + POINTS + 1])


def start(number):
    if number == 0:
        return (np.arange(days)[:, None] * (L + 1) // days == np.arange(L)).astype(float)
    noise = rng.normal(size=(days, L))
    return noise if number % 2 else noise.cumsum(0)


def design_of(rungs):
    step = np.log((along[-1] + shift) / (along[0] + shift)) / (POINTS - 1)
    return sums(LADDER[rungs[0]] * (across[1] - across[0]), LADDER[rungs[1]] * step * (along + shift))


def aic(fit, rungs):
    freedom = (15 / 16 * (POINTS - 1)) ** 2 / (LADDER[rungs[0]] * LADDER[rungs[1]])
    return np.log(w @ errors(fit) ** 2 / w.sum()) + 2 * (L + 1) * freedom * sparseness


rungs = (1, 1)
design = design_of(rungs) if SEARCH else sums(0.03, 0.04)
fit = (np.inf,)
for number in range(5 if SEARCH else 1):
    fit = min(fit, alternate(design, start(number), 3e-5, 40, fit[0]), key=lambda fit: fit[0])
tried = {rungs: aic(fit, rungs)} if SEARCH else {}
moved = SEARCH
while moved:
    moved = False
    for step in ((-1, 0), (0, -1), (1, 0), (0, 1)):
        other = (rungs[0] + step[0], rungs[1] + step[1])
        if other in tried or min(other) < 0 or max(other) >= len(LADDER):
            continue
        other_design = design_of(other)
        other_fit = alternate(other_design, fit[1], 3e-5, 40)
        tried[other] = aic(other_fit, other)
        if tried[other] < tried[rungs]:
            rungs, design, fit, moved = other, other_design, other_fit, True
            break
fit = alternate(design, fit[1], 1e-8, 5000)
explained = {L: 1 - (errors(fit) ** 2).mean() / y.var()}
for count in (1, 2, 4):
    z = np.c_[fit[1], rng.normal(size=days)][:, :count]
    explained[count] = 1 - (errors(alternate(design, z, 3e-5, 40)) ** 2).mean() / y.var()
print(json.dumps({"seconds": time.perf_counter() - begin, "explained": explained[L]}))
