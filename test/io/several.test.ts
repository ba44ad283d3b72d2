import { createReadStream } from "node:fs";
import { describe, expect, test } from "vitest";
import { downsideDeviation, Panel } from "../../src/index.js";
import { readPanels, readReturns } from "../../src/io/index.js";
import { expectClose, expectRejection, isoDays, randomColumns } from "../helpers.js";
import { WRITERS } from "./formats.js";
import { read } from "./read.js";

const named = (files) => ({ files: Object.entries(files).map(([name, source]) => ({ name, source })) });
const JOINED = {
  columns: { A: [0.01, 0.02, null], B: [null, 0.03, 0.04] },
  dates: ["2025-01-31", "2025-02-28", "2025-03-31"],
};

test.each([
  [
    "by asset",
    { "x.csv": "date,A\n2025-01-31,0.01\n2025-02-28,0.02\n", "y.csv": "Datum;B\n31.03.2025;4 %\n28.02.2025;3 %\n" },
  ],
  [
    "by date",
    {
      "x.csv": "date,A,B\n2025-03-31,,0.04\n",
      "y.csv": "date,A\n2025-01-31,0.01\n",
      "z.csv": "date,B,A\n2025-02-28,0.03,0.02\n",
    },
  ],
  [
    "wide beside long",
    {
      "x.csv": "date,A,B\n2025-01-31,0.01,\n2025-02-28,0.02,\n",
      "y.json": '{"date":"2025-02-28","ticker":"B","ret":0.03}{"date":"2025-03-31","ticker":"B","ret":0.04}',
    },
  ],
  [
    "series named after their files",
    {
      "in/A.csv": "date,daily_return\n2025-01-31,0.01\n2025-02-28,0.02\n",
      "B.csv.gz": "2025-02-28,0.03\n2025-03-31,0.04\n",
    },
  ],
  [
    "tickers in folders",
    {
      "ticker=A/0.csv": "date,ret\n2025-01-31,0.01\n2025-02-28,0.02\n",
      "ticker=%42/0.csv": "date,ret\n2025-02-28,0.03\n2025-03-31,0.04\n",
    },
  ],
  [
    "any key in folders",
    {
      "secid=A/data_0.csv": "date,ret\n2025-01-31,0.01\n2025-02-28,0.02\n",
      "secid=B/data_0.csv": "date,ret\n2025-02-28,0.03\n2025-03-31,0.04\n",
    },
  ],
  [
    "dates in folders",
    {
      "date=2025-01-31/p.csv": "ticker,ret\nA,0.01\n",
      "date=2025-02-28/p.csv": "ticker,ret\nA,0.02\nticker,ret\nB,0.03\n",
      "date=2025-03-31/p.csv": "B\n0.04\n",
    },
  ],
  [
    "folders that only sort the rows",
    {
      "year=2025/month=1/p.csv": "day,A\n2025-01-31,0.01\n",
      "year=2025/month=2/p.csv": "day,A,B\n2025-02-28,0.02,0.03\n2025-03-31,,0.04\n",
    },
  ],
  [
    "parts of the date in folders",
    {
      "year=2025/month=1/p.csv": "day,A\n31,0.01\n",
      "year=2025/month=2/p.csv": "day,A,B\n28,0.02,0.03\n",
      "year=2025/month=3/p.csv": "day,B\n31,0.04\n",
    },
  ],
  [
    "an empty part",
    {
      "x.csv": "",
      "y.csv": "date,A,B\n",
      "z.csv": "date,A,B\n2025-01-31,0.01,\n2025-02-28,0.02,0.03\n2025-03-31,,0.04\n",
    },
  ],
])("files are joined: %s", async (_, files) => {
  expect(await read(named(files))).toMatchObject(JOINED);
  expect((await read(named(files), { columns: ["B"] })).columns).toEqual({ B: JOINED.columns.B });
});

test("an entry is a source, a File, or a name with a source", async () => {
  const series = "date,return\n2025-01-31,0.01\n";
  const typed = await WRITERS["Parquet, Snappy"]({ date: [new Date("2025-01-31")], value: [0.02] });
  const { columns } = await read({
    files: [series, new File([series], "BRK.B.csv"), { name: "c.parquet", source: typed }],
  });
  expect(columns).toEqual({ 0: [0.01], "BRK.B": [0.01], c: [0.02] });
});

test("each file has its own order of day and month", async () => {
  const files = {
    "us.csv": "date,A\n01/02/2025,0.01\n01/13/2025,0.02\n",
    "uk.csv": "date,B\n01/02/2025,0.03\n13/02/2025,0.04\n",
  };
  expect((await read(named(files))).dates).toEqual(["2025-01-02", "2025-01-13", "2025-02-01", "2025-02-13"]);
  await expectRejection(
    read(named({ ...files, "open.csv": "date,C\n01/02/2025,0.01\n" })),
    "AMBIGUOUS_FILE",
    /In "open.csv".*--date-order/,
  );
});

test("overlaps follow `duplicates`, and an empty cell is none", async () => {
  const files = named({
    "a.csv": "date,ticker,ret\n2025-01,A,0.01\n",
    "b.csv": "date,A,B\n2025-01,0.02,0.05\n",
    "c.csv": "date,A,B\n2024-12,0,0\n2025-01,0.03,\n2025-02,0,0\n",
  });
  await expectRejection(read(files), "AMBIGUOUS_FILE", /twice for "A".*in "b.csv".*--duplicates/);
  expect(await read(files, { duplicates: "first" })).toMatchObject({
    columns: { A: [0, 0.01, 0], B: [0, 0.05, 0] },
    warnings: expect.stringMatching(/2 repeated/),
  });
  expect((await read(files, { duplicates: "last" })).columns).toEqual({ A: [0, 0.03, 0], B: [0, 0.05, 0] });
});

