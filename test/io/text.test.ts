import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { random } from "../../bench/data.js";
import { frequencyOf } from "../../src/series/frequency.js";
import { run, scratchFolder } from "../files.js";
import { expectRejection, isoDays } from "../helpers.js";
import { inPieces, read } from "./read.js";

const lines = (...rows) => `${rows.join("\n")}\n`;
const AB = { A: [0.01, -0.02, 0.03], B: [null, 0.04, -0.05] };
const DATES = ["2025-01-31", "2025-02-28", "2025-03-31"];
const CELLS = ["0.01,", "-0.02,0.04", "0.03,-0.05"];
const body = (labels) => labels.map((label, i) => `${label},${CELLS[i]}`);
const CLEAN = lines("date,A,B", ...body(DATES));

describe("random tables in random dialects read back exactly", () => {
  const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
  const spellDate = {
    iso: (y, m, d) => `${y}-${m}-${d}`,
    german: (y, m, d) => `${d}.${m}.${y}`,
    american: (y, m, d) => `${+m}/${+d}/${y}`,
    compact: (y, m, d) => y + m + d,
    named: (y, m, d) => `${d}-${MONTHS[m - 1]}-${y.slice(2)}`,
    prose: (y, m, d) => `${MONTHS[m - 1]} ${+d}, ${y}`,
    clock: (y, m, d) => `${y}/${m}/${d} 00:00:00`,
  };
  const spellNumber = {
    plain: (units) => (units / 1e4).toFixed(4),
    scientific: (units) => (units / 1e4).toExponential(5).toUpperCase(),
    percent: (units) => `${(units / 100).toFixed(2)} %`,
    accounting: (units) => (units < 0 ? `(${(-units / 100).toFixed(2)}%)` : `${(units / 100).toFixed(2)}%`),
    typographic: (units) => (units / 1e4).toFixed(4).replace("-", "–"),
  };
  const encode = {
    utf8: (text) => Buffer.from(text),
    bom: (text) => Buffer.from(`\ufeff${text}`),
    utf16le: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    utf16be: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    windows1252: (text) => Buffer.from(text.replaceAll("€", "\x80").replaceAll("–", "\x96"), "latin1"),
    gzip: (text) => gzipSync(text),
  };
  const oneOf = (values) => fc.constantFrom(...values);
  const anyDialect = fc.record({
    names: fc.shuffledSubarray(["Équité", "Fund, A", 'The "B"', "€ Bonds", "x;y", "7203", "two\nlines", "__proto__"], {
      minLength: 1,
    }),
    delimiter: oneOf([",", ";", "\t", "|"]),
    mark: oneOf([".", ","]),
    eol: oneOf(["\n", "\r\n", "\r"]),
    missing: oneOf(["", "NA", "#N/A", "NaN", "-", "null"]),
    date: oneOf(Object.keys(spellDate)),
    number: oneOf(Object.keys(spellNumber)),
    encoding: oneOf(Object.keys(encode)),
    piece: oneOf([1, 7, 1e6]),
    ...Object.fromEntries(
      ["long", "quoted", "title", "note", "reversed", "numbered", "blanks", "margin", "lastBreak"].map((name) => [
        name,
        fc.boolean(),
      ]),
    ),
  });

  test("text", { tags: "slow" }, async () => {
    const property = fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 3, max: 30 }),
      anyDialect,
      async (seed, periods, dialect) => {
        const { uniform } = random(seed);
        const { names, delimiter } = dialect;
        const dates = isoDays(periods, "1999-12-20");
        const units = names.map(() =>
          dates.map((_, t) => (t !== 1 && uniform() < 0.2 ? null : Math.round(2000 * uniform()) - 1000 || 1)),
        );
        const cell = (value) =>
          value === null ? dialect.missing : spellNumber[dialect.number](value).replace(".", dialect.mark);
        const date = (t) => spellDate[dialect.date](...dates[t].split("-"));
        let rows = dialect.long
          ? dates.flatMap((_, t) => names.map((name, i) => [date(t), name, cell(units[i][t])]))
          : dates.map((_, t) => [date(t), ...units.map((column) => cell(column[t]))]);
        if (dialect.reversed) rows.reverse();
        rows = [["Date", ...(dialect.long ? ["Ticker", "Return"] : names)], ...rows];
        if (dialect.numbered) rows = rows.map((row, i) => [i === 0 ? "" : `${i}`, ...row]);
        if (dialect.margin) rows = rows.map((row) => ["", ...row, ""]);
        if (dialect.blanks)
          rows.splice(
            2,
            0,
            [],
            rows[0].map(() => ""),
          );
        if (dialect.title) rows.unshift(["Monthly returns, net of fees"], ["As of", "2025-12-31"], []);
        if (dialect.note) rows.push([], ["Source: our own books"]);
        const quote = (text) =>
          dialect.quoted || /["\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
        const text =
          rows.map((row) => row.map(quote).join(delimiter)).join(dialect.eol) + (dialect.lastBreak ? dialect.eol : "");

        const result = await read(inPieces(encode[dialect.encoding](text), dialect.piece));
        expect(result.dates).toEqual(dates);
        expect(result.columns).toEqual(
          Object.fromEntries(names.map((name, i) => [name, units[i].map((value) => value && value / 1e4)])),
        );
      },
    );
    await fc.assert(property, { numRuns: 400 });
  });
});

