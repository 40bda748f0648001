"""Writes deconvolution.json: the estimates of Franke, Holzberger and Müller, as sums over the data of
deconvolution kernels that are found by Simpson's rule."""
import json
import pathlib

import numpy as np
from scipy import integrate, interpolate, optimize, special, stats


def taper(u):
    s = np.abs(u) - 0.5
    outer = 0.75 - s - s**2 - 220 * s**4 + 1136 * s**5 - 1968 * s**6 + 1152 * s**7
    return np.where(s <= 0, 1 - u**2, np.where(s < 0.5, outer, 0))


def plain(sd, df=None):
    law = stats.t(df, scale=sd * np.sqrt(1 - 2 / df)) if df else stats.norm(scale=sd)
    if not df:
        return dict(mean=0, sd=sd, pdf=law.pdf, cf=lambda w: np.exp(-((sd * w) ** 2) / 2))
    assert df == 5
    return dict(mean=0, sd=sd, pdf=law.pdf, cf=lambda w: (lambda s: np.exp(-s) * (1 + s + s * s / 3))(3**0.5 * sd * w))


def log_square(df=None):
    gamma = special.gamma
    if not df:
        return dict(mean=special.digamma(0.5) + np.log(2), sd=np.pi / 2**0.5,
                    pdf=lambda u: np.exp(u) * stats.chi2.pdf(np.exp(u), 1),
                    cf=lambda w: 2 ** (1j * w) * gamma(0.5 + 1j * w) / gamma(0.5))
    return dict(mean=special.digamma(0.5) - special.digamma(df / 2) + np.log(df - 2),
                sd=np.sqrt(special.polygamma(1, [0.5, df / 2]).sum()),
                pdf=lambda u: np.exp(u) * stats.f.pdf(np.exp(u), 1, df, scale=1 - 2 / df),
                cf=lambda w: (df - 2) ** (1j * w) * gamma(0.5 + 1j * w) * gamma(df / 2 - 1j * w) / gamma(0.5) / gamma(df / 2))


def kernels(at, data, noise, h):
    """K((at − data) / h) / h, with a row for each point."""
    w, u = np.linspace(0, 1, 1201), np.arange(-120, 120, 0.05)
    table = integrate.simpson((np.exp(-1j * np.outer(u, w)) * taper(w) / noise["cf"](w / h)).real, x=w) / np.pi
    return interpolate.CubicSpline(u, table, extrapolate=False)(np.subtract.outer(at, data) / h) / h


def hidden(data, noise, h, points=2000):
    reach = 1.5 * len(data) ** (1 / 6) * np.sqrt(max(0, data.var() - noise["sd"] ** 2) + 2 * h * h)
    return data.mean() - noise["mean"] + np.linspace(-reach, reach, points)


def cdf(density):
    total = integrate.cumulative_trapezoid(density, initial=0)
    return np.sort(total / total[-1])


def arma(current, following, noise, b, h, h_all, increasing):
    before, after = hidden(current, noise, h_all), hidden(following, noise, h)
    q, each = kernels(before, current, noise, h_all).mean(1), kernels(after, following, noise, h)

    def f(x, v):
        shocks = x - before[::-1]
        p = np.interp(v, shocks, cdf(q[::-1] * noise["pdf"](shocks)))
        value = np.interp(p if increasing else 1 - p, cdf(each @ taper((x - current) / b)), after)
        return dict(p=p, value=value, neighbours=taper((x - current) / b).sum())

    return f


rng = np.random.default_rng(1)
e, x = rng.standard_normal(601), [0.0]
for t in range(600):
    x.append(0.3 + 0.6 * x[-1] + 1.6 * e[t] + e[t + 1])
x = np.round(x[1:], 2)
returns, h = [], 0.05
for z in rng.standard_normal(600):
    returns.append(np.sqrt(h) * z)
    h = 0.01 + 0.6 * returns[-1] ** 2 + 0.2 * h
returns = np.round(returns, 3)
responses = np.round(np.sin((x - e[1:]) / 2) + 0.2 * rng.standard_normal(600), 2)

cases = []
for df in [None, 5]:
    noise = plain(1, df)
    f = arma(x[:-1], x[1:], noise, 1.5, 0.45, 0.5, increasing=not df)
    places = np.linspace(*np.quantile(x, [0.025, 0.975], method="hazen"), 5)
    grid = hidden(x, noise, 0.5, 250)[::25]
    sums = kernels(np.array([-1, 1, 3]), x, noise, 0.5)
    case = dict(df=df, arma=[f(place, v) for place in places for v in np.linspace(-2, 2, 5)],
                density=np.c_[grid, kernels(grid, x, noise, 0.5).mean(1)].tolist(),
                regression=(sums @ responses / sums.sum(1)).tolist())

    noise = log_square(df)
    with np.errstate(divide="ignore"):
        logs = np.log(returns**2)
    kept = np.isfinite(logs[:-1] + logs[1:])
    for name, rows in dict(both=kept, rises=kept & (returns[:-1] > 0), falls=kept & (returns[:-1] < 0)).items():
        f = arma(logs[:-1][rows], logs[1:][rows], noise, 1.5, 0.45, 0.5, increasing=False)
        case[name] = [np.exp(f(np.log(size**2), np.log(size**2 / 0.03))["value"]) for size in [0.05, 0.2]]
    finite = logs[np.isfinite(logs)]
    grid = hidden(finite, noise, 0.5, 250)[::25]
    case["log_variance"] = np.c_[grid, kernels(grid, finite, noise, 0.5).mean(1)].tolist()
    case["usual"] = optimize.brentq(lambda h: abs(noise["cf"](1 / h)) - kept.sum() ** -0.5, 0.1, 2)
    cases.append(case)

text = json.dumps(dict(values=x.tolist(), responses=responses.tolist(), returns=returns.tolist(), cases=cases),
                  separators=(",", ":"), allow_nan=False)
pathlib.Path(__file__).with_suffix(".json").write_text(text + "\n")
