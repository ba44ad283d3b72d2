/** The rest of the risk table on a caller's array, beside the copy that any job needs, and beside Numba. */
import * as ours from "downside-risk";
import { makeReturns } from "./data.js";
import { heading, printTimes, race, report, timePython } from "./harness.js";
import { copyOnlyPass } from "./limits.js";

const SIZE = { assets: 4000, periods: 2520 };
const COPY = "only copying the data into a tile";

const TABLE = [
  ...(Object.keys(ours.downsideSummary([])) as ours.SummaryField[]),
  ...(["sharpeRatio", "calmarRatio", "skewness", "excessKurtosis", "expectedShortfall"] as const),
];

async function wholeHistories(panel: ours.Panel): Promise<void> {
  // The first asset has no gaps, and serves Numba as the benchmark too.
  const benchmark = panel.column(0);
  const table = (): Float64Array[] =>
    Object.values(ours.downsideSummary(panel, { measures: TABLE, periodsPerYear: 252 }));
  /** Each job, and its loop in python/risk.py. */
  const jobs: [name: string, run: () => Float64Array | Float64Array[], numba?: string][] = [
    ["maxDrawdown", () => ours.maxDrawdown(panel), "max_drawdown"],
    ["volatility", () => ours.volatility(panel), "volatility"],
    ["sharpeRatio", () => ours.sharpeRatio(panel), "sharpe_ratio"],
    ["excessKurtosis", () => ours.excessKurtosis(panel), "excess_kurtosis"],
    ["beta", () => ours.beta(panel, benchmark), "beta"],
    ["valueAtRisk", () => ours.valueAtRisk(panel), "value_at_risk"],
    ["expectedShortfall", () => ours.expectedShortfall(panel), "expected_shortfall"],
    ["the summary and five more", table, "table"],
    ["ulcerIndex", () => ours.ulcerIndex(panel)],
    ["tailWeight", () => ours.tailWeight(panel)],
    [
      "all measures",
      () => Object.values(ours.downsideSummary(panel, { measures: "all", benchmark, periodsPerYear: 252 })),
    ],
  ];
  const t = await race<string>({ [COPY]: () => copyOnlyPass(panel.data), ...Object.fromEntries(jobs) });
  printTimes(t, panel.data.length, "return");
  for (const [name, run, loop] of jobs) {
    if (!loop) continue;
    report(`${name} over the copy`, t[name] / t[COPY]);
    const expected = [run()].flat().flatMap((values) => [...values]);
    const numba = await timePython(`numba_${loop}`, panel.data, SIZE, 0, expected, 1e-7);
    report(`  speed against Numba's ${((numba * 1e6) / panel.data.length).toFixed(2)} ns`, numba / t[name]);
  }
}

async function awkwardSeries(panel: ours.Panel): Promise<void> {
  heading("expectedShortfall on awkward series, over random ones");
  const sorted = panel.data.slice();
  for (let from = 0; from < sorted.length; from += SIZE.periods) sorted.subarray(from, from + SIZE.periods).sort();
  const kinds = {
    random: panel.data,
    ascending: sorted,
    descending: sorted.toReversed(),
    constant: panel.data.map(() => 0.01),
    "mostly zero": panel.data.map((value) => (Math.abs(value) > 0.02 ? value : 0)),
  };
  const t = await race<string>(
    Object.fromEntries(
      Object.entries(kinds).map(([name, data]) => [name, () => ours.expectedShortfall(ours.Panel.wrap(data, SIZE))]),
    ),
    3,
  );
  for (const name of Object.keys(kinds).slice(1)) report(name, t[name] / t.random);
}

async function windows(panel: ours.Panel): Promise<void> {
  const out = new Float64Array(panel.data.length);
  const roll =
    (measure: string, window: number, more = {}) =>
    () =>
      ours.rolling(panel, { measure, window, out, ...more } as ours.RollingOptions);
  heading("Rolling maxDrawdown over the rolling downside deviation, both with out");
  for (const window of [2, 5, 21, 252, 1260, Infinity]) {
    const t = await race({ drawdown: roll("maxDrawdown", window), deviation: roll("downsideDeviation", window) }, 5);
    report(`window ${window}, ${((t.drawdown * 1e6) / out.length).toFixed(2)} ns`, t.drawdown / t.deviation);
  }
  heading("Other windows of 252 periods, and drawdowns, with out");
  const contenders = {
    ...Object.fromEntries(
      ["volatility", "sharpeRatio", "compoundReturn", "expectedShortfall"].map((name) => [name, roll(name, 252)]),
    ),
    beta: roll("beta", 252, { benchmark: panel.column(0) }),
    "expectedShortfall, expanding": roll("expectedShortfall", Infinity),
    drawdowns: () => ours.drawdowns(panel, { out }),
    worstDrawdowns: () => ours.worstDrawdowns(panel),
  };
  printTimes(await race(contenders, 3), out.length, "return");
}

export async function run(): Promise<void> {
  heading(`The risk table: ${SIZE.assets} assets × ${SIZE.periods} periods`);
  const panel = ours.Panel.wrap(makeReturns(SIZE), SIZE);
  await wholeHistories(panel);
  await awkwardSeries(panel);
  await windows(panel);
}