test("the kernel reads every double exactly as JavaScript does", async () => {
  const { uniform } = random(1);
  const texts = Array.from({ length: 200_000 }, (_, i) => {
    const value = (uniform() + uniform() / 2 ** 32 - 0.5) * 10 ** Math.floor(12 * uniform() - 8);
    return [String(value), value.toPrecision(1 + (i % 21)), value.toExponential(i % 19)][i % 3];
  });
  // Halfway cases, where rounding twice goes wrong, and digits that overflow 64 bits.
  texts.push(
    "9007199254740993.0",
    "4503599627370496.5",
    "4503599627370497.5",
    "18446744073709551616",
    "0.18446744073709551616",
    "1e-400",
    "-0.0",
    ".5",
    "5.",
  );
  const { columns } = await read(`x\n${texts.join("\n")}`);
  expect(texts.filter((text, i) => !Object.is(columns.x[i], Number(text)))).toEqual([]);
});

test("lines and quoted cells cross the reader's pieces after the sample too", async () => {
  const dates = isoDays(30_000, "1930-01-01");
  const rows = dates.map(
    (date, t) => `${date},${t % 1000 === 0 ? '"a ""b""\r\nc"' : "note"},${t % 7 ? `${t}e-7` : `"${t}e-5%"`}`,
  );
  const result = await read(["date,remark,A", ...rows].join("\r\n"));
  expect(result.dates).toEqual(dates);
  expect(result.columns).toEqual({ A: dates.map((_, t) => Number(`${t}e-7`)) });
});

test("every kind of source", async () => {
  const bytes = new TextEncoder().encode(CLEAN);
  for (const source of [
    CLEAN,
    bytes,
    bytes.buffer,
    new Blob([CLEAN]),
    new Blob([CLEAN]).stream(),
    Readable.from([...CLEAN]),
  ]) {
    expect(await read(source)).toEqual({ columns: AB, dates: DATES, warnings: "" });
  }
});

test("a stream is closed when reading fails", async () => {
  const stream = Readable.from(
    (function* () {
      yield `${CLEAN}oops,oops,1\n`;
      for (;;) yield `2025-04-30,x,${"1".repeat(9)}\n`.repeat(1000);
    })(),
  );
  await expect(read(stream)).rejects.toThrow();
  await expect.poll(() => stream.destroyed).toBe(true);
});

