"""Writes exotic_prices.json: QuantLib's prices, as [product, spot, parameters, options, price], for one year at a rate of 3%."""
import json, os
import QuantLib as ql

today = ql.Settings.instance().evaluationDate = ql.Date(4, 1, 1999)
basis = ql.Actual360()
curve = lambda rate: ql.YieldTermStructureHandle(ql.FlatForward(today, rate, basis))
quote = lambda value: ql.QuoteHandle(ql.SimpleQuote(value))
flat = lambda volatility: ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), volatility, basis))
process = lambda spot, volatility: ql.BlackScholesMertonProcess(quote(spot), curve(0.01), curve(0.03), flat(volatility))
black, expiry, months = process(100, 0.25), ql.EuropeanExercise(today + 360), [today + 30 * m for m in range(1, 13)]
heston = ql.HestonProcess(curve(0.03), curve(0.01), quote(100), 0.04, 1.5, 0.05, 0.5, -0.7)
BLACK, HESTON = "volatility=0.25", "v0=0.04; kappa=1.5; theta=0.05; sigma=0.5; rho=-0.7"
rows = []


def add(product, spot, parameters, options, option, engine):
    option.setPricingEngine(engine)
    rows.append([product, spot, parameters, f"dividend=0.01; {options}", option.NPV()])


for name, kind in (("call", ql.Option.Call), ("put", ql.Option.Put)):
    payoff, terms = ql.PlainVanillaPayoff(kind, 102), f"type={name}; strike=102"
    for product, knock, level in (
        ("down_and_out", ql.Barrier.DownOut, 80), ("down_and_in", ql.Barrier.DownIn, 80),
        ("up_and_out", ql.Barrier.UpOut, 125), ("up_and_in", ql.Barrier.UpIn, 125),
    ):
        option, options = ql.BarrierOption(knock, level, 0, payoff, expiry), f"{terms}; barrier={level}; monitoring=continuous"
        add(product, 100, BLACK, options, option, ql.AnalyticBarrierEngine(black))
        if (product, name) in (("down_and_out", "put"), ("up_and_out", "call")):
            # The grid's error falls like its spacing, so two grids are extrapolated.
            for size in (1, 2):
                add(product, 100, HESTON, options, option, ql.FdHestonBarrierEngine(ql.HestonModel(heston), 100 * size, 200 * size, 50 * size))
            fine = rows.pop()[-1]
            rows[-1][-1] = 2 * fine - rows[-1][-1]
    add("lookback", 100, BLACK, f"{terms}; monitoring=continuous",
        ql.ContinuousFixedLookbackOption(100, payoff, expiry), ql.AnalyticContinuousFixedLookbackEngine(black))
    add("floating_lookback", 100, BLACK, f"type={name}; monitoring=continuous",
        ql.ContinuousFloatingLookbackOption(100, ql.FloatingTypePayoff(kind), expiry), ql.AnalyticContinuousFloatingLookbackEngine(black))
    geometric = ql.DiscreteAveragingAsianOption(ql.Average.Geometric, 1.0, 0, months, payoff, expiry)
    add("asian", 100, BLACK, f"{terms}; fixings=12; average=geometric", geometric, ql.AnalyticDiscreteGeometricAveragePriceAsianEngine(black))
    add("asian", 100, BLACK, f"{terms}; fixings=12", ql.DiscreteAveragingAsianOption(ql.Average.Arithmetic, 0.0, 0, months, payoff, expiry),
        ql.MCDiscreteArithmeticAPEngine(black, "ld", brownianBridge=True, controlVariate=True, requiredSamples=2**17 - 1))
    for product, best in (("best_of", ql.MaxBasketPayoff), ("worst_of", ql.MinBasketPayoff)):
        add(product, "100 95", "volatility=0.25 0.35", f"{terms}; correlation=0.4",
            ql.BasketOption(best(payoff), expiry), ql.StulzEngine(black, process(95, 0.35), 0.4))

three = ql.StochasticProcessArray([black, process(95, 0.35), process(110, 0.15)], [[1, 0.4, -0.2], [0.4, 1, 0.6], [-0.2, 0.6, 1]])
add("basket", "100 95 110", "volatility=0.25 0.35 0.15", "strike=102; correlation=0.4 -0.2 0.6",
    ql.BasketOption(ql.AverageBasketPayoff(ql.PlainVanillaPayoff(ql.Option.Call, 102), 3), expiry),
    ql.MCEuropeanBasketEngine(three, "ld", timeSteps=1, requiredSamples=2**20 - 1))
# Margrabe's formula.
exchange = ql.blackFormula(ql.Option.Call, 95, 100, (0.25**2 + 0.35**2 - 2 * 0.4 * 0.25 * 0.35) ** 0.5, curve(0.01).discount(1.0))
rows.append(["basket", "100 95", "volatility=0.25 0.35", "dividend=0.01; strike=0; weights=1 -1; correlation=0.4", exchange])
json.dump(rows, open(os.path.join(os.path.dirname(__file__), "exotic_prices.json"), "w"))
