"""Writes credit_portfolio.json: loss laws by quadrature, joint defaults, and migration statistics."""
import json, pathlib
import numpy as np
from scipy import integrate, special, stats


def normal_nodes(count):
    z = np.linspace(-8, 8, count)
    return z, stats.norm.pdf(z) / stats.norm.pdf(z).sum()


def scale_nodes(df, count):
    """The root of a chi-square over df, by the trapezoid rule on its logarithm."""
    if df is None:
        return [(1.0, 1.0)]
    w = np.exp(np.linspace(-16 / df - 0.7, 1.4, count))
    weight = stats.chi2.pdf(df * w**2, df) * w**2
    return list(zip(w, weight / weight.sum()))


def threshold(pd, df):
    return stats.norm.ppf(pd) if df is None else stats.t.ppf(pd, df)


def measures(pmf, level):
    cdf, loss = np.cumsum(pmf), np.arange(len(pmf))
    var = int(np.searchsorted(cdf, level))
    return var, float(var + (pmf * np.maximum(loss - var, 0)).sum() / (1 - level))


def one_factor(pd, df):
    """500 like loans with an asset correlation of 0.2: a mixture of binomial laws."""
    z, weights = normal_nodes(321)
    k = np.arange(501)[:, None]
    choose = special.gammaln(501) - special.gammaln(k + 1) - special.gammaln(501 - k)
    pmf = 0
    for w, weight in scale_nodes(df, 80):
        x = (threshold(pd, df) * w - 0.2**0.5 * z) / 0.8**0.5
        pmf = pmf + weight * np.exp(choose + k * special.log_ndtr(x) + (500 - k) * special.log_ndtr(-x)) @ weights
    (var95, es95), (var99, es99) = measures(pmf, 0.95), measures(pmf, 0.99)
    return dict(pd=pd, df=df, var=[var95, var99], es=[es95, es99], cdf=np.cumsum(pmf).round(7).tolist()[: var99 + 12])


# sector, pd, loss, asset correlation, count
BOOK = [(0, 0.010, 1, 0.20, 20), (0, 0.011, 2, 0.24, 10), (0, 0.05, 3, 0.10, 4), (0, 0.004, 30, 0.30, 1),
        (1, 0.020, 1, 0.30, 25), (1, 0.024, 2, 0.33, 1), (1, 0.10, 4, 0.15, 2), (1, 0.03, 12, 0.40, 1)]


