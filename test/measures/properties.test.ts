import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { BATCH, COLUMN_BLOCK, COLUMN_TILE, ROW_BLOCK } from "../../src/kernel/bank.js";
import { anyLayout, anyOptions, anyTargetKind, makeTarget } from "../arbitraries.js";
import { expectClose, LAYOUTS, randomColumns } from "../helpers.js";
import { absoluteTolerance, mean, optionsFor, plainMeasure, TAKES } from "../reference/measures.js";

const around = (...edges) =>
  fc.tuple(fc.constantFrom(...edges), fc.integer({ min: -2, max: 2 })).map(([a, b]) => a + b);
const few = (max) => fc.integer({ min: 1, max });

const SIZES = {
  "short series": [fc.tuple(few(11), fc.oneof(few(40), around(ROW_BLOCK, COLUMN_BLOCK, 2 * COLUMN_BLOCK))), 300],
  "series at tile edges": [fc.tuple(few(3), around(COLUMN_TILE / 2, COLUMN_TILE, 2 * COLUMN_TILE)), 14],
  "assets at batch edges": [fc.tuple(around(64, BATCH / 2, BATCH), fc.oneof(few(9), around(ROW_BLOCK, 33))), 14],
};

test.each(Object.keys(SIZES))("every measure equals its plain twin: %s", { tags: "slow" }, (group) => {
  const [sizes, numRuns] = SIZES[group];
  const property = fc.property(
    fc.nat(),
    sizes,
    anyLayout,
    anyTargetKind,
    anyOptions,
    (seed, [assets, periods], layout, kind, options) => {
      const columns = randomColumns(seed, assets, periods);
      const input = LAYOUTS[layout](columns);
      const { mar, marOf } = makeTarget(kind, layout, assets, periods);
      for (const name of Object.keys(TAKES)) {
        const actual = Object.values(library[name](input, optionsFor(name, { ...options, mar })));
        const expected = columns.map((column, i) =>
          plainMeasure(name, column, optionsFor(name, { ...options, mar: marOf(i) })),
        );
        expectClose(actual, expected, 1e-11, absoluteTolerance(name), name);
      }
    },
  );
  fc.assert(property, { numRuns });
});

// A wide batch spans several tiles of periods, and the narrow one after it fits into one.
test.each(Object.keys(LAYOUTS))("every target and a style index carry over from batch to batch: %s", (layout) => {
  const [assets, periods] = [BATCH + 3, 2 * ROW_BLOCK + 5];
  const columns = randomColumns(1, assets, periods, ["none", "late"]);
  const input = LAYOUTS[layout](columns);
  for (const kind of ["fixed", "mean", "perAsset", "perPeriod", "perPeriodWithGaps"]) {
    const { mar, marOf } = makeTarget(kind, layout, assets, periods);
    const expected = columns.map((column, i) => plainMeasure("downsideDeviation", column, { mar: marOf(i) }));
    expectClose(Object.values(library.downsideDeviation(input, { mar })), expected, 1e-12, 1e-15, kind);
  }
  const fitted = { fit: "normal", styleIndex: randomColumns(2, 1, periods, ["none"])[0] };
  const alone = columns.map((column) => library.downsideDeviation(column, fitted));
  expectClose(Object.values(library.downsideDeviation(input, fitted)), alone, 1e-9);
});

test("each summary field is, bit for bit, what its own function gives", () => {
  const property = fc.property(
    fc.nat(),
    few(7),
    few(600),
    anyLayout,
    anyTargetKind,
    anyOptions,
    (seed, assets, periods, layout, kind, { order: _, ...options }) => {
      const columns = randomColumns(seed, assets, periods);
      const input = LAYOUTS[layout](columns);
      const { mar, marOf } = makeTarget(kind, layout, assets, periods);
      const { observations, mean: means, ...fields } = library.downsideSummary(input, { ...options, mar });
      for (const [name, values] of Object.entries(fields)) {
        const method = /^(semi|upside)/.test(name) ? undefined : options.method;
        expect(values, name).toEqual(library[name](input, optionsFor(name, { ...options, method, mar })));
      }
      const used = columns.map((column, i) =>
        column.filter((r, t) => !Number.isNaN(r + (kind === "perPeriodWithGaps" ? marOf(i)[t] : 0))),
      );
      expect(Object.values(observations)).toEqual(used.map((column) => column.length));
      const spoiled = (column) => options.missing === "propagate" && column.length < periods;
      expectClose(
        Object.values(means),
        used.map((column) => (spoiled(column) ? Number.NaN : mean(column))),
      );
    },
  );
  fc.assert(property);
});

test("an asset's result does not depend on its neighbours or on where its data lies", () => {
  const property = fc.property(fc.nat(), few(9), fc.oneof(few(700), around(COLUMN_TILE)), (seed, assets, periods) => {
    const columns = randomColumns(seed, assets, periods);
    const alone = columns.map((column) => library.semiDeviation(column));
    expect([...library.semiDeviation(LAYOUTS.resident(columns))]).toEqual(alone);
    expect([...library.semiDeviation(LAYOUTS["asset-major"](columns))]).toEqual(alone);
  });
  fc.assert(property, { numRuns: 20 });
});

test("an infinite return is found wherever it lies, and the next call works", () => {
  const property = fc.property(
    fc.nat(),
    few(6),
    few(600),
    anyLayout,
    anyTargetKind,
    fc.constantFrom(Infinity, -Infinity),
    (seed, assets, periods, layout, kind, value) => {
      const columns = randomColumns(seed, assets, periods);
      const [asset, period] = [seed % assets, (seed >> 4) % periods];
      columns[asset][period] = value;
      const { mar } = makeTarget(kind, layout, assets, periods);
      for (const name of Object.keys(TAKES)) {
        const run = () => library[name](LAYOUTS[layout](columns), optionsFor(name, { mar, order: 3 }));
        expect(run, name).toThrow(`infinite value (${value}): asset "${asset}", period ${period}.`);
      }
      expect(library.downsideDeviation([-3, 4, null])).toBe(Math.sqrt(4.5));
    },
  );
  fc.assert(property);
});
