"""Writes calibration.json: QuantLib's best Heston fits to the DAX options of 1999-01-04, which lie in QF_DATA_DIR."""
import csv, json, os
import numpy as np
import QuantLib as ql

rows = list(csv.DictReader(open(os.path.join(os.environ["QF_DATA_DIR"], "opt_dax_1999-01-04_volsurfdata2.csv"))))
today = ql.Settings.instance().evaluationDate = ql.Date(4, 1, 1999)
SPOT, basis = float(rows[0]["spot"]), ql.Actual365Fixed()
days = lambda row: round(365 * float(row["tau_years"]))
rates = sorted({(days(row), float(row["rate"])) for row in rows})
curve = ql.YieldTermStructureHandle(ql.ZeroCurve([today] + [today + d for d, _ in rates], [rates[0][1]] + [r for _, r in rates], basis))
no_dividend = ql.YieldTermStructureHandle(ql.FlatForward(today, 0, basis))


def volatility(row):
    discount = curve.discount(today + days(row))
    kind = ql.Option.Call if row["type"] == "C" else ql.Option.Put
    deviation = ql.blackFormulaImpliedStdDev(kind, float(row["strike"]), SPOT / discount, float(row["price"]), discount, 0, 0.3, 1e-12)
    return deviation / np.sqrt(days(row) / 365)


def fit(measure, start):
    model = ql.HestonModel(ql.HestonProcess(curve, no_dividend, ql.QuoteHandle(ql.SimpleQuote(SPOT)), *start))
    engine = ql.AnalyticHestonEngine(model)
    helpers = [
        ql.HestonModelHelper(
            ql.Period(days(row), ql.Days), ql.NullCalendar(), SPOT, float(row["strike"]),
            ql.QuoteHandle(ql.SimpleQuote(volatility(row))), curve, no_dividend, measure,
        )
        for row in rows
    ]
    for helper in helpers:
        helper.setPricingEngine(engine)
    model.calibrate(helpers, ql.LevenbergMarquardt(1e-8, 1e-8, 1e-8), ql.EndCriteria(400, 40, 1e-8, 1e-8, 1e-8))
    error = float(np.sqrt(np.mean([helper.calibrationError() ** 2 for helper in helpers])))
    return {"error": error, "parameters": {name: getattr(model, name)() for name in ("v0", "kappa", "theta", "sigma", "rho")}}


helper = ql.BlackCalibrationHelper
measures = {"absolute_price": helper.PriceError, "relative_price": helper.RelativePriceError, "absolute_vol": helper.ImpliedVolError}
starts = [(0.1, 1, 0.1, 0.5, -0.5), (0.1, 4.23, 0.17, 1.39, -0.55)]
result = {name: min((fit(measure, start) for start in starts), key=lambda f: f["error"]) for name, measure in measures.items()}
json.dump(result, open(os.path.join(os.path.dirname(__file__), "calibration.json"), "w"), indent=1)
