"""Florens-Zmirou's estimator and its cross-validation, without binning, in NumPy."""
import json
import numpy as np

rng = np.random.default_rng(2)
prices = [100.0]
for _ in range(400):
    prices.append(round(prices[-1] + 20 * (prices[-1] / 100) ** -2 * rng.normal() / 252**0.5, 4))
p = np.array(prices)
squares = 252 * np.diff(p) ** 2


def weights(at, h):
    k = np.exp(-0.5 * ((at[:, None] - p[:-1]) / h) ** 2)
    return k / k.sum(1, keepdims=True)


def gcv(h):
    w = weights(p[:-1], h)
    return ((squares - w @ squares) ** 2).sum() / (1 - np.trace(w) / len(squares)) ** 2


grid = np.linspace(p.min(), p.max(), 101)
candidates = np.ptp(p) * np.geomspace(0.03, 3, 1000)
print(json.dumps({
    "prices": prices,
    "volatility_at_bandwidth_4": list(np.sqrt(weights(grid, 4) @ squares) / grid),
    "gcv_bandwidth": min(candidates, key=gcv),
}))
