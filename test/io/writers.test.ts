import { tableFromIPC } from "apache-arrow";
import fc from "fast-check";
import { parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import { bits } from "../../bench/data.js";
import { tableLines } from "../../src/cli/terminal.js";
import { ENCODERS } from "../../src/io/write/encoders.js";

const bytesOf = async (table, format) =>
  new Uint8Array(Buffer.concat(Array.from(await ENCODERS[format].encode(table), (piece) => piece.slice())));
const textOf = async (table, format) => new TextDecoder().decode(await bytesOf(table, format));
const columnOf = (name, values, more = {}) => ({
  path: [name],
  heading: [name],
  values: Float64Array.from(values),
  ...more,
});
const tableOf = (rows, columns) => ({
  key: "period",
  labels: Array.from({ length: rows }, (_, row) => row + 1),
  columns,
});

function hardNumbers() {
  const next = bits(7);
  const anyBits = new Float64Array(Uint32Array.from({ length: 200_000 }, next).buffer);
  const around = (value) => [value, value * (1 + 2 ** -52), value * (1 - 2 ** -53), -value];
  const powersOfTwo = Array.from({ length: 2098 }, (_, i) => 2 ** (i - 1074));
  const powersOfTen = Array.from({ length: 632 }, (_, i) => Number(`1e${i - 323}`));
  const short = Array.from({ length: 30_000 }, (_, i) => Number(`${next() % 10 ** (1 + (i % 9))}e${(i % 40) - 18}`));
  const tiniest = Array.from({ length: 300 }, (_, i) => i * Number.MIN_VALUE);
  const edges = [...powersOfTwo, ...powersOfTen].flatMap(around);
  return [
    ...anyBits,
    ...edges,
    ...short,
    ...tiniest,
    -0,
    2 ** 53 + 2,
    9.5367431640625e-7,
    Number.MAX_VALUE,
    Infinity,
    -Infinity,
  ];
}

test("every number is spelled as JavaScript spells it", async () => {
  const numbers = hardNumbers();
  const lines = (await textOf(tableOf(numbers.length, [columnOf("x", numbers)]), "csv")).split("\n").slice(1, -1);
  const wrong = numbers.filter((value, row) => lines[row] !== `${row + 1},${Number.isNaN(value) ? "" : value}`);
  expect(lines).toHaveLength(numbers.length);
  expect(wrong).toEqual([]);
});

const cell = fc.oneof(fc.double(), fc.constant(Number.NaN));
const columns = fc.array(fc.record({ values: fc.array(cell, { maxLength: 30 }), start: fc.nat(9) }), {
  minLength: 1,
  maxLength: 4,
});

test("Parquet, Arrow and JSON give back each cell, and a null outside a column's own rows", () =>
  fc.assert(
    fc.asyncProperty(columns, async (given) => {
      const table = tableOf(
        39,
        given.map(({ values, start }, i) => columnOf(`c${i}`, values, { start })),
      );
      const expected = table.labels.map((period, row) => {
        const cells = given.map(({ values, start }) => values[row - start] ?? Number.NaN);
        return {
          period,
          ...Object.fromEntries(cells.map((value, i) => [`c${i}`, Number.isNaN(value) ? null : value])),
        };
      });
      expect(await parquetReadObjects({ file: (await bytesOf(table, "parquet")).buffer })).toEqual(expected);
      expect(
        tableFromIPC(await bytesOf(table, "arrow"))
          .toArray()
          .map((row) => row.toJSON()),
      ).toEqual(expected);
      const asText = (_, value) => (Math.abs(value) === Infinity ? String(value) : value);
      const lines = expected.map((row) => `  ${JSON.stringify(row, asText)}`);
      expect(await textOf(table, "json")).toBe(`[\n${lines.join(",\n")}\n]\n`);
    }),
  ));

test("a Parquet column of several pages is whole", async () => {
  const values = Array.from({ length: 140_000 }, (_, row) => (row % 7 === 0 ? Number.NaN : row));
  const file = (await bytesOf(tableOf(values.length, [columnOf("x", values, { whole: true })]), "parquet")).buffer;
  const read = (await parquetReadObjects({ file })).map(({ x }) => x ?? Number.NaN);
  expect(read.findIndex((value, row) => !Object.is(value, values[row]))).toBe(-1);
  expect(read).toHaveLength(values.length);
});

test("a Parquet file of many columns is whole", async () => {
  const names = Array.from({ length: 200 }, (_, i) => `Ä${i}`);
  const columns = names.map((name, i) => columnOf(name, [i]));
  const { buffer } = await bytesOf(tableOf(1, columns), "parquet");
  const expected = Object.fromEntries(names.map((name, i) => [name, i]));
  expect(await parquetReadObjects({ file: buffer })).toEqual([{ period: 1, ...expected }]);
});

test("the lines of the terminal's table are equally long", () =>
  fc.assert(
    fc.asyncProperty(columns, fc.boolean(), async (given, isRate) => {
      const table = tableOf(
        39,
        given.map(({ values, start }, i) => columnOf(`c${i}`, values, { start, isRate })),
      );
      expect(new Set(Array.from(await tableLines(table, Infinity), (line) => line.length)).size).toBe(1);
    }),
  ));
