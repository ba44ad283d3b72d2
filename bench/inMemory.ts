/** What the analysis, a rolling ratio and a long table add to the plain calls, and how long a run blocks its caller. */
import { openAsBlob, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { downsideSummary, Panel, rolling } from "downside-risk";
import { analyze } from "downside-risk/analysis";
import { buildSync } from "esbuild";
import { launchChromium } from "./browsers.js";
import { makeReturns } from "./data.js";
import { agree, heading, inTempFolder, median, printTimes, race, report } from "./harness.js";
import { SIZE, weekdays } from "./jobs.js";
import { longestPause } from "./pauses.js";
import { LAST_RELEASE, releasedLibrary } from "./releases.js";
import { withTables } from "./tables.js";

async function overPlainCalls(): Promise<void> {
  heading("The analysis and rolling ratios, on a panel of 4,000 × 2,520");
  const panel = Panel.wrap(makeReturns(SIZE), { ...SIZE, dates: weekdays });
  const out = new Float64Array(panel.data.length);
  const summarise = async () => (await analyze(panel)).summary();
  const deviations = (await summarise()).rows().map((row) => row.downsideDeviation);
  agree("analyze", deviations, downsideSummary(panel).downsideDeviation);
  const t = await race({
    downsideSummary: () => downsideSummary(panel),
    analyze: summarise,
    "rolling deviation": () => rolling(panel, { window: 252, out }),
    "rolling Sharpe ratio": () => rolling(panel, { window: 252, measure: "sharpeRatio", out }),
  });
  printTimes(t, panel.data.length, "return");
  report("analyze over downsideSummary", t.analyze / t.downsideSummary, { most: 1.4 });
  report("rolling Sharpe ratio over deviation", t["rolling Sharpe ratio"] / t["rolling deviation"], { most: 2.5 });
}

async function allMeasures(): Promise<void> {
  const release = await releasedLibrary(LAST_RELEASE);
  if (!release) return heading(`The release ${LAST_RELEASE} is absent: it is built from the git history.`);
  heading("All measures with a benchmark, on the same panel");
  const data = makeReturns(SIZE);
  const options = { measures: "all", periodsPerYear: 252, benchmark: makeReturns({ ...SIZE, assets: 1 }, 2) } as const;
  const t = await race({
    now: () => downsideSummary(Panel.wrap(data, SIZE), options),
    [LAST_RELEASE]: () => release.downsideSummary(release.Panel.wrap(data, SIZE), options),
  });
  printTimes(t, data.length, "return");
  report("time over the release's, which has 13 fewer", t.now / t[LAST_RELEASE], { most: 1.4 });
}

interface LongRow {
  asset: string;
  date: string;
  value: number;
}

/** It checks nothing, and leaves the dates in the order in which they come. */
function pivotWithMaps(rows: LongRow[]): Float64Array {
  const assets = new Map<string, number>();
  const dates = new Map<string, number>();
  for (const { asset, date } of rows) {
    if (!assets.has(asset)) assets.set(asset, assets.size);
    if (!dates.has(date)) dates.set(date, dates.size);
  }
  const data = new Float64Array(assets.size * dates.size).fill(Number.NaN);
  for (const { asset, date, value } of rows)
    data[(assets.get(asset) as number) * dates.size + (dates.get(date) as number)] = value;
  return data;
}

async function longRows(): Promise<void> {
  heading("Panel.fromLong on 400 × 2,520 row objects");
  const dates = weekdays.map((date) => date.toISOString().slice(0, 10));
  const names = Array.from({ length: 400 }, (_, asset) => `A${asset}`);
  const rows = dates.flatMap((date, t) => names.map((asset, i) => ({ asset, date, value: Math.sin(t * i) / 100 })));
  agree("fromLong", Panel.fromLong(rows).data, pivotWithMaps(rows));
  const t = await race({ fromLong: () => Panel.fromLong(rows), "a loop with two Maps": () => pivotWithMaps(rows) });
  printTimes(t, rows.length, "row");
  report("time over the loop's", t.fromLong / t["a loop with two Maps"], { most: 1.5 });
}

function pausesInChromium(file: string): Promise<number[]> {
  return inTempFolder(async (folder) => {
    const entryPoints = [new URL("pauses.ts", import.meta.url).pathname];
    buildSync({ entryPoints, bundle: true, globalName: "bench", outfile: join(folder, "pauses.js") });
    writeFileSync(join(folder, "page.html"), '<input type="file"><script src="pauses.js"></script>');
    const browser = await launchChromium();
    try {
      const pauses: number[] = [];
      for (let round = 0; round < 3; round++) {
        const page = await browser.newPage();
        await page.goto(pathToFileURL(join(folder, "page.html")).href);
        await page.setInputFiles("input", file);
        pauses.push(await page.evaluate<number>('bench.longestPause(document.querySelector("input").files[0])'));
        await page.close();
      }
      return pauses;
    } finally {
      await browser.close();
    }
  });
}

async function pauses(folder: string): Promise<void> {
  heading("The longest pause of the caller's thread");
  for (const name of ["long.parquet", "wide.parquet", "long.csv"]) {
    const inNode: number[] = [];
    for (let round = 0; round < 3; round++)
      inNode.push(await longestPause((await openAsBlob(join(folder, name))) as Blob));
    report(`${name} in Node`, median(inNode), { most: 100 }, " ms");
    report(`${name} in Chromium`, median(await pausesInChromium(join(folder, name))), { most: 100 }, " ms");
  }
}

export async function run(): Promise<void> {
  await overPlainCalls();
  await allMeasures();
  await longRows();
  await withTables(pauses);
}
