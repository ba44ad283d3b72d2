/** What holds for any assets, over random calendars, holidays, late starts and early ends. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { random } from "../../bench/data.js";
import { analyze } from "../../src/analysis/node.js";
import { expectClose, isoDays } from "../helpers.js";
import { WRITERS } from "../io/formats.js";
import { portfolioSample } from "./portfolioSample.js";

const DATES = isoDays(260);
const weekday = (t) => new Date(DATES[t]).getUTCDay();
const CALENDARS = [
  () => true,
  (t) => weekday(t) % 6 !== 0,
  (t) => weekday(t) < 5,
  (t) => weekday(t) === 5,
  (t) => DATES[t + 1]?.endsWith("-01"),
];

/** Each asset has at least four prices. A date without one holds null. */
const anyAsset = fc
  .tuple(fc.nat(), fc.constantFrom(...CALENDARS), fc.nat(50), fc.nat(50))
  .map(([seed, isOpen, late, early]) => {
    const { uniform, normal } = random(seed);
    let price = 100;
    return DATES.map((_, t) => {
      price *= Math.exp(0.02 * normal());
      const isHoliday = CALENDARS.indexOf(isOpen) < 3 && uniform() < 0.04;
      return isOpen(t) && !isHoliday && t >= late && t < DATES.length - early ? price : null;
    });
  });

const anyMarket = fc
  .array(anyAsset, { minLength: 3, maxLength: 5 })
  .map((columns) => Object.fromEntries(columns.map((column, i) => [`Q${i}`, column])));

const YIELDS = { date: DATES, bill: DATES.map((_, t) => 3 + t / 100) };

/** Q0 is the partner of all that need one. */
const anyOptions = fc
  .tuple(
    fc.constantFrom({}, { annualMar: 0.04 }, { yield: YIELDS }, { marColumn: "Q0" }, { mar: "mean" }),
    fc.constantFrom({}, { benchmarkColumn: "Q0" }, { halfLife: 5 }),
    fc.constantFrom({}, { resample: "month" }, { log: true }, { from: "2024-02-10" }),
  )
  .map((parts) => Object.assign({ prices: true, measures: "all", periodsPerYear: 12 }, ...parts));

/** Only the dates on which one of them has a price. */
function tableOf(market, names = Object.keys(market)) {
  const rows = [...DATES.keys()].filter((t) => names.some((name) => market[name][t] !== null));
  return {
    date: rows.map((t) => DATES[t]),
    ...Object.fromEntries(names.map((name) => [name, rows.map((t) => market[name][t])])),
  };
}

const rowsOf = async (input, options, command = "summary") => (await (await analyze(input, options))[command]()).rows();

const byDates = (options) => ({ ...options, periodsPerYear: undefined, annualize: true });

test("an asset stands alone", async () => {
  const property = fc.asyncProperty(anyMarket, anyOptions.map(byDates), async (market, options) => {
    const partners = options.marColumn || options.benchmarkColumn ? ["Q0"] : [];
    for (const row of await rowsOf(tableOf(market), options))
      expect(await rowsOf(tableOf(market, [row.asset, ...partners]), options)).toEqual([row]);
  });
  await fc.assert(property, { numRuns: 40 });
});

test("the container does not matter", async () => {
  const csv = (head, rows) => [head, ...rows.map((row) => row.map((cell) => cell ?? "").join())].join("\n");
  const property = fc.asyncProperty(anyMarket, anyOptions.map(byDates), async (market, options) => {
    const [names, table] = [Object.keys(market), tableOf(market)];
    const own = (name) => DATES.map((date, t) => [date, market[name][t]]).filter(([, price]) => price !== null);
    const wide = table.date.map((date, t) => [date, ...names.map((name) => table[name][t])]);
    const long = names.flatMap((name) => own(name).map(([date, close]) => [date, name, close]));
    const containers = [
      csv(`date,${names}`, wide.toReversed()),
      csv("date,ticker,close", long),
      csv(
        "date,ticker,close",
        long.toSorted((a, b) => a[2] - b[2]),
      ),
      JSON.stringify(long.map(([date, ticker, close]) => ({ date, ticker, close }))),
      { files: names.map((name) => ({ name: `${name}.csv`, source: csv(`date,${name}`, own(name)) })) },
      wide
        .toReversed()
        .map(([date, ...prices]) => ({ date, ...Object.fromEntries(names.map((name, i) => [name, prices[i]])) })),
      ...(await Promise.all(["Parquet, Snappy", "Arrow file"].map((format) => WRITERS[format](table)))),
    ];
    const expected = await rowsOf(table, options);
    const inOrder = (rows) => rows.sort((a, b) => a.asset.localeCompare(b.asset));
    for (const input of containers) expect(inOrder(await rowsOf(input, options))).toEqual(expected);
  });
  await fc.assert(property, { numRuns: 12 });
});

