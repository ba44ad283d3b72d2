/** One table in every layout and format, with Polars and DuckDB among the writers. */
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as sheetJs from "@e965/xlsx";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { duckdb, polars } from "../../bench/peers/load.js";
import { findInputs } from "../../src/analysis/input/paths.js";
import { hasShared, run, runJson, scratchFolder, shared } from "../files.js";
import { isoDays, randomColumns } from "../helpers.js";
import { WRITERS } from "../io/formats.js";
import { expectPanelOrOurError, read } from "../io/read.js";

const [pl, sql] = [polars(), await duckdb()];
const { folder, write } = scratchFolder();
const NAMES = [
  "AAPL",
  "BRK.B",
  "Équité 1",
  "a name that is longer than sixteen bytes",
  "NA",
  "x/y",
  ...Array.from({ length: 14 }, (_, i) => `T${i}`),
];

const rowsOf = (table) => Object.values(table)[0].map((_, row) => Object.values(table).map((column) => column[row]));
const objectsOf = (table) =>
  rowsOf(table).map((row) => Object.fromEntries(Object.keys(table).map((name, i) => [name, row[i]])));
const withDates = (table) => (table.date ? { ...table, date: table.date.map((day) => new Date(day)) } : table);

function frameOf(table) {
  const series = Object.entries(table).map(([name, values]) =>
    pl.Series(name, values, name === "date" || name === "ticker" ? pl.Utf8 : pl.Float64),
  );
  return table.date ? pl.DataFrame(series).withColumns(pl.col("date").cast(pl.Date)) : pl.DataFrame(series);
}

async function byDuckdb(table, options, select = "*") {
  const [staged, path] = [write("staged.parquet", frameOf(table).writeParquet()), join(folder, "out")];
  rmSync(path, { recursive: true, force: true });
  await sql(`COPY (SELECT ${select} FROM '${staged}') TO '${path}' (${options})`);
  const { files, isSingle } = findInputs([path]);
  return isSingle
    ? readFileSync(path)
    : { files: files.map((file) => ({ name: file.path, source: readFileSync(file.path) })) };
}

const byPolars = (method, options) => (table) => {
  const path = join(folder, "polars");
  frameOf(table)[method](path, options);
  return readFileSync(path);
};

const BINARY = {
  ...Object.fromEntries(
    ["snappy", "zstd", "gzip", "brotli", "lz4", "uncompressed"].map((compression) => [
      `Polars Parquet, ${compression}`,
      byPolars("writeParquet", { compression }),
    ]),
  ),
  ...Object.fromEntries(
    ["uncompressed", "lz4", "zstd"].map((compression) => [
      `Polars Arrow, ${compression}`,
      byPolars("writeIPC", { compression }),
    ]),
  ),
  "Polars Arrow stream": byPolars("writeIPCStream"),
  "DuckDB Parquet": (table) => byDuckdb(table, "FORMAT parquet"),
  "DuckDB Parquet 2": (table) =>
    byDuckdb(table, "FORMAT parquet, PARQUET_VERSION v2, COMPRESSION zstd, DICTIONARY_SIZE_LIMIT 1"),
  "DuckDB Parquet, decimals": (table) =>
    byDuckdb(
      table,
      "FORMAT parquet",
      table.ret ? "date::TIMESTAMP_NS AS date, ticker, ret::DECIMAL(30, 6) AS ret" : "*",
    ),
};

const ANY_LAYOUT = {
  ...BINARY,
  ...Object.fromEntries(Object.entries(WRITERS).map(([name, writer]) => [name, (table) => writer(withDates(table))])),
  "Polars CSV": byPolars("writeCSV"),
  "DuckDB CSV": (table) => byDuckdb(table, "FORMAT csv"),
  "DuckDB JSON Lines, gzip": async (table) => gzipSync(await byDuckdb(table, "FORMAT json")),
  JSON: (table) => JSON.stringify(objectsOf(table)),
  ".xls": (table) =>
    sheetJs.write(sheetJs.utils.book_new(sheetJs.utils.aoa_to_sheet([Object.keys(table), ...rowsOf(table)])), {
      type: "buffer",
      bookType: "biff8",
    }),
};

const FOLDERS = Object.fromEntries(
  ["ticker", "date", "ticker, date"].flatMap((key) =>
    ["parquet", "csv"].map((format) => [
      `${format} by ${key}`,
      (table) => byDuckdb(table, `FORMAT ${format}, PARTITION_BY (${key})`),
    ]),
  ),
);

