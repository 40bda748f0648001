"""Historical simulation of coupon bonds in NumPy, from the formulas of Frisch and Knöchlein (2002).

Run: python3 test/reference/spread.py > test/reference/spread.json
"""
import itertools
import json
import numpy as np

rng = np.random.default_rng(2)
YEARS, N, H, DECAY, LEVEL = [0.5, 2, 10], 40, 2, 0.9, 0.94
walk = lambda start, step: (start * np.exp(np.cumsum(step * rng.standard_t(5, (90, 3)), 0))).round(5)
benchmark = walk(np.array([0.02, 0.03, 0.04]), 0.01)
yields = (benchmark + walk(np.array([0.005, 0.01, 0.015]), 0.03)).round(5)
# Maturity, face, coupon and frequency are 1.25, 100, 4%, 2 and 7, -30, 0.
times, amounts = np.array([0.25, 0.75, 1.25, 7]), np.array([2, 2, 102, -30])
value = lambda curve: amounts @ np.exp(-times * np.interp(times, YEARS, curve))


def moves(x, changes, volatility, mean):
    d = x[H:] / x[:-H] - 1 if changes == "relative" else x[H:] - x[:-H]
    sigma = lambda t: np.sqrt((1 - DECAY) * sum(DECAY**k * d[t - k] ** 2 for k in range(N)))
    last = len(d) - 1
    s = np.array([d[last - k] * (sigma(last) / sigma(last - k - H) if volatility == "ewma" else 1) for k in range(N)])
    return (s - s.mean(0) * (mean == "zero")) * (x[-1] if changes == "relative" else 1)


cases = []
for case in itertools.product(["relative", "absolute"], ["constant", "ewma"], ["fitted", "zero"]):
    y, b, s = (moves(x, *case) for x in (yields, benchmark, yields - benchmark))
    losses = lambda m: np.sort([value(yields[-1]) - value(yields[-1] + row) for row in m])[::-1]
    sets = [losses(y), losses(b), losses(s), losses(b + s), losses(b) + losses(s)]
    # The tail holds 2.4 of the 40 scenarios.
    cases.append([*case, [[x[2], (x[0] + x[1] + 0.4 * x[2]) / 2.4] for x in sets]])
print(json.dumps({"yields": yields.tolist(), "benchmark": benchmark.tolist(), "value": value(yields[-1]), "cases": cases}))
