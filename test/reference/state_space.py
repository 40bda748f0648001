"""Writes state_space.json: filters, smoothers and fits by statsmodels, all with its exact diffuse start."""
import json, pathlib, warnings
import numpy as np
import statsmodels.api as sm
from scipy.optimize import minimize
from scipy.signal import lfilter
from statsmodels.tools.numdiff import approx_hess3
from statsmodels.tsa.statespace.initialization import Initialization
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

warnings.simplefilter("ignore")
rng = np.random.default_rng(13)


def plain(x):
    if isinstance(x, dict):
        return {key: plain(value) for key, value in x.items()}
    if np.ndim(x):
        return [plain(value) for value in x]
    return float(f"{x:.13g}") if np.isfinite(x) else None


def smoothed(y, Z, H, T, Q, start, c=None, d=None):
    model = KalmanSmoother(y.shape[1], len(T), len(T))
    model.bind(np.ascontiguousarray(y))
    model["design"], model["obs_cov"], model["transition"], model["state_cov"] = Z, H, T, Q
    model["selection"] = np.eye(len(T))
    if c is not None:
        model["state_intercept"] = c
    if d is not None:
        model["obs_intercept"] = d
    model.initialize(start)
    model.filter_univariate, model.tolerance = True, 0
    return model.smooth()


def conditional(result):
    """The log likelihood without the terms of the observations that settle the diffuse states."""
    if not result.nobs_diffuse:
        return result.llf_obs.sum()
    infinite = np.diagonal(result.forecasts_error_diffuse_cov).ravel()
    return result.llf_obs.sum() + 0.5 * np.log(2 * np.pi * infinite[infinite > 1e-10]).sum()


def deviations(covariances):
    return np.sqrt(np.abs(np.diagonal(covariances)))


def maximum(log_likelihood, guess):
    scale = np.abs(guess)
    loss = lambda x: -log_likelihood(x * scale)
    best = minimize(loss, np.sign(guess), method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-11, "maxfev": 4000, "adaptive": True})
    assert best.success
    errors = np.sqrt(np.diag(np.linalg.inv(approx_hess3(best.x, loss, 1e-4))))
    return {"estimates": best.x * scale, "errors": errors * scale, "log_likelihood": -best.fun}


def with_gaps(y, share=0.1):
    y = y.round(4)
    y[rng.random(y.shape) < share] = np.nan
    return y


def general():
    """Two diffuse states and a stationary one, correlated noises, constants, and a loading that is data."""
    n = 40
    x = rng.normal(2, 1, n).round(3)
    T = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 0.7]])
    Q = np.array([[0.5, 0.05, 0], [0.05, 0.02, 0], [0, 0, 1]])
    H = np.array([[1, 0.4], [0.4, 2]])
    Z = np.stack([[[1, 0, 1], [0.5, 0, value]] for value in x], axis=2)
    c, d = np.array([0.1, 0, 0.6]), np.array([0, 3.0])
    y = with_gaps(np.cumsum(rng.normal(1, 1, (n, 1)), 0) * [1, 0.5] + rng.normal(0, 2, (n, 2)), 0.15)
    y[:3] = [[1.2, np.nan], [np.nan, 4.5], [2.9, 6.1]]
    y[20:23] = np.nan
    diffuse = Initialization(3)
    diffuse.set((0, 2), "diffuse")
    diffuse.set(2, "stationary")
    known = Initialization(3, "known", constant=[1, 0.5, 0], stationary_cov=np.diag([4, 1, 2.0]))
    result = {"x": x, "y": y}
    for name, start in {"diffuse": diffuse, "given": known}.items():
        r = smoothed(y, Z, H, T, Q, start, c, d)
        means = np.einsum("ijt,jt->ti", Z, r.predicted_state[:, :n]) + d
        F = np.einsum("ijt,jkt,lkt->til", Z, r.predicted_state_cov[:, :, :n], Z) + H
        residuals = np.full((n, 2), np.nan)
        for t, seen in enumerate(~np.isnan(y)):
            values, vectors = np.linalg.eigh(F[t][np.ix_(seen, seen)])
            residuals[t, seen] = vectors / np.sqrt(values) @ vectors.T @ (y[t] - means[t])[seen]
        result[name] = {
            "filtered": r.filtered_state.T,
            "filtered_errors": deviations(r.filtered_state_cov),
            "smoothed": r.smoothed_state.T,
            "smoothed_errors": deviations(r.smoothed_state_cov),
            "predicted": means,
            "predicted_errors": np.sqrt(np.einsum("tii->ti", F)),
            "signal": np.einsum("ijt,jt->ti", Z, r.smoothed_state) + d,
            "signal_errors": np.sqrt(np.einsum("ijt,jkt,ikt->ti", Z, r.smoothed_state_cov, Z)),
            "residuals": residuals,
            "log_likelihood": conditional(r),
        }
    return result