test("partners are compared between the same two dates, and no move in their common life is lost", async () => {
  const property = fc.asyncProperty(anyMarket, fc.constantFrom(undefined, "month"), async (market, resample) => {
    const columns = Object.values(market);
    const latest = (column, t) => column.findLast((price, s) => s <= t && price !== null);
    const nextOf = (after) =>
      Math.max(...columns.map((column) => column.findIndex((price, s) => s > after && price !== null) >>> 0));
    // A price lasts five days, and between monthly series, for its month.
    const areMonthly = columns.every((column) => column.every((price, t) => price === null || CALENDARS[4](t)));
    const isFresh = (column, t) => {
      const priced = column.findLastIndex((price, s) => s <= t && price !== null);
      return t - priced <= 5 || (areMonthly && DATES[t].slice(0, 7) === DATES[priced].slice(0, 7));
    };
    const isShared = (t) => columns.some((column) => column[t] !== null) && columns.every((each) => isFresh(each, t));
    let ends = [];
    for (let t = nextOf(-1); t < DATES.length; t = isShared(t) ? nextOf(t) : t + 1) if (isShared(t)) ends.push(t);
    if (resample) ends = ends.filter((t, i) => i === 0 || DATES[t].slice(0, 7) !== DATES[ends[i + 1]]?.slice(0, 7));

    const { panel: returns } = await portfolioSample(tableOf(market), { prices: true, resample });
    for (const [asset, column] of columns.entries())
      expectClose(
        returns.column(asset),
        ends.slice(1).map((t, i) => latest(column, t) / latest(column, ends[i]) - 1),
        1e-11,
        1e-14,
      );

    // A copy of the benchmark that shows only some of its prices moves exactly with it.
    const tracker = market.Q0.map((price, t) => (market.Q1[t] === null || price === null ? null : 3 * price));
    const [row] = await rowsOf(tableOf({ index: market.Q0, tracker }), {
      prices: true,
      resample,
      benchmarkColumn: "index",
      measures: ["beta", "trackingError"],
    });
    if (!Number.isNaN(row.trackingError)) expectClose(row, { beta: 1, trackingError: 0 }, 1e-10, 1e-14);
  });
  await fc.assert(property, { numRuns: 60 });
});

test("nothing after `to` changes a result", async () => {
  const CALLS = {
    summary: {},
    rolling: { window: 3, skipMissing: true },
    periodic: { by: "quarter" },
    drawdowns: {},
    semicovariance: {},
    portfolio: { weights: { Q1: 0.5, Q2: 0.5 } },
  };
  const property = fc.asyncProperty(
    anyMarket,
    anyOptions.map(byDates),
    fc.integer({ min: 160, max: 250 }),
    async (market, given, last) => {
      const upTo = (table, after) =>
        Object.fromEntries(
          Object.entries(table).map(([name, column]) => [
            name,
            name === "date" ? column : column.map((value, t) => (t > last ? after(value) : value)),
          ]),
        );
      const versions = [(value) => value, (value) => value && 7 * value, () => null].map((after) => [
        tableOf(upTo(market, after)),
        given.yield && upTo(YIELDS, after),
      ]);
      for (const [command, own] of Object.entries(CALLS)) {
        const [expected, ...others] = await Promise.all(
          versions.map(([table, yields]) =>
            rowsOf(table, { ...given, ...own, yield: yields, to: DATES[last] }, command),
          ),
        );
        for (const rows of others) expect(rows, command).toEqual(expected);
      }
    },
  );
  await fc.assert(property, { numRuns: 25 });
});
