/** From downloaded prices and yields to a yearly number. */
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { run, runJson, scratchFolder } from "../files.js";
import { expectClose, isoDays, randomColumns } from "../helpers.js";
import { DOWNLOADS } from "./downloads.js";

const { folder, write } = scratchFolder();
for (const [name, text] of Object.entries(DOWNLOADS)) write(name, text);
const [PRICES, YIELDS] = ["prices", "DGS3MO.csv"].map((name) => join(folder, name));

const csv = (name, head, rows) => write(name, [head, ...rows.map((row) => [row].flat().join())].join("\n"));
const DAYS = isoDays(60);
const isWeekday = (date) => new Date(date).getUTCDay() % 6 !== 0;
const MIXED = csv(
  "mixed.csv",
  "date,stock,coin,none",
  DAYS.map((date, t) => [date, isWeekday(date) ? -0.01 : "", t % 2 ? 0.01 : -0.01, ""]),
);

test("a folder of bars and a file of yields give what pandas gives", async () => {
  // r = adj_close.dropna().pct_change()["2020-01-01":]; m = (1 + r).resample("M").prod() - 1
  // The share of November 2021 is 18/30, that of QXB's July 2020 is 4/31, and any other is 1.
  // e = m - share * yields.dropna().reindex(last_dates, method="ffill") / 1200; d = sqrt(12 * (e.clip(upper=0) ** 2).mean())
  const pandas = [
    { observations: 23, downsideDeviation: 0.13332227249536452, sortinoRatio: 0.5814113472685829 },
    { observations: 17, downsideDeviation: 0.15634177705321847, sortinoRatio: 0.4758061316066782 },
    { observations: 23, downsideDeviation: 0.12713170469367985, sortinoRatio: -0.35304439490335643 },
  ];
  const rows = await runJson([
    PRICES,
    "--prices",
    "--resample",
    "month",
    "--yield",
    YIELDS,
    "--annualize",
    "--from",
    "2020-01-01",
  ]);
  expect(rows.map(({ asset }) => asset)).toEqual(["QXA", "QXB", "QXC-USD"]);
  expectClose(rows, pandas, 1e-11);
});

test("an asset stands alone, and the container does not matter", { tags: "slow" }, async () => {
  const CALENDARS = [() => true, isWeekday, (date) => new Date(date).getUTCDay() === 5];
  const anyFlags = fc.constantFrom(
    [],
    ["--annualize", "--annual-mar", "4%"],
    ["--resample", "week", "--log"],
    ["--yield", YIELDS, "--from", "2020-02"],
  );
  const dates = isoDays(120, "2020-01-01");
  let cases = 0;
  const property = fc.asyncProperty(
    fc.nat(),
    fc.array(fc.nat(2), { minLength: 2, maxLength: 4 }),
    anyFlags,
    async (seed, calendars, flags) => {
      const names = calendars.map((_, i) => `Q${i}`);
      const columns = randomColumns(seed, names.length, 120, ["none"]).map((column, i) =>
        column.map((r, t) =>
          CALENDARS[calendars[i]](dates[t]) && t >= seed % (10 + i) && t !== 40 + i ? 100 * Math.exp(r) : "",
        ),
      );
      const own = (i) => dates.map((date, t) => [date, columns[i][t]]).filter(([, price]) => price !== "");
      const parts = `parts${cases++}`;
      const summaryOf = (path) => runJson([path, "--prices", ...flags]);
      const alone = [];
      for (const [i, name] of names.entries())
        alone.push(...(await summaryOf(csv(`${parts}/${name}.csv`, `date,${name}`, own(i)))));
      const long = names.flatMap((name, i) => own(i).map(([date, close]) => ({ date, ticker: name, close })));
      const containers = [
        csv(
          "wide.csv",
          `date,${names}`,
          dates.map((date, t) => [date, ...columns.map((column) => column[t])]),
        ),
        csv("long.csv", "date,ticker,close", long.map(Object.values)),
        csv(
          "pairs.csv",
          names.map((name) => `date,${name}`).join(),
          dates.map((_, t) => names.flatMap((_, i) => own(i)[t] ?? ["", ""])),
        ),
        write("long.json", JSON.stringify(long)),
        join(folder, parts),
      ];
      const numbers = alone.map(({ asset, ...fields }) => fields);
      for (const path of containers) expectClose(await summaryOf(path), numbers, 1e-11, 1e-14, path);
    },
  );
  await fc.assert(property, { numRuns: 16 });
});

