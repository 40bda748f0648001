"""Copula value at risk with NumPy and SciPy, on returns simulated here and on the Dow stocks.

Likelihoods are maximised by a general optimiser, and scenarios come from SciPy's own samplers.
Run: QF_DATA_DIR=... python3 test/reference/risk.py > test/reference/risk.json
"""
import json
import os
import numpy as np
from scipy import optimize, stats

rng = np.random.default_rng(11)
DRAWS, POSITIONS = 4_000_000, np.array([600.0, 700.0, -300.0])
shape = np.array([[1, 0.6, 0.3], [0.6, 1, 0.45], [0.3, 0.45, 1]])
uniform = stats.t.cdf(stats.multivariate_t(shape=shape, df=5, seed=rng).rvs(500), 5)
returns = np.round(0.0005 + stats.t.ppf(uniform, [4, 6, 9]) * [0.01, 0.014, 0.008], 6)


def maximise(log_likelihood, start):
    options = dict(xatol=1e-9, fatol=1e-11, maxiter=20000, maxfev=20000)
    best = optimize.minimize(lambda p: -log_likelihood(p), start, method="Nelder-Mead", options=options)
    return best.x, -best.fun


def measures(log_returns, positions=POSITIONS):
    parts = -np.expm1(np.clip(log_returns, -1, 1)) * positions
    losses = parts.sum(1)
    var = np.quantile(losses, 0.99)
    return dict(var=var, es=losses[losses >= var].mean(), contributions=parts[losses >= var].mean(0).tolist())


def matrix(p):
    return np.array([[1, p[0], p[1]], [p[0], 1, p[2]], [p[1], p[2], 1]])


def t_copula(p):
    x = stats.t.ppf(u, p[3])
    return stats.multivariate_t(shape=matrix(p), df=p[3]).logpdf(x).sum() - stats.t.logpdf(x, p[3]).sum()


def gaussian_copula(p):
    z = stats.norm.ppf(u)
    return stats.multivariate_normal(cov=matrix(p)).logpdf(z).sum() - stats.norm.logpdf(z).sum()


margins = np.array([maximise(lambda p: stats.t.logpdf(x, *p).sum(), [5, 0.001, 0.01])[0] for x in returns.T])
u = stats.t.cdf(returns, *margins.T)
out = dict(margins=margins.tolist())

p, value = maximise(t_copula, [0.5, 0.3, 0.4, 6])
draws = stats.t.cdf(stats.multivariate_t(shape=matrix(p), df=p[3], seed=rng).rvs(DRAWS), p[3])
out["t"] = dict(correlations=p[:3].tolist(), df=p[3], log_likelihood=value, **measures(stats.t.ppf(draws, *margins.T)))

p, value = maximise(gaussian_copula, [0.5, 0.3, 0.4])
draws = stats.norm.cdf(rng.multivariate_normal(np.zeros(3), matrix(p), DRAWS))
quantiles = np.column_stack([np.quantile(x, d, method="hazen") for x, d in zip(returns.T, draws.T)])
out["gaussian"] = dict(correlations=p.tolist(), log_likelihood=value, **measures(stats.t.ppf(draws, *margins.T)))
out["empirical_first_asset"] = measures(quantiles[:, :1], POSITIONS[:1])

# Clayton, sampled by conditional inversion rather than by a frailty.
clayton = lambda p: (np.log((1 + p[0]) * (1 + 2 * p[0])) - (1 + p[0]) * np.log(u).sum(1) - (3 + 1 / p[0]) * np.log((u ** -p[0]).sum(1) - 2)).sum()
(theta,), value = maximise(clayton, [0.7])
draws = rng.random((DRAWS, 3))
for k in (1, 2):
    draws[:, k] = (1 + ((draws[:, :k] ** -theta).sum(1) - k + 1) * (draws[:, k] ** (-theta / (1 + k * theta)) - 1)) ** (-1 / theta)
out["clayton"] = dict(theta=theta, log_likelihood=value, **measures(stats.t.ppf(draws, *margins.T)))

# EWMA with normal margins, five steps ahead.
shocks = returns - returns.mean(0)
variance, residuals = (shocks**2).mean(0), []
for shock in shocks:
    residuals.append(shock / np.sqrt(variance))
    variance = 0.94 * variance + 0.06 * shock**2
total = 0
for _ in range(5):
    shock = np.sqrt(variance) * rng.multivariate_normal(np.mean(residuals, 0), np.cov(np.transpose(residuals), ddof=0), DRAWS)
    total, variance = total + returns.mean(0) + shock, 0.94 * variance + 0.06 * shock**2
out["ewma"] = measures(total)

prices = np.loadtxt(os.path.join(os.environ["QF_DATA_DIR"], "px_dow30_1991_2000.csv"), delimiter=",", skiprows=1, usecols=range(1, 31))
dow = np.diff(np.log(prices), axis=0)
dow = measures(rng.multivariate_normal(dow.mean(0), np.cov(dow.T, ddof=0), DRAWS), np.full(30, 1e6 / 30))
out["dow"] = dict(var=dow["var"], es=dow["es"])

# McCulloch's published tables, as SciPy interpolates them.
sample = np.round(stats.levy_stable.rvs(1.4, 0.4, size=1000, random_state=rng), 4)
out["mcculloch"] = dict(estimate=list(stats.levy_stable._fitstart(sample)), sample=sample.tolist())
out["returns"] = returns.tolist()
print("{\n%s\n}" % ",\n".join("%s: %s" % (json.dumps(key), json.dumps(value)) for key, value in out.items()))
