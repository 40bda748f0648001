import { normalCdf } from "../../src/numerics/normal";
import reference from "../reference/control_charts.json";
import { column, named, records, run, value } from "../support/run";

const list = async (chart, shifts, options) =>
  (await run("CONTROL_ARL", chart, shifts.join(" "), options)).flat();

/** Each value is within `units` of the last digit that was printed. */
function expectPrinted(found: number[], printed: string, units = 0.5) {
  const texts = printed.split(" ");
  expect(found).toHaveLength(texts.length);
  texts.forEach((text, i) => {
    const decimals = text.split(".")[1]?.length ?? 0;
    expect(found[i]).toBeWithin(Number(text), units * 10 ** -decimals);
  });
}

describe.each(reference.cases)("R's spc: $chart with $options", (known: any) => {
  const { chart } = known;
  const options = `${known.options}; critical=${known.critical}`;
  const expectList = async (more, expected, tolerance) =>
    (await list(chart, reference.shifts, `${options}; ${more}`)).forEach((found, i) =>
      expect(found).toBeRelative(expected[i], tolerance),
    );

  test("run lengths, delays and the critical value agree", async () => {
    await expectList("output=arl", known.arl, 1e-9);
    // spc stops its power iteration and its search for a root sooner than its quadrature.
    if (known.delay) await expectList("output=delay", known.delay, 1e-7);
    else await expectList("states=20; output=delay", known.delay_20_states, 1e-7);
    const [critical] = await list(chart, [0], `${known.options}; target_arl=370; output=critical`);
    expect(critical).toBeRelative(known.critical_370[0], 1e-8);
  });

  if (known.survival)
    test("the distribution and its quantiles agree", async () => {
      const law = await run(
        "CONTROL_ARL",
        chart,
        0.5,
        `${options}; horizon=200; output=distribution`,
      );
      reference.steps.forEach((n, i) => expect(1 - law[n][3]).toBeWithin(known.survival[i], 1e-12));
      expect((await run("CONTROL_ARL", chart, 0, options))[1].slice(3)).toEqual(known.quantiles);
    });
});

describe("the tables of Knoth (2002)", () => {
  test.each([
    ["ewma", "side=upper", "1694.0 11.386", "1685.8 11.204", "2.3081", ".00246 .27642"],
    ["ewma", "", "838.30 11.386", "829.83 11.168", "2.6203", ".00249 .27242"],
    ["cusum", "side=upper", "117.56 6.4044", "114.92 5.8533", "3.8929", ".00245 .27728"],
    ["crosier", "", "76.748 6.4716", "74.495 6.2858", "4.288", ".00245 .27700"],
  ])("%s %s with 50 states", async (chart, side, arl, delay, critical, at100) => {
    const options = `states=50; ${side}`;
    expectPrinted(await list(chart, [0, 1], `${options}; critical=3; output=arl`), arl);
    expectPrinted(await list(chart, [0, 1], `${options}; critical=3; output=delay`), delay);
    expectPrinted(await list(chart, [0], `${options}; target_arl=300; output=critical`), critical);
    const law = await run(
      "CONTROL_ARL",
      chart,
      0,
      `${options}; target_arl=300; output=distribution`,
    );
    expectPrinted(law[100].slice(2), at100);
  });

  test("the two-sided CUSUM, whose delays and distribution came from a chain of pairs", async () => {
    expectPrinted(
      await list("cusum", [0, 1], "states=50; critical=3; output=arl"),
      "58.780 6.4036",
    );
    expectPrinted(await list("cusum", [0], "states=50; target_arl=300; output=critical"), "4.5695");
    expectPrinted(
      await list("cusum", [0, 1], "states=30; critical=3; output=delay"),
      "56.047 5.8346",
    );
    const law = await run(
      "CONTROL_ARL",
      "cusum",
      0,
      "states=25; critical=4.5695; output=distribution",
    );
    expectPrinted(law[100].slice(2), ".00248 .27658");
  });

  test("the chain of Brook and Evans tends to the true run length", async () => {
    const found = [];
    for (const states of ["states=5", "states=10", "states=20", "states=500", ""])
      found.push(
        await value("CONTROL_ARL", "cusum", 0, `side=upper; critical=3; output=arl; ${states}`),
      );
    expectPrinted(found, "113.47 116.63 117.36 117.60 117.59570");
  });

  test.each([
    [0.5, 50, "3.0712"],
    [0.1, 200, "2.8144"],
    [0.2, 100, "2.9623"],
  ])("the critical value for lambda %d", async (lambda, states, critical) => {
    const options = `lambda=${lambda}; states=${states}; output=critical`;
    expectPrinted(await list("ewma", [5], options), critical);
  });

  test.each([
    [0.5, "arl", "500 255 88.8 35.9 17.5 6.53 3.63 1.93 1.34 1.07"],
    [0.5, "delay", "499 254 88.4 35.7 17.3 6.44 3.58 1.91 1.36 1.10"],
    [0.1, "arl", "500 106 31.3 15.9 10.3 6.09 4.36 2.87 2.19 1.94"],
    [0.1, "delay", "492 104 30.6 15.5 10.1 5.99 4.31 2.85 2.20 1.83"],
  ])("Table 11.1, of Lucas and Saccucci: lambda %d, %s", async (lambda, output, printed) => {
    const shifts = [0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5];
    expectPrinted(await list("ewma", shifts, `lambda=${lambda}; output=${output}`), printed, 1);
  });

  test.each([
    ["cusum", 4, "168 74.2 26.6 13.3 8.38 4.74 3.34 2.62 2.19 1.71 1.31"],
    ["crosier", 3.73, "168 70.7 25.1 12.5 7.92 4.49 3.17 2.49 2.09 1.60 1.22"],
    ["cusum", 5, "465 139 38.0 17.0 10.4 5.75 4.01 3.11 2.57 2.01 1.69"],
    ["crosier", 4.713, "465 132 35.9 16.2 9.87 5.47 3.82 2.97 2.46 1.94 1.59"],
  ])("Table 11.2, of Crosier: %s at %d", async (chart, critical, printed) => {
    const shifts = [0, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5];
    expectPrinted(await list(chart, shifts, `critical=${critical}; output=arl`), printed, 1);
  });

  test("the delay of the two-sided CUSUM at 5 is Crosier's 459; 455 is an error of 25 states", async () => {
    expectPrinted(await list("cusum", [0], "critical=5; output=delay"), "459");
    expectPrinted(await list("cusum", [0], "critical=5; states=25; output=delay"), "455");
  });
});

