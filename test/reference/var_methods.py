"""Historical and delta-normal value at risk with NumPy, on the simulated returns of risk.json.

Run: python3 test/reference/var_methods.py > test/reference/var_methods.json
"""
import json
import os
import numpy as np
from scipy import stats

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
print(json.dumps(out, indent=2))
