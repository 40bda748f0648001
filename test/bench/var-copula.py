"""A t copula with t margins, as one would write it with NumPy and SciPy.

It does less than QF, whose correlations are maximum likelihood estimates too.
"""
import json, sys, time
import numpy as np
from scipy import optimize, special, stats

prices = np.array(json.load(open(sys.argv[1])))
start = time.perf_counter()
returns = np.diff(np.log(prices), axis=0)
df, location, scale = np.array([stats.t.fit(column) for column in returns.T]).T
u = special.stdtr(df, (returns - location) / scale)
shape = np.corrcoef(special.ndtri(u).T)


def loss(nu):
    x = special.stdtrit(nu, u)
    return stats.t.logpdf(x, nu).sum() - stats.multivariate_t(shape=shape, df=nu).logpdf(x).sum()


nu = optimize.minimize_scalar(loss, bounds=(2, 50), method="bounded", options={"xatol": 1e-2}).x
draws = stats.multivariate_t(shape=shape, df=nu, seed=1).rvs(100_000)
simulated = location + scale * special.stdtrit(df, special.stdtr(nu, draws))
var = np.quantile(-np.expm1(simulated).sum(1), 0.99)
print(json.dumps({"seconds": time.perf_counter() - start, "var": var}))