test("each asset has the year of its own calendar", async () => {
  const [stock, coin] = await runJson([MIXED, "--annualize", "--annual-mar", "10%", "--compounding", "geometric"]);
  expectClose(stock.downsideDeviation, (0.01 + 1.1 ** (1 / 252) - 1) * Math.sqrt(252));
  expectClose(coin.downsideDeviation, (0.01 + 1.1 ** (1 / 365) - 1) * Math.sqrt(365 / 2));
  const rolled = await runJson(["rolling", MIXED, "--annualize", "--window", "4", "--skip-missing"]);
  expectClose(rolled.at(-1).values, { stock: 0.01 * Math.sqrt(252), coin: 0.01 * Math.sqrt(365 / 2) });
});

test("periodic, within inclusive dates", async () => {
  const rows = await runJson([
    "periodic",
    MIXED,
    "--by",
    "month",
    "--measure",
    "downsideFrequency",
    "--from",
    "2024-01-29",
    "--to",
    "2024-02",
  ]);
  expect(rows.map(({ date, values }) => [date, values.coin])).toEqual([
    ["2024-01-31", 2 / 3],
    ["2024-02-29", 14 / 29],
  ]);
});

test("yields in the main file, in each unit", async () => {
  const table = (rate) =>
    csv("own.csv", "date,nav,y", [
      ["2025-01-31", 100, rate],
      ["2025-02-28", 100, rate],
      ["2025-03-31", 100, rate],
    ]);
  for (const [rate, flags, yearly] of [
    ["6", [], 0.06],
    ["0.6%", [], 0.006],
    ["0.6", ["--yield-unit", "percent"], 0.006],
    ["0.06", ["--yield-unit", "fraction"], 0.06],
  ]) {
    const rows = await runJson([table(rate), "--prices", "--yield-column", "y", ...flags]);
    expectClose(rows, [{ downsideDeviation: yearly / 12 }]);
  }
  expect(await run([table("0.6"), "--prices", "--yield-column", "y"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--yield-unit/),
  });
});

test.each([
  [["0.004", "0.004", "0.004"], 0, /read as rates/, 0.004],
  [["4.1", "4.1", "4.1"], 1, /do not tell a rate.*--yield-column/, undefined],
  [["4", "5", "6.25"], 0, /read as prices.*--yield-column/, 0.25],
  [["400", "500", "625"], 0, /^note[^\n]*\n(warning: The target[^\n]*\n)?$/, 0.25],
])("a target column of %j among prices", async (cells, status, message, shortfall) => {
  const path = csv(
    "rf.csv",
    "date,nav,rf",
    cells.map((cell, t) => [`2025-0${t + 1}-28`, 100, cell]),
  );
  const result = await run([path, "--prices", "--mar-column", "rf", "--format", "json"]);
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
  if (status === 0) expectClose(JSON.parse(result.stdout)[0].downsideDeviation, shortfall);
});

const HOURS = csv(
  "hours.csv",
  "time,a",
  Array.from({ length: 72 }, (_, hour) => [new Date(36e5 * hour).toISOString(), -0.001]),
);

test.each([
  [[MIXED, "--periods-per-year", "252"], 0, /252, but the dates of "coin" are daily, weekends too/],
  [[HOURS, "--periods-per-year", "252"], 0, /less than a day apart/],
  [[MIXED, "--annual-mar", "4"], 0, /400% a year/],
  [[MIXED, "--mar", "0.04"], 0, /4% per period.*--annual-mar/],
  [[MIXED], 0, /^warning: "none" has no returns[^\n]*\n$/],
  [["rolling", MIXED, "--window", "10"], 0, /"stock" has gaps.*--skip-missing/],
  [[PRICES, "--prices", "--mar-column", "QXC-USD", "--gaps", "bridge"], 0, /"QXA", "QXB" have prices on other dates/],
  [[HOURS, "--annualize"], 0, /less than a day apart: 6048 periods/],
  [[HOURS, "--annualize", "--resample", "day"], 0, /^note: The dates are daily[^\n]*\n$/],
  [[MIXED, "--from", "2030"], 1, /leave no date/],
  [[csv("undated.csv", "a", [0.1, 0.2]), "--resample", "month"], 1, /--resample needs dates/],
  [[MIXED, "--yield", YIELDS], 1, /too old.*--to/],
  [[MIXED, "--from", "2025", "--to", "2024"], 2, /later than/],
  [[MIXED, "--from", "1.2.2024"], 2, /2025-01-31/],
  [[MIXED, "--yield", YIELDS, "--mar", "0"], 2, /cannot be used with/],
  [[MIXED, "--yield", YIELDS, "--output", YIELDS], 2, /would replace/],
  [[MIXED, "--compounding", "geometric"], 2, /needs a yearly rate/],
  [[MIXED, "--log"], 2, /needs --prices/],
])("warning or refusal %#", async (args, status, message) => {
  expect(await run(args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