test.each([
  [["Jan-25", "Feb-25", "Mar-25"], "2025-03-01"],
  [["202501", "202502", "202503"], "2025-03-01"],
  [["2025M01", "2025M02", "2025M03"], "2025-03-01"],
  [["01/2025", "02/2025", "03/2025"], "2025-03-01"],
  [["2025.08", "2025.09", "2025.1"], "2025-10-01"],
  [["2025Q1", "2025Q2", "2025Q3"], "2025-07-01"],
  [["2025-W01", "2025-W02", "2025-W03"], "2025-01-13"],
  [["2023", "2024", "2025"], "2025-01-01"],
  [["45688", "45716", "45747"], "2025-03-31"],
  [["1738281600", "1740700800", "1743379200"], "2025-03-31"],
  [["31JAN2025", "28FEB2025", "31MAR2025"], "2025-03-31"],
  [["31. Jan. 2025", "28. Februar 2025", "31. März 2025"], "2025-03-31"],
  [["2025年1月31日", "2025年2月28日", "2025年3月31日"], "2025-03-31"],
  [["12/31/67", "12/31/68", "12/31/69"], "1969-12-31"],
  [["1/31/2025 4:00 PM", "2/28/2025 4:00 PM", "3/31/2025 4:00 PM"], "2025-03-31T16:00:00.000Z"],
  [DATES.map((date) => `${date} 00:00:00-05:00`), "2025-03-31"],
])("dates such as %j are no asset, with or without a heading", async (labels, last) => {
  for (const heading of ["date", ""]) {
    const { columns, dates } = await read(lines(`${heading},A,B`, ...body(labels)));
    expect([columns, dates[2]]).toEqual([AB, last]);
  }
});

test.each([
  ["row numbers from R", lines('"","A","B"', ...body(['"1"', '"2"', '"3"'])), {}, /row numbers/],
  ["a header without the row names", lines("A,B", ...body(DATES)), {}, /^$/],
  ["row numbers with a point", lines(",A,B", ...body(["0.0", "1.0", "2.0"])), {}, /row numbers/],
  ["row numbers at the end", lines("A,B,", ...CELLS.map((cells, i) => `${cells},${i}`)), {}, /row numbers/],
  ["a counter with a name", lines("No.,A,B", ...body([5, 6, 7])), {}, /row numbers/],
  [
    "labels that are no dates",
    lines("week,A,B", ...body(["first", "second", "third"]), "Total,0.02,-0.01"),
    {},
    /"Total"[\s\S]*"week" \(text\)/,
  ],
  ["year and month apart", lines("Year,Month,A,B", ...body(["2024,11", "2024,12", "2025,1"])), {}, /^$/],
  ["dates in the last column", lines("A,B,day", ...CELLS.map((cells, i) => `${cells},${DATES[i]}`)), {}, /^$/],
  ["a preamble with numbers", lines("Risk-free rate,0.02", "Funds,2", "", CLEAN), {}, /line 1.*line 2/],
  ["a row of units", lines("date,A,B", ",%,%", ...body(DATES)), {}, /line 2/],
  ["a row of dashes", lines("date,A,B", ",-,-", ...body(DATES)), {}, /line 2/],
  ["totals", `${CLEAN}Average,0.007,-0.005\n`, {}, /line 5 \("Average"\)/],
  ["joined files", lines("date,A,B", ...body(DATES).toSpliced(1, 0, "date,A,B")), {}, /line 3/],
  ["a second table", `${CLEAN}\nGross\n${CLEAN}`, {}, /line 6/],
  ["a second table with other names", `${CLEAN}\ndate,C,D\n2025-04-30,0.1,0.2\n`, {}, /line 7/],
  ["dates across", lines(`fund,${DATES}`, "A,0.01,-0.02,0.03", "B,,0.04,-0.05"), {}, /^$/],
  [
    "long, with more columns",
    lines(
      "symbol,ccy,date,close,ret",
      ...["A", "B"].flatMap((name) => DATES.map((date, t) => `${name},USD,${date},5.5,${AB[name][t] ?? ""}`)),
    ),
    {},
    /"ccy", "close"/,
  ],
  ["a chosen header", lines("x,A,B", "x,Fund,Fund", ...body(DATES)), { header: 1 }, /line 2/],
  ["short lines", CLEAN.replace("0.01,", "0.01"), { ragged: true }, /^$/],
  ["a word for missing", CLEAN.replace("0.01,", "0.01,closed"), { na: "closed" }, /^$/],
  ["a code for missing", lines("A;B", "1;-99,990", "-2;4", "3;-5,0"), { na: -99.99, percent: true }, /^$/],
  ["percent signs are not scaled twice", lines("A,B", "1%,", "-2,4%", "3,-5"), { percent: true }, /^$/],
  ["a failed formula", CLEAN.replace("0.01,", "0.01,#DIV/0!"), {}, /ERROR_CELLS/],
  ["a repeated date", `${CLEAN}2025-03-31,9,9\n`, { duplicates: "first" }, /DUPLICATES/],
  ["a repeated name", lines("A,A,B", ...body([0.9, 0.9, 0.9])), { duplicates: "last" }, /DUPLICATES/],
  ["a bad column that is left out", lines("C,A,B", ...body(["oops", 0.9, 0.9])), { columns: ["A", "B"] }, /^$/],
  [
    "open dates in one order",
    lines("date,A,B", ...body(["01/02/2025", "01/03/2025", "01/04/2025"])),
    {},
    /--date-order/,
  ],
  [
    "a chosen date order",
    lines("date,A,B", ...body(["03/01/2025", "02/02/2025", "01/03/2025"])),
    { dateOrder: "dmy" },
    /^$/,
  ],
])("%s", async (_, text, options, warning) => {
  expect(await read(text, options)).toMatchObject({ columns: AB, warnings: expect.stringMatching(warning) });
});

