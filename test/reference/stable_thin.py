"""The thin tail of totally skewed stable laws near alpha = 1, where neither inversion nor series reaches.

These are Zolotarev's integrals as printed, which lose no digits that matter at this precision.
Run: python3 test/reference/stable_thin.py > test/reference/stable_thin.json
"""
import json
from mpmath import mp, mpf, atan, cos, exp, log, pi, quad, sin, tan

mp.dps = 70


def thin(x, a):
    """Density and lower tail of the S0 law with beta = 1."""
    if a == 1:
        g = lambda t: exp(-pi * x / 2) * (1 + 2 * t / pi) / cos(t) * exp((pi / 2 + t) * tan(t))
        factor, start, direction = mpf(1) / 2, -pi / 2, 1
    else:
        sign = 1 if a < 1 else -1
        z, xi = sign * (x + tan(pi * a / 2)), atan(sign * tan(pi * a / 2)) / a
        g = lambda t: (z**a * cos(a * xi) * (cos(t) / sin(a * (xi + t))) ** a) ** (1 / (a - 1)) * cos(a * xi + (a - 1) * t) / cos(t)
        factor, start, direction = a / (pi * abs(a - 1) * z), -sign * pi / 2, sign
    least = g(start + direction * mpf(10) ** -25)
    cuts = sorted(start + direction * min(k / least**0.5, 2.5) for k in [mpf(10) ** -22, 1, 2, 4, 8, 16])
    part = lambda f: quad(lambda t: f(g(t)) * exp(least - g(t)), cuts, method="gauss-legendre")
    return log(factor * part(lambda v: v)) - least, log(part(lambda v: 1) / pi) - least


rows = [[a, x] + [float(v) for v in thin(mpf(x), mpf(a))] for a in [0.97, 1 - 1e-7, 1, 1 + 1e-10, 1.001, 1.1] for x in [-3.5, -4.4, -9]]
print("[\n%s\n]" % ",\n".join(map(json.dumps, rows)))
