/** Files as vendors of prices write them. */
import { describe, expect, test } from "vitest";
import { readReturns } from "../../src/io/index.js";
import { expectRejection, isoDays } from "../helpers.js";
import { read } from "./read.js";

const lines = (...rows) => `${rows.join("\n")}\n`;
const DATES = ["2025-03-13", "2025-03-14", "2025-03-17"];
const [A, B, NOISE] = [
  [100, 110, 99],
  [50, 40, 50],
  [7, 900, 3],
];
const RETURNS = { A: [0.1, -0.1], B: [-0.2, 0.25] };
const rows = (...columns) => DATES.map((_, t) => columns.map((column) => column[t] ?? "").join());
const prices = { prices: true };

test.each([
  [
    "fields over tickers",
    lines("Price,Adj Close,Adj Close,Close,Close", "Ticker,A,B,A,B", "Date,,,,", ...rows(DATES, A, B, NOISE, NOISE)),
  ],
  [
    "tickers over fields",
    lines("Ticker,A,A,B,B", "Price,Volume,Close,Volume,Close", "Date,,,,", ...rows(DATES, NOISE, A, NOISE, B)),
  ],
  ["merged cells", lines(",Close,,Volume,", ",A,B,A,B", ...rows(DATES, A, B, NOISE, NOISE))],
  ["merged tickers", lines(",A,,B,", "Date,Open,Close,Open,Close", ...rows(DATES, NOISE, A, NOISE, B))],
  [
    "names over field codes",
    lines("Start Date,1/1/2020,", "", ",A,B", ",Last Price,Last Price", "Dates,PX_LAST,PX_LAST", ...rows(DATES, A, B)),
  ],
  ["names over unknown codes", lines(",A,B", "Dates,FUND_NET_ASSET_VAL,FUND_NET_ASSET_VAL", ...rows(DATES, A, B))],
  ["tuples", lines(`Date,"('Close', 'A')","('Close', 'B')","('Volume', 'A')"`, ...rows(DATES, A, B, NOISE))],
  ["pairs", lines("Date,A,Date,B", ...rows(DATES, A, DATES.toReversed(), B.toReversed()))],
  ["numbered pairs", lines("date,A,date.1,B", ...rows(DATES, A, DATES, B))],
  [
    "pairs of numeric dates",
    lines("Date,A,Date,B", ...rows([20250313, 20250314, 20250317], A, [20250317, 20250314, 20250313], B.toReversed())),
  ],
  ["pairs named at their dates", lines("A,Close,,B,Close", ...rows(DATES, A, [], DATES, B))],
  [
    "bars side by side",
    lines("A,,,B,,", "Date,PX_VOLUME,PX_LAST,Date,PX_VOLUME,PX_LAST", ...rows(DATES, NOISE, A, DATES, NOISE, B)),
  ],
  [
    "long bars",
    lines(
      "<DATE>,<TICKER>,<CLOSE>,<ADJ CLOSE>,<VOL>",
      ...rows(DATES, "AAA", NOISE, A, NOISE),
      ...rows(DATES, "BBB", NOISE, B, NOISE),
    ),
  ],
  ["a rate beside prices", lines("date,A,B,rf", ...rows(DATES, A, B, ["0.4%", "0.4%", "0.5%"]))],
])("%s give one asset for each ticker", async (_, text) => {
  const { columns, dates, warnings } = await read(text, prices);
  expect([columns, dates]).toEqual([RETURNS, DATES.slice(1)]);
  expect(warnings).not.toMatch(/no part of the table.*"(Ticker|Date)"/);
});

test("tables side by side keep their own dates, and their columns in messages", async () => {
  const text = "d,A,d,B\n2025-01-31,0.1,2025-01-30,0.2\n";
  expect(await read(text)).toMatchObject({
    columns: { A: [null, 0.1], B: [0.2, null] },
    dates: ["2025-01-30", "2025-01-31"],
  });
  await expectRejection(read(`${text}2025-02-03,0.1,2025-02-03,x\n`), "INVALID_VALUE", /line 3, column 4/);
  const german = "Datum;A;Datum;B\n13.01.2025;1,5;02.01.2025;1.200,5\n";
  expect((await read(german)).columns).toEqual({ A: [null, 1.5], B: [1200.5, null] });
});

