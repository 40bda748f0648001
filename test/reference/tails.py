"""Writes tails.json: tests of normality by SciPy and statsmodels, and tail indices by SciPy's fits."""
import json, pathlib
import numpy as np
from scipy import stats
from statsmodels.stats.diagnostic import lilliefors, normal_ad

mild = stats.t.rvs(9, size=150, random_state=6).round(4)
heavy = stats.t.rvs(3, size=400, random_state=2).round(4)


def indices(distances, k=40):
    top = np.sort(distances)[::-1]
    return {
        "hill": stats.pareto.fit(top[:k], floc=0, fscale=top[k])[0],
        "regression": -stats.linregress(np.log(top[:k]), np.log(np.arange(k) + 0.5)).slope,
    }


distance, p = lilliefors(mild, pvalmethod="table")
result = {
    "mild": mild.tolist(),
    "andersonDarling": [stats.anderson(mild).statistic, normal_ad(mild)[1]],
    "kolmogorov": [distance * len(mild) ** 0.5, p],
    "heavy": heavy.tolist(),
    "indices": {"both": indices(np.abs(heavy)), "lower": indices(-heavy), "upper": indices(heavy)},
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")
