import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { DownsideRiskError, downsideDeviation, Panel } from "../../src/index.js";
import { hasShared, runJson, scratchFolder, shared } from "../files.js";
import { expectClose, expectError, expectRejection, isoDays, randomColumns } from "../helpers.js";
import { parseTable } from "../reference/cases.js";
import { WRITERS, workbook } from "./formats.js";
import { anyDamageTo, inPieces, read, unpack } from "./read.js";

const nulls = (values) => values.map((value) => (Number.isNaN(value) ? null : value));
const dates = isoDays(600);
const [A, B] = randomColumns(1, 2, 600, ["scattered"]).map(nulls);
const WIDE = { date: dates.map((date) => new Date(date)), A, B };
const SMALL = Object.fromEntries(Object.entries(WIDE).map(([name, values]) => [name, values.slice(0, 20)]));
const { write } = scratchFolder();

describe.each(Object.keys(WRITERS))("%s", (format) => {
  test("wide and long tables read back exactly", async () => {
    const long = {
      ticker: [...dates.map(() => "A"), ...dates.map(() => "B")],
      day: [...dates, ...dates],
      ret: [...A, ...B],
    };
    for (const table of [WIDE, long]) {
      expect(await read(inPieces(await WRITERS[format](table), 999))).toEqual({
        columns: { A, B },
        dates,
        warnings: "",
      });
    }
  });

  test("a file that is cut off anywhere is refused", async () => {
    const bytes = await WRITERS[format](SMALL);
    for (let length = 0; length < bytes.length; length += 13)
      await expect(read(bytes.subarray(0, length)), `${length}`).rejects.toThrow(DownsideRiskError);
  });

  test.skipIf(!hasShared)("daily prices give the library's result, as CSV does", async () => {
    const text = readFileSync(shared("data/stock_prices.csv"), "utf8");
    const prices = parseTable(text);
    const table = {
      date: text.match(/^\d{4}-\d\d-\d\d/gm).map((date) => new Date(date)),
      ...Object.fromEntries(Object.entries(prices).map(([name, values]) => [name, nulls(values)])),
    };
    const fromCsv = await runJson([shared("data/stock_prices.csv"), "--prices", "--annualize"]);
    expect(await runJson([write("prices", await WRITERS[format](table)), "--prices", "--annualize"])).toEqual(fromCsv);
    const returns = Object.values(prices).map((column) => column.slice(1).map((price, t) => price / column[t] - 1));
    expectClose(
      fromCsv.map((row) => row.downsideDeviation),
      downsideDeviation(Panel.fromColumns(returns), { periodsPerYear: 252 }),
    );
  });
});

describe("a corrupted file ends in a panel or in one of our errors", () => {
  const csv = Buffer.from(`date,A,B\n${SMALL.A.map((value, t) => `"${dates[t]}",${value},${B[t]}\n`).join("")}`);
  const writers = { ...WRITERS, CSV: () => csv, gzip: () => gzipSync(csv) };
  test.each(Object.keys(writers))("%s", { tags: "slow" }, async (format) => {
    const bytes = await writers[format](SMALL);
    const intact = await read(bytes);
    const property = fc.asyncProperty(anyDamageTo(bytes), async (damaged) => {
      const result = await read(damaged).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(DownsideRiskError);
      // These two carry checksums, so damage can never reach the numbers.
      else if (format === "xlsx" || format === "gzip") expect(result.columns).toEqual(intact.columns);
      else expect(result.columns).toBeDefined();
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
  });
});

test("Zstandard frames from the reference encoder", () => {
  const frame = Buffer.from("28b52ffd045875000030302e3132352c01006797be1401f1290bf1", "hex");
  expect(strFromU8(unpack("zstd", frame, 6000))).toBe("0.125,".repeat(1000));
  expect(() => unpack("zstd", frame, 5999)).toThrow(RangeError);
});

describe("workbooks", () => {
  const table = [["date", "A"], ...[0.01, "2,5 %", "n/a"].map((value, t) => [new Date(dates[t]), value])];
  const edited = async (edit) => {
    const parts = unzipSync(await workbook({ One: table }));
    return zipSync({
      ...parts,
      "xl/worksheets/sheet1.xml": strToU8(edit(strFromU8(parts["xl/worksheets/sheet1.xml"]))),
    });
  };

  test("a cover sheet and a title are skipped and reported, and numbers may be text", async () => {
    const result = await read(await workbook({ Cover: [["Report"], [2025]], Data: [["Returns"], [], ...table] }));
    expect(result).toMatchObject({
      columns: { A: [0.01, 0.025, null] },
      warnings: expect.stringMatching(/"Cover"[\s\S]*line 1/),
    });
  });

  test("of several tables, one must be picked", async () => {
    const bytes = await workbook({ One: table, Two: table.with(0, ["date", "B"]) });
    await expectRejection(read(bytes), "AMBIGUOUS_FILE", /"One", "Two".*--sheet/);
    await expectRejection(read(bytes, { sheet: "Three" }), "MISMATCH", /no sheet named/);
    expect(Object.keys((await read(bytes, { sheet: "Two" })).columns)).toEqual(["B"]);
  });

  test.each(['<c r="B2"><f>1/50</f></c>', '<c r="B2" t="e"><v>#DIV/0!</v></c>'])(
    "%s is missing, and reported",
    async (cell) => {
      const result = await read(await edited((xml) => xml.replace(/<c r="B2".*?<\/c>/, cell)));
      expect(result).toMatchObject({
        columns: { A: [null, 0.025, null] },
        warnings: expect.stringMatching(/ERROR_CELLS/),
      });
    },
  );

  test("a vast used range and a vast part are refused", async () => {
    const far = await edited((xml) =>
      xml.replace("</sheetData>", '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'),
    );
    await expectRejection(read(far), "TOO_LARGE", /used range/);
    const vast = Buffer.from(await edited((xml) => xml));
    vast.writeUInt32LE(3e9, vast.lastIndexOf("PK\x01\x02", undefined, "latin1") + 24);
    await expectRejection(read(vast), "TOO_LARGE", /once unpacked/);
    await expectRejection(read(zipSync({ "a.csv": strToU8("1") })), "UNREADABLE_FILE", /zip archive/);
  });
});

describe("Panel.from takes an Arrow table", () => {
  test.each([
    ["apache-arrow", (bytes) => arrow.tableFromIPC(bytes)],
    ["flechette", (bytes) => flechette.tableFromIPC(bytes)],
  ])("from %s, with nulls, in several batches and types", (_, open) => {
    const columns = {
      day: WIDE.date.slice(0, 3),
      a: [0.5, null, -1],
      b: [1, 2, null],
      c: [0.25, -1.5, null],
      d: [0.5, 1, 2],
    };
    const types = {
      day: flechette.dateDay(),
      a: flechette.float64(),
      b: flechette.int64(),
      c: flechette.decimal(9, 2),
      d: flechette.float32(),
    };
    const table = open(flechette.tableToIPC(flechette.tableFromArrays(columns, { types, maxBatchRows: 2 }), {}));
    const panel = Panel.from(table);
    expect([panel.names, panel.dates]).toEqual([["a", "b", "c", "d"], dates.slice(0, 3)]);
    expect(nulls([...panel.data])).toEqual([...columns.a, ...columns.b, ...columns.c, ...columns.d]);
    expectError(() => downsideDeviation(table), "INVALID_INPUT", /Panel.from/);
  });

  test("text is refused", () =>
    expectError(() => Panel.from(arrow.tableFromArrays({ a: ["x"] })), "INVALID_VALUE", /text "x".*asset "a"/));
});
