import json, sys, timeit
from scipy.stats import levy_stable

sample = json.load(open(sys.argv[1]))
seconds = min(timeit.repeat(lambda: levy_stable.logpdf(sample, 1.7, 0.1).sum(), number=1, repeat=3))
print(json.dumps({"seconds": seconds}))
