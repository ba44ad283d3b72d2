/** What is particular to Parquet and Arrow: types, ranges and checksums. */
import { open } from "node:fs/promises";
import { crc32 } from "node:zlib";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../files.js";
import { expectRejection, isoDays, randomColumns } from "../helpers.js";
import { WRITERS } from "./formats.js";
import { expectPanelOrOurError, read } from "./read.js";

const DATES = isoDays(4);
const date = DATES.map((day) => new Date(day));
const A = [0.01, -0.05, 0.04, -0.01];
const parquet = (columnData, options = {}) => new Uint8Array(parquetWriteBuffer({ columnData, ...options }));
const ipc = (columns, types, options = {}) =>
  flechette.tableToIPC(flechette.tableFromArrays(columns, { types, ...options }), { format: "file" });
const { write } = scratchFolder();

describe("a code for missing matches in every float", () => {
  const values = [1, -99.99, -5, 2];
  test.each([
    ["Parquet, 32 bits", () => parquet([{ name: "A", type: "FLOAT", data: values }])],
    ["Arrow, 32 bits", () => ipc({ A: values }, { A: flechette.float32() })],
    [
      "Arrow, 16 bits",
      () => arrow.tableToIPC(new arrow.Table({ A: arrow.vectorFromArray([1, -100, -5, 2], new arrow.Float16()) })),
    ],
    ["32 bits widened to 64", () => ipc({ A: values.map(Math.fround) }, { A: flechette.float64() })],
    ["32 bits printed as 64", () => `A\n${values.map(Math.fround).join("\n")}\n`],
  ])("%s", async (_, file) => {
    expect((await read(file(), { na: -99.99, percent: true })).columns).toEqual({ A: [0.01, null, -0.05, 0.02] });
  });

  test("and is pointed out where `na` is not given", async () => {
    expect((await read(ipc({ A: values }, { A: flechette.float32() }), { percent: true })).warnings).toMatch(
      /--na=-99.99/,
    );
  });
});

test.each(["Parquet, Snappy", "Arrow file"])("undated %s keeps its rows of nulls", async (format) => {
  const table = { A: [null, null, 0.01, null, -0.02, null], B: [null, null, null, null, 0.03, null] };
  expect((await read(await WRITERS[format](table))).columns).toEqual(table);
});

test("rows of nulls among dated ones are skipped, and a value without a date is refused", async () => {
  const table = { date: [null, ...date, null], A: [null, ...A, null] };
  expect(await read(ipc(table))).toEqual({ columns: { A }, dates: DATES, warnings: "" });
  await expectRejection(read(ipc({ ...table, A: [0.5, ...A, null] })), "INVALID_DATES", /nothing.*line 1/);
  await expectRejection(read(ipc({ date, A: A.with(2, -Infinity) })), "INVALID_VALUE", /infinite.*line 3/);
});

test.each([
  ["booleans in runs", [true, true, false, false], flechette.runEndEncoded(flechette.int32(), flechette.bool())],
  ["integers above 2^53", [1n, 2n, 3n, 4n].map((i) => 2n ** 60n + 7n * i), flechette.int64()],
  ["durations", [1n, 5n, 2n, 9n], flechette.duration()],
  ["lists", [[1], [], [2, 3], null], flechette.list(flechette.int32())],
])("an unneeded column of %s is skipped", async (_, odd, type) => {
  const result = await read(ipc({ date, odd, A }, { odd: type }));
  expect([result.columns, result.warnings]).toEqual([{ A }, expect.stringMatching(/SKIPPED_COLUMNS.*"odd"/)]);
});

test("ids above 2^53 name their assets exactly", async () => {
  const permno = [1n, 1n, 2n, 2n].map((i) => 2n ** 60n + i);
  const { columns } = await read(
    ipc({ date: [0, 1, 0, 1].map((i) => date[i]), permno, ret: A }, { permno: flechette.int64() }),
  );
  expect(columns).toEqual({ "1152921504606846977": A.slice(0, 2), "1152921504606846978": A.slice(2) });
});

