"""Historical, delta-normal and GARCH value at risk, and backtests, with NumPy and SciPy, mostly on the simulated returns of risk.json.

Run: python3 test/reference/var_methods.py > test/reference/var_methods.json
"""
import json
import os
import numpy as np
from scipy import optimize, stats

log_returns = np.array(json.load(open(os.path.join(os.path.dirname(__file__), "risk.json")))["returns"])
changes = np.expm1(log_returns)
POSITIONS, N, DECAY = np.array([600.0, 700.0, -300.0]), 250, 0.94


def historical(scenarios):
    """The loss of rank [(1 - alpha) N + 1], and the mean of the worst hundredth."""
    worst = np.sort(-scenarios @ POSITIONS)[::-1]
    tail = len(worst) / 100
    weights = np.clip(tail - np.arange(len(worst)), 0, 1)
    return dict(var=worst[int(tail)], es=weights @ worst / tail)


# Equations (3.9) to (3.14) of Frisch and Knoechlein, with each volatility summed over N days.
weights = (1 - DECAY) * DECAY ** np.arange(N)[::-1]
sigma = np.sqrt([weights @ changes[t - N : t] ** 2 for t in range(N, 2 * N + 1)])
plain = changes[-N:]
updated = plain * sigma[-1] / sigma[:-1]
prices = np.exp(np.vstack([np.zeros(3), log_returns.cumsum(0)]))
out = dict(
    historical={
        "window=250": historical(plain),
        "window=250; mean=zero": historical(plain - plain.mean(0)),
        "window=250; volatility=ewma; warm_up=250": historical(updated),
        "window=250; volatility=ewma; warm_up=250; mean=zero": historical(updated - updated.mean(0)),
        "horizon=1": historical(changes),
        "horizon=10": historical(prices[10:] / prices[:-10] - 1),
    }
)


def normal(covariance, exposures=POSITIONS, mean=0.0, steps=1):
    law = stats.norm(steps * mean, np.sqrt(steps * exposures @ covariance @ exposures))
    var = law.ppf(0.99)
    return dict(var=var, es=law.expect(lambda x: x, lb=var, conditional=True))


def leading(covariance, share=0.8):
    values, vectors = np.linalg.eigh(covariance)
    values, vectors = values[::-1], vectors[:, ::-1]
    k = np.argmax(values.cumsum() / values.sum() >= share) + 1
    return vectors[:, :k] @ np.diag(values[:k]) @ vectors[:, :k].T


def index_model(covariance, market):
    """`market` holds each asset's covariance with the index, and then the index's variance."""
    systematic = np.outer(market[:-1], market[:-1]) / market[-1]
    return systematic, systematic + np.diag(np.diag(covariance - systematic))


full = changes.T @ changes / len(changes)
scaled = changes / np.sqrt(np.diag(full))
rho = 1 - ((scaled - scaled.mean(1, keepdims=True)) ** 2).sum() / (len(changes) * 2)
equal = np.sqrt(np.outer(np.diag(full), np.diag(full))) * (rho + (1 - rho) * np.eye(3))
beta, diagonal = index_model(full[:2, :2], full[2])
ewma = full
for row in changes:
    ewma = DECAY * ewma + (1 - DECAY) * np.outer(row, row)
out["normal"] = {
    "mapping=full": normal(full),
    "mean=fitted; horizon=10": normal(np.cov(changes.T, bias=True), mean=-changes.mean(0) @ POSITIONS, steps=10),
    "volatility=ewma": normal(ewma),
    "mapping=pca": normal(leading(full)),
    "mapping=pca; explained=0.5": normal(leading(full, 0.5)),
    "mapping=pca; volatility=ewma": normal(leading(ewma)),
    "mapping=weighted_pca": normal(leading(full * np.outer(POSITIONS, POSITIONS)), np.ones(3)),
    "mapping=equicorrelation": normal(equal),
}
out["index"] = dict(beta=normal(beta, POSITIONS[:2]), diagonal=normal(diagonal, POSITIONS[:2]))
out["rho"] = rho


