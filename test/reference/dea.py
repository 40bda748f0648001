"""Reference values for DEA. Usage: python3 dea.py DATA_FOLDER > dea.json

Real data: scores from HiGHS, with every unit as a column. The data itself is not stored.
Hard data: scores from a tableau simplex in rational numbers, since no floating-point solver is
reliable there. The bootstrap is written from Simar and Wilson (1998, 2008) in NumPy.
"""

import csv
import json
import sys
from fractions import Fraction

import numpy as np
from scipy.optimize import linprog

RETURNS = {"variable": "=", "constant": None, "increasing": ">", "decreasing": "<"}
SIDES = ["input", "output"]
TIGHT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


def highs(cost, rows):
    """Minimises over z >= 0. Each row is (coefficients, sense, right-hand side)."""
    sign = {"<": 1, ">": -1}
    less = [(sign[s] * np.array(a, float), sign[s] * b) for a, s, b in rows if s != "="]
    equal = [(a, b) for a, s, b in rows if s == "="]
    parts = [list(part) or None for pairs in (less, equal) for part in (zip(*pairs) if pairs else [(), ()])]
    result = linprog(cost, *parts, method="highs-ds", options=TIGHT)
    assert result.status in (0, 2), result.message
    return result.fun if result.status == 0 else None


def rational(cost, rows):
    """The same by two phases of Bland's rule."""
    m, n = len(rows), len(cost)
    table = []
    for i, (a, sense, b) in enumerate(rows):
        slack = [{"<": 1, ">": -1, "=": 0}[sense] * (k == i) for k in range(m)]
        row = [Fraction(v) * (-1 if b < 0 else 1) for v in [*a, *slack, b]]
        table.append(row[:-1] + [Fraction(k == i) for k in range(m)] + row[-1:])
    basis = list(range(n + m, n + 2 * m))

    def pivot(r, j):
        table[r] = [v / table[r][j] for v in table[r]]
        for i in range(m):
            if i != r and table[i][j]:
                table[i] = [v - table[i][j] * w for v, w in zip(table[i], table[r])]
        basis[r] = j

    def minimise(c):
        while True:
            gains = (j for j in range(n + m) if c[j] < sum(c[b] * row[j] for b, row in zip(basis, table)))
            j = next(gains, None)
            if j is None:
                return sum(c[b] * row[-1] for b, row in zip(basis, table))
            pivot(min((row[-1] / row[j], basis[i], i) for i, row in enumerate(table) if row[j] > 0)[2], j)

    if minimise([0] * (n + m) + [1] * m) > 0:
        return None
    for r in range(m):
        if basis[r] >= n + m and any(table[r][: n + m]):
            pivot(r, next(j for j in range(n + m) if table[r][j]))
    return minimise([Fraction(v) for v in cost] + [0] * 2 * m)


def radial(x, y, x0, y0, returns, side, solve=highs):
    if solve is highs:
        x, y, x0, y0 = x / x0, y / y0, x0 / x0, y0 / y0
    shrink = side == "input"
    rows = [([-v * shrink, *a], "<", v * (not shrink)) for a, v in zip(x.T.tolist(), x0.tolist())]
    rows += [([-v * (not shrink), *a], ">", v * shrink) for a, v in zip(y.T.tolist(), y0.tolist())]
    if RETURNS[returns]:
        rows.append(([0] + [1] * len(x), RETURNS[returns], 1))
    best = solve([1 if shrink else -1] + [0] * len(x), rows)
    return None if best is None or (best == 0 and not shrink) else float(best if shrink else -1 / best)


def scores(x, y, returns, side, solve=highs, leave_out=False):
    others = lambda a, i: np.delete(a, i, 0) if leave_out else a
    return [radial(others(x, i), others(y, i), x[i], y[i], returns, side, solve) for i in range(len(x))]


def slack_programme(x, y, x0, y0, returns):
    """Variables: t, the slacks, the weights. With t = 1 it is the additive model."""
    p, k = x.shape[1], x.shape[1] + y.shape[1]
    unit = np.eye(k) * np.where(np.arange(k) < p, 1, -1)
    rows = [([-v, *unit[j], *a], "=", 0) for j, (a, v) in enumerate(zip(np.c_[x, y].T, np.r_[x0, y0]))]
    return rows + [([-1] + [0] * k + [1] * len(x), RETURNS[returns], 0)] * bool(RETURNS[returns])


