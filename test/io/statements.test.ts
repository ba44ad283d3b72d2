/** Brokers' statements, logs of trades and the downloads of price services. Expected values are by hand. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { DownsideRiskError } from "../../src/index.js";
import { run, runJson, scratchFolder } from "../files.js";
import { expectClose, expectRejection, isoDays } from "../helpers.js";
import { workbook } from "./formats.js";
import { read } from "./read.js";

const { write } = scratchFolder();

/** A table whose rows start with a day of January 2024. */
const table = (header, ...rows) =>
  [header, ...rows.map((row) => row.replace(/^\d+/, (day) => `2024-01-${day.padStart(2, "0")}`))].join("\n");

async function returnsOf(text, options) {
  const { columns, warnings } = await read(text, options);
  return { returns: Object.values(columns)[0], names: Object.keys(columns), warnings };
}

async function expectReturns(text, options, expected, says = /(?:)/) {
  const { returns, warnings } = await returnsOf(text, options);
  expect(returns.length).toBe(expected.length);
  expectClose(returns, expected, 1e-12);
  expect(warnings).toMatch(says);
  return warnings;
}

describe("a log of trades", () => {
  const capital = 1000;
  const RETURNS = [0.1, -0.1, 0.2];

  test.each(["P/L", "P&L", "p/l", "Profit/Loss", "Realized P/L", "P/L ($)"])(
    "has its profits under %s",
    async (name) => {
      const rows = ["2,1.05,1.2,1,100", "3,1.05,1.2,2,-110", "4,1.05,1.2,1,198"];
      await expectReturns(table(`Date,S/L,T/P,Lots,${name}`, ...rows), { capital }, RETURNS);
      await expectReturns(table(`Date,${name}`, "2,100", "3,-110", "4,198"), { capital }, RETURNS);
      await expectReturns(
        table(`Date,Symbol,Side,${name}`, "2,X,Buy,100", "3,Y,Sell,-110", "4,X,Buy,198"),
        { capital },
        RETURNS,
      );
    },
  );

  test("gets the sum to type, with the sign that each cost needs, and that sum ends the warning", async () => {
    const text = table("Date,Profit,Commission,Fee,Swap", "2,110,-4,5,-1", "3,-100,-4,5,-1", "4,205,-4,5,2");
    expect((await returnsOf(text, { capital })).warnings).toMatch(
      /COSTS.*--value-column "Profit\+Commission-Fee\+Swap"/,
    );
    const said = await expectReturns(text, { capital, valueColumn: "Profit+Commission-Fee+Swap" }, RETURNS);
    expect(said).not.toMatch(/COSTS/);
  });

  test("takes a heading with a sign in it whole, and an empty term as 0", async () => {
    const text = table("Date,A,B,A-B", "2,100,,1", "3,,110,2", "4,200,2,3");
    await expectReturns(text, { capital, valueColumn: "A - B" }, RETURNS);
    await expectReturns(text, { capital: 1, valueColumn: "A-B" }, [1, 1, 0.75]);
    await expectRejection(read(text, { capital, valueColumn: "A+C" }), "MISMATCH", /"A\+C".*no column/);
  });

  test("is checked against its own balance", async () => {
    const rows = (last) => table("Date,Profit,Balance", "2,100,1100", "3,-110,990", `4,198,${last}`);
    expect(await expectReturns(rows(1188), { capital }, RETURNS)).not.toMatch(/LOOKS_LIKE/);
    await expectReturns(rows(1688), { capital }, RETURNS, /line 4.*"Balance" does not follow.*500 away/);
    expect((await returnsOf(rows(1188), { capital: 5000 })).warnings).toMatch(/starts from 1000.*--capital 1000/);
  });

  test("has one balance, whichever symbols it trades", async () => {
    const rows = ["2,X,buy,1000", "3,Y,buy,1100", "4,X,sell,990", "5,Y,sell,1188"];
    await expectReturns(table("Date,Symbol,Side,Balance", ...rows), { prices: true, valueColumn: "Balance" }, RETURNS);
  });

  test("needs no word on costs that its balance shows to be in the profit", async () => {
    const text = table("Date,Profit,Fee,Balance", "2,100,9,1100", "3,-110,9,990", "4,198,9,1188");
    expect(await expectReturns(text, { capital }, RETURNS)).not.toMatch(/COSTS/);
  });

  test("pays out a withdrawal whichever sign it has, and may be emptied and funded again", async () => {
    const rows = ["2,buy,100", "3,withdrawal,1100", "8,deposit,500", "9,sell,-50", "10,Withdrawal,-250", "11,buy,40"];
    const text = table("Date,Type,Profit", ...rows);
    await expectReturns(text, { capital }, RETURNS);
    await expectReturns(text, { capital, idle: "weekdays" }, [0.1, 0, 0, -0.1, 0, 0.2]);
  });

  test("warns where its profits come in equal pairs", async () => {
    const text = table("Date,Profit", "2,10", "3,10", "4,-7", "5,-7", "8,3", "9,3");
    expect((await returnsOf(text, { capital })).warnings).toMatch(/DUPLICATES.*equal pairs/);
  });

  test.each(["Equity", "Cumulative Profit"])("is refused where its one column is %s", (name) =>
    expectRejection(
      read(table(`Date,${name}`, "2,1010", "3,1005", "4,1030"), { capital }),
      "AMBIGUOUS_FILE",
      /--prices/,
    ),
  );

  test("goes on after a page's totals and headings, and ends at another table", async () => {
    const header = ["Time", "Symbol", "Type", "Volume", "Profit"];
    const bytes = await workbook({
      Report: [
        ["Trade History Report"],
        header,
        ["2024.01.02 10:00:00", "EURUSD", "buy", 1, 100],
        ["Total", null, null, 1, 100],
        header,
        ["2024.01.03 10:00:00", "EURUSD", "sell", 1, -110],
        ["2024.01.04 10:00:00", "EURUSD", "buy", 1, 198],
        [null, null, null, 3, 188],
        ["Deals"],
        ["Time", "Deal", "Type", "Direction", "Amount"],
        ["2024.01.03 12:00:00", 7, "balance", null, 5000],
      ],
    });
    await expectReturns(bytes, { capital }, RETURNS, /later table lists deposits.*--header 10/);
  });
});