test.each([
  ["0.02\n-0.01\n", {}, { 0: [0.02, -0.01] }],
  ["0\n0,02\n\n-0,01", {}, { 0: [0, 0.02, null, -0.01] }],
  ["2%\n-1%\n", {}, { 0: [0.02, -0.01] }],
  ["2%, -1%, 3%", {}, { 0: [0.02, -0.01, 0.03] }],
  ["0.1,0.2\n0.3,0.4\n", {}, { 0: [0.1, 0.3], 1: [0.2, 0.4] }],
  [",0,1\n0,0.1,0.2\n1,0.3,0.4\n", {}, { 0: [0.1, 0.3], 1: [0.2, 0.4] }],
  ["7203,6758\n0.1,0.2\n", { header: 1 }, { 7203: [0.1], 6758: [0.2] }],
  ["date,DAY,Index\n2025-01,0.1,0.2\n2025-02,0.3,0.4\n", {}, { DAY: [0.1, 0.3], Index: [0.2, 0.4] }],
  ["date,permno,ret\n202501,0700,0.1\n202502,0700,0.2\n", {}, { "0700": [0.1, 0.2] }],
  ["date,ticker,ret\n2025-01,NA,0.1\n2025-02,NA,0.2\n", {}, { NA: [0.1, 0.2] }],
  ["A;B\n1.000;$1 000\n1.100,00;1'500 €\n", { prices: true }, { A: [0.1], B: [0.5] }],
  ["A;B\n1.000;2.000\n1.500;1.000\n", { prices: true, decimal: "," }, { A: [0.5], B: [-0.5] }],
  ["4000.5,20.5\n8001,41\n4000.5,20.5\n", { prices: true }, { 0: [1, -0.5], 1: [1, -0.5] }],
  ["Dow,B\n200110,2.5\n400220,5\n200110,2.5\n", { prices: true }, { Dow: [1, -0.5], B: [1, -0.5] }],
  ["period,asset,return\n2,A,0.1\n1,B,0.2\n1,A,0.3\n", {}, { A: [0.3, 0.1], B: [0.2, null] }],
  ["Date,Time,A\n2025-01-31,09:31,0.1\n2025-01-31,09:30,0.2\n", {}, { A: [0.2, 0.1] }],
  ["id,A\n17,0.1\n4,0.2\n", {}, { A: [0.1, 0.2] }],
  ['"A" "B"\n"1" 0.1 NA\n"2" 0.2 0.3\n', {}, { A: [0.1, 0.2], B: [null, 0.3] }],
  ["A,B\n0.1,0.2\nMean,0.2\n", {}, { A: [0.1], B: [0.2] }],
  ["A\n100\n110\n121\n", { prices: true }, { A: [0.1, 0.1] }],
])("%j", async (text, options, columns) => expect((await read(text, options)).columns).toEqual(columns));

