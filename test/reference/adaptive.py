"""Writes adaptive.json: steps 1 to 3 and (10) to (15) of Chen, Härdle and Jeong (2008), literally."""
import json, pathlib
import numpy as np

rng = np.random.default_rng(3)
returns = (np.repeat([0.01, 0.03, 0.015], [70, 50, 60]) * rng.standard_t(6, 180)).round(6)
roots = np.sqrt(np.abs(returns))


def rejected(interval, eta):
    m = len(interval)
    for late in (n for n in range(1, m) if m / 3 <= n < 2 * m / 3):
        before, after = interval[:-late].mean(), interval[-late:].mean()
        if abs(before - after) > eta * (after / late**0.5 + before / (m - late) ** 0.5):
            return True
    return False


def length(t, eta, step=10, longest=60):
    m = step
    while m + step <= min(t, longest) and not rejected(roots[t - m - step : t], eta):
        m += step
    return m


thresholds = np.arange(50, 201) / 100
errors = [np.mean([(roots[t] - roots[t - length(t, eta) : t].mean()) ** 2 for t in range(30, 180)]) for eta in thresholds]
best = thresholds[np.argmin(errors)]
lengths = [length(t, best) for t in range(30, 181)]
result = {
    "returns": returns.tolist(),
    "errors": errors,
    "threshold": best,
    "lengths": lengths,
    "volatility": [np.sqrt(np.mean(returns[t - m : t] ** 2)) for t, m in enumerate(lengths, 30)],
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")
