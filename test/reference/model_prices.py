"""Writes model_prices.json: calls on a spot of 100, as [parameters, strike, maturity, rate, dividend, price]."""
import json, os
import mpmath as mp
import numpy as np
import QuantLib as ql
from scipy.integrate import quad

TODAY = ql.Date(4, 1, 1999)
ql.Settings.instance().evaluationDate = TODAY
NAMES = ["v0", "kappa", "theta", "sigma", "rho", "lambda", "jump_mean", "jump_sd"]
RATE, DIVIDEND = 0.03, 0.01
curve = lambda rate: ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, ql.Actual365Fixed()))
market = curve(RATE), curve(DIVIDEND), ql.QuoteHandle(ql.SimpleQuote(100))


def quantlib(p, strike, days):
    if len(p) == 5:
        engine = ql.AnalyticHestonEngine(ql.HestonModel(ql.HestonProcess(*market, *p)), 1e-12, 10**6)
    else:
        process = ql.BatesProcess(*market, *p[:6], np.log1p(p[6]) - p[7] ** 2 / 2, p[7])
        engine = ql.BatesEngine(ql.BatesModel(process), 1e-12, 10**6)
    option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, strike), ql.EuropeanExercise(TODAY + days))
    option.setPricingEngine(engine)
    return option.NPV()


mp.mp.dps = 40
NODES, WEIGHTS = np.polynomial.legendre.leggauss(20)


def exponent(p, t, z):
    v0, kappa, theta, sigma, rho = map(mp.mpf, p[:5])
    b = kappa - 1j * rho * sigma * z
    d = mp.sqrt(b * b + sigma**2 * (z * z + 1j * z))
    g, e = (b - d) / (b + d), mp.exp(-d * t)
    return (kappa * theta * ((b - d) * t - 2 * mp.log((1 - g * e) / (1 - g))) + v0 * (b - d) * (1 - e) / (1 - g * e)) / sigma**2


def undiscounted(p, forward, strike, t, noise=0):
    """Lewis's integral on a ray that leans to the side where the wave dies out."""
    k = mp.log(forward / strike)
    far = k - p[4] * (p[0] + p[1] * p[2] * t) / p[3]
    turn = mp.expj(0.3 * mp.sign(k)) if k * far > 0 or p[3] < 0.01 else mp.expj(0.1 * mp.sign(far))
    f = lambda u: mp.exp(1j * u * k + exponent(p, t, u - 0.5j) - noise * (u * u + 0.25) / 2) / (u * u + 0.25)
    total, a = 0, 0
    while a == 0 or abs(f(a * turn)) * a > 1e-16:
        half = 0.25 + a / 4
        total += half * mp.fsum(w * f((a + half * (1 + x)) * turn) for x, w in zip(NODES, WEIGHTS))
        a += 2 * half
    return forward - mp.sqrt(forward * strike) / mp.pi * (total * turn).real


def black(forward, strike, variance):
    if variance == 0:
        return max(forward - strike, 0)
    d = mp.log(forward / strike) / mp.sqrt(variance) + mp.sqrt(variance) / 2
    return forward * mp.ncdf(d) - strike * mp.ncdf(d - mp.sqrt(variance))


def over_jumps(jumps, t, given):
    count, mean, sd = jumps[0] * t, mp.mpf(jumps[1]), jumps[2]
    forward = 100 * mp.exp((RATE - DIVIDEND) * t - count * mean)
    weights = [(n, mp.exp(-count) * mp.mpf(count) ** n / mp.factorial(n)) for n in range(int(3 * count) + 30)]
    terms = (w * given(forward * (1 + mean) ** n, n * sd**2) for n, w in weights if w * max(1, (1 + mean) ** n) > 1e-15)
    return float(mp.exp(-RATE * t) * mp.fsum(terms))


def exact(p, strike, t):
    return over_jumps(p[5:] or (0, 0, 0), t, lambda forward, noise: undiscounted(p, forward, strike, t, noise))


def check_branch(p, t):
    """The logarithm's term is κθ times the integral of v0's, which has no branch to choose."""
    for u in (0.3, 2, 9):
        slope = lambda s: float(exponent((1, p[1], 0, p[3], p[4]), s, u - 0.5j).imag)
        assert abs(p[1] * quad(slope, 0, t, epsabs=1e-5)[0] - exponent((0, p[1], 1, p[3], p[4]), t, u - 0.5j).imag) < 1e-3


row = lambda p, strike, t, price, names=NAMES: [dict(zip(names, p)), strike, t, RATE, DIVIDEND, price]
usual = [
    (0.04, 1.5, 0.04, 0.3, -0.7), (0.0175, 1.5768, 0.0398, 0.5751, -0.5711), (0.1, 4.23, 0.17, 1.39, -0.55),
    (0.09, 1, 0.09, 1, 0.3), (0.04, 1.5, 0.05, 0.5, -0.7, 0.4, -0.1, 0.12), (0.1, 4.23, 0.17, 1.39, -0.55, 0.13, -0.03, 0.0004),
]
hard = [
    (0.04, 1.5, 0.04, 0.3, -0.7), (0.04, 0.5, 0.04, 1, -0.9), (0.0001, 0.1, 0.01, 3, -0.95), (0.04, 1, 0.04, 0.8, -1),
    (0.04, 0.2, 0.04, 2, 0.9), (0.04, 1, 0.04, 0.5, 1), (0, 2, 0.04, 0.4, -0.5), (0.04, 0, 0.04, 0.6, -0.5),
    (0.09, 2, 0.04, 1e-7, -0.5), (2, 40, 1, 8, -0.3),
]
for p in hard[:6]:
    check_branch(p, 30)
spots = [(1 / 365, 100), (1 / 365, 97), (1 / 365, 200), (1, 5), (1, 110), (30, 150), (30, 10000)]
hard_bates = [((0.0001, 0.1, 0.01, 3, -0.95, 1, -0.2, 0), 90, 1 / 365), ((0.01, 1, 0.01, 0.3, -0.7, 12, -0.3, 0.001), 100, 1)]
merton = [(0.18, 0.4, -0.1, 0.12), (0, 2, -0.2, 0), (0.05, 20, 0.05, 0.02), (0.3, 0.1, 1, 0.8)]
result = {
    "quantlib": [row(p, k, d / 365, quantlib(p, k, d)) for p in usual for d in (30, 365, 3650) for k in (70, 100, 140)],
    "mpmath": [row(p, k, t, exact(p, k, t)) for p, k, t in [(p, k, t) for p in hard for t, k in spots] + hard_bates]
    + [
        row(p, k, t, over_jumps(p[1:], t, lambda f, noise: black(f, k, p[0] ** 2 * t + noise)), ["volatility"] + NAMES[5:])
        for p in merton for t, k in spots
    ],
}
json.dump(result, open(os.path.join(os.path.dirname(__file__), "model_prices.json"), "w"), separators=(",", ":"))
