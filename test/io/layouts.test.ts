/** Tables that could be read the wrong way round, or lose their names. */

import * as sheetJs from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { expectRejection, isoDays } from "../helpers.js";
import { WRITERS } from "./formats.js";
import { inPieces, read } from "./read.js";

const lines = (...rows) => rows.flat().join("\n");
const NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const twelve = (of) => NAMES.map((_, month) => of(month + 1));
/** Month m of year y of series s returns s.ym%. */
const yearOf = (year, series = 0) => twelve((month) => Number(`${series}.${year}${String(month).padStart(2, "0")}e-2`));
const TWO_YEARS = [...yearOf(1), ...yearOf(2)];

describe.each([
  ["names", NAMES],
  ["numbers", twelve(String)],
  ["codes", twelve((month) => `M${String(month).padStart(2, "0")}`)],
  ["initials", [..."JFMAMJJASOND"]],
  ["Japanese", twelve((month) => `${month}月`)],
  ["Chinese", "一 二 三 四 五 六 七 八 九 十 十一 十二".split(" ").map((number) => `${number}月`)],
  ["Finnish", "tammi helmi maalis huhti touko kesä heinä elo syys loka marras joulu".split(" ")],
])("a calendar with months as %s", (_, months) => {
  test("across", async () => {
    const text = lines(
      "Net returns",
      `Year,${months},YTD`,
      `2022*,${yearOf(2)},0.5`,
      `2021,${yearOf(1)},0.5`,
      `Average,${yearOf(3)},0.5`,
      "* estimated",
    );
    const { columns, dates, warnings } = await read(text);
    expect([columns, dates[13]]).toEqual([{ 0: TWO_YEARS }, "2022-02-01"]);
    expect(warnings).toMatch(/"YTD".*\n.*"Average", "\* estimated"/);
  });

  test("down", async () => {
    const text = lines(
      ",2021,2022",
      months.map((month, i) => [month, yearOf(1)[i], yearOf(2)[i]].join()),
      "Year,0.5,0.5",
    );
    expect((await read(text)).columns).toEqual({ 0: TWO_YEARS });
  });
});

describe("a fact sheet", () => {
  const rows = (labelOf) =>
    [1, 2].flatMap((year) => ["Fund", "Index"].map((name, i) => `${labelOf(2020 + year, name)},${yearOf(year, i)}`));
  const INDEX = [...yearOf(1, 1), ...yearOf(2, 1)];

  test.each([
    ["in a column", "Year,Series", (year, name) => `${year},${name}`],
    ["beside a merged year", ",", (year, name) => `${name === "Fund" ? year : ""},${name}`],
    ["before the year", "Name,Year", (year, name) => `${name},${year}`],
    ["in the year's cell", "", (year, name) => `${year} ${name}`],
    ["under a line with the year", "", (year, name) => (name === "Fund" ? `${year}\n${name}` : name)],
  ])("names its series %s", async (_, heading, labelOf) => {
    expect((await read(lines(`${heading},${NAMES}`, rows(labelOf)))).columns).toEqual({
      Fund: TWO_YEARS,
      Index: INDEX,
    });
  });

  test("may label the fund by its year alone", async () => {
    const text = lines(
      `,${NAMES}`,
      rows((year, name) => (name === "Fund" ? year : name)),
    );
    expect((await read(text)).columns).toEqual({ 0: TWO_YEARS, Index: INDEX });
  });

  test.each(Object.entries(WRITERS))("reads from %s", async (_, write) => {
    const table = {
      Year: [2021, 2022],
      ...Object.fromEntries(NAMES.map((name, i) => [name, [yearOf(1)[i], yearOf(2)[i]]])),
    };
    expect((await read(await write(table))).columns).toEqual({ 0: TWO_YEARS });
  });

  test("that was melted is one asset", async () => {
    const body = [1, 2].flatMap((year) => NAMES.map((name, i) => `202${year},${name},${yearOf(year)[i]}`));
    expect((await read(lines("Year,variable,value", body))).columns).toEqual({ 0: TWO_YEARS });
  });

  test.each([
    [`2021,${yearOf(1)}\n2022,0.01,0.02\n`, "AMBIGUOUS_FILE", /Line 3 has 3 cells.*--ragged/],
    [`2021,${yearOf(1)}\n2021,${yearOf(2)}`, "AMBIGUOUS_FILE", /appears twice, on lines 2 and 3/],
    [`2021,${yearOf(1)}\n2022,${yearOf(2).with(4, "oops")}`, "INVALID_VALUE", /"oops".*line 3/],
  ])("refuses %j", (body, code, pattern) => expectRejection(read(`Year,${NAMES}\n${body}`), code, pattern));

  test("is no calendar with a thirteenth number, or where the columns are named", async () => {
    const text = (more) =>
      lines(
        `Year,${twelve(String)}${more && ",13"}`,
        [1, 2, 3].map((year) => `202${year},${yearOf(year)}${more}`),
      );
    expect(Object.keys((await read(text(",0.1"))).columns)).toHaveLength(13);
    expect((await read(text(""), { columns: ["2"] })).columns).toEqual({ 2: [0.00102, 0.00202, 0.00302] });
  });
});