describe("an account", () => {
  const flowColumn = "flow";
  const account = (...rows) => table("date,value,flow", ...rows);

  test("starts empty, is emptied and is funded again", async () => {
    const text = account("1,0,0", "2,1000,1000", "3,1100,0", "4,0,-990", "5,0,0", "8,500,500", "9,600,0");
    await expectReturns(text, { flowColumn }, [0.1, -0.1, 0.2]);
  });

  test("weighs a flow between two values by the days still to come", () =>
    expectReturns(account("1,1000,", "7,,500", "11,1620,"), { flowColumn }, [120 / 1200]));

  test("has its flows at the end of their periods, or at the start", async () => {
    const text = account("1,100,0", "2,9900,9900");
    await expectReturns(text, { flowColumn, flowTiming: "start" }, [-0.01]);
    await expectRejection(read(text, { flowColumn }), "INVALID_VALUE", /--flow-timing start/);
    const mild = account("1,1000,0", "2,9900,9000");
    await expectReturns(mild, { flowColumn }, [-0.1], /-10.0%.*-1.0%.*--flow-timing/);
    expect(await expectReturns(mild, { flowColumn, flowTiming: "end" }, [-0.1])).toBe("");
  });

  test("with a running total of deposits gets advice that leads to the right returns", async () => {
    const text = table("date,equity,invested", "1,1000,1000", "2,1100,1000", "3,1490,1500", "4,1788,1500");
    expect((await returnsOf(text, { prices: true })).warnings).toMatch(/running total.*--flow-column "invested"/);
    await expectReturns(text, { flowColumn: "invested" }, [0.1, -0.1, 0.2], /changes of that total/);
  });

  test("with mostly zero flows is not told to take them as missing", async () => {
    const text = table("date,total,moved", "1,1000,0", "2,1100,0", "3,1490,500", "4,1788,0");
    const { message } = await read(text, { prices: true }).catch((error) => error);
    expect(message).toMatch(/--flow-column/);
    expect(message).not.toMatch(/--na/);
  });
});

test("returns take an index of prices as their benchmark", async () => {
  const funds = write("funds.csv", table("date,A", "3,0.1", "4,-0.1", "5,0.2"));
  const index = write("index.csv", table("date,close", "2,100", "3,105", "4,99.75", "5,109.725"));
  const args = [funds, "--benchmark", index, "--measures", "observations,beta"];
  expect((await run(args)).stderr).toMatch(/--benchmark-prices/);
  expectClose(await runJson([...args, "--benchmark-prices"]), [{ observations: 3, beta: 2 }], 1e-12);
});

