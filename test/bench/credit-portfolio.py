"""A loan book as one would simulate it with NumPy: a normal for each loan and scenario, in blocks.

It does less than QF, since it leaves out the contributions.
"""
import json, sys, time
import numpy as np
from scipy import special

rows = json.load(open(sys.argv[1]))[1:]
start = time.perf_counter()
pd, exposure, recovery = np.array([row[:3] for row in rows]).T
sector = np.array([int(row[3][1:]) for row in rows])
limit, loss = special.ndtri(pd).astype("f"), (exposure * (1 - recovery)).astype("f")
rng = np.random.default_rng(1)
losses = []
for _ in range(100_000 // 50):
    factors = 0.1**0.5 * (rng.standard_normal((50, 1), "f") + rng.standard_normal((50, 10), "f"))
    drivers = factors[:, sector] + 0.8**0.5 * rng.standard_normal((50, len(pd)), "f")
    losses.append((drivers < limit) @ loss)
var = float(np.quantile(np.concatenate(losses), 0.99))
print(json.dumps({"seconds": time.perf_counter() - start, "var": var}))
