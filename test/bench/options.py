import json, sys, timeit
from math import exp, sqrt
import QuantLib as ql

given = json.load(open(sys.argv[1]))
today = ql.Settings.instance().evaluationDate = ql.Date(4, 1, 1999)
curve = lambda rate: ql.YieldTermStructureHandle(ql.FlatForward(today, rate, ql.Actual365Fixed()))
process = ql.HestonProcess(curve(0.03), curve(0), ql.QuoteHandle(ql.SimpleQuote(100)), *given["heston"])
engine = ql.AnalyticHestonEngine(ql.HestonModel(process))
# Building the options is not timed.
options = [
    ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, strike), ql.EuropeanExercise(today + days))
    for strike in given["strikes"] for days in given["days"]
]
for option in options:
    option.setPricingEngine(engine)


def prices():
    for option in options:
        option.recalculate()
    return [option.NPV() for option in options]


def volatilities():
    implied, call, no_guess = ql.blackFormulaImpliedStdDev, ql.Option.Call, ql.nullDouble()
    return [
        implied(call, strike, 100 * exp(0.03 * t), price, exp(-0.03 * t), 0.0, no_guess, 1e-12) / sqrt(t)
        for strike, t, price in given["quotes"]
    ]


best = lambda job: min(timeit.repeat(job, number=1, repeat=5))
print(json.dumps({"heston": best(prices), "implied": best(volatilities), "prices": prices()}))
