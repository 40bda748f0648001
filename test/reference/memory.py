"""Descriptive statistics, long-memory tests and ARFIMA fits, on simulated series.

The ARFIMA likelihood is the textbook one: a dense Cholesky factor of the whole covariance matrix.
Run: python3 test/reference/memory.py > test/reference/memory.json, then memory_fracdiff.R.
"""
import json
import warnings
import mpmath as mp
import numpy as np
from scipy import linalg, optimize, signal, special, stats
from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.tools.numdiff import approx_fprime, approx_hess3
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.stattools import acf, pacf

warnings.simplefilter("ignore")
rng = np.random.default_rng(14)


def autocovariances(d, ar, ma, n):
    """Those of fractional noise, convolved with those of the ARMA part."""
    reach = 1500
    psi = signal.lfilter(np.r_[1, ma], np.r_[1, -np.array(ar)], np.eye(1, reach)[0])
    k = np.arange(1, n + reach)
    noise = special.gamma(1 - 2 * d) / special.gamma(1 - d) ** 2 * np.cumprod(np.r_[1, (k - 1 + d) / (k - d)])
    return signal.fftconvolve(noise[abs(np.arange(1 - reach, n + reach - 1))], signal.fftconvolve(psi, psi[::-1]), "valid")


def simulated(d, ar, ma, n):
    return linalg.cholesky(linalg.toeplitz(autocovariances(d, ar, ma, n)), lower=True) @ rng.standard_normal(n)


x = (2 + simulated(0.25, [0.5, -0.3], [0.4], 301)).round(3)
walk = np.cumsum(0.2 + simulated(-0.2, [-0.4], [], 200)).round(3)
returns = (0.01 * rng.standard_t(4, 150) * np.exp(np.sin(np.arange(150) / 8) / 2)).round(5)


def described(r, lags=7):
    e = r - r.mean()
    box, squares, arch = acorr_ljungbox(r, lags), acorr_ljungbox(e**2, lags), het_arch(e, nlags=lags)
    robust = sum((e[k:] @ e[:-k]) ** 2 / max(e[k:] ** 2 @ e[:-k] ** 2, (len(e) - k) * e.var() ** 2) for k in range(1, lags + 1))
    jb, at = stats.jarque_bera(r), np.linspace(r.min() - 0.016, r.max() + 0.016, 201)[::40]
    return {
        "statistics": dict(
            mean=r.mean(), std_dev=r.std(ddof=1), skewness=stats.skew(r), kurtosis=stats.kurtosis(r, fisher=False),
            minimum=r.min(), lower_quartile=np.quantile(r, 0.25), median=np.median(r), upper_quartile=np.quantile(r, 0.75),
            maximum=r.max(), autocorrelation=acf(r)[1], jarque_bera=jb[0], jarque_bera_p_value=stats.chi2.sf(jb[0], 2),
            ljung_box=box.lb_stat[lags], ljung_box_p_value=box.lb_pvalue[lags], robust_p_value=stats.chi2.sf(robust, lags),
            squares_ljung_box=squares.lb_stat[lags], squares_p_value=squares.lb_pvalue[lags], arch=arch[0], arch_p_value=arch[1],
        ),
        "autocorrelations": np.c_[acf(r, nlags=lags)[1:], pacf(r, lags, "ldb")[1:], acf(abs(e), nlags=lags)[1:], acf(e**2, nlags=lags)[1:], box],
        "quantiles": np.quantile(r, [0.001, 0.05, 0.99]),
        "density": np.c_[at, stats.gaussian_kde(r, 0.004 / r.std(ddof=1))(at)],
    }


def memory_tests(y, m, lags):
    n, e = len(y), y - y.mean()
    sums = np.cumsum(e)
    variance = (e @ e + 2 * sum((1 - j / (lags + 1)) * (e[j:] @ e[:-j]) for j in range(1, lags + 1))) / n
    vs = (sums @ sums - sums.sum() ** 2 / n) / (n**2 * variance)
    frequencies = 2 * np.pi * np.arange(1, m + 1) / n
    ordinates = abs(np.fft.fft(y)[1 : m + 1]) ** 2 / (2 * np.pi * n)
    logs = np.log(frequencies) - np.log(frequencies).mean()
    ratio = logs @ ordinates / ordinates.sum()
    # The exact law of a weighted sum of exponentials, by partial fractions.
    mp.mp.dps = 120
    a = [mp.mpf(float(v)) for v in logs - ratio]
    above = sum(mp.fprod(u / (u - v) for v in a if v != u) for u in a if u > 0)
    whittle = lambda d: np.log(np.mean(ordinates * frequencies ** (2 * d))) - 2 * d * np.log(frequencies).mean()
    best = optimize.minimize_scalar(whittle, tol=1e-12)
    return dict(
        frequencies=m, lags=lags, vs=vs, vs_p=stats.kstwobign.sf(np.pi * np.sqrt(vs)), lobato=np.sqrt(m) * ratio,
        lobato_p=float(2 * min(above, 1 - above)), whittle=best.x, whittle_p=stats.chi2.sf(2 * m * (whittle(0) - best.fun), 1),
        trimmed=-np.polyfit(np.log(4 * np.sin(frequencies[2:] / 2) ** 2), np.log(ordinates[2:]), 1)[0], first=ordinates[0],
    )


