"""Stable densities and tails in mpmath, by inverting the characteristic function.

QF integrates Zolotarev's formulas, so this shares no formula with it. Thin tails, where the
inversion would need hundreds of digits, come from the convergent power series instead.
Run: python3 test/reference/stable.py > test/reference/stable.json
"""
import json
from mpmath import mp, mpf, mpc, exp, expm1, gamma, inf, log, pi, quad, sin, tan, atan, sqrt


def exponent(t, a, b):
    """log of the standard S0 characteristic function, continued from the positive axis."""
    skew = -2 / pi * log(t) if a == 1 else tan(pi * a / 2) * expm1((a - 1) * log(t))
    return -(t**a) + 1j * b * t * skew


def inversion(x, a, b):
    """Density and upper tail for x >= 0, along a ray that turns into the lower half plane."""
    turn = pi / 16 if x < 50 else pi / 5
    if b > 0 and x < 8 and a > 0.85:
        turn = 0  # a skewed law grows along the ray
    if a <= 0.85 and x + b * tan(pi * a / 2) < 0:
        turn = -pi / 16
    ray = exp(mpc(0, -turn))
    unit = 1 / max(x, 1)
    cuts = [0] + [unit * mpf(2) ** k for k in range(-24, 17)] + [inf]
    if turn == 0:
        cuts = [0] + [mpf(2) ** k for k in range(-24, 0)] + list(range(1, int(90 ** (1 / a))))
    wave = lambda r: exp(exponent(r * ray, a, b) - 1j * x * r * ray)
    density = (ray * quad(wave, cuts)).real / pi
    upper = mpf(1) / 2 - turn / pi + quad(lambda r: wave(r).imag / r, cuts) / pi
    return density, upper


def series(x, a, b):
    """Density and upper tail by Bergstrom's series, which converge for every x."""
    gap = b * tan(pi * a / 2)
    z = x + gap
    if z < 0:
        density, lower = series(-x, a, -b)
        return density, 1 - lower
    scale = (1 + gap**2) ** (1 / (2 * a))
    y, rho = z / scale, mpf(1) / 2 + atan(gap) / (pi * a)
    density, upper, k, factorial = 0, (rho if a > 1 else 0), 0, mpf(1)
    while True:
        k += 1
        factorial *= k
        if a > 1:
            size, angle, order = gamma(1 + k / a) / factorial * y ** (k - 1), k * pi * rho, -k
        else:
            size, angle, order = gamma(1 + k * a) / factorial / y ** (k * a + 1), k * pi * rho * a, k * a
        term = (-1) ** (k - 1) * size * sin(angle) / pi
        density, upper = density + term, upper + term * y / order
        if size < mpf(10) ** -mp.dps:
            return density / scale, upper


rows = []


def record(x, a, b, method):
    mirrored = x < 0
    sign = -1 if mirrored else 1
    density, upper = method(sign * mpf(x), mpf(a), sign * mpf(b))
    tails = [upper, 1 - upper] if mirrored else [1 - upper, upper]
    # Values that the working precision cannot resolve are left out.
    if min([density] + tails) > mpf(10) ** (14 - mp.dps):
        rows.append([a, b, x] + [float(log(v)) for v in [density] + tails])


mp.dps = 36
for a in [0.5, 0.7, 0.9, 0.999, 1 - 1e-9, 1, 1 + 1e-12, 1.00001, 1.025, 1.3, 1.7, 1.95, 2 - 1e-7]:
    for b in [0, 1e-7, 0.002, 0.5, 1 - 1e-6, 1]:
        for x in [-1e5, -60, -2.5, -0.4, 0.004, 1.1, 9, 300, 1e7]:
            record(x, a, b, inversion)
mp.dps = 700
for a, xs in [(0.5, [-0.9, -0.998]), (0.7, [-1.6, -1.8]), (1.3, [-4, -7]), (1.5, [-9, -18]), (1.9, [-12, -35])]:
    for x in xs:
        record(x, a, 1, series)
columns = ["alpha", "beta", "x_s0", "log_density", "log_lower", "log_upper"]
print('{"columns": %s, "rows": [\n%s\n]}' % (json.dumps(columns), ",\n".join(map(json.dumps, rows))))