function tablesOf(seed, names, periods) {
  const dates = isoDays(periods, "1969-12-20");
  const columns = randomColumns(seed, names.length, periods, ["none", "late", "early", "scattered"]).map((column, i) =>
    column.map((value, t) => {
      if (t === 1 || (i === 0 && Number.isNaN(value))) return 0.015;
      return Number.isNaN(value) ? null : Math.round(value * 1e6) / 1e6 + 0;
    }),
  );
  const long = (pairs) => ({
    date: pairs.map(([, t]) => dates[t]),
    ticker: pairs.map(([i]) => names[i]),
    ret: pairs.map(([i, t]) => columns[i][t]),
  });
  const byAsset = names.flatMap((_, i) => dates.map((_, t) => [i, t]));
  const assets = Object.fromEntries(names.map((name, i) => [name, columns[i]]));
  return {
    expected: { columns: assets, dates },
    layouts: {
      wide: { date: dates, ...assets },
      "long by asset": long(byAsset),
      // The first asset has no gaps, so each date still appears.
      "long, newest first": long(byAsset.filter(([i, t]) => columns[i][t] !== null).sort((a, b) => b[1] - a[1])),
      across: {
        ticker: names,
        ...Object.fromEntries(dates.map((date, t) => [date, columns.map((column) => column[t])])),
      },
    },
  };
}

test("the container does not matter", async () => {
  const property = fc.asyncProperty(
    fc.nat(),
    fc.shuffledSubarray(NAMES, { minLength: 1 }),
    fc.integer({ min: 3, max: 24 }),
    async (seed, names, periods) => {
      const { expected, layouts } = tablesOf(seed, names, periods);
      for (const [layout, table] of Object.entries(layouts)) {
        for (const [format, writer] of Object.entries(
          layout.startsWith("long") ? { ...ANY_LAYOUT, ...FOLDERS } : ANY_LAYOUT,
        )) {
          const { columns, dates } = await read(await writer(table));
          expect({ columns, dates }, `${layout}, ${format}`).toEqual(expected);
        }
      }
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 12), endOnFailure: true });
});

describe("damage ends in a panel or in one of our errors", () => {
  test.each(Object.keys(BINARY))("%s", async (format) => {
    await expectPanelOrOurError(await BINARY[format](tablesOf(1, NAMES.slice(0, 5), 60).layouts["long by asset"]));
  });
});

test("pages, row groups and batches of any length line up", async () => {
  const query = `SELECT DATE '1900-01-01' + (i % 50000)::INTEGER AS date, 'the long name of asset ' || i // 50000 AS ticker,
    CASE WHEN i % 7 > 0 THEN (i % 9973) / 1e6 END AS ret FROM range(300000) rows(i)`;
  const path = join(folder, "large.parquet");
  await sql(`COPY (${query}) TO '${path}' (ROW_GROUP_SIZE 200000)`);
  const frame = pl.readParquet(path).rechunk();
  const expected = Array.from({ length: 300_000 }, (_, i) => (i % 7 > 0 ? (i % 9973) / 1e6 : null));
  for (const file of [
    readFileSync(path),
    frame.writeParquet(),
    frame.writeIPC(),
    frame.writeIPC({ compression: "zstd" }),
  ]) {
    expect(
      Object.values((await read(file)).columns)
        .flat()
        .findIndex((value, i) => value !== expected[i]),
    ).toBe(-1);
  }
});

test("Polars and DuckDB read what --output writes", async () => {
  const input = write("small.csv", "date,A\n2025-01-31,-0.02\n2025-02-28,0\n");
  const [parquet, arrow] = ["parquet", "arrow"].map((format) => join(folder, `rolling.${format}`));
  for (const path of [parquet, arrow])
    await run(["rolling", input, "--window", "2", "--measure", "downsidePotential", "--output", path]);
  expect(await sql(`SELECT date::VARCHAR, A FROM '${parquet}'`)).toEqual([
    ["2025-01-31", "2025-02-28"],
    [null, 0.01],
  ]);
  for (const frame of [pl.readParquet(parquet), pl.readIPC(readFileSync(arrow))])
    expect(frame.writeCSV().toString()).toBe("date,A\n2025-01-31,\n2025-02-28,0.01\n");
});

test.skipIf(!hasShared)(
  "real prices give the numbers of their CSV, as long Parquet and as a partitioned folder",
  async () => {
    const csv = shared("data/stock_prices.csv");
    const long = `UNPIVOT (FROM read_csv('${csv}', sample_size = -1)) ON COLUMNS(* EXCLUDE date) INTO NAME ticker VALUE close`;
    const summary = async (path) =>
      (await runJson([path, "--prices", "--annualize"])).sort((a, b) => a.asset.localeCompare(b.asset));
    for (const [name, options] of [
      ["long.parquet", ""],
      ["by-ticker", ", PARTITION_BY ticker"],
      ["by-year", ", PARTITION_BY year"],
    ]) {
      await sql(
        `COPY (SELECT *, year(date) AS year FROM (${long})) TO '${join(folder, name)}' (FORMAT parquet${options})`,
      );
      expect(await summary(join(folder, name))).toEqual(await summary(csv));
    }
  },
);