test.each([
  ["A\n101.5\n99.2\n", /LOOKS_LIKE_PRICES.*--prices/],
  ["A\n1.5\n-0.7\n", /LOOKS_LIKE_PERCENT.*--percent/],
  ["A\n0.01\n-99.99\n", /^LOOKS_LIKE_MISSING_CODE.*--na=-99.99\.$/],
  ["A\n1%\n0.02\n", /Only some/],
  ["date,ticker,ret\n2025-01,Abc,0.1\n2025-02,ABC,0.2\n", /NAMES.*"Abc" and "ABC"/],
])("%j gets a warning", async (text, warning) => expect((await read(text)).warnings).toMatch(warning));

test.each(
  [
    [
      lines("date,A,B", ...body(["03/01/2025", "02/02/2025", "01/03/2025"])),
      "AMBIGUOUS_FILE",
      /--date-order dmy or --date-order mdy/,
    ],
    [lines("date,A,B", ...body(["25/01/31", "25/02/28", "25/03/30"])), "AMBIGUOUS_FILE", /--date-order ymd/],
    [lines("date,A,B", ...body(["31/01/2025", "02/28/2025"])), "AMBIGUOUS_FILE", /mix two orders/],
    [`${CLEAN}2025-01-31T00:00,0,0\n`, "AMBIGUOUS_FILE", /twice, on lines 2 and 5.*--duplicates/],
    ["date,ticker,ret\n2025-01,A,0.1\n2025-01,A,0.2\n", "AMBIGUOUS_FILE", /twice for "A".*line 3/],
    [CLEAN.replace("B", "A"), "AMBIGUOUS_FILE", /name "A" appears twice.*--duplicates/],
    ["A;B\n1.000;2.000\n", "AMBIGUOUS_FILE", /"1.000" at line 2.*--decimal/],
    ["A;B\n0.1;0.2\n0,3;0.4\n", "AMBIGUOUS_FILE", /"0,3" at line 3.*decimal mark/],
    ["7203,6758\n0.1,0.2\n", "AMBIGUOUS_FILE", /--header 1/],
    ["about 0.1\n0.2\n", "AMBIGUOUS_FILE", /--header 1/],
    [CLEAN.replace("0.01,", "0.01"), "AMBIGUOUS_FILE", /Line 2 has 2 cells.*--ragged/],
    [CLEAN.replace("0.03", "0,03"), "AMBIGUOUS_FILE", /Line 4 has 4 cells/],
    ["traded,A,settled,B\n2025-01-31,0.1,2025-01-30,0.2\n", "AMBIGUOUS_FILE", /different dates.*--date-column/],
    ["date,ticker,x,y\n2025-01,A,0.1,0.2\n", "AMBIGUOUS_FILE", /--value-column/],
    ["ticker,ret\nA,0.1\nA,0.2\nB,0.3\n", "AMBIGUOUS_FILE", /no column of dates/],
    [CLEAN.replace("0.04", "oops"), "INVALID_VALUE", /"oops".*line 3, column 3 \("B"\).*--na/],
    [CLEAN.replace("0.01", "oops"), "INVALID_VALUE", /"oops".*line 2, column 2/],
    [
      lines("date,A,B", ...isoDays(1500).map((date, t) => `${date},0.1,${t < 1400 ? "soon" : 0.1}`)),
      "INVALID_VALUE",
      /"soon".*line 2/,
    ],
    [
      lines("date,A,Fund", ...isoDays(1500).map((date, t) => `${date},0.1,${t < 1400 ? "soon" : 0.1}`)),
      "AMBIGUOUS_FILE",
      /seemed long.*line 1402/,
    ],
    ["0.1\noops\n0.2\n0.3\n", "INVALID_VALUE", /"oops".*line 2/],
    [CLEAN.replace("0.04", "Inf"), "INVALID_VALUE", /infinite.*line 3/],
    [CLEAN.replace("03-31", "03-32"), "INVALID_DATES", /"2025-03-32".*line 4/],
    [CLEAN.replace("2025-02-28", "later"), "INVALID_DATES", /"later".*line 3/],
    [CLEAN.replace("2025-02-28", ""), "INVALID_DATES", /nothing.*line 3/],
    [CLEAN.replace("2025-02", "Note,see,below\n2025-02"), "AMBIGUOUS_FILE", /Line 3 could be a note/],
    [CLEAN.slice(0, -15), "UNREADABLE_FILE", /cut off/],
    [CLEAN.slice(0, -8), "UNREADABLE_FILE", /cut off/],
    [CLEAN.replace("0.04", '"0.04'), "UNREADABLE_FILE", /quote opens on line 3/],
    ["", "UNREADABLE_FILE", /empty/],
    ["date,A\n", "UNREADABLE_FILE", /no table/],
    ["[[0.1], 2]", "UNREADABLE_FILE", /JSON/],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), "UNREADABLE_FILE", /\.xls/],
    ["returns.csv", "INVALID_INPUT", /not its path/],
    [42, "INVALID_INPUT", /not 42/],
    [`A\n0.1\n${"x".repeat(70_000)}\n`, "TOO_LARGE", /65,536 characters/],
    [`A\n0.1\n${",".repeat(1_000_001)}\n`, "TOO_LARGE", /1,000,000 columns/],
    ["1".repeat(33e6), "TOO_LARGE", /one line/],
    [gzipSync(Buffer.alloc(2e8, "\n")), "TOO_LARGE", /as it unpacks/],
  ].map(([source, code, message]) => [message, code, () => source]),
)("refusal %s", (message, code, source) => expectRejection(read(source()), code, message));