describe("price bars", () => {
  const bars = (close, head = "Date,Open,Close,Adj Close,Volume,Dividends") =>
    lines(head, ...rows(DATES, NOISE, NOISE, close, NOISE, [0, 0, 1]));

  test("among several files, each is its adjusted close, and a note says so", async () => {
    const files = [
      { name: "A.csv", source: bars(A) },
      { name: "B.csv", source: bars(B, "Date,Open,Low,Adjusted,Vol.,Change") },
    ];
    const { columns, warnings } = await read({ files }, prices);
    expect(columns).toEqual(RETURNS);
    expect(warnings).toMatch(/"Adj Close"[\s\S]*"Adjusted"/);
    expect((await read({ files }, { ...prices, valueColumn: "Open" })).columns.B[0]).toBe(893 / 7);
  });

  test("quantmod's columns name their asset", async () => {
    const source = bars(A, "Index,A.Open,A.Close,A.Adjusted,A.Volume,A.Dividends");
    expect((await read({ files: [{ name: "x.csv", source }] }, prices)).columns).toEqual({ A: RETURNS.A });
    expect(Object.keys((await read(source, prices)).columns)).toEqual(["A.Open", "A.Close", "A.Adjusted"]);
  });

  test("a lone file keeps its prices, and what is asked for by name", async () => {
    expect(Object.keys((await read(bars(A), prices)).columns)).toEqual(["Open", "Close", "Adj Close"]);
    expect(Object.keys((await read(bars(A), { ...prices, columns: ["Volume"] })).columns)).toEqual(["Volume"]);
  });

  test("tickers that read like fields stay assets", async () => {
    const text = lines("date,LOW,OPEN,DIV,VOL,KO", ...rows(DATES, A, A, A, A, A));
    expect(Object.keys((await read({ files: [text] }, prices)).columns)).toEqual(["LOW", "OPEN", "DIV", "VOL", "KO"]);
  });

  test("without a close, the field must be named", async () => {
    const files = [{ name: "A.csv", source: bars(A, "Date,Open,High,Final,Low,Volume") }];
    await expectRejection(read({ files }, prices), "AMBIGUOUS_FILE", /"Final".*--value-column/);
    await expectRejection(
      read(lines("date,ticker,volume", ...rows(DATES, "AAA", A)), prices),
      "AMBIGUOUS_FILE",
      /--value-column/,
    );
    await expectRejection(
      read(lines("date,a", ...rows(DATES, ["1%", "2%", "3%"])), prices),
      "AMBIGUOUS_FILE",
      /leave out --prices/,
    );
  });
});

describe("dates", () => {
  const dated = async (heading, labels, options = {}) =>
    (await read(lines(`${heading},A`, ...labels.map((label, i) => `${label},0.0${i}`)), options)).dates;
  const times = DATES.map(Date.parse);

  test.each([
    ["<DATE>", DATES.map((date) => date.replaceAll("-", ""))],
    ["Time (UTC)", times.map((time) => time / 1000)],
    ["open_time", times.map((time) => `${time}000`)],
    ["x", times.map((time) => `${time}000000`)],
    ["Date", DATES.map((date) => `${date} 00:00:00+09:00`)],
    ["Date", DATES.map((date) => `${date} 12-AM`)],
  ])("%s: %j", async (heading, labels) => expect(await dated(heading, labels)).toEqual(DATES));

  test("a packed time of day joins its date", async () => {
    const text = lines("<DATE>,<TIME>,A", "20250313,093000,0.1", "20250313,100000,0.2");
    expect(await read(text)).toMatchObject({
      columns: { A: [0.1, 0.2] },
      dates: ["2025-03-13T09:30:00.000Z", "2025-03-13T10:00:00.000Z"],
    });
  });

  test("instants stay instants, unless a zone is named", async () => {
    const labels = ["2025-03-07T00:00:00-05:00", "2025-03-10T16:00:00-04:00"];
    expect(await dated("date", labels)).toEqual(["2025-03-07T05:00:00.000Z", "2025-03-10T20:00:00.000Z"]);
    expect(await dated("date", labels, { timeZone: "America/New_York" })).toEqual([
      "2025-03-07",
      "2025-03-10T16:00:00.000Z",
    ]);
    expect(await dated("date", labels.slice(0, 1), { timeZone: "UTC" })).toEqual(["2025-03-07T05:00:00.000Z"]);
    expect(await dated("date", DATES, { timeZone: "Asia/Tokyo" })).toEqual(DATES);
    const repeatedHour = dated("date", ["2025-11-02T05:00Z", "2025-11-02T06:00Z"], { timeZone: "America/New_York" });
    await expectRejection(repeatedHour, "AMBIGUOUS_FILE", /clocks go back/);
  });

  const LANGUAGES =
    "be bg bs ca cs cy da de el en es et eu fi fo fr ga gl hr hu is it lb lt lv mk mt nb nl pl pt ro ru sk sl sq sr sr-Latn sv tr uk";
  test.each(LANGUAGES.split(" "))("the months of %s", async (language) => {
    const days = Array.from({ length: 12 }, (_, month) => Date.UTC(2024, month, 28));
    for (const month of ["long", "short"]) {
      const format = new Intl.DateTimeFormat(language, { day: "numeric", month, year: "numeric", timeZone: "UTC" });
      const found = await dated(
        "date",
        days.map((day) => `"${format.format(day)}"`),
      );
      expect(found?.map(Date.parse), format.format(days[0])).toEqual(days);
    }
  });

  test("a month that differs between languages needs company", async () => {
    expect(await dated("d", ["1 listopada 2024", "1 grudnia 2024"])).toEqual(["2024-11-01", "2024-12-01"]);
    expect(await dated("d", ["1. listopada 2024", "1. prosinca 2024"])).toEqual(["2024-10-01", "2024-12-01"]);
    await expectRejection(
      dated("d", ["1 listopada 2024", "2 listopada 2024"]),
      "AMBIGUOUS_FILE",
      /differs between languages/,
    );
  });
});