test("prices of any sign give figures or one of our errors, in any command", async () => {
  const price = fc.oneof(fc.constantFrom(0, -1, null), fc.integer({ min: 90, max: 110 }));
  const column = fc.array(price, { minLength: 8, maxLength: 8 });
  const options = fc.record(
    {
      totalLoss: fc.boolean(),
      resample: fc.constant("week"),
      gaps: fc.constantFrom("bridge", "missing", "shared"),
      benchmarkColumn: fc.constant("B"),
      from: fc.constant(isoDays(8)[3]),
    },
    { requiredKeys: [] },
  );
  const command = fc.constantFrom(["summary", {}], ["drawdowns", {}], ["rolling", { window: 2 }]);
  const property = fc.asyncProperty(column, column, options, command, async (A, B, own, [name, call]) => {
    try {
      const analysis = await analyze({ date: isoDays(8), A, B }, { ...own, prices: true });
      expect((await analysis[name](call)).rows()).toBeInstanceOf(Array);
      if (!own.totalLoss && !own.from) expect(A.filter((each) => each !== null && each <= 0)).toEqual([]);
    } catch (error) {
      if (!(error instanceof DownsideRiskError)) throw error;
    }
  });
  await fc.assert(property, { numRuns: 600 });
});

describe("downloads", () => {
  const prices = true;
  const days = ["2024-01-02", "2024-01-03", "2024-01-04"];
  const closes = [100, 110, 99];
  const bars = (date, i) => [date, closes[i], closes[i] + 1, closes[i] - 1, closes[i], 1234.5];

  test.each(
    Object.entries({
      "arrays under a header": [["date", "close"], ...days.map((date, i) => [date, closes[i]])],
      "an exchange's arrays": days.map((date, i) => bars(Date.parse(date), i)),
      "pairs of a time and a price": days.map((date, i) => [Date.parse(date), closes[i]]),
      "an object of dates": Object.fromEntries(days.map((date, i) => [date, closes[i]])),
      "dates beside metadata": {
        base: "EUR",
        rates: Object.fromEntries(days.map((date, i) => [date, { USD: closes[i] }])),
      },
    }),
  )("in JSON as %s", async (_, document) => {
    const { columns, dates } = await read(JSON.stringify(document), { prices });
    expect([Object.keys(columns).includes("volume"), dates]).toEqual([false, days.slice(1)]);
    expectClose(Object.values(columns).at(-1), [0.1, -0.1], 1e-14);
  });

  test("a turnover is no asset", async () => {
    const text = table("Date,Open,Close,Turnover (Lacs)", "2,99,100,5e5", "3,99,110,7e5", "4,99,99,1e5");
    expect((await returnsOf(text, { prices })).names).toEqual(["Open", "Close"]);
  });

  test("a plain close beside dividends says that it leaves them out, and an adjusted one does not", async () => {
    const rows = ["2,99,100,0", "3,99,110,1", "4,99,99,0"];
    expect((await returnsOf(table("Date,Open,Close,Dividends", ...rows), { prices })).warnings).toMatch(
      /leaves out the dividends/,
    );
    expect((await returnsOf(table("Date,Close,Adj Close,Dividends", ...rows), { prices })).warnings).not.toMatch(
      /leaves out/,
    );
  });
});

describe("a name with a no-break space", () => {
  const funds = (name) => write("spaces.csv", table(`date,${name},B`, "2,0.1,0", "3,-0.1,0.1", "4,0.2,-0.1"));

  describe.each([
    ["Fund\u00a0A", "Fund A"],
    ["Fund A", "Fund\u00a0A"],
    ["Fonds e\u0301", "Fonds \u00e9"],
  ])("%j is found by %j", (name, typed) => {
    const weights = () => write("weights.csv", `asset,weight\n${typed},0.5\nB,0.5`);

    test("in weights", async () => {
      expect((await runJson(["portfolio", funds(name), "--weights", weights()])).map(({ asset }) => asset)).toEqual([
        name.normalize(),
        "B",
      ]);
      const rows = await runJson([funds(name), "--weights", weights(), "--columns", name, "--rebalance", "period"]);
      expectClose(rows.at(-1).mean, 0.1 / 3, 1e-14);
    });

    test("in bounds and current weights", async () => {
      const bounds = write("bounds.csv", `asset,min\n${typed},0.6`);
      const [first] = await runJson([
        "optimize",
        funds(name),
        "--bounds",
        bounds,
        "--current",
        weights(),
        "--max-turnover",
        "1",
      ]);
      expectClose(first.weight, 0.6, 1e-9);
    });
  });

  test("stays apart from an asset that only looks like it", async () => {
    const text = table("date,ticker,return", "2,A\u00a0B,0.1", "2,A B,0.2", "3,A\u00a0B,0.3", "3,A B,0.4");
    expect((await read(text, { columns: ["A B"] })).columns).toEqual({ "A B": [0.2, 0.4] });
  });
});
