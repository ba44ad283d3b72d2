/** Every job beside `downsideDeviation` on the same array, in both layouts. */
import * as ours from "downside-risk";
import { makeReturns, transpose } from "./data.js";
import { agree, heading, printTimes, race, report, timePython } from "./harness.js";
import { FIRST_RELEASE, releasedLibrary } from "./releases.js";

type Library = typeof ours;
type Job = (library: Library, panel: ours.Panel) => unknown;

export const SIZE = { assets: 4000, periods: 2520 };
export const weekdays = Array.from(
  { length: SIZE.periods },
  (_, t) => new Date(Date.UTC(2001, 0, 1 + t + 2 * Math.floor(t / 5))),
);
const weights = new Float64Array(SIZE.assets).map((_, asset) => (asset % 7) + 1);
const periodWeights = { halfLife: 250 };
const benchmark = makeReturns({ ...SIZE, assets: 1 }, 2);
const out = new Float64Array(SIZE.assets * SIZE.periods);

const rolled =
  (options: object): Job =>
  (library, panel) =>
    library.rolling(panel, { window: 252, ...options });

const BASE = "downsideDeviation";

const ROLLING = "rolling deviation";

/** Each job, and the one that it is compared with if that is not the first. */
export const JOBS: [name: string, job: Job, against?: string][] = [
  [BASE, (library, panel) => library.downsideDeviation(panel)],
  ["portfolioDownside", (library, panel) => library.portfolioDownside(panel, weights)],
  ["IFiid", (library, panel) => library.standardErrors(panel, { methods: ["IFiid"] })],
  ["kappaRatio, order 3", (library, panel) => library.kappaRatio(panel, { order: 3 })],
  ["lowerPartialMoment, order 4", (library, panel) => library.lowerPartialMoment(panel, { order: 4 })],
  ["resample to months", (library, panel) => library.resample(panel, { to: "month" })],
  ["periodic by month", (library, panel) => library.periodic(panel, { by: "month" })],
  ["periodic by year", (library, panel) => library.periodic(panel, { by: "year" })],
  [
    "returnsFromPrices with out",
    (library, panel) => library.returnsFromPrices(panel, { out: out.subarray(SIZE.assets) }),
  ],
  ["weighted deviation", (library, panel) => library.downsideDeviation(panel, { periodWeights })],
  ["sortinoRatio", (library, panel) => library.sortinoRatio(panel)],
  ["weighted Sortino ratio", (library, panel) => library.sortinoRatio(panel, { periodWeights }), "sortinoRatio"],
  ["downsideSummary", (library, panel) => library.downsideSummary(panel)],
  ["upsideDeviation", (library, panel) => library.upsideDeviation(panel)],
  ["semiDeviation", (library, panel) => library.semiDeviation(panel)],
  ["weighted semideviation", (library, panel) => library.semiDeviation(panel, { periodWeights }), "semiDeviation"],
  ["downsideBeta", (library, panel) => library.downsideBeta(panel, benchmark)],
  [ROLLING, rolled({})],
  ["rolling deviation with out", rolled({ out })],
  ["rolling Sortino ratio", rolled({ measure: "sortinoRatio" }), ROLLING],
  ["rolling upside potential ratio", rolled({ measure: "upsidePotentialRatio" }), ROLLING],
  ["rolling moment of order 1.5", rolled({ measure: "lowerPartialMoment", order: 1.5 }), ROLLING],
  ["rolling kappa of order 1.5", rolled({ measure: "kappaRatio", order: 1.5 }), ROLLING],
  ["rolling semideviation", rolled({ measure: "semiDeviation" }), ROLLING],
];

/** The numbers in a result of any shape. */
function numbersOf(result: unknown): number[] | Float64Array {
  if (typeof result === "number") return [result];
  return result instanceof Float64Array
    ? result
    : (Object(result).data ?? Object.values(Object(result)).flatMap((part) => [...numbersOf(part)]));
}

function panelsOf(data: Float64Array): ours.Panel[] {
  const size = { ...SIZE, dates: weekdays };
  return [ours.Panel.wrap(data, size), ours.Panel.wrap(transpose(data, SIZE), { ...size, layout: "period-major" })];
}

/** On a few assets, each job that the first release had must give what that gave. Ratios near 0 have no relative accuracy. */
async function checkAgainstFirstRelease(data: Float64Array): Promise<void> {
  const release = await releasedLibrary(FIRST_RELEASE);
  const size = { ...SIZE, assets: 30 };
  for (const [name, job] of release ? JOBS : []) {
    if (/portfolio|resample|periodic|out|weighted|Beta|Sortino|Summary|upsideDev|rolling kappa/i.test(name)) continue;
    const [found, expected] = [ours, release as Library].map((library) =>
      numbersOf(job(library, library.Panel.wrap(data.subarray(0, 30 * SIZE.periods), size))),
    );
    agree(name, found, expected, 1e-12);
  }
}

async function aroundTheMean(): Promise<void> {
  heading("Rolling semideviation: growth with the window and with the periods");
  const [short, long] = [2520, 25_200]
    .map((periods) => ({ assets: 100, periods }))
    .map((size) => ours.Panel.wrap(makeReturns(size), size));
  const roll = (panel: ours.Panel, window: number) => () => ours.rolling(panel, { window, measure: "semiDeviation" });
  const t = await race(
    {
      "window 63": roll(short, 63),
      "window 1,260": roll(short, 1260),
      expanding: roll(short, Infinity),
      "ten times the periods": roll(long, Infinity),
    },
    3,
  );
  printTimes(t);
  report("window 1,260 over 63", t["window 1,260"] / t["window 63"]);
  report("expanding: ten times the periods", t["ten times the periods"] / t.expanding);
}

export async function run(): Promise<void> {
  heading(`Jobs: ${SIZE.assets} assets × ${SIZE.periods} periods`);
  const data = makeReturns(SIZE);
  await checkAgainstFirstRelease(data);
  const [returns, prices] = [data, data.map(Math.exp)].map(panelsOf);
  const wanted = JOBS.filter(([name]) => new RegExp(`^${BASE}$|${process.env.JOBS ?? ""}`).test(name));
  const contenders = wanted.flatMap(([name, job]) =>
    (name.includes("Prices") ? prices : returns).map((panel, rows) => [
      rows ? `${name}, rows` : name,
      () => job(ours, panel),
    ]),
  );
  const state = new ours.DownsideAccumulator({ assets: SIZE.assets });
  const pushAll = (): void => {
    for (let from = 0; from < data.length; from += SIZE.assets)
      state.pushPeriod(returns[1].data.subarray(from, from + SIZE.assets));
  };

  const t = await race<string>({ ...Object.fromEntries(contenders), pushPeriod: pushAll }, 5);
  // bottleneck subtracts what leaves a window. In a short one that residue can outweigh the true sum.
  const bottleneck = await timePython(
    "bottleneck_rolling",
    data,
    SIZE,
    252,
    ours.rolling(returns[0], { window: 252 }).data,
  );
  printTimes({ ...t, "bottleneck move_mean": bottleneck }, data.length, "return");

  for (const [name, , against = BASE] of wanted) report(`${name} over ${against}`, t[name] / t[against]);
  report(`pushPeriod over ${BASE}`, t.pushPeriod / t[BASE]);
  report("rolling deviation: speed against bottleneck", bottleneck / t[ROLLING]);
  report("the same with out", bottleneck / t["rolling deviation with out"]);
  for (const [name] of wanted) report(`${name}: rows over columns`, t[`${name}, rows`] / t[name]);
  await aroundTheMean();
}
