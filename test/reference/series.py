"""Vector autoregressions and unit-root tests in statsmodels, on simulated series.

Run: python3 test/reference/series.py > test/reference/series.json, then unit_root.R.
"""
import json
import warnings
import numpy as np
import statsmodels.api as sm
from scipy import stats
from statsmodels.tsa.stattools import adfuller, kpss
from statsmodels.tsa.vector_ar.var_model import ma_rep

warnings.simplefilter("ignore")
rng = np.random.default_rng(3)
first = np.array([[0.7, 0.1, 0], [0.3, 0.4, 0.1], [0, -0.1, 0.5]])
second = np.array([[0.27, -0.1, 0], [-0.3, 0.2, 0], [0, 0, -0.2]])
mixing = np.array([[1, 0, 0], [-0.5, 0.8, 0], [0.2, 0.1, 0.3]])
y = np.zeros((220, 3))
for t in range(2, len(y)):
    y[t] = [0.2, -0.1, 1] + first @ y[t - 1] + second @ y[t - 2] + mixing @ rng.standard_t(8, 3)
y = y[40:].round(3)
K, STEPS = 3, 4


def responses(coefs, sigma):
    """By impulse, then response, then step."""
    return (ma_rep(coefs, STEPS) @ sigma / np.sqrt(np.diag(sigma))).transpose(2, 1, 0).ravel()


def response_errors(fit):
    """The delta method, with numerical derivatives and statsmodels' covariances."""
    lower = np.tril_indices(K)
    lower = (lower[0][np.lexsort(lower)], lower[1][np.lexsort(lower)])
    slopes = fit.params[fit.k_exog :].ravel()

    def of(theta):
        sigma = np.zeros((K, K), complex)
        sigma[lower] = theta[len(slopes) :]
        sigma = sigma + np.tril(sigma, -1).T
        coefs = theta[: len(slopes)].reshape(fit.k_ar, K, K).transpose(0, 2, 1)
        return responses(coefs.real, sigma.real)

    theta = np.r_[slopes, fit.sigma_u[lower]]
    gradient = np.array([(of(theta + h) - of(theta - h)) / 2e-6 for h in 1e-6 * np.eye(len(theta))])
    a, b = gradient[: len(slopes)], gradient[len(slopes) :]
    skip = K * fit.k_exog
    variance = a.T @ fit.cov_params()[skip:, skip:] @ a + b.T @ fit._cov_sigma @ b / fit.nobs
    return np.sqrt(np.diag(variance))


def multiplier(x, u, df):
    left = np.column_stack([sm.OLS(column, x).fit().resid for column in u.T])
    statistic = len(u) * (u.shape[1] - np.trace(np.linalg.solve(u.T @ u, left.T @ left)))
    return [statistic, df, stats.chi2.sf(statistic, df)]


def autoregression(trend):
    fit = sm.tsa.VAR(y).fit(2, trend=trend)
    u = fit.resid
    earlier = [np.vstack([np.zeros((lag, K)), u[:-lag]]) for lag in range(1, 5)]
    products = np.column_stack([u[:, i] * u[:, j] for i in range(K) for j in range(i + 1)])
    row = lambda test: [test.test_statistic, int(test.df), test.pvalue]
    granger = []
    for cause in range(K):
        others = [i for i in range(K) if i != cause]
        for effects in [[others[0]], [others[1]], others]:
            f, wald = (fit.test_causality(effects, cause, kind=kind) for kind in ("f", "wald"))
            granger.append([f.test_statistic, *map(int, f.df), f.pvalue, wald.test_statistic, wald.pvalue])
    criteria = sm.tsa.VAR(y).select_order(8, trend=trend).ics
    t = fit.tvalues.T.ravel()
    return {
        "coefficients": np.c_[fit.params.T.ravel(), fit.stderr.T.ravel(), t, 2 * stats.t.sf(abs(t), fit.df_resid)],
        "covariance": fit.sigma_u,
        "selection": np.array([criteria[name][-8:] for name in ("aic", "hqic", "bic")]).T,
        "forecast": np.array([part.ravel() for part in fit.forecast_interval(y[-2:], STEPS, 0.1)]).T,
        "residual_tests": [
            row(fit.test_whiteness(20, adjusted=True)),
            multiplier(np.hstack([fit.endog_lagged, *earlier]), u, 4 * K * K),
            row(fit.test_normality()),
            multiplier(sm.add_constant(products[:-1]), products[1:] - products[1:].mean(0), 36),
        ],
        "granger": granger,
        "impulse_responses": np.c_[responses(fit.coefs, fit.sigma_u), response_errors(fit)],
        "largest_root": 1 / abs(fit.roots).min(),
    }


def unit_roots(column, trend):
    adf = {name: adfuller(column, regression=trend, autolag=name) for name in ("aic", "bic")}
    statistic, p, lags, critical = kpss(column, trend, "auto")
    return {
        **{name: [*a[:3], *(a[4][size] for size in ("1%", "5%", "10%"))] for name, a in adf.items()},
        "kpss": [statistic, p, lags, *(critical[size] for size in ("1%", "5%", "10%"))],
    }


result = {
    "series": y,
    "autoregression": {"none": autoregression("n"), "constant": autoregression("c"), "linear": autoregression("ct")},
    "unit_root": {name: [unit_roots(c, trend) for c in y.T] for name, trend in (("constant", "c"), ("linear", "ct"))},
}
print(json.dumps(result, default=lambda value: value.tolist()))