def two_sectors(df, level=0.99, between=0.4):
    """The law of the loss from its generating function given the factors, and each row's part of the tail."""
    z, weights = normal_nodes(49)
    first, own = np.meshgrid(z, z, indexing="ij")
    factors = [first.ravel(), (between * first + (1 - between**2) ** 0.5 * own).ravel()]
    mass = np.outer(weights, weights).ravel()
    size = 128
    angle = np.exp(-2j * np.pi * np.arange(size // 2 + 1) / size)
    whole, parts = 0, 0
    for w, weight in scale_nodes(df, 36):
        chance = [special.ndtr((threshold(pd, df) * w - rho**0.5 * factors[s]) / (1 - rho) ** 0.5)[:, None] for s, pd, _, rho, _ in BOOK]
        single = [1 - p + p * angle ** row[2] for p, row in zip(chance, BOOK)]
        total = np.prod([g ** row[4] for g, row in zip(single, BOOK)], axis=0)
        whole = whole + weight * mass @ total
        parts = parts + weight * np.array([row[4] * row[2] * mass @ (total / g * p * angle ** row[2]) for g, p, row in zip(single, chance, BOOK)])
    pmf, parts = np.fft.irfft(whole, size), np.fft.irfft(parts, size)
    var, es = measures(pmf, level)
    edge = (pmf[: var + 1].sum() - level) / pmf[var]
    split = (parts[:, var + 1 :].sum(1) + edge * parts[:, var]) / (1 - level)
    assert abs(split.sum() / es - 1) < 1e-9
    deviation = (pmf @ np.arange(size) ** 2 - (pmf @ np.arange(size)) ** 2) ** 0.5
    return dict(df=df, var=var, es=es, deviation=deviation, contributions=split.tolist(), at_var=(parts[:, var] / pmf[var]).tolist())


def joint(first, second, rho, df):
    """The second driver's law given the first, integrated over the first."""
    a, b = threshold(first, df), threshold(second, df)
    if df is None:
        f = lambda x: stats.norm.pdf(x) * special.ndtr((b - rho * x) / (1 - rho**2) ** 0.5)
    else:
        # SciPy's t quantile is good to only about eight digits.
        a, b = [x - (special.stdtr(df, x) - p) / stats.t.pdf(x, df) for x, p in [(a, first), (b, second)]]
        f = lambda x: stats.t.pdf(x, df) * special.stdtr(df + 1, (b - rho * x) / ((1 - rho**2) * (df + x * x) / (df + 1)) ** 0.5)
    return integrate.quad(f, -np.inf, a, epsabs=0, epsrel=1e-12)[0]


MOODYS = np.array([
    [[7434, 277, 0, 0], [273, 7306, 62, 187], [0, 15, 94, 33]],
    [[7125, 305, 0, 0], [177, 6626, 35, 147], [0, 15, 92, 24]],
    [[7167, 208, 0, 0], [189, 7552, 42, 87], [0, 14, 121, 25]],
])


def homogeneity(kind):
    tables = [MOODYS[:, j][:, MOODYS[:, j].sum(0) > 0] for j in range(3)]
    results = [stats.chi2_contingency(table, correction=False, lambda_=kind) for table in tables]
    return [dict(statistic=r[0], p=r[1], df=int(r[2])) for r in results]


def correlated(row, rho):
    """Equations (4.6) to (4.9) for one row of counts, as printed."""
    n, p = row.sum(), row / row.sum()
    z = np.clip(stats.norm.ppf(np.r_[0, np.cumsum(row)] / n), -12, 12)
    density = lambda y, x: np.exp(-(x * x - 2 * rho * x * y + y * y) / (2 - 2 * rho**2)) / (2 * np.pi * (1 - rho**2) ** 0.5)
    beta = np.array([integrate.dblquad(density, a, b, a, b, epsabs=1e-14, epsrel=1e-12)[0] for a, b in zip(z, z[1:])])
    r = (beta - p**2) / (p * (1 - p))
    return dict(thresholds=z[1:-1].tolist(), correlations=r.tolist(), errors=np.sqrt(p * (1 - p) * (1 + (n - 1) * r) / n).tolist())


def exact_test(table):
    """The chance of a Pearson statistic as large in a table of two rows, given its margins."""
    table = np.array(table)
    columns, n = table.sum(0), table[0].sum()
    statistic = lambda top: stats.chi2_contingency([top, columns - top], correction=False)[0]
    tops = [np.array([n - a - b, a, b]) for a in range(columns[1] + 1) for b in range(columns[2] + 1)]
    p = sum(stats.multivariate_hypergeom.pmf(top, columns, n) for top in tops if statistic(top) >= statistic(table[0]) - 1e-9)
    return dict(table=table.tolist(), p=float(p))


pooled = MOODYS.sum(0)
matrix = np.vstack([pooled / pooled.sum(1, keepdims=True), [0, 0, 0, 1]])
pairs = [(0.001, 0.001, 0.2), (0.01, 0.02, 0.2), (1e-6, 1e-5, 0.3), (0.3, 0.9, -0.5), (0.001, 0.05, 0.9), (0.02, 0.02, -0.3)]
reference = dict(
    one_factor=[one_factor(pd, df) for pd in (0.005, 0.05, 0.15) for df in (None, 10, 4)],
    book=BOOK,
    two_sectors=[two_sectors(None), two_sectors(5)],
    joint=[dict(pair=pair, df=df, joint=joint(*pair, df)) for pair in pairs for df in (None, 10, 4)],
    moodys=MOODYS.tolist(),
    tests={name: homogeneity(kind) for name, kind in dict(pearson="pearson", neyman="neyman", likelihood_ratio="log-likelihood").items()},
    limits=[list(stats.binomtest(int(c), int(row.sum())).proportion_ci(0.9, "exact")) for row in pooled for c in row],
    power=np.linalg.matrix_power(matrix, 7).tolist(),
    correlated=correlated(MOODYS[0, 1], 0.2),
    exact_test=exact_test([[40, 5, 2], [70, 2, 1]]),
)
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
