"""Writes garch.json: GARCH fits of simulated returns, by SciPy on a likelihood written out plainly."""
import json
import pathlib

import numpy as np
from scipy import optimize, stats

rng = np.random.default_rng(4)
returns, h = [], 1.0
for z in rng.standard_t(6, 1200) * np.sqrt(4 / 6):
    e = np.sqrt(h) * z
    returns.append(round(0.04 + e, 3))
    h = 0.05 + (0.05 + 0.12 * (e < 0)) * e * e + 0.84 * h
returns = np.array(returns)


def variances(model, p):
    shocks = returns - p["mu"]
    start, gamma = np.mean(shocks**2), p.get("gamma", 0)
    if model == "exponential":
        df = p.get("df")
        size = 2 * stats.t.pdf(0, df) * np.sqrt(df * (df - 2)) / (df - 1) if df else np.sqrt(2 / np.pi)
        logs = [p["omega"] + p["beta"] * np.log(start)]
        for e in shocks:
            z = e / np.exp(logs[-1] / 2)
            logs.append(p["omega"] + p["alpha"] * (abs(z) - size) + gamma * z + p["beta"] * logs[-1])
        return np.exp(logs)
    path = [p["omega"] + (p["alpha"] + gamma / 2 + p["beta"]) * start]
    for e in shocks.tolist():
        path.append(p["omega"] + (p["alpha"] + gamma * (e < 0)) * e * e + p["beta"] * path[-1])
    return np.array(path)


def fit(model, errors):
    start = dict(mu=0.04, omega=0.05, alpha=0.1, beta=0.85)
    if model != "standard":
        start["gamma"] = 0.05
    if errors == "t":
        start["df"] = 6

    def loss(x):
        p = dict(zip(start, x))
        sigma = np.sqrt(variances(model, p)[:-1])
        z = (returns - p["mu"]) / sigma
        scale = np.sqrt(1 - 2 / p["df"]) if "df" in p else 1
        logs = stats.t.logpdf(z, p["df"], scale=scale) if "df" in p else stats.norm.logpdf(z)
        return np.nan_to_num(-np.sum(logs - np.log(sigma)), nan=1e9)

    options = dict(xatol=1e-7, fatol=1e-10, maxfev=5000, maxiter=5000)
    best = optimize.minimize(loss, list(start.values()), method="Nelder-Mead", options=options)
    p = dict(zip(start, best.x))
    return dict(model=model, errors=errors, parameters=p, log_likelihood=-best.fun,
                next_volatility=np.sqrt(variances(model, p)[-1]))


fits = [fit(model, errors) for model in ["standard", "threshold", "exponential"] for errors in ["normal", "t"]]
text = json.dumps(dict(returns=returns.tolist(), fits=fits), separators=(",", ":"))
pathlib.Path(__file__).with_suffix(".json").write_text(text + "\n")