test.each([
  [{ prices: true, percent: true }, "INVALID_OPTION", /together/],
  [{ price: true }, "INVALID_OPTION", /did you mean `prices`/],
  [{ encoding: "klingon" }, "INVALID_OPTION", /encoding/],
  [{ columns: ["C"] }, "MISMATCH", /no asset named "C"/],
  [{ prices: true }, "INVALID_VALUE", /2025-02-28.*--na/],
])("options %j are refused", (options, code, message) => expectRejection(read(CLEAN, options), code, message));

test("a calendar of years and months is one asset", async () => {
  const text = lines(
    "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,YTD",
    "2025,3%,,,,,,,,,,,,3%",
    "2024,,,,,,,,,,,1%,2%,3%",
  );
  const { columns, dates, warnings } = await read(text);
  expect([Object.keys(columns), columns[0].slice(9, 14), dates[12]]).toEqual([
    ["0"],
    [null, 0.01, 0.02, 0.03, null],
    "2025-01-01",
  ]);
  expect(warnings).toMatch(/"YTD"/);
});

test("a named encoding", async () => {
  expect((await read(Buffer.from("\xd4\n0.1\n", "latin1"), { encoding: "windows-1251" })).columns).toEqual({
    Ф: [0.1],
  });
});

describe("periods per year", () => {
  const days = isoDays(3000).map(Date.parse);
  const where = (test) => Float64Array.from(days.filter((time) => test(new Date(time))));
  test.each([
    [252, (date) => date.getUTCDay() % 6 !== 0],
    [252, (date) => date.getUTCDay() < 5],
    [365, () => true],
    [52, (date) => date.getUTCDay() === 5],
    [12, (date) => date.getUTCDate() === 28],
    [4, (date) => date.getUTCDate() === 1 && date.getUTCMonth() % 3 === 0],
    [1, (date) => date.getUTCDate() === 1 && date.getUTCMonth() === 0],
  ])("%i", (expected, keep) => expect(frequencyOf(where(keep))).toBe(expected));

  const { write } = scratchFolder();
  test("other spacings give their mean count, with a warning", async () => {
    for (const step of [2, 14, 180]) {
      const rows = Array.from(
        where((date) => (date / 864e5) % step === 0),
        (time) => `${new Date(time).toISOString()},0.01`,
      );
      const path = write("spaced.csv", lines("date,A", ...rows));
      const { stdout, stderr } = await run([path, "--annualize", "--mar", "0.011", "--format", "json"]);
      expect(stderr).toMatch(/too uneven.*--resample/);
      expect(JSON.parse(stdout)[0].downsideVariance).toBeCloseTo((0.001 ** 2 * 365.25) / step, 14);
    }
  });
});
