"""Writes real_assets.json: the printed formulas of both papers in mpmath, and SciPy's Poisson limits."""
import json, pathlib
import mpmath as mp
from scipy import stats

mp.mp.dps = 40


def land(income, cost, theta, i, sigma):
    b = sigma**2 / 2 - (i - theta)
    alpha = (b + mp.sqrt(b * b + 2 * i * sigma**2)) / sigma**2
    trigger = alpha / (alpha - 1) * theta * cost
    value = (trigger / theta - cost) * (income / trigger) ** alpha if income < trigger else income / theta - cost
    return value, trigger


def site(*given):
    income, cost, theta, i, sigma = map(mp.mpf, given)
    value, trigger = land(income, cost, theta, i, sigma)
    return dict(
        site=given, value=float(value), trigger=float(trigger),
        cap_rate_elasticity=float(mp.diff(lambda x: land(income, cost, x, i, sigma)[0], theta) * theta / value),
        volatility_elasticity=float(mp.diff(lambda x: land(income, cost, theta, i, x)[0], sigma) * sigma / value),
    )


def bond(intensity, maturity, rate, frequency, recovery, spread):
    """Per 100, by integrating each cash flow over the time of the first event."""
    density = lambda t: intensity * mp.exp(-intensity * t)
    survives = lambda t: 1 - mp.quad(density, [0, t])
    times = sorted(t for t in (maturity - mp.mpf(k) / frequency for k in range(200)) if t > 1e-9)
    price = 100 * mp.exp(-rate * maturity) * (recovery + (1 - recovery) * survives(maturity))
    for before, t in zip([0] + times, times):
        price += 100 * (mp.exp(rate * (t - before)) - 1 + spread * (t - before)) * mp.exp(-rate * t) * survives(t)
    premium = 100 * (1 - recovery) * mp.quad(lambda t: mp.exp(-rate * t) * density(t), [0, maturity])
    return dict(terms=[intensity, maturity, rate, frequency, recovery, spread], price=float(price), premium=float(premium))


reference = dict(
    sites=[site(*s) for s in [(310, 4600, 0.06, 0.04, 0.16), (900, 4600, 0.06, 0.04, 0.16), (50, 4600, 0.03, -0.005, 0.3),
                              (100, 4600, 1e-7, 0.05, 0.2), (150, 4600, 0.03, 0.05, 0.01), (2000, 4600, 0.08, 0.02, 1.5)]],
    bonds=[bond(*b) for b in [(0.02, 3, 0.05, 4, 0, 0.03), (0.3, 2.6, 0.02, 2, 0.4, 0.1), (0.01, 5, -0.01, 1, 0, 0.04), (1e-5, 0.1, 0, 12, 0, 0.01)]],
    limits=[dict(events=k, lower=stats.chi2.ppf(0.025, 2 * k) / 2 if k else 0, upper=stats.chi2.ppf(0.975, 2 * k + 2) / 2) for k in (0, 1, 3, 40, 2167)],
)
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
