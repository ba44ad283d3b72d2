import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DownsideAccumulator, downsideSummary, Panel } from "../../src/index.js";
import { makeTarget } from "../arbitraries.js";
import { ROOT, readJson } from "../files.js";
import { expectClose, expectError, LAYOUTS, randomColumns, toRows } from "../helpers.js";
import { plainMeasure } from "../reference/measures.js";

const roundTrip = (state) => DownsideAccumulator.fromJSON(JSON.parse(JSON.stringify(state)));

test("any split into pushes, merges and stored states equals one call", () => {
  const anyStep = fc.tuple(
    fc.integer({ min: 1, max: 40 }),
    fc.constantFrom("periods", ...Object.keys(LAYOUTS)),
    fc.boolean(),
    fc.boolean(),
  );
  const anyKind = fc.constantFrom("default", "fixed", "perAsset");
  const property = fc.property(
    fc.nat(),
    fc.array(anyStep, { minLength: 1 }),
    anyKind,
    fc.constantFrom("full", "subset"),
    (seed, steps, kind, method) => {
      const columns = randomColumns(
        seed,
        5,
        steps.reduce((total, [length]) => total + length, 0),
      );
      const { mar } = makeTarget(kind, "matrix", 5, 0);
      let state = new DownsideAccumulator({ assets: 5, mar });
      let from = 0;
      for (const [length, layout, apart, stored] of steps) {
        const block = columns.map((column) => column.slice(from, from + length));
        from += length;
        const receiver = apart ? new DownsideAccumulator({ assets: 5, mar }) : state;
        if (layout === "periods") for (const row of toRows(block)) receiver.pushPeriod(row);
        else receiver.push(LAYOUTS[layout](block));
        if (apart) state.merge(receiver);
        if (stored) state = roundTrip(state);
      }
      const {
        semiDeviation: _,
        semiVariance: __,
        ...expected
      } = downsideSummary(toRows(columns), { mar, method, periodsPerYear: 12 });
      const summary = state.summary({ method, periodsPerYear: 12 });
      expect(Object.keys(summary)).toEqual(Object.keys(expected));
      expectClose(summary, expected, 1e-12, 1e-14);
    },
  );
  fc.assert(property);
});

test("names are matched in any order, and absent keys of a period are missing", () => {
  const state = new DownsideAccumulator({ names: ["b", "7203"], mar: { perAsset: { b: 1, 7203: 2 } } });
  state
    .push({ 7203: [0], b: [0] })
    .push(Panel.from([[0, 0]], { names: ["7203", "b"] }))
    .push([]);
  state.pushPeriod({ date: "2025-01-31", b: 0 }).pushPeriod(Float64Array.of(0, 0));
  state.merge(new DownsideAccumulator({ names: ["7203", "b"], mar: { perAsset: [2, 1] } }).pushPeriod([0, null]));
  expectClose(state.summary(), { observations: [4, 4], downsidePotential: [1, 2], mean: [0, 0] });
  expectClose(state.merge(state).summary(), { observations: [8, 8], downsidePotential: [1, 2] });
});

test("many small pushes lose nothing to rounding", () => {
  const state = new DownsideAccumulator({ assets: 1 }).push([-1]);
  for (let i = 0; i < 10_000; i++) state.pushPeriod([-1e-17]);
  expectClose(roundTrip(state).summary().downsidePotential[0] * 10_001, 1 + 1e-13, 1e-15, 0);
});

test.each([
  [(state) => state.push({ a: [-1, -1], b: [-1, Infinity] }), "INVALID_VALUE", /infinite/],
  [(state) => state.pushPeriod([-1, "x"]), "INVALID_VALUE", /text "x"/],
  [(state) => state.pushPeriod([-1]), "MISMATCH", /has 2 assets/],
  [(state) => state.pushPeriod(-1), "INVALID_INPUT", /one value per asset/],
  [(state) => state.push({ a: [-1] }), "MISMATCH", /has 2 assets/],
  [(state) => state.push([{ a: -1, c: -1 }]), "MISMATCH", /no asset named "c"/],
  [(state) => state.merge(new DownsideAccumulator({ names: ["a", "c"] })), "MISMATCH", /no asset named "c"/],
  [
    (state) => state.merge(new DownsideAccumulator({ names: ["a", "b"], mar: { perAsset: [0, 1] } })),
    "MISMATCH",
    /target of asset "b"/,
  ],
  [(state) => state.merge(state.toJSON()), "INVALID_INPUT", /fromJSON/],
  [() => new DownsideAccumulator({ assets: 1, mar: "mean" }), "INVALID_OPTION", /fixed target/],
  [() => new DownsideAccumulator({}), "INVALID_OPTION", /`assets` is required/],
  [() => new DownsideAccumulator({ assets: 1, names: ["a", "b"] }), "MISMATCH", /2 names for 1 assets/],
])("refusal %# leaves the state as it was", (act, code, message) => {
  const state = new DownsideAccumulator({ names: ["a", "b"] }).pushPeriod([-0.1, 0.2]);
  const before = JSON.stringify(state);
  expectError(() => act(state), code, message);
  expect(JSON.stringify(state)).toBe(before);
});

describe("stored states", () => {
  const stored = readJson(join(ROOT, "test/fixtures/accumulator-v1.json"));

  test("version 1 opens whole", () => {
    // It holds a: 2%, −1%, 3%, −5%, 1% against 0; b: −10%, 30% against 10%; c: no target.
    const state = DownsideAccumulator.fromJSON(stored);
    expect(state.names).toEqual(["a", "b", "c"]);
    expectClose(state.summary(), {
      observations: [5, 2, 0],
      downsideVariance: [0.00052, 0.02, Number.NaN],
      omegaRatio: [1, 1, Number.NaN],
    });
    expect(state.toJSON()).toEqual(stored);
  });

  test.each([
    [null, /not null/],
    [JSON.stringify(stored), /JSON.parse/],
    [{ ...stored, version: 2 }, /newer.*Upgrade/],
    [{ ...stored, version: undefined }, /damaged/],
    [{ ...stored, assets: 1e12 }, /damaged/],
    [{ ...stored, mar: "0" }, /`mar`/],
    [{ ...stored, names: ["b", "a", "c"] }, /checksum/],
    [{ ...stored, sums: { ...stored.sums, gain: [1, null, 1] } }, /sums.gain/],
    [{ ...stored, sums: { ...stored.sums, below: [1, 1, 0] } }, /checksum/],
  ])("damaged or newer JSON %# is refused", (json, message) =>
    expectError(() => DownsideAccumulator.fromJSON(json), "INVALID_STATE", message),
  );
});

test("period by period equals the plain measures, over several runs of the kernel, and a refusal changes nothing", () => {
  const columns = randomColumns(6, 4101, 9);
  const targets = columns.map((_, i) => 0.001 * (i % 5));
  const state = new DownsideAccumulator({ assets: columns.length, mar: { perAsset: targets } });
  for (const row of toRows(columns)) state.pushPeriod(row);
  const before = JSON.stringify(state);
  expectError(() => state.pushPeriod(targets.with(4100, Infinity)), "INVALID_VALUE", /infinite.*"4100"/);
  expect(JSON.stringify(state)).toBe(before);
  for (const name of ["downsideDeviation", "downsideFrequency", "upsidePotentialRatio"]) {
    expectClose(
      state.summary()[name],
      columns.map((column, i) => plainMeasure(name, column, { mar: targets[i] })),
    );
  }
});