def ready(model, guess, y, expand=lambda p: p):
    best = maximum(lambda p: model.loglike(expand(p)), np.array(guess, float))
    fitted = model.smooth(expand(best["estimates"]), cov_type="none")
    if fitted.nobs_diffuse:
        best["log_likelihood"] = conditional(fitted.filter_results)
    forecast = fitted.get_forecast(3)
    return {"y": y, **best, "forecast": forecast.predicted_mean, "forecast_errors": forecast.se_mean}


def components(y, guess, **kind):
    return ready(sm.tsa.UnobservedComponents(y, use_exact_diffuse=True, **kind), guess, y)


def arma(n, ar, ma):
    return lfilter(np.r_[1, ma], np.r_[1, -np.array(ar)], rng.normal(size=n + 50))[50:]


walk = lambda n, size: np.cumsum(rng.normal(0, size, n))
result = {"general": general()}
result["nile"] = components(sm.datasets.nile.load_pandas().data["volume"].values, [15000, 1500], level="llevel")
season = np.tile([3, -1, -4, 2], 30) + np.tile([1, 0, -1, 0], 30) * walk(120, 0.5)
y = with_gaps(np.cumsum(walk(120, 0.15)) + walk(120, 1) + season + rng.normal(size=120))
result["season"] = components(y, [1, 1, 0.02, 0.2], level="lltrend", seasonal=4)
y = with_gaps(5 + arma(150, [0.6, -0.3], [0.5]))
model = sm.tsa.SARIMAX(y, order=(2, 0, 1), trend="c")
result["arma"] = ready(model, [5, 0.6, -0.3, 0.5, 1], y, lambda p: np.r_[p[0] * (1 - p[1] - p[2]), p[1:]])
y = with_gaps(np.cumsum(0.3 + arma(150, [0.5], [0.3])))
model = sm.tsa.SARIMAX(y, order=(1, 1, 1), trend="c", use_exact_diffuse=True)
result["arima"] = ready(model, [0.3, 0.5, 0.3, 1], y, lambda p: np.r_[p[0] * (1 - p[1]), p[1:]])

y = with_gaps(np.outer(arma(100, [0.8], []), [1, -0.5, 2]) + rng.normal(size=(100, 3)) + [1, 2, 3])
stationary = Initialization(1, "stationary")
factor = lambda p: conditional(smoothed(y, p[1:4, None], np.diag(p[7:]), p[:1, None], np.eye(1), stationary, d=p[4:7]))
result["factor"] = {"y": y, **maximum(factor, np.array([0.8, 1, -0.5, 2, 1, 2, 3, 1, 1, 1]))}

y = with_gaps(np.cumsum(rng.multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], 100), 0) + rng.normal(size=(100, 2)))
both = lambda p: conditional(smoothed(y, np.eye(2), np.diag(p[3:]), np.eye(2), p[[0, 1, 1, 2]].reshape(2, 2), Initialization(2, "diffuse")))
result["two_levels"] = {"y": y, **maximum(both, np.array([1, 0.6, 1, 1, 1]))}

