import { readdirSync } from "node:fs";
import { qfIn } from "../support/command";
import { describeRealData } from "../support/real-data";

// Every real file as it was found, through the command line, on methods that suit it. The counts
// and figures are those of the data's own description.

const near = (value, digits) => expect.closeTo(value, digits);
const [SCHOOLS, INDUSTRIES, FARMS] = [
  "dea_charnes1981_schools.csv",
  "dea_nber_manufacturing_1996_naics.csv",
  "dea_rice_philippines.csv",
];
const FX = "fx_dem_gbp_usd_1979_1994.csv";
const GAPS = "px_mixed_assets_with_gaps_2000_2009.csv";
const MOODYS = "raw/SFEMoodydefault.csv";
const SP500 = "raw/SP1997-2005s.txt";

/** `rows` is the observations and the skipped rows together. */
const CASES: [string, Record<string, unknown>][] = [
  ["SPD opt_spx_2013-04-19.csv 1555.25 62/365", { observations: 342, modes: 1 }],
  ["VOL_SURFACE opt_dax_1999-01-04_volsurfdata2.csv", { rows: 236, strike_arbitrage: 0 }],
  ["CALIBRATE opt_dax_1999-01-04_volsurfdata2.csv", { rows: 236, expiries: 7 }],
  ["CHAIN_CHECK opt_dax_2012-02-10.csv", { observations: 1256 }],
  ["IMPLIED_FORWARD opt_dax_2012-02-10.csv", { forward: near(6697.5, 1) }],
  ["VOL_SURFACE opt_dax_2001_ticks.csv date=2001-01-02", { strike_arbitrage: 0 }],
  ["VOL_SURFACE raw/DAX_Data.xlsx", { strike_arbitrage: 0, calendar_arbitrage: 0 }],
  ["DSFM_FIT opt_dax_1997-01_XFGData9701.csv spot_column=spot_corrected", { rows: 6027, days: 21 }],
  ["DSFM_FIT panel_spy_calls_daily_2014_2015.csv", { rows: 20_957, days: 155 }],
  ["DSFM_FIT panel_dax_calls_monthly_2010_2014.csv", { rows: 33_377, skipped_no_volatility: 2390 }],
  ["VOL_PCA iv_vdax_term_structure.csv 2", { rows: 439, explained_variance: near(0.8312, 3) }],
  ["VOL_PCA iv_dax_1999_volsurf01.csv", { rows: 253, transform: "none" }],
  ["VECTOR_AR iv_dax_1999_volsurf02.csv 1", { rows: 252 }],
  ["COPULA_FIT iv_dax_1999_volsurf03.csv", { rows: 253, variables: 6 }],
  ["ARFIMA_FIT iv_vdax_term_structure.csv column=2 data=values", { rows: 440 }],
  ["DIFFUSION_FIT iv_vdax_term_structure.csv:2", { rows: 440 }],

  [`VAR_COPULA ${FX} {1,1}`, { rows: 3719 }],
  [`DESCRIBE ${FX} data=prices`, { std_dev: near(0.00709, 5), kurtosis: near(4.942, 2) }],
  [`BEKK_FIT ${FX} data=prices`, { rows: 3719 }],
  [`PAIRS_BACKTEST ${FX}`, { rows: 3720 }],
  [`ADAPTIVE_REGRESSION ${FX}`, { rows: 3720 }],
  ["STABLEFIT px_djia_1987_1994.csv koutrouvelis data=prices", { alpha: near(1.6411, 2) }],
  ["KALMAN px_djia_1987_1994.csv", { observations: 2001 }],
  ["STABLEFIT px_boeing_1997_2003.csv koutrouvelis data=prices", { alpha: near(1.7811, 2) }],
  ["GARCH_NONPARAMETRIC px_boeing_1997_2003.csv data=prices", { rows: 1635 }],
  ["CONTROL_CHART px_boeing_1997_2003.csv data=prices", { rows: 1635 }],
  ["VAR_NORMAL px_dow30_1991_2000.csv {IBM,1;GE,1}", { rows: 2528 }],
  ["PAIRS_BACKTEST px_dow30_1991_2000.csv:KO,PG", { rows: 2529 }],
  [`VAR_HISTORICAL ${GAPS} {Gold,1;DAX,1}`, { rows: 2608 }],
  [`BEKK_FIT ${GAPS}:KGHM,Copper,Silver data=prices`, { rows: 2608 }],
  ["SPD_HISTORICAL px_dax_1990_2015.csv:close 0.25", { rows: 6318 }],
  ["LONG_MEMORY px_dax_1990_2015.csv column=close data=prices", { rows: 6318 }],
  ["GARCH_FIT fx_dem_gbp_garch_benchmark.csv column=return_pct", { beta: near(0.805974, 5) }],
  ["VAR_GHADA px_german_bank_portfolio_kupfer.csv 1", { rows: 5602 }],
  ["GARCH_FIT px_german_bank_portfolio_kupfer.csv data=prices model=figarch", { rows: 5602 }],
  [`GARCH_FIT ${SP500} model=hygarch`, { rows: 2154 }],
  [`LONG_MEMORY ${SP500} transform=absolute`, { rows: 2154 }],

  ["SVM_FIT default_us_84_firms.csv default_us_84_firms.csv", { firms: 84, defaults: 42 }],
  ["RATING_POWER default_polish_5year.csv:X29 default_polish_5year.csv:65", { firms: 5907 }],
  [
    "SVM_FIT default_creditreform_sample_a.csv default_creditreform_sample_a.csv",
    { firms: 100, defaults: 50, ratios: 25 },
  ],
  ["RATING_MIGRATION rating_migration_moodys_1970_1997.csv", { observations: 45_632 }],
  ["RATING_MIGRATION rating_migration_sp_2000.csv 5", { observations: 6473 }],
  ["RATING_MIGRATION rating_defaults_sp_1981_2000.csv", { observations: 40_731 }],
  [`TREND_TEST ${MOODYS} column=B zeros=value`, { rows: 95 }],
  [`KALMAN ${MOODYS}:Year,B zeros=value`, { observations: 95 }],

  [`DEA ${SCHOOLS}:2,3,4,5,6 ${SCHOOLS}:7,8,9`, { observations: 70 }],
  [`FDH ${INDUSTRIES}:3,4,5 ${INDUSTRIES}:6`, { observations: 462, skipped: 11 }],
  [
    `DEA_MALMQUIST ${FARMS}:2,3,4,5,6 ${FARMS}:7 ${FARMS}:year`,
    { unit_count: 43, period_count: 8 },
  ],

  [
    "VAR_SPREAD yield_INAAA_1992_2000.csv yield_USTF_1992_2000.csv {maturity,coupon,face;5,6%,100} units=percent",
    { rows: 2147 },
  ],
  ["DIFFUSION_TEST yield_INAAA_1992_2000.csv:y3m", { rows: 2147 }],
  ["UNIT_ROOT yield_USTF_1992_2000.csv", { rows: 2147 }],
  ["DIFFUSION_FIT yield_USTF_1992_2000.csv:y3m cir", { rows: 2147 }],
  ["VAR_TEST var_MMPL.csv var_PL.csv:s003 sign=loss", { days: 1646, exceedances: 22 }],
  ["TAIL_INDEX loss_danish_fire_1980_1990.csv column=total_mdkk", { rows: 2167 }],
  ["DESCRIBE loss_danish_fire_1980_1990.csv:total_mdkk label_column=date", { minimum: 1 }],
  ["TREND_TEST loss_pcs_catastrophes_1990_1999.csv:loss_usd label_column=date", { rows: 342 }],
  [
    "CAT_BOND quakes_mexico_m6_1900_2022.csv history 3 0.05 threshold=6.5 end=2003-12-31",
    { intensity: near(191 / 104, 2) },
  ],
  ["DESCRIBE spatial_topo.csv data=values", { rows: 52 }],
  ["DESCRIBE spatial_pines.csv", { rows: 71 }],
];

describeRealData("real files", () => {
  const folder = process.env.QF_DATA_DIR;

  test("each has a case", () => {
    const files = readdirSync(folder, { recursive: true }).map(String);
    const unused = files.filter(
      (file) => /\.(csv|txt|xlsx)$/.test(file) && !CASES.some(([words]) => words.includes(file)),
    );
    expect([files.length > 0, unused]).toEqual([true, []]);
  });

  test.each(CASES)("%s", (words, expected) => {
    const command = ["run", ...words.split(" "), "output=summary", "--format", "json", "--quiet"];
    const { status, stdout, stderr } = qfIn(folder, command);
    expect([status, stderr]).toEqual([0, ""]);
    const summary = Object.fromEntries(JSON.parse(stdout).rows);
    expect({ ...summary, rows: summary.observations + summary.skipped }).toMatchObject(expected);
  });
});
