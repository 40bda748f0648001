"""Black-Scholes prices in mpmath, and greeks as their numerical derivatives.

Run: python3 test/reference/black_scholes.py > test/reference/black_scholes.json
"""
import itertools
import json
from mpmath import mp, mpf, diff, exp, log, ncdf, sqrt

mp.dps = 120


def price(w, s, k, t, r, v, q):
    d1 = (log(s / k) + (r - q + v * v / 2) * t) / (v * sqrt(t))
    return w * (s * exp(-q * t) * ncdf(w * d1) - k * exp(-r * t) * ncdf(w * (d1 - v * sqrt(t))))


prices = []
for w, k, t, v in itertools.product([1, -1], [1, 50, 99.9, 100, 101, 150, 2000], [1e-5, 1 / 365, 0.5, 30], [0.001, 0.05, 0.3, 2.5]):
    for r, q in [(0, 0), (0.05, 0.02)]:
        value = price(w, *map(mpf, (100, k, t, r, v, q)))
        if value > 1e-300:
            prices.append([[w, 100, k, t, r, v, q], float(value)])

greeks = []
for w, k in itertools.product([1, -1], [70, 100, 130]):
    args = [100, k, 0.75, 0.04, 0.25, 0.015]
    by = lambda *orders: float(diff(lambda *a: price(w, *a), list(map(mpf, args)), orders + (0,) * (6 - len(orders))))
    values = dict(delta=by(1), gamma=by(2), vega=by(0, 0, 0, 0, 1), theta=-by(0, 0, 1), rho=by(0, 0, 0, 1))
    greeks.append([[w] + args, dict(values, vanna=by(1, 0, 0, 0, 1), volga=by(0, 0, 0, 0, 2))])

lines = lambda rows: "[\n%s\n]" % ",\n".join(map(json.dumps, rows))
print('{"prices": %s, "greeks": %s}' % (lines(prices), lines(greeks)))
