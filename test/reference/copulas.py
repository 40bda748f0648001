"""Log densities of Archimedean copulas in mpmath, as the mass of a tiny box over its volume.

Run: python3 test/reference/copulas.py > test/reference/copulas.json
"""
import itertools
import json
from mpmath import mp, mpf, exp, expm1, fprod, fsum, log

mp.dps = 900
STEP = mpf(10) ** -15
CDF = {
    "clayton": lambda t, u: (fsum(x**-t for x in u) - len(u) + 1) ** (-1 / t),
    "gumbel": lambda t, u: exp(-fsum((-log(x)) ** t for x in u) ** (1 / t)),
    "frank": lambda t, u: -log(1 + fprod(expm1(-t * x) for x in u) / expm1(-t) ** (len(u) - 1)) / t,
}
THETAS = {"clayton": [-0.3, 1e-9, 2, 150], "gumbel": [1 + 1e-9, 1.7, 63.3], "frank": [-12, 1e-6, 5, 900]}
POINTS = [[0.3, 0.2], [0.97, 0.96], [0.011, 0.012], [0.4, 0.7, 0.55], [0.81, 0.8, 0.83, 0.79, 0.85, 0.8]]

rows = []
for family, thetas in THETAS.items():
    for theta in thetas:
        for u in POINTS:
            if theta < 0 and (len(u) > 2 or min(u) < 0.1):
                continue
            corners = itertools.product([-1, 1], repeat=len(u))
            volume = fsum(fprod(c) * CDF[family](mpf(theta), [x + s * STEP for x, s in zip(u, c)]) for c in corners)
            density = volume / (2 * STEP) ** len(u)
            rows.append([family, theta, u, float(log(density))])
print("[\n%s\n]" % ",\n".join(map(json.dumps, rows)))