test("prices run on from one file to the next", async () => {
  expect((await read({ files: ["date,A\n2025-02,110\n", "date,A\n2025-01,100\n"] }, { prices: true })).columns).toEqual(
    { A: [0.1] },
  );
});

test("a warning that many files share is given once", async () => {
  const files = Object.fromEntries(["A", "B", "C"].map((name) => [`${name}.csv`, "date,ccy,ret\n2025-01,USD,0.01\n"]));
  expect((await read(named(files))).warnings).toMatch(/^SKIPPED_COLUMNS: In "A.csv" and 2 more: [^\n]*$/);
});

test.each([
  [() => ({ files: [] }), "INVALID_INPUT", /at least one/],
  [() => ({ files: ["a.csv"] }), "INVALID_INPUT", /not its path/],
  [() => ({ files: ["A\n0.1\n", "B\n0.2\n"] }), "AMBIGUOUS_FILE", /In file 1.*no dates/],
  [() => ({ files: ["date,A\n2025-01,0.1\n", createReadStream("nowhere.csv")] }), "UNREADABLE_FILE", /nowhere/],
])("refusal %#", (source, code, message) => expectRejection(read(source()), code, message));

describe("readPanels", () => {
  const collect = async (source, options) => {
    const panels = [];
    for await (const panel of readPanels(source, options)) panels.push(panel);
    return panels;
  };

  test.each(["Parquet, Snappy", "Arrow file"])("the panels of %s make up the table", async (format) => {
    const columns = randomColumns(2, 7, 30, ["late", "early", "scattered"]);
    const file = await WRITERS[format]({
      date: isoDays(30)
        .reverse()
        .map((day) => new Date(day)),
      ...Object.fromEntries(columns.map((column, i) => [`c${i}`, column])),
    });
    const whole = await readReturns(file);
    expect([...whole.data]).toEqual(columns.flatMap((column) => column.toReversed()));
    for (const [maxValues, sizes] of [
      [1, [1, 1, 1, 1, 1, 1, 1]],
      [119, [3, 3, 1]],
      [undefined, [7]],
    ]) {
      const panels = await collect(file, { maxValues });
      expect(panels.map(({ assets }) => assets)).toEqual(sizes);
      expect([
        panels.flatMap(({ data }) => [...data]),
        panels.flatMap(({ names }) => names),
        panels.at(-1).dates,
      ]).toEqual([[...whole.data], whole.names, whole.dates]);
    }
    await expectRejection(collect(file, { maxValues: 0 }), "INVALID_OPTION", /maxValues/);
  });

  test("a table of short lives has no limit on assets × periods", async () => {
    const text = `date,ticker,ret\n${isoDays(23_000, "1950-01-01")
      .map((day, i) => `${day},T${i},-0.01\n`)
      .join("")}`;
    await expectRejection(read(text), "TOO_LARGE", /readPanels/);
    const { value: panel } = await readPanels(text, { maxValues: 230_000 }).next();
    expect([panel instanceof Panel, panel.assets, panel.periods]).toEqual([true, 10, 23_000]);
    expectClose(downsideDeviation(panel), Array(10).fill(0.01));
  });
});

test("a long table in any order, over many batches, names the line of a repeat", async () => {
  const [days, assets] = [isoDays(700), 500];
  const rows = days
    .flatMap((day, t) => Array.from({ length: assets }, (_, i) => [day, `T${(i * 7 + t) % assets}`]))
    .filter((_, i) => i % 11);
  const returnOf = ([day, name]) => (Number(name.slice(1)) + Number(day.slice(8))) / 1e4;
  const text = `date,ticker,ret\n${rows.map((row) => `${row},${returnOf(row)}\n`).join("")}`;
  const panel = await readReturns(text);
  const periods = new Map(days.map((day, t) => [day, t]));
  expect(rows.find((row) => panel.column(row[1])[periods.get(row[0])] !== returnOf(row))).toBeUndefined();
  expect(panel.data.filter((value) => !Number.isNaN(value))).toHaveLength(rows.length);
  await expectRejection(
    read(`${text}${rows[5]},0\n`),
    "AMBIGUOUS_FILE",
    new RegExp(`"${rows[5][1]}".* line ${rows.length + 2}\\.`),
  );
});

describe("a file that has the header of the one before it", () => {
  const days = ["2024-01-02", "2024-01-03", "2024-01-04", "2024-01-05", "2024-01-08"];
  const fileOf = (name, header, lineOf) => ({ name, source: [header, ...days.map(lineOf)].join("\n") });
  const plain = (name) => fileOf(name, "date;return", (day, t) => `${day};0.0${t + 1}`);

  test.each([
    ["another decimal mark", (day, t) => `${day};0,0${t + 1}`],
    ["dates as numbers", (day, t) => `${day.replaceAll("-", "")};0.0${t + 1}`],
    ["midnights at an offset", (day, t) => `${day}T00:00:00+09:00;0.0${t + 1}`],
  ])("is read by its own plan if it has %s", async (_, lineOf) => {
    const panel = await readReturns({
      files: [plain("a.csv"), plain("b.csv"), fileOf("c.csv", "date;return", lineOf), plain("d.csv")],
    });
    expect(panel.dates).toEqual(days);
    for (const name of "abcd") expect([...panel.column(name)]).toEqual([0.01, 0.02, 0.03, 0.04, 0.05]);
  });
});
