"""Trend tests in SciPy, and a market model with AR(1) noise in statsmodels, on simulated series.

Run: python3 test/reference/trend_tests.py > test/reference/trend_tests.json
"""
import json
import numpy as np
import statsmodels.api as sm
from scipy import stats

rng = np.random.default_rng(5)


def change_point(y, split):
    n = len(y)
    distance = np.subtract.outer(np.arange(n), np.arange(n))
    scores = []
    for h in 2.0 ** np.arange(1, np.ceil(np.log2(n)) + 2):
        weights = np.maximum(1 - (distance / h) ** 2, 0) - np.eye(n)
        scores.append(np.mean((y - weights @ y / weights.sum(1)) ** 2))
    v = split * (n - split) / n * (y[:split].mean() - y[split:].mean()) ** 2 / min(scores)
    return [v, stats.f.sf(v, 1, n - 2)]


def tests(y):
    n = len(y)
    lines = [stats.linregress(np.arange(m), y[-m:]) for m in (round(n / 3), round(2 * n / 3), n)]
    weakest = max(lines, key=lambda line: line.pvalue)
    agree = len({np.sign(line.slope) for line in lines}) == 1
    method = "exact" if n <= 50 and len(set(y)) == n else "asymptotic"
    differences = y[(n + 1) // 2:] - y[: n // 2]
    rises = int((differences > 0).sum())
    return [
        [lines[2].slope / lines[2].stderr, lines[2].pvalue],
        [weakest.slope / weakest.stderr, min(3 * weakest.pvalue, 1) if agree else 1],
        change_point(y, n // 2),
        [np.sign(np.subtract.outer(y, y))[np.tril_indices(n)].sum(),
         stats.kendalltau(np.arange(n), y, method=method)[1]],
        [rises, stats.binomtest(rises, int((differences != 0).sum())).pvalue],
    ]


def trend_case(name, y):
    line = stats.linregress(np.arange(len(y)), y)
    return {"name": name, "y": y.tolist(), "tests": tests(y), "slope": [line.slope, line.stderr],
            "split_4": change_point(y, 4), "last_12": [p for _, p in tests(y[-12:])]}


market = rng.normal(0, 0.01, 90).round(5)
noise = rng.normal(0, 0.005, 90)
stock = (0.001 + 0.9 * market + noise + 0.3 * np.roll(noise, 1)).round(5)
capm = sm.OLS(stock[:60], sm.add_constant(market[:60])).fit()
ar = sm.OLS(capm.resid[1:], capm.resid[:-1]).fit().params[0]
residuals = stock - sm.add_constant(market) @ capm.params
innovations = np.r_[residuals[0] * np.sqrt(1 - ar**2), residuals[1:] - ar * residuals[:-1]]
sd = innovations[:60].std(ddof=3)

print(json.dumps({
    "trends": [
        trend_case("short", (rng.normal(size=21) + 0.1 * np.arange(21)).round(4)),
        trend_case("ties", (rng.normal(size=40) - 0.03 * np.arange(40)).round(0) + 0.5),
        trend_case("steep", (rng.normal(size=121) + 0.08 * np.arange(121)).round(4)),
    ],
    "capm": {"market": market.tolist(), "stock": stock.tolist(), "mean": capm.params[0],
             "beta": capm.params[1], "ar": ar, "sd": sd, "scores": (innovations / sd).tolist()},
}))