def most_slack(x, y, x0, y0, returns, weights):
    rest = [0] * len(x)
    rows = slack_programme(x, y, x0, y0, returns) + [([1] + [0] * len(weights) + rest, "=", 1)]
    return -highs([0, *-weights, *rest], rows)


def sbm(x, y, i, returns, side):
    """Tone's linear form, by the Charnes-Cooper transformation."""
    a, b, rest = 1 / x[i] / x.shape[1], 1 / y[i] / y.shape[1], [0] * len(x)
    a, b = a * (side != "output"), b * (side != "input")
    rows = slack_programme(x, y, x[i], y[i], returns) + [([1, *0 * a, *b, *rest], "=", 1)]
    return highs([1, *-a, *0 * b, *rest], rows)


def cross(x, y, returns, side):
    """In the multiplier form: v, u, and the intercept as a difference."""
    gaps = np.c_[x, -y, -np.ones(len(x)), np.ones(len(x))]
    p, zero = x.shape[1], [0] * (gaps.shape[1] - 2)
    rows = [(gap, ">", 0) for gap in gaps]
    rows += {"constant": [(zero + [1, 1], "=", 0)], "variable": []}[returns]
    appraisals = []
    for i in range(len(x)):
        normal = ([*x[i] * (side == "input"), *y[i] * (side == "output"), 0, 0], "=", 1)
        own = (gaps[i], "<", highs(gaps[i], rows + [normal]) + 1e-12)
        a = [row for row in rows + [own] if row[1] != "="]
        e = [row for row in rows + [normal] if row[1] == "="]
        flip = np.array([1 if s == "<" else -1 for _, s, _ in a])
        z = linprog(gaps.mean(0), flip[:, None] * np.array([r[0] for r in a]), flip * [r[2] for r in a],
                    [r[0] for r in e], [r[2] for r in e], method="highs-ds", options=TIGHT).x
        used, made, w = x @ z[:p], y @ z[p:-2], z[-2] - z[-1]
        appraisals.append(np.maximum(0, (made + w) / used) if side == "input" else made / (used - w))
    return np.mean(appraisals, 0).tolist()


def bootstrap(x, y, side, draws, random):
    """One input and one output under variable returns, where the frontier is a broken line."""

    def distance(xs, ys):
        if side == "output":
            return height(xs, ys, x) / y
        return x / -height(-ys, -xs, -y)

    def height(xs, ys, at):
        a, b, t = xs[:, None, None], xs[None, :, None], at[None, None, :]
        with np.errstate(all="ignore"):
            chord = ys[:, None, None] + (ys[None, :, None] - ys[:, None, None]) * (t - a) / (b - a)
        between = np.where((a <= t) & (t < b), chord, -np.inf).max((0, 1))
        return np.maximum(between, np.where(xs[:, None] <= at, ys[:, None], -np.inf).max(0))

    d = distance(x, y)
    inner = np.r_[d[d > 1 + 1e-9], 2 - d[d > 1 + 1e-9]]
    spread = min(inner.std(ddof=1), np.subtract(*np.percentile(inner, [75, 25], method="hazen")) / 1.349)
    h = 0.9 * spread * len(inner) ** -0.2 * d.std(ddof=1) / inner.std(ddof=1) * (len(inner) / len(d)) ** 0.2
    pool, stars = np.r_[d, 2 - d], []
    for _ in range(draws):
        beta = random.choice(pool, len(d))
        smooth = beta + h * random.normal(size=len(d))
        star = beta.mean() + (smooth - beta.mean()) / np.sqrt(1 + h * h / pool.var())
        star = np.where(star < 1, 2 - star, star)
        stars.append(distance(x * star / d, y) if side == "input" else distance(x, y * d / star))
    low, high = np.quantile(stars, [0.025, 0.975], axis=0)
    columns = dict(corrected=1 / (2 * d - np.mean(stars, 0)), lower=1 / (2 * d - low), upper=1 / (2 * d - high))
    columns["std_error"] = np.std(1 / np.array(stars), 0)
    return {"bandwidth": h, **{name: values.tolist() for name, values in columns.items()}}


