"""A t copula fitted to ranks by SciPy's likelihood and optimiser, without standard errors."""
import json
import sys
import time
import numpy as np
from scipy import optimize, stats

data = np.array(json.load(open(sys.argv[1])))
start = time.perf_counter()
u = stats.rankdata(data, axis=0) / (len(data) + 1)


def loss(p):
    x = stats.t.ppf(u, p[1])
    return stats.t.logpdf(x, p[1]).sum() - stats.multivariate_t(shape=[[1, p[0]], [p[0], 1]], df=p[1]).logpdf(x).sum()


best = optimize.minimize(loss, [0.5, 8], method="L-BFGS-B", bounds=[(-0.99, 0.99), (1, 1000)])
print(json.dumps({"seconds": time.perf_counter() - start, "df": best.x[1]}))