def rescaled_range(y, length):
    path, t = np.r_[0, np.cumsum(y)], np.arange(length + 1)
    boxes = [path[a : a + length + 1] for a in range(0, len(y) - length + 1, length)]
    return np.mean([np.ptp(box - t / length * (box[-1] - box[0])) / np.diff(box).std() for box in boxes])


def arfima(y, p, q, terms, start, differences=0, exact=True, horizon=6):
    z = np.diff(y, differences)
    n = len(z)
    trend = np.vander(np.arange(1.0, n + horizon + 1), terms, True)
    parts = lambda theta: (theta[0], theta[1 : 1 + p], theta[1 + p :])

    def fitted(theta):
        d, ar, ma = parts(theta)
        both = np.c_[z, trend[:n]]
        if exact:
            lower = linalg.cholesky(linalg.toeplitz(autocovariances(d, ar, ma, n)), lower=True)
            white, scales = linalg.solve_triangular(lower, both, lower=True), np.diag(lower)
        else:
            weights = special.binom(d, np.arange(n)) * (-1.0) ** np.arange(n)
            white = signal.lfilter(np.convolve(weights, np.r_[1, -ar]), np.r_[1, ma], both, axis=0)
            scales = np.ones(n)
        beta = np.linalg.lstsq(white[:, 1:], white[:, 0], rcond=None)[0]
        e = white[:, 0] - white[:, 1:] @ beta
        return e, scales, beta, np.linalg.inv(white[:, 1:].T @ white[:, 1:])

    def loss(theta):
        if theta[0] >= 0.5:
            return np.inf
        e, scales, *_ = fitted(theta)
        return n / 2 * np.log(2 * np.pi * np.e * (e @ e) / n) + np.log(scales).sum()

    theta = optimize.minimize(loss, start, method="Nelder-Mead", options=dict(xatol=1e-8, fatol=1e-12, maxfev=5000)).x
    e, scales, beta, inverse = fitted(theta)
    sigma = np.sqrt(e @ e / n)
    covariance = np.linalg.inv(approx_hess3(theta, loss, 1e-4))

    def each(theta):
        e, scales, *_ = fitted(theta)
        return np.log(scales) + e**2 / (2 * sigma**2)

    scores = approx_fprime(theta, each, centered=True).reshape(n, -1)
    whole = sigma**2 * linalg.toeplitz(autocovariances(*parts(theta), n + horizon))
    weights = np.linalg.solve(whole[:n, :n], whole[:n, n:]).T
    adding = np.tril(np.ones((horizon, horizon))) if differences else np.eye(horizon)
    forecast = adding @ (trend[n:] @ beta + weights @ (z - trend[:n] @ beta)) + differences * y[-1]
    spread = adding @ (whole[n:, n:] - weights @ whole[:n, n:]) @ adding.T
    return dict(
        estimates=np.r_[theta[0] + differences, theta[1:], beta, sigma],
        errors=np.r_[np.sqrt(np.diag(covariance)), sigma * np.sqrt(np.diag(inverse)), sigma / np.sqrt(2 * n)],
        robust=np.sqrt(np.diag(covariance @ scores.T @ scores @ covariance)),
        log_likelihood=-loss(theta), residuals=(e * scales)[[0, 1, 2, -1]], forecast=np.c_[forecast, np.sqrt(np.diag(spread))],
    )


def arima(y, order, trend):
    fit = ARIMA(y, order=order, trend=trend).fit(method_kwargs=dict(pgtol=1e-10, factr=10, maxiter=500))
    forecast = fit.get_forecast(6)
    return dict(parameters=fit.params, log_likelihood=fit.llf, aic=fit.aic, forecast=np.c_[forecast.predicted_mean, forecast.se_mean])


lengths = [10, 14, 20, 28, 40]
ranges = [rescaled_range(x, length) for length in lengths]
print(json.dumps(
    {
        "series": x, "walk": walk, "returns": returns, "described": described(returns),
        "tests": {
            "series": [memory_tests(x, 30, 6), memory_tests(x, 120, 1)],
            "returns": [memory_tests(returns, 20, 5), memory_tests(returns, 8, 30)],
        },
        "ranges": np.c_[lengths, ranges], "hurst": np.polyfit(np.log(lengths), np.log(ranges), 1)[0],
        "arfima": [
            dict(of="series", options="p=0; q=0; differences=0; trend=linear", **arfima(x, 0, 0, 2, [0.4])),
            dict(of="series", options="p=2; q=1", **arfima(x, 2, 1, 1, [0.25, 0.5, -0.3, 0.4])),
            dict(of="series", options="p=0; q=2", **arfima(x, 0, 2, 1, [0.1, 0.8, 0.2])),
            dict(of="series", options="p=2; q=1; method=least_squares", **arfima(x, 2, 1, 1, [0.25, 0.5, -0.3, 0.4], exact=False)),
            dict(of="walk", options="p=1; q=0; trend=linear", **arfima(walk, 1, 0, 1, [-0.2, -0.4], 1)),
        ],
        "arma": arima(x, (2, 0, 1), "c"), "arima": arima(walk, (1, 1, 0), "n"),
    },
    default=lambda array: array.tolist(),
))
