"""libsvm through scikit-learn, with the same cache and tolerance as QF.

With probability=True it also fits five folds, as SVM_FIT does; it has no benchmarks or importance.
"""
import json, sys, time
import numpy as np
from sklearn.svm import SVC

x, y = map(np.array, json.load(open(sys.argv[1])))


def timed(**settings):
    start = time.perf_counter()
    fit = SVC(C=1, gamma=0.125, cache_size=200, **settings).fit(x, y)
    return time.perf_counter() - start, fit


runs = [timed(tol=1e-5) for _ in range(3)]
scores = runs[0][1].decision_function(x[:1000]).tolist()
print(json.dumps({"one": sorted(t for t, _ in runs)[1], "folds": timed(probability=True)[0], "scores": scores}))