describe("dates across the top", () => {
  const FUNDS = { Oak: [0.01, -0.02], Elm: [0.03, 0.04] };

  test.each([
    [",2021-01-31,2021-02-28\nName,Return,Return", "2021-02-28"],
    ["Name,Return 2021-01-31,Return 2021-02-28", "2021-02-28"],
    ["Name,Monthly Return (Jan 2021),Monthly Return (Feb 2021)", "2021-02-01"],
    ["Name,ret_2021_01,ret_2021_02", "2021-02-01"],
    ["Name,X2021.01.31,X2021.02.28", "2021-02-28"],
    ["Name,202101,202102", "2021-02-01"],
    ["Name,2021,2022", "2022-01-01"],
    ["Name,FY2021,FY2022", "2022-01-01"],
  ])("as %j", async (header, last) => {
    const { columns, dates } = await read(lines(header, "Oak,0.01,-0.02", "Elm,0.03,0.04"));
    expect([columns, dates[1]]).toEqual([FUNDS, last]);
  });

  test("over several fields give the returns, or name the flag", async () => {
    const text = (field) =>
      lines(
        ",2021-01-31,,2021-02-28,",
        `Name,${field},Weight,${field},Weight`,
        "Oak,0.01,0.5,-0.02,0.5",
        "Elm,0.03,0.5,0.04,0.5",
      );
    expect((await read(text("Return"))).columns).toEqual(FUNDS);
    await expectRejection(read(text("Perf")), "AMBIGUOUS_FILE", /"Perf", "Weight".*--value-column/);
    expect((await read(text("Perf"), { valueColumn: "Perf" })).columns).toEqual(FUNDS);
  });

  test.each([
    "wk 1 of 2021,wk 2 of 2021,wk 3 of 2021",
    "Jan,Feb,Mar",
    "1月,2月,3月",
    "Q1,Q2,Q3",
    "H1 2021,H2 2021,H1 2022",
  ])("in a spelling such as %s are not passed over in silence", async (header) => {
    const { warnings } = await read(lines(`Name,${header}`, "Oak,0.01,-0.02,0.01", "Elm,0.03,0.04,0.01"));
    expect(warnings).toMatch(/NAMES.*look like dates/);
  });

  test("are not seen in the names of dated funds", async () => {
    expect(
      (await read(lines("date,Target 2030,Target 2031,MAR", "2021-01-29,0.01,0.02,0", "2021-02-26,0.01,0.02,0")))
        .warnings,
    ).toBe("");
  });
});

describe("the files of one table", () => {
  const named = (...texts) => ({ files: texts.map((source, i) => ({ name: `${"AB"[i]}.csv`, source })) });
  const BARS = [
    "Date,Open,Close,Adj Close\n2024-01-02,1,100,50\n2024-01-03,1,110,60",
    "Date,Open,Close\n2024-01-02,1,10\n2024-01-03,1,9",
  ];

  test("use the close that all of them have", async () => {
    const { columns, warnings } = await read(named(...BARS), { prices: true });
    expect(columns).toEqual({ A: [expect.closeTo(0.1, 15)], B: [expect.closeTo(-0.1, 15)] });
    expect(warnings).toMatch(/Only some files have an adjusted close/);
  });

  test("are refused where they share none, or cannot be read again", async () => {
    const adjusted = "Date,Adj Close\n2024-01-02,50\n2024-01-03,60";
    await expectRejection(
      read(named(adjusted, BARS[1]), { prices: true }),
      "AMBIGUOUS_FILE",
      /"Adj Close".*"Close".*--value-column/,
    );
    const streams = BARS.map((text) => inPieces(Buffer.from(text), 9));
    await expectRejection(read(named(...streams), { prices: true }), "AMBIGUOUS_FILE", /--value-column/);
  });

  test("know a close under another vendor's word", async () => {
    const { columns } = await read(named(BARS[0], BARS[1].replace("Close", "Close/Last")), { prices: true });
    expect(columns.A[0]).toBeCloseTo(0.1, 15);
  });

  test("may spell one column in two ways", async () => {
    const { columns } = await read(named("date,ticker,ret\n2024-01-02,X,0.1", "date,ticker,Return\n2024-01-03,X,0.2"));
    expect(columns).toEqual({ X: [0.1, 0.2] });
  });

  test("take their dates from the folders, unless they have their own", async () => {
    const inFolders = (heading, time) => ({
      files: [2, 3].map((day) => ({
        name: `date=2024-01-0${day}/part-0.csv`,
        source: `ticker,ret,${heading}\nX,0.0${day},${time(day)}`,
      })),
    });
    expect((await read(inFolders("updated_at", () => "2024-06-01 06:00"))).dates).toEqual(["2024-01-02", "2024-01-03"]);
    expect((await read(inFolders("timestamp", (day) => `2024-01-0${day} 16:00`))).dates[0]).toBe(
      "2024-01-02T16:00:00.000Z",
    );
    await expectRejection(read(inFolders("timestamp", () => "2024-06-01 06:00")), "AMBIGUOUS_FILE", /--date-column/);
  });
});