test("a time of day joins its date", async () => {
  const table = { date: [0, 0, 0, 0].map((i) => date[i]), time: [34_200, 34_260, 34_320, 34_380], A };
  expect((await read(ipc(table, { date: flechette.dateDay(), time: flechette.timeSecond() }))).dates[1]).toBe(
    "2024-01-01T09:31:00.000Z",
  );
});

// The dates are pandas' own `Period(ordinal=2, freq=…).start_time`.
test.each([
  ["M", "1970-03-01"],
  ["Q-DEC", "1970-07-01"],
  ["Q-MAR", "1969-10-01"],
  ["A-JUN", "1971-07-01"],
  ["Y-DEC", "1972-01-01"],
  ["W-SUN", "1970-01-05"],
  ["W-FRI", "1970-01-10"],
  ["W-MON", "1970-01-06"],
  ["B", "1970-01-05"],
  ["D", "1970-01-03"],
  ["min", "1970-01-01T00:02:00.000Z"],
])("a pandas index of period[%s] holds dates", async (freq, third) => {
  const [name, ordinals] = ["__index_level_0__", [0n, 1n, 2n, 3n]];
  const value = JSON.stringify({ columns: [{ name: null, field_name: name, numpy_type: `period[${freq}]` }] });
  const table = flechette.tableFromArrays({ A, [name]: ordinals }, { types: { [name]: flechette.int64() } });
  table.schema.fields[1].metadata = new Map([
    ["ARROW:extension:name", "pandas.period"],
    ["ARROW:extension:metadata", JSON.stringify({ freq })],
  ]);
  for (const file of [
    parquet(
      [
        { name: "A", data: A },
        { name, data: ordinals },
      ],
      { kvMetadata: [{ key: "pandas", value }] },
    ),
    flechette.tableToIPC(table, {}),
  ]) {
    const { columns, dates } = await read(file);
    expect([columns, dates[2]]).toEqual([{ A }, third]);
  }
});

describe("every way to store a long table", { tags: "slow" }, () => {
  const days = isoDays(40);
  const names = ["A", "a name of more than sixteen bytes", "Équité"];
  const values = randomColumns(3, 3, 40, ["scattered"]).map((column) =>
    column.map((r) => (Number.isNaN(r) ? null : Math.round(r * 64) / 64 + 0)),
  );
  const table = {
    date: names.flatMap(() => days.map((day) => new Date(day))),
    ticker: names.flatMap((name) => days.map(() => name)),
    ret: values.flat(),
  };
  const encoded = (dates, tickers, returns) => () =>
    parquet(
      [
        { name: "date", data: table.date, encoding: dates },
        { name: "ticker", data: table.ticker, encoding: tickers },
        { name: "ret", data: table.ret, type: "DOUBLE", encoding: returns },
      ],
      { pageSize: 200, rowGroupSize: 70, codec: "UNCOMPRESSED" },
    );
  const typed = (types) => () => ipc(table, types, { maxBatchRows: 50 });
  const { dictionary, runEndEncoded, utf8, int16, float64 } = flechette;

  test.each([
    ["plain", encoded("PLAIN", "PLAIN", "PLAIN")],
    ["dictionaries", encoded("RLE_DICTIONARY", "RLE_DICTIONARY", "RLE_DICTIONARY")],
    ["deltas", encoded("DELTA_BINARY_PACKED", "DELTA_BYTE_ARRAY", "BYTE_STREAM_SPLIT")],
    ["delta lengths", encoded("BYTE_STREAM_SPLIT", "DELTA_LENGTH_BYTE_ARRAY", "PLAIN")],
    [
      "Arrow dictionaries",
      typed({ ticker: dictionary(utf8(), int16()), ret: dictionary(float64()), date: flechette.dateMillisecond() }),
    ],
    ["Arrow runs", typed({ ticker: runEndEncoded(flechette.int32(), utf8()), ret: runEndEncoded(int16(), float64()) })],
    [
      "Arrow decimals",
      typed({ ticker: flechette.largeUtf8(), ret: flechette.decimal128(20, 6), date: flechette.timestamp(3) }),
    ],
  ])("%s", async (_, file) => {
    expect(await read(file())).toEqual({
      columns: Object.fromEntries(names.map((name, i) => [name, values[i]])),
      dates: days,
      warnings: "",
    });
    await expectPanelOrOurError(file());
  });
});