def read(name):
    rows = list(csv.DictReader(open(f"{sys.argv[1]}/{name}.csv")))
    rows = [row for row in rows if all(row.values())]
    side = lambda start: np.array([[float(v) for k, v in row.items() if k.startswith(start)] for row in rows])
    return side("in_"), side("out_")


def hard_data(kind, random, n=12, k=4):
    small = random.integers(1, 4, (n, k))
    return {
        "ties and zeros": np.where((random.random((n, k)) < 0.25) & [1, 0, 0, 1], 0, small),
        "tenths": small / 10 + random.integers(0, 2, (n, k)) * 0.3,
        "values from 1 to 1e12": 10 ** (12 * random.random((n, k))),
        "sizes from 1 to 1e9": 10 ** (9 * random.random((n, 1))) * (1 + random.random((n, k))),
        "ties broken at 1e-6": small * (1 + 1e-6 * random.integers(0, 3, (n, k))),
        "ties broken at 1e-9": small * (1 + 1e-9 * random.integers(0, 3, (n, k))),
    }[kind].astype(float)


def every(compute, sides=SIDES):
    return {f"returns={r}; orientation={s}": compute(r, s) for r in RETURNS for s in sides}


def short(value):
    if isinstance(value, dict):
        return {key: item if key == "data" else short(item) for key, item in value.items()}
    if isinstance(value, list):
        return [short(item) for item in value]
    return float(f"{value:.11g}") if isinstance(value, float) else value


if __name__ == "__main__":
    files = ["dea_charnes1981_schools", "dea_nber_manufacturing_1996_naics", "dea_rice_philippines"]
    out = {"real": {name: every(lambda r, s, d=read(name): scores(*d, r, s)) for name in files}}

    x, y = read(files[0])
    units, both = range(len(x)), np.c_[x, y]
    ram = 1 / both.shape[1] / np.ptp(both, axis=0)
    theta = out["real"][files[0]]["returns=variable; orientation=input"]
    out["schools"] = {
        **{f"model=super; {k}": v for k, v in every(lambda r, s: scores(x, y, r, s, leave_out=True)).items()},
        **{f"model=sbm; {k}".removesuffix("; orientation=none"): v
           for k, v in every(lambda r, s: [sbm(x, y, i, r, s) for i in units], SIDES + ["none"]).items()},
        **{f"model=additive; returns={r}": [1 - most_slack(x, y, x[i], y[i], r, ram) for i in units] for r in RETURNS},
    }
    out["secondStage"] = [most_slack(x, y, theta[i] * x[i], y[i], "variable", 1 / both.max(0)) for i in units]
    out["cross"] = {f"returns={r}; orientation={s}": cross(x, y, r, s) for r in ["constant", "variable"] for s in SIDES}

    x, y = (a.reshape(8, 43, -1) for a in read(files[2]))
    d = lambda t, s, i: radial(x[s], y[s], x[t, i], y[t, i], "constant", "output")
    out["malmquist"] = [
        [(d(t + 1, t, i) / d(t, t, i) * d(t + 1, t + 1, i) / d(t, t + 1, i)) ** 0.5, d(t + 1, t + 1, i) / d(t, t, i)]
        for i in range(43) for t in range(7)
    ]

    random = np.random.default_rng(1)
    out["hard"] = []
    for kind in 2 * ["ties and zeros", "tenths", "values from 1 to 1e12", "sizes from 1 to 1e9",
                     "ties broken at 1e-6", "ties broken at 1e-9"]:
        data = hard_data(kind, random)
        found = every(lambda r, s: scores(data[:, :2], data[:, 2:], r, s, rational, leave_out=True))
        out["hard"].append({"kind": kind, "data": data.tolist(), "super": found})

    x = np.round(1 + 9 * random.random(20), 2)
    y = np.round(np.sqrt(x) * np.exp(-np.abs(0.3 * random.normal(size=20))), 3)
    out["bootstrap"] = {"data": np.c_[x, y].tolist(), **{s: bootstrap(x, y, s, 50_000, random) for s in SIDES}}
    json.dump(short(out), sys.stdout, separators=(",", ":"))
    print()
