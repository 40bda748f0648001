import json, sys, time, warnings
import numpy as np
import statsmodels.api as sm
from statsmodels.regression.rolling import RollingOLS

warnings.simplefilter("ignore")


def trend(rows):
    fit = sm.tsa.UnobservedComponents(rows[:, 1], "lltrend", use_exact_diffuse=True).fit(disp=0)
    return fit.llf + np.log(2 * np.pi)


def arma(rows):
    return sm.tsa.ARIMA(rows[:, 1], order=(2, 0, 1)).fit().llf


class Hedonic(sm.tsa.statespace.MLEModel):
    """The chapter's layout: a column for each sale of a period."""

    start_params = [1, 0, -6, -3]

    def __init__(self, rows):
        periods = int(rows[-1, 0])
        super().__init__(np.log(rows[:, 1]).reshape(periods, -1), k_states=6, k_posdef=1, filter_univariate=True)
        ones = np.ones(len(rows))
        self["design"] = np.c_[ones, 0 * ones, ones, rows[:, 2:]].reshape(periods, -1, 6).transpose(1, 2, 0)
        self["transition"], self["selection", 0, 0] = np.diag([0, 0, 1, 1, 1, 1.0]), 1
        self["transition", 0, 1] = 1

    def update(self, params, **kwargs):
        params = super().update(params, **kwargs)
        self["transition", :2, 0], self["state_cov", 0, 0] = params[:2], np.exp(params[2])
        self["obs_cov"] = np.exp(params[3]) * np.eye(self.k_endog)
        start = sm.tsa.statespace.Initialization(6)
        start.set((0, 2), "known", constant=[0, 0], stationary_cov=np.diag([np.exp(params[2].real), 0]))
        start.set((2, 6), "diffuse")
        self.ssm.initialize(start)


def hedonic(rows):
    return Hedonic(rows).fit(disp=0, optim_complex_step=False, cov_type="none").llf + 2 * np.log(2 * np.pi)


def regressions(rows):
    X = sm.add_constant(rows[:, 1:])
    RollingOLS(rows[:, 0], X, 250).fit().bse
    sm.RecursiveLS(rows[:, 0], X).fit()


rows = np.array(json.load(open(sys.argv[1]))[1:], float)
start = time.perf_counter()
likelihood = globals()[sys.argv[2]](rows)
print(json.dumps({"seconds": time.perf_counter() - start, "likelihood": likelihood}))
