"""Writes svm.json. QF_DATA_DIR names the folder with the 84 US firms, of which only scores are kept."""
import json, os, pathlib
import numpy as np
from scipy import optimize, special, stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.isotonic import IsotonicRegression
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.svm import SVC, LinearSVC

random = np.random.default_rng(5)
n = 160
x = np.round(random.normal(size=(n, 4)) @ [[1, 0.5, 0, 0], [0, 1, 0.3, 0], [0, 0, 2, 0], [0, 0, 0, 1]] + [0, 1, 0, 0], 4)
y = (x[:, 0] - 0.7 * x[:, 1] + 0.15 * x[:, 2] ** 2 + 0.7 * random.normal(size=n) > 0.7).astype(int)
sign = 2 * y - 1
balanced = n / (2 * np.bincount(y)[y])
listed = lambda values: np.round(values, 9).tolist()


def libsvm(x, y, **settings):
    return listed(SVC(tol=1e-9, **settings).fit(x, y).decision_function(x))


def gaussian(x, metric):
    d = x[:, None] - x[None]
    return np.exp(-np.einsum("ijk,kl,ijl->ij", d, metric, d))


def anisotropic(x, y, radius, c):
    return libsvm(gaussian(x, np.linalg.inv(np.cov(x.T)) / (2 * radius**2)), y, kernel="precomputed", C=c)


def smooth(columns, costs, alpha):
    z = sign[:, None] * np.c_[columns, np.ones(n)]

    def parts(u):
        r = 1 - z @ u
        return np.logaddexp(0, alpha * r) / alpha, special.expit(alpha * r)

    def objective(u):
        p, s = parts(u)
        return (costs @ p**2 + u @ u) / 2, u - z.T @ (costs * p * s)

    u = optimize.minimize(objective, np.zeros(z.shape[1]), jac=True, method="BFGS", options={"gtol": 1e-9}).x
    return listed(sign * (z @ u))


def squared_hinge(columns, c):
    fit = LinearSVC(loss="squared_hinge", C=c / 2, tol=1e-12, max_iter=10**6, dual=False)
    return listed(fit.fit(columns, y).decision_function(columns))


def one_norm(costs):
    """Programme (10) of the paper, in w+, w-, b and the slacks."""
    z = sign[:, None] * x
    fit = optimize.linprog(
        np.r_[np.ones(8), 0, costs],
        A_ub=-np.c_[z, -z, sign, np.eye(n)],
        b_ub=-np.ones(n),
        bounds=[(0, None)] * 8 + [(None, None)] + [(0, None)] * n,
    )
    return listed(np.r_[fit.x[8], fit.x[:4] - fit.x[4:8]])


textbook = "transform=none; balance=false; "
standardised = (x - x.mean(0)) / x.std(0)
cut = np.clip(x, *np.quantile(x, [0.05, 0.95], axis=0, method="hazen"))
kernel = gaussian(x, 0.3 * np.eye(4))
scores = {
    textbook + "gamma=0.3; c=1": libsvm(x, y, gamma=0.3, C=1),
    textbook + "gamma=0.05; c=300": libsvm(x, y, gamma=0.05, C=300),
    textbook + "kernel=linear; c=2": libsvm(x, y, kernel="linear", C=2),
    textbook + "kernel=polynomial; degree=3; gamma=0.1; c=1": libsvm(x, y, kernel="poly", degree=3, gamma=0.1, coef0=1),
    textbook + "kernel=anisotropic; radius=2; c=1": anisotropic(x, y, 2, 1),
    "transform=standard; gamma=0.25; c=2": libsvm(standardised, y, gamma=0.25, C=2, class_weight="balanced"),
    "transform=winsor; gamma=0.25; c=2": libsvm((cut - cut.mean(0)) / cut.std(0), y, gamma=0.25, C=2, class_weight="balanced"),
    textbook + "method=smooth; kernel=linear; c=3; smoothing=5": smooth(x, np.full(n, 3), 5),
    "transform=none; method=smooth; gamma=0.3; c=3; smoothing=5": smooth(kernel, 3 * balanced, 5),
    textbook + "method=smooth; gamma=0.3; c=3; smoothing=10000": squared_hinge(kernel, 3),
    textbook + "method=reduced; basis=2000; gamma=0.3; c=3; smoothing=10000": squared_hinge(kernel, 3),
}

# With 101 firms every value is a knot, so that QF's ranks are exact.
ranks = np.sqrt(12) * ((stats.rankdata(x[:101], axis=0) - 0.5) / 101 - 0.5)

us = np.loadtxt(pathlib.Path(os.environ["QF_DATA_DIR"]) / "default_us_84_firms.csv", delimiter=",", skiprows=1)
tied = np.round(x[:, 0])
wins = (tied[y == 1, None] > tied[None, y == 0]) + 0.5 * (tied[y == 1, None] == tied[None, y == 0])
logit = LogisticRegression(C=1, tol=1e-10, solver="newton-cholesky").fit(x, y)
lda = LinearDiscriminantAnalysis().fit(x, y)
noisy, weights = np.round(np.arange(30) / 10 + random.normal(size=30), 3), random.integers(1, 5, 30)

# Incremental selection from the third ratio, by least squares.
chosen, distances = [2], []
while len(chosen) < 4:
    span = standardised[:, chosen]
    left = np.sqrt(((standardised - span @ np.linalg.lstsq(span, standardised, rcond=None)[0]) ** 2).mean(0))
    chosen.append(int(left.argmax()))
    distances.append(left.max())

reference = {
    "x": x.tolist(),
    "y": y.tolist(),
    "scores": scores,
    "ranked": libsvm(ranks, y[:101], gamma=0.2, C=1, class_weight="balanced"),
    "us": [{"radius": r, "c": c, "scores": anisotropic(us[:, 1:3], us[:, 3], r, c)} for r, c in [(2, 1), (100, 1), (0.5, 1), (2, 300)]],
    "oneNorm": {
        textbook + "c=1": one_norm(np.ones(n)),
        "transform=none; c=0.04": one_norm(0.04 * balanced),
    },
    "tied": {
        "auc": roc_auc_score(y, tied),
        "error": np.sqrt(wins.mean(1).var(ddof=1) / len(wins) + wins.mean(0).var(ddof=1) / len(wins.T)),
    },
    "logit": listed(np.r_[logit.intercept_, logit.coef_[0]]),
    "discriminant": listed(np.r_[lda.intercept_, lda.coef_[0]]),
    "isotonic": {
        "values": noisy.tolist(),
        "weights": weights.tolist(),
        "fitted": listed(IsotonicRegression().fit_transform(np.arange(30), noisy, sample_weight=weights)),
    },
    "incremental": {"order": chosen, "distances": distances},
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