test("a permanent id names the assets only where tickers do not pair with it", async () => {
  const table = (...tickers) => lines("permno,date,ticker,ret", ...rows([1, 1, 2], DATES, tickers, [0.1, 0.2, 0.03]));
  expect(await read(table("X", "X", "Y"))).toMatchObject({
    columns: { X: [0.1, 0.2, null], Y: [null, null, 0.03] },
    warnings: "",
  });
  for (const tickers of [
    ["X", "Z", "Y"],
    ["X", "X", "X"],
    ["X", "", "Y"],
  ]) {
    const { columns, warnings } = await read(table(...tickers));
    expect(columns).toEqual({ 1: [0.1, 0.2, null], 2: [null, null, 0.03] });
    expect(warnings).toMatch(/NAMES.*ids name the assets/);
  }
  expect(
    Object.keys((await read(table("X", "Z", "Y"), { assetColumn: "ticker", valueColumn: "ret" })).columns),
  ).toEqual(["X", "Z", "Y"]);
});

test("prices bridge their gaps, with a warning for a long one", async () => {
  const text = "a\n100\nNA\n90\n99\n";
  expect((await read(text, prices)).columns.a).toEqual([null, -0.1, 0.1]);
  expect((await read(text, { ...prices, gaps: "missing" })).columns.a).toEqual([null, null, 0.1]);
  const withHole = (days) =>
    lines(
      "date,a",
      ...isoDays(40)
        .filter((_, t) => t <= 10 || t >= 10 + days)
        .map((date) => `${date},1.5`),
    );
  expect((await read(withHole(10), prices)).warnings).toBe("");
  expect((await read(withHole(11), prices)).warnings).toMatch(/"a" from 2024-01-11 to 2024-01-22/);
  await expectRejection(read(text, { log: true }), "INVALID_OPTION", /needs --prices/);
});

test("--duplicates is offered for true repeats only", async () => {
  const days = isoDays(9);
  const messageOf = (source) => read(source).catch(({ message }) => message);
  const wide = (second) =>
    lines("date,a", ...days.map((date) => `${date},0.1`), ...days.map((date) => `${date},${second}`));
  const long = (second) =>
    lines("date,ticker,ret", ...days.flatMap((date) => [`${date},X,0.1`, `${date},X,${second}`]));
  const files = (second) => ({
    files: [0.1, second].map((value) => lines("date,a", ...days.map((date) => `${date},${value}`))),
  });
  for (const table of [wide, long, files]) {
    expect(await messageOf(table(0.1))).toMatch(/appears twice.*--duplicates/);
    expect(await messageOf(table(0.2))).toMatch(/appears twice(?!.*--duplicates)/);
  }
  expect(await messageOf("date,Close,Close\n2025-01-02,0.1,0.2\n")).toMatch(/appears twice(?!.*--duplicates)/);
});

test("whole prices under the heading fund are no names, but ids are", async () => {
  const days = isoDays(3);
  const table = (header, cells) => [header, ...days.map((day, t) => `${day},${cells[t]}`)].join("\n");
  const namesOf = async (text) => (await readReturns(text, { prices: true })).names;
  expect(await namesOf(table("date,fund,index", ["100,50", "98,53", "98,52"]))).toEqual(["fund", "index"]);
  expect(await namesOf(table("date,fund,level", ["7,50", "7,53", "7,52"]))).toEqual(["7"]);
  await expect(namesOf(table("date,ticker,id", ["A,1", "A,2", "A,3"]))).rejects.toThrow(/hold their values/);
});