test("a Shewhart chart's run length is geometric, far into the tail", async () => {
  for (const shift of [0, 2, -10]) {
    const options = "critical=3; side=upper";
    const [row] = records(await run("CONTROL_ARL", "shewhart", shift, options));
    const [same] = records(await run("CONTROL_ARL", "ewma", shift, `${options}; lambda=1`));
    const chance = normalCdf(shift - 3);
    for (const found of [row.arl, row.delay, same.arl])
      expect(found).toBeRelative(1 / chance, 1e-12);
    expect(row.median).toBeRelative(Math.ceil(-Math.LN2 / Math.log1p(-chance)), 1e-12);
  }
});

test("the distribution of the two-sided CUSUM has the mean of Lucas and Crosier's formula", async () => {
  const options = "k=0.25; critical=3; horizon=2000";
  const law = records(await run("CONTROL_ARL", "cusum", 0.1, `${options}; output=distribution`));
  const average = law.reduce((total, row) => total + row.run_length * row.probability, 0);
  expect(average).toBeRelative(
    await value("CONTROL_ARL", "cusum", 0.1, `${options}; output=arl`),
    1e-11,
  );
});

test("a lower chart mirrors an upper one, also in its default shifts", async () => {
  const [upper, lower] = await Promise.all(
    ["upper", "lower"].map((side) => run("CONTROL_ARL", "cusum", `side=${side}; headers=false`)),
  );
  expect(lower).toEqual(upper.map(([shift, ...rest]) => [0 - shift, ...rest]));
});

test("a side that can never signal leaves the other's run length", async () => {
  const options = "critical=60; k=3; output=arl";
  const one = await value("CONTROL_ARL", "cusum", 10, `${options}; side=upper`);
  expect(await value("CONTROL_ARL", "cusum", 10, options)).toBeRelative(one, 1e-12);
  await expect(run("CONTROL_ARL", "cusum", -10, `${options}; side=upper`)).rejects.toThrow(
    "too large",
  );
});

test("shifts may be a range", async () => {
  expect(await run("CONTROL_ARL", "ewma", column([0, 1]), "output=shift")).toEqual([[0], [1]]);
  expect((await named("CONTROL_ARL", "ewma", "output=summary")).in_control_arl).toBeRelative(
    500,
    1e-10,
  );
});

test.each([
  ["cusum", "critical=4; target_arl=300", "Give only one"],
  ["ewma", "critical=370", 'For a run length, use "target_arl"'],
  ["cusum", "k=3; target_arl=10", "no critical value gives"],
  ["crosier", "side=upper", "side: it has an effect only"],
  ["ewma", "states=400", "states: this chart would have over 500"],
])("%s with %s is refused", async (chart, options, message) => {
  await expect(run("CONTROL_ARL", chart, 0, options)).rejects.toThrow(message);
});
