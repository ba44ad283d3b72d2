/** Every figure covers the time that it claims to, under every mix of options. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { expectClose } from "../helpers.js";
import {
  anyLife,
  anyMix,
  anyResample,
  columnOf,
  openDays,
  pricePath,
  rowsInLife,
  SPACINGS,
  tableOf,
  WEEKDAYS,
} from "./markets.js";

const anySpacing = fc.constantFrom("daily", "daily", ...Object.keys(SPACINGS));

async function rowsOf(columns, options) {
  const report = await (await analyze(tableOf(columns), options)).summary();
  return Object.fromEntries(report.rows().map(({ asset, ...fields }) => [asset, fields]));
}

/** Only prices can be shared, so any other two spacings need a period that holds both. */
function resampleFor(spacings, { prices, gaps }, resample) {
  const isShared = prices && (gaps === undefined || gaps === "shared");
  const isTooShort = resample === undefined || resample === "week";
  return new Set(spacings).size > 1 && !isShared && isTooShort ? "month" : resample;
}

test("a portfolio of one asset is that asset, in every field", async () => {
  const anyIndex = fc.tuple(anySpacing, anyLife([0, 0.05]), fc.boolean());
  const property = fc.asyncProperty(
    anyMix,
    anyResample,
    anySpacing,
    anyLife(),
    anyIndex,
    async (mix, wanted, spacing, life, [indexSpacing, indexLife, hasBenchmark]) => {
      // Under these rules, the dates that only the index has would be gaps of the asset.
      const dated = ["missing", "carry"].includes(mix.gaps) ? spacing : indexSpacing;
      const columns = {
        fund: columnOf(pricePath(life.seed), rowsInLife(openDays(life.seed, spacing), life), mix),
        index: columnOf(pricePath(life.seed + 2), rowsInLife(openDays(life.seed, dated), indexLife), mix),
      };
      const options = {
        ...mix,
        resample: hasBenchmark ? resampleFor([spacing, dated], mix, wanted) : wanted,
        benchmarkColumn: hasBenchmark ? "index" : undefined,
        weights: { fund: 1 },
      };
      for (const measures of ["all", ["start", "end", "years", "totalReturn"]]) {
        const { fund, Portfolio } = await rowsOf(columns, { ...options, measures });
        expectClose(Portfolio, fund, 1e-8, 1e-12);
      }
    },
  );
  await fc.assert(property, { numRuns: 200 });
});

test("an asset tracks a thinned or shortened copy of itself, and so does a portfolio of it", async () => {
  let measured = 0;
  const property = fc.asyncProperty(
    anyMix,
    anyResample,
    anyLife(),
    anyLife([0, 0.1, 0.6]),
    anySpacing,
    fc.boolean(),
    async (mix, resample, life, copyLife, spacing, isCopyTheAsset) => {
      // The other rules ask for returns over different days, and a file of returns cannot be thinned.
      const canThin = mix.prices && (mix.gaps === undefined || mix.gaps === "shared");
      const path = pricePath(life.seed);
      const rows = rowsInLife(openDays(life.seed), life);
      const kept = rowsInLife(rows, { ...copyLife, missing: canThin ? copyLife.missing : 0 });
      const both = [rows, canThin ? kept.filter(SPACINGS[spacing]) : kept].map((each) => columnOf(path, each, mix));
      const [fund, index] = isCopyTheAsset ? both.reverse() : both;
      const found = await rowsOf(
        { fund, index },
        {
          ...mix,
          // "bridge" is the way back to partners that are resampled each on its own.
          resample: mix.gaps === "bridge" ? undefined : resample,
          weights: { fund: 1 },
          benchmarkColumn: "index",
          measures: ["beta", "trackingError", "totalReturn"],
        },
      );
      for (const { beta, trackingError } of Object.values(found)) {
        // A single period has neither.
        if (Number.isNaN(trackingError)) continue;
        expectClose({ beta, trackingError }, { beta: 1, trackingError: 0 }, 1e-9, 1e-13);
        measured++;
      }
    },
  );
  await fc.assert(property, { numRuns: 200 });
  expect(measured).toBeGreaterThan(300);
});

test("resampling changes no total return, and hardly the years", async () => {
  const anyLives = fc.array(anyLife([0, 0.03]), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(anyMix, anyLives, fc.boolean(), async (mix, lives, hasBenchmark) => {
    const [a, b, index] = lives.map((life) =>
      columnOf(pricePath(life.seed), rowsInLife(openDays(life.seed), life), mix),
    );
    const options = {
      ...mix,
      weights: { a: 0.7, b: 0.3 },
      // By default, the portfolio is rebalanced once in each resampled period.
      rebalance: mix.rebalance ?? "month",
      benchmarkColumn: hasBenchmark ? "index" : undefined,
      measures: ["totalReturn", "compoundReturn", "start", "end", "years"],
    };
    const finest = await rowsOf({ a, b, index }, options);
    for (const resample of ["week", "month", "quarter", "year"]) {
      for (const [name, row] of Object.entries(await rowsOf({ a, b, index }, { ...options, resample }))) {
        const { totalReturn, start, end } = finest[name];
        expectClose(
          row,
          { totalReturn, start, end, compoundReturn: (1 + totalReturn) ** (1 / row.years) - 1 },
          1e-10,
          1e-13,
        );
        const days = (Date.parse(end) - Date.parse(start)) / 864e5 + (mix.prices ? 0 : 1);
        // A file of returns also counts a weekend and a holiday at each end.
        const tolerance = Math.max(0.0102 * days, 5) + (mix.prices ? 0 : 6);
        expect(Math.abs(365.25 * row.years - days)).toBeLessThanOrEqual(tolerance);
        if (mix.prices) expect(Math.abs(365.25 * finest[name].years - days)).toBeLessThanOrEqual(tolerance);
      }
    }
  });
  await fc.assert(property, { numRuns: 100 });
});

test("a portfolio of returns loses no move, and is rebalanced as a plain loop does it", async () => {
  const anyLives = fc.tuple(anyLife([0, 0.05]), anyLife([0, 0.05]));
  const anyUnit = fc.constantFrom(undefined, "month", "year");
  const property = fc.asyncProperty(anyLives, anyUnit, fc.boolean(), async (lives, resample, log) => {
    const rows = lives.map((life) => rowsInLife(openDays(life.seed), life));
    const columnsFor = (options) => lives.map(({ seed }, i) => columnOf(pricePath(seed), rows[i], options));
    const [a, b] = columnsFor({ log });
    const simple = columnsFor({});
    const stretchOf = (t) => WEEKDAYS[t].slice(0, { month: 7, year: 4 }[resample]);
    const first = Math.max(rows[0][1], rows[1][1]);
    let held = [1, 0];
    for (let t = first; t <= Math.min(rows[0].at(-1), rows[1].at(-1)); t++) {
      if (t === first || stretchOf(t) !== stretchOf(t - 1)) held = [0.6, 0.4].map((w) => w * (held[0] + held[1]));
      held = held.map((value, i) => value * (1 + (simple[i][t] ?? 0)));
    }
    const options = { weights: { a: 0.6, b: 0.4 }, resample, log, measures: ["totalReturn"] };
    expectClose((await rowsOf({ a, b }, options)).Portfolio, { totalReturn: held[0] + held[1] - 1 }, 1e-10, 1e-13);
  });
  await fc.assert(property, { numRuns: 60 });
});
