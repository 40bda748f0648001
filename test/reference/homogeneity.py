"""Writes homogeneity.json: sections 15.1, 15.2.2 and 15.3.4 of Mercurio (2002) literally, and statsmodels' rolling and recursive fits."""
import functools, json, math, pathlib
import numpy as np
import statsmodels.api as sm
from statsmodels.regression.rolling import RollingOLS

rng = np.random.default_rng(15)
n, step, longest = 150, 10, 80
X = np.c_[np.ones(n), 5 + np.cumsum(rng.normal(size=(n, 2)), 0)].round(3)
theta = np.repeat([[1, 0.006, 0.025], [0.99, 0.004, 0.03], [0.9, 0.02, 0.03]], 50, 0)
y = ((X * theta).sum(1) + 0.01 * rng.normal(size=n)).round(5)
returns = (np.repeat([0.01, 0.04, 0.015], 50) * rng.normal(size=n)).round(6)
roots = np.sqrt(np.abs(returns))


@functools.cache
def ols(start, end):
    W = np.linalg.inv(X[start:end].T @ X[start:end])
    estimate = W @ X[start:end].T @ y[start:end]
    return estimate, np.sqrt(np.diag(W)), np.sqrt(np.mean((y[start:end] - X[start:end] @ estimate) ** 2))


C = 2**0.25 * math.gamma(0.75) / math.sqrt(math.pi)


def average(start, end):
    estimate = roots[start:end].mean()
    return estimate, estimate / math.sqrt(end - start), math.sqrt(math.sqrt(2 / math.pi) - C * C) / C


def interval(fit, end, lam, mu, known=None):
    accepted = step
    for start in range(end - 2 * step, max(end - longest, 0) - 1, -step):
        whole, spread, sigma = fit(start, end)
        sigma = known or sigma
        seams = range(start + step, end, step)
        for part, own, _ in [fit(seam, end) for seam in seams] + [fit(start, seam) for seam in seams]:
            if np.any(np.abs(whole - part) > mu * sigma * spread + lam * sigma * own):
                return accepted
        accepted = end - start
    return accepted


def tuned(fit, error, values, horizon, memory):
    """At each end the pair with the least past errors; of equal ones that with the largest thresholds."""
    pairs = [(lam, mu) for lam in values for mu in values]
    lengths = {pair: {end: interval(fit, end, *pair) for end in range(step, n + 1)} for pair in pairs}

    def past(pair, end):
        origins = [(s, s - horizon + 1) for s in range(max(end - memory, 0), end) if s - horizon + 1 >= step]
        return sum(error(s, fit(origin - lengths[pair][origin], origin)[0]) ** 2 for s, origin in origins)

    chosen = {end: min(pairs, key=lambda pair: past(pair, end)) for end in range(step, n + 1)}
    return {"pairs": list(chosen.values()), "lengths": [lengths[pair][end] for end, pair in chosen.items()]}


ends = range(step, n + 1)
lengths = [interval(ols, end, 2, 4) for end in ends]
fits = [sm.OLS(y[end - m : end], X[end - m : end]).fit() for end, m in zip(ends, lengths)]
rolling = RollingOLS(y, X, 40).fit()
recursive = sm.RecursiveLS(y, X).fit()
volatility = tuned(average, lambda s, estimate: roots[s] - estimate, [4, 2, 1, 0.5], 1, n)
listed = lambda rows: [[float(f"{value:.12g}") for value in row] for row in rows]
result = {
    "rows": np.c_[y, X[:, 1:]].tolist(),
    "lengths": lengths,
    "adaptive": listed(np.r_[fit.params, fit.bse] for fit in fits),
    "known_sigma": [interval(ols, end, 2, 4, 0.01) for end in ends],
    "tuned": tuned(ols, lambda s, estimate: y[s] - X[s] @ estimate, [8, 6, 4, 2], 3, 25),
    "rolling": listed(np.c_[rolling.params, rolling.bse][39:]),
    "recursive": listed(recursive.recursive_coefficients.filtered.T[2:]),
    "recursive_errors": recursive.bse.tolist(),
    "returns": returns.tolist(),
    "volatility": {
        **volatility,
        "fixed": [interval(average, end, 0.5, 3) for end in ends],
        "estimates": [(roots[end - m : end].mean() / C) ** 2 for end, m in zip(ends, volatility["lengths"])],
    },
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")
