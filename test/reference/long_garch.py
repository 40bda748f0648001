"""Writes long_garch.json: FIGARCH and HYGARCH fits by SciPy, with the weights from gamma functions."""
import json
import pathlib

import numpy as np
from scipy import optimize, signal, special, stats
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tools.numdiff import approx_fprime, approx_hess3


def weights(p, count):
    j = np.arange(1, count)
    fractional = np.exp(special.gammaln(j - p["d"]) - special.gammaln(j + 1)) / special.gamma(-p["d"])
    return -signal.lfilter([1, -p["phi"]], [1, -p["beta"]], np.r_[1, p.get("amplitude", 1) * fractional])[1:]


def form(p, e, count):
    """The weights, the constant, and what each row gets from the squares before the sample."""
    lam = weights(p, count + 1)
    total = 1 - (1 - p["phi"]) * (1 - p.get("amplitude", 1)) / (1 - p["beta"])
    early = (total - np.r_[0, np.cumsum(lam)]) * p.get("variance", np.mean(e**2))
    return lam, p.get("omega", 0) / (1 - p["beta"]) + early


def forecasts(p, e, origin, steps):
    lam, base = form(p, e, origin + steps)
    squares = list(e[:origin] ** 2)
    for t in range(origin, origin + steps):
        squares.append(base[t] + lam[:t] @ np.array(squares[::-1]))
    return squares[origin:]


def variances(p, e):
    lam, base = form(p, e, len(e))
    return (base + np.r_[0, np.convolve(lam, e**2)[: len(e)]])[:-1]


def simulated(p, count, seed):
    lam, e = weights(p, count + 1), np.zeros(count)
    for t, z in enumerate(np.random.default_rng(seed).standard_t(8, count) * np.sqrt(6 / 8)):
        e[t] = z * np.sqrt(1 + lam[:t] @ (e[:t][::-1] ** 2 - 1))
    return np.round(0.05 + e, 2)


def fit(returns, model, errors, pinned=False):
    """With `pinned`, the first weight is held at zero."""
    start = dict(mu=0.05, **(dict(variance=1) if model == "figarch" else dict(omega=0.05)), phi=0.2, beta=0.5, d=0.45)
    start |= (dict(amplitude=0.93) if model == "hygarch" else {}) | (dict(df=8) if errors == "t" else {})
    if pinned:
        del start["phi"]

    def parameters(x):
        p = dict(zip(start, x))
        return p | (dict(phi=p["beta"] - p["d"] * p.get("amplitude", 1)) if pinned else {})

    def rows(x):
        p = parameters(x)
        e = returns - p["mu"]
        with np.errstate(invalid="ignore"):
            sigma = np.sqrt(variances(p, e))
        if "df" in p:
            return stats.t.logpdf(e, p["df"], scale=sigma * np.sqrt(1 - 2 / p["df"]))
        return stats.norm.logpdf(e, scale=sigma)

    loss = lambda x: np.nan_to_num(-rows(x).sum(), nan=1e9)
    unit = np.array([dict(df=1, variance=0.2, omega=0.01).get(name, 0.03) for name in start])
    x = unit * optimize.minimize(lambda y: loss(unit * y), list(start.values()) / unit, jac="3-point").x
    inverse = np.linalg.inv(approx_hess3(x, loss, unit * 3e-3))
    scores = approx_fprime(x, rows, centered=True)
    p = parameters(x)
    e = returns - p["mu"]
    assert weights(p, 5000).min() > -1e-12 and p.get("omega", 1) > 0
    if pinned:
        scale = np.sqrt(variances(p | dict(phi=p["phi"] + 1e-4), e) * (1 - 2 / p["df"]))
        assert stats.t.logpdf(e, p["df"], scale=scale).sum() < -loss(x)
    z = e / np.sqrt(variances(p, e))
    ahead = np.array([forecasts(p, e, origin, 5)[-1] for origin in range(len(e) - 4)])
    return dict(model=model, errors=errors, parameters=p, log_likelihood=-loss(x),
                hessian=dict(zip(start, np.sqrt(np.diag(inverse)))),
                robust=dict(zip(start, np.sqrt(np.diag(inverse @ scores.T @ scores @ inverse)))),
                weights=weights(p, 6).tolist(), forecasts=forecasts(p, e, len(e), 30)[::29],
                five_steps=[np.sqrt(np.mean((e[4:] ** 2 - ahead) ** 2)), np.mean(abs(e[4:] ** 2 - ahead)),
                            np.mean(np.log(ahead) + e[4:] ** 2 / ahead)],
                box_pierce=[acorr_ljungbox(x, [24], boxpierce=True, model_df=df).values[0, 2:].tolist()
                            for x, df in [(z, 0), (z * z, 2)]])


returns = simulated(dict(phi=0.2, beta=0.5, d=0.5, amplitude=0.92), 1500, 3)
fits = [fit(returns, model, errors) for model in ["figarch", "hygarch"] for errors in ["normal", "t"]]
# Returns whose likelihood rises on into negative first weights.
delayed = simulated(dict(phi=0.05, beta=0.55, d=0.5), 1000, 2)
bound = dict(returns=delayed.tolist(), **fit(delayed, "figarch", "t", pinned=True))
text = json.dumps(dict(returns=returns.tolist(), fits=fits, bound=bound), separators=(",", ":"))
pathlib.Path(__file__).with_suffix(".json").write_text(text + "\n")