test("a page must match its checksum", async () => {
  const file = Buffer.from(
    parquet([{ name: "A", data: A, nullable: false }], { codec: "UNCOMPRESSED", statistics: false }),
  );
  // The header's first three fields take two bytes each. A checksum is the fourth, and the footer's size may lag.
  const values = Buffer.from(Float64Array.from(A).buffer);
  const withChecksum = (checksum) => {
    const zigzag = ((checksum << 1) ^ (checksum >> 31)) >>> 0;
    const varint = [0, 7, 14, 21, 28].map((shift) => ((zigzag >>> shift) & 127) | (shift < 28 ? 128 : 0));
    return Buffer.concat([file.subarray(0, 10), Buffer.from([0x15, ...varint, file[10] - 0x10]), file.subarray(11)]);
  };
  expect((await read(withChecksum(crc32(values)))).columns).toEqual({ A });
  await expectRejection(read(withChecksum(crc32(values) ^ 1)), "UNREADABLE_FILE", /checksum/);
});

test("encrypted Parquet and big-endian Arrow are called so", async () => {
  await expectRejection(read(Buffer.from("PARE\x1c\0\0\0 … PARE", "latin1")), "UNREADABLE_FILE", /encrypted/);
  // A message that holds a schema with nothing but its byte order.
  const message =
    "10000000" +
    "0a000c0008000a0004000000" +
    "0c000000" +
    "10000000" +
    "04000100" +
    "0600080004000000" +
    "08000000" +
    "01000000";
  await expectRejection(
    read(Buffer.from(`ffffffff30000000${message}00000000`, "hex")),
    "UNREADABLE_FILE",
    /big-endian/,
  );
});

test("an Arrow stream without its end marker is read, with one warning", async () => {
  const stream = await WRITERS["Arrow stream"]({ date, A });
  expect(await read(stream.subarray(0, -8))).toEqual({
    columns: { A },
    dates: DATES,
    warnings: expect.stringMatching(/^[^\n]*no end marker[^\n]*$/),
  });
});

describe.each(["Parquet, Snappy", "Arrow file"])("%s by ranges", (format) => {
  const days = isoDays(3000);
  const columns = Object.fromEntries(randomColumns(1, 40, 3000, ["none"]).map((column, i) => [`c${i}`, column]));
  const table = { date: days.map((day) => new Date(day)), ...columns };

  test("a Blob gives only the columns that are needed", async () => {
    const blob = new Blob([await WRITERS[format](table)]);
    let sliced = 0;
    const watched = Object.assign(blob.slice(), {
      slice(from, to) {
        sliced += to - from;
        return blob.slice(from, to);
      },
    });
    expect((await read(watched, { columns: ["c30"] })).columns).toEqual({ c30: columns.c30 });
    expect(sliced).toBeLessThan(blob.size / 4);
  });

  test("a file handle works, and stays open", async () => {
    const handle = await open(write(format, await WRITERS[format](table)));
    expect([await read(handle), (await handle.stat()).isFile()]).toEqual([
      { columns, dates: days, warnings: "" },
      true,
    ]);
    await handle.close();
  });
});

test("a file of more than 4 GB is read by its ranges", async () => {
  const file = Buffer.from(await WRITERS["Parquet, Snappy"]({ date, A }));
  const footer = file.subarray(-8 - file.readUInt32LE(file.length - 8));
  const size = 5e9;
  const handle = {
    stat: async () => ({ size, isFile: () => true }),
    async read(buffer, offset, length, position) {
      const bytes = position > file.length ? footer.subarray(position - size + footer.length) : file.subarray(position);
      buffer.fill(0, offset, offset + length).set(bytes.subarray(0, length), offset);
      return { bytesRead: length };
    },
  };
  expect((await read(handle)).columns).toEqual({ A });
});