x = rng.normal(size=120).round(3)
y = with_gaps(walk(120, 0.3) + (1 + walk(120, 0.2)) * x + rng.normal(0, 0.5, 120))
design = np.stack([np.ones(120), x])[None]
beta = lambda p: conditional(smoothed(y[:, None], design, p[2:, None], np.eye(2), np.diag(p[:2]), Initialization(2, "diffuse")))
result["regression"] = {"x": x, "y": y, **maximum(beta, np.array([0.1, 0.04, 0.25]))}

y = walk(60, 1).round(4)
result["hodrick_prescott"] = {"y": y, "trend": sm.tsa.filters.hpfilter(y, 1600)[1]}


def house_prices():
    """(13.4) as the chapter lays it out: a column for each sale of a period, with the rest missing."""
    counts = rng.integers(1, 9, 30)
    counts[[0, 11]] = 6, 0
    period = np.repeat(np.arange(30), counts)
    n = len(period)
    X = np.c_[np.ones(n), np.log(rng.integers(200, 1500, n)), rng.integers(0, 80, n)]
    price = np.exp(walk(30, 0.08)[period] + X @ [10, 0.4, -0.006] + rng.normal(0, 0.1, n)).round()
    y, Z = np.full((30, 8), np.nan), np.zeros((8, 5, 30))
    for t in range(30):
        y[t, : counts[t]] = np.log(price[period == t])
        Z[: counts[t], 0, t], Z[: counts[t], 2:, t] = 1, X[period == t]

    def run(p):
        T, Q = np.eye(5), np.diag([p[2], 0, 0, 0, 0])
        T[:2, :2] = [[p[0], 1], [p[1], 0]]
        start = Initialization(5)
        start.set((0, 2), "known", constant=[0, 0], stationary_cov=Q[:2, :2])
        start.set((2, 5), "diffuse")
        return smoothed(y, Z, p[3] * np.eye(8), T, Q, start)

    best = maximum(lambda p: run(p).llf_obs.sum() + 1.5 * np.log(2 * np.pi), np.array([0.8, 0.2, 0.006, 0.01]))
    phi1, phi2, shock, noise = best["estimates"]
    r = run(best["estimates"])

    # The same by generalised least squares, which also gives covariances between periods.
    lags = np.linalg.inv(np.eye(32) - phi1 * np.eye(32, k=-1) - phi2 * np.eye(32, k=-2))
    design = np.c_[np.eye(32)[period], X]
    prior = np.zeros((35, 35))
    prior[:32, :32] = np.linalg.inv(shock * lags @ lags.T)

    def posterior(rows):
        covariance = np.linalg.inv(prior + design[rows].T @ design[rows] / noise)
        return covariance @ design[rows].T @ np.log(price[rows]) / noise, covariance

    mean, covariance = posterior(period >= 0)
    assert np.allclose(mean[:30], r.smoothed_state[0], atol=1e-8)
    change = np.eye(35)[:32] - np.eye(35)[5]
    residuals = np.full(n, np.nan)
    for t in set(period) - {0}:
        before, spread = posterior(period < t)
        own = design[period == t]
        values, vectors = np.linalg.eigh(own @ spread @ own.T + noise * np.eye(len(own)))
        residuals[period == t] = vectors / np.sqrt(values) @ vectors.T @ (np.log(price[period == t]) - own @ before)
    dummies = np.eye(30)[period][:, counts > 0]
    ols = sm.OLS(np.log(price), np.c_[X[:, 1:], dummies]).fit()
    return {
        "sales": np.c_[period + 1, price, np.exp(X[:, 1]).round(), X[:, 2]],
        **best,
        "coefficients": r.smoothed_state[2:, -1],
        "coefficient_errors": np.sqrt(np.diag(covariance)[32:]),
        "changes_from_6": change @ mean,
        "change_errors": np.sqrt(np.diag(change @ covariance @ change.T)),
        "values": design @ mean,
        "value_errors": np.sqrt(np.diag(design @ covariance @ design.T) + noise),
        "residuals": residuals,
        "jarque_bera_p_value": sm.stats.stattools.jarque_bera(residuals[~np.isnan(residuals)])[1],
        "ols": ols.params,
        "ols_errors": ols.bse[:2],
    }


result["houses"] = house_prices()
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(plain(result)) + "\n")