def coverage(hits, rate):
    """Kupiec's and Christoffersen's ratios, as the G-tests that they are."""
    n, k = len(hits), hits.sum()
    kupiec = stats.power_divergence([k, n - k], [n * rate, n * (1 - rate)], lambda_=0)
    moves = [[np.sum((hits[:-1] == a) & (hits[1:] == b)) for b in (0, 1)] for a in (0, 1)]
    independence = stats.chi2_contingency(moves, correction=False, lambda_=0)
    both = kupiec[0] + independence[0]
    return dict(
        exceedances=int(k), kupiec=kupiec[0], kupiec_p=kupiec[1], independence=independence[0],
        independence_p=independence[1], christoffersen=both, christoffersen_p=stats.chi2.sf(both, 2),
    )


# A delta-normal backtest at 90% with a window of 100, and the paper's checks of its forecasts.
pnl = changes @ POSITIONS
sigma = np.sqrt([np.mean(pnl[t - 100 : t] ** 2) for t in range(100, len(pnl))])
pnl, var = pnl[100:], stats.norm.ppf(0.9) * sigma
hits = -pnl > var
out["backtest"] = dict(
    **coverage(hits, 0.1), mean_var=var.mean(), quantile_loss=np.mean((0.1 - hits) * (pnl + var)),
    shortfall_ratio=-pnl[hits].sum() / (sigma[hits] * stats.norm.pdf(stats.norm.ppf(0.9)) / 0.1).sum(),
)
edges = np.array([-np.inf, -1.25, -0.8, 0.8, 1.25, np.inf]) * pnl.std()
chances = np.diff(stats.norm.cdf(edges / sigma[:, None]))
events = np.diff((pnl[:, None] < edges).astype(float))
out["calibration"] = dict(
    kappa=np.std(pnl / sigma), brier_score=((chances - events) ** 2).sum(1).mean(),
    skill_score=np.corrcoef(chances.ravel(), events.ravel())[0, 1] ** 2,
    pp_deviation=(stats.cramervonmises(pnl / sigma, "norm").statistic - 1 / (12 * len(pnl))) / len(pnl),
)
out["frequencies"] = [events[np.floor(10 * chances) == k].mean() for k in np.unique(np.floor(10 * chances))]

# Two GARCH series: quasi-likelihood fits, jointly normal residuals, and five steps ahead.
rng = np.random.default_rng(5)
variance, garch = np.full(2, 1e-4), []
for z in rng.multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], 400):
    garch.append(np.round(np.sqrt(variance) * z, 4))
    variance = 1e-5 + 0.2 * garch[-1] ** 2 + 0.7 * variance
garch = np.array(garch)


def variances(p, percent):
    mu, omega, alpha, beta = p
    path = [omega + (alpha + beta) * np.mean((percent - mu) ** 2)]
    for shock in percent - mu:
        path.append(omega + alpha * shock**2 + beta * path[-1])
    return np.array(path)


def fit(percent):
    loss = lambda p: -stats.norm.logpdf(percent, p[0], np.sqrt(variances(p, percent)[:-1])).sum()
    return optimize.minimize(loss, [0, 0.1, 0.2, 0.7], method="Nelder-Mead", options=dict(xatol=1e-8, fatol=1e-10)).x


fits = np.array([fit(100 * column) for column in garch.T])
paths = np.array([variances(p, 100 * column) for p, column in zip(fits, garch.T)]).T
mu, omega, alpha, beta = fits.T
residuals, variance, total = (100 * garch - mu) / np.sqrt(paths[:-1]), paths[-1], 0
for _ in range(5):
    shock = np.sqrt(variance) * rng.multivariate_normal(residuals.mean(0), np.cov(residuals.T, bias=True), 4_000_000)
    total, variance = total + mu + shock, omega + alpha * shock**2 + beta * variance
losses = np.sort(-np.expm1(total / 100) @ POSITIONS[:2])[-40_000:]
out["garch"] = dict(var=losses[0], es=losses.mean(), returns=garch.tolist())
print("{\n%s\n}" % ",\n".join(f'"{name}": {json.dumps(entry)}' for name, entry in out.items()))
