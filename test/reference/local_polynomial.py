"""Local polynomials as weighted least squares, by statsmodels. Writes local_polynomial.json."""
import json
from pathlib import Path

import numpy as np
import statsmodels.api as sm

random = np.random.default_rng(1)
x, t, w = (random.uniform(low, high, 40).round(3) for low, high in [(-1, 1), (0, 2), (0.5, 2)])
y = (np.sin(2 * x) * (1 + t) + 0.1 * random.normal(size=40)).round(3)
u, v = x - 0.2, t - 0.9
kernel = np.maximum(1 - (u / 0.9) ** 2, 0) ** 2 * np.maximum(1 - (v / 1.3) ** 2, 0) ** 2
# With these columns the coefficients are the derivatives.
design = np.column_stack([u**0, u, u**2 / 2, v, v**2 / 2, u * v])
fit = sm.WLS(y, design, weights=kernel * w).fit()
smoother = fit.normalized_cov_params @ design.T * (kernel * w)
result = dict(x=x, t=t, w=w, y=y, estimates=fit.params, variances=(smoother**2 / w).sum(axis=1),
              inverseGram=fit.normalized_cov_params)
Path(__file__).with_suffix(".json").write_text(json.dumps({k: a.tolist() for k, a in result.items()}))