describe("a workbook", () => {
  function sheetWith(format, values, bookType = "xlsx") {
    const rows = values.map((v, i) => [isoDays(9)[i], { t: "n", v, z: format }]);
    const book = sheetJs.utils.book_new();
    sheetJs.utils.book_append_sheet(book, sheetJs.utils.aoa_to_sheet([["date", "A"], ...rows]), "Sheet");
    return sheetJs.write(book, { type: "buffer", bookType });
  }

  test.each([
    ["0.00%", 0.052],
    ["0.0%;[Red]\\-0.0%", 0.052],
    ['0.00"%"', 5.2],
    ["0.00\\ \\%", 5.2],
  ])("that shows 5.20%% through %s gives that, with `percent` or without", async (format, value) => {
    for (const [percent, type] of [
      [true, "xlsx"],
      [false, "xlsx"],
      [true, "xls"],
    ])
      expect((await read(sheetWith(format, [value, -value], type), { percent })).columns.A).toEqual([0.052, -0.052]);
  });

  test("of yields in percent needs no unit", async () => {
    const options = {
      yield: sheetWith("0.00%", [0.052, 0.052, 0.052]),
      periodsPerYear: 1,
      measures: ["downsideDeviation"],
    };
    const [row] = (await (await analyze({ date: isoDays(3).slice(1), a: [0, 0] }, options)).summary()).rows();
    expect(row.downsideDeviation).toBeCloseTo(0.052, 15);
  });
});

test.each([
  ["shift_jis", "93fa9574", "8f49926c", "終値"],
  ["gbk", "c8d5c6da", "cad5c5ccbcdb", "收盘价"],
  ["gbk", "64617465", "b9f3d6ddc3a9cca8", "贵州茅台"],
  ["shift_jis", "64617465", "83678388835e8ea993ae8ed4", "トヨタ自動車"],
  ["windows-1251", "c4e0f2e0", "d1e1e5f0e1e0edea", "Сбербанк"],
  ["windows-1252", "64617465", "536f6369e974e92047e96ee972616c65", "Société Générale"],
  ["windows-1252", "64617465", "4772f6df65", "Größe"],
])("text in %s keeps its names", async (_, dates, heading, name) => {
  const bytes = Buffer.concat([
    Buffer.from(`${dates}2c${heading}`, "hex"),
    Buffer.from("\n2024-01-03,0.02\n2024-01-02,0.01"),
  ]);
  const { columns, warnings } = await read(bytes);
  expect([columns, warnings.match(/ENCODING/g)]).toEqual([{ [name]: [0.01, 0.02] }, ["ENCODING"]]);
});

test.each([
  ["a number among them", "Date,Oak,Elm,12.50%", ",", { "12.50%": [null, null] }],
  ["lines of metadata under them", ",Oak,Elm\n,A tree,Another\nunit,EUR,EUR\nDecimals,2,2", "", {}],
  [
    "a title line over them",
    "Title,Oak,Elm\nCDID,ABMI,YBHA\nUnit,%,%\nNext release,1 May 2025,1 May 2025\nImportant notes,,",
    "",
    {},
  ],
])("names survive %s", async (_, header, end, more) => {
  const { columns } = await read(lines(header, `2024-01-02,0.01,0.02${end}`, `2024-01-03,0.03,0.04${end}`));
  expect(columns).toEqual({ Oak: [0.01, 0.03], Elm: [0.02, 0.04], ...more });
});

test("bare MetaTrader bars in a folder give each file's close", async () => {
  const source = "2024.03.11,00:00,10,12,9,10,1509\n2024.03.12,00:00,10,12,9,11,5184";
  expect((await read({ files: [{ name: "EURUSD.csv", source }] }, { prices: true })).columns).toEqual({
    EURUSD: [expect.closeTo(0.1, 15)],
  });
});

describe("limits", () => {
  test("JSON keeps the order of numeric keys, and takes millions of escapes", async () => {
    const text = `[{"date":"2024-01-02","9":0.1,"note":"${"\\n".repeat(4e6)}\\\\","7":NaN,"8":0.2}]`;
    const { names } = await (await import("../../src/io/index.js")).readReturns(text, { onWarning() {} });
    expect(names).toEqual(["9", "7", "8"]);
  });

  test("a cell is measured in characters", async () => {
    const name = "日".repeat(65_536);
    expect(Object.keys((await read(`date,${name}\n2024-01-02,0.1`)).columns)).toEqual([name]);
    await expectRejection(read(`date,${name}日\n2024-01-02,0.1`), "TOO_LARGE", /65,536 characters/);
  });

  test("each of very many dates keeps its time, and a repeat among them is found", async () => {
    const rows = Array.from({ length: 140_000 }, (_, i) => `${new Date(1e12 + 1000 * i).toISOString()},0.01`);
    expect((await read(new Blob([lines("date,a", rows)]))).dates.at(-1)).toBe(rows.at(-1).slice(0, 24));
    await expectRejection(
      read(lines("date,a", rows, rows.at(-2))),
      "AMBIGUOUS_FILE",
      /"2001-09-10T16:39:58.000Z" appears twice/,
    );
  });
});
