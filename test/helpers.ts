import { expect } from "vitest";
import { random } from "../bench/data.js";
import { DownsideRiskError, Panel } from "../src/index.js";

export function expectClose(actual, expected, relative = 1e-12, absolute = 1e-15, label = "") {
  if (typeof expected === "object") {
    if (expected.length !== undefined) expect(actual.length, label).toBe(expected.length);
    for (const key of Object.keys(expected))
      expectClose(actual[key], expected[key], relative, absolute, `${label}/${key}`);
    return;
  }
  if (typeof actual === "string") {
    expect(actual, label).toBe(expected);
    return;
  }
  const wanted = Number(expected);
  const close = Number.isFinite(wanted) && Math.abs(actual - wanted) <= relative * Math.abs(wanted) + absolute;
  if (!close) expect(actual, label).toBe(wanted);
}

function expectOurs(error, code, message) {
  expect(error).toBeInstanceOf(DownsideRiskError);
  expect(error.name).toBe("DownsideRiskError");
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

export function expectError(run, code, message) {
  let thrown: unknown;
  try {
    run();
  } catch (error) {
    thrown = error;
  }
  expectOurs(thrown, code, message);
}

export async function expectRejection(promise, code, message) {
  expectOurs(await promise.catch((error) => error), code, message);
}

const GAPS = {
  none: () => () => false,
  late: (cut) => (t) => t < cut,
  early: (cut) => (t) => t > cut,
  scattered: (_, uniform) => () => uniform() < 0.2,
  single: (cut) => (t) => t === cut,
  all: () => () => true,
};

/** Random columns, each with its own pattern of missing values. */
export function randomColumns(seed, assets, periods, patterns = Object.keys(GAPS)): number[][] {
  const { uniform, normal } = random(seed);
  return Array.from({ length: assets }, () => {
    const isMissing = GAPS[patterns[Math.floor(uniform() * patterns.length)]](Math.floor(uniform() * periods), uniform);
    return Array.from({ length: periods }, (_, t) => (isMissing(t) ? Number.NaN : 0.002 + 0.03 * normal()));
  });
}

export function toRows(columns) {
  return columns[0].map((_, t) => columns.map((column) => column[t]));
}

/** The same columns in each way that a table can lie in memory. */
export const LAYOUTS = {
  "asset-major": (columns) => Panel.fromColumns(columns),
  "period-major": (columns) =>
    Panel.wrap(Float64Array.from(toRows(columns).flat()), {
      assets: columns.length,
      periods: columns[0].length,
      layout: "period-major",
    }),
  resident: (columns) => {
    // Only a large panel lies in the kernel's memory, so a small one is a view of that.
    const values = columns.flat();
    const { data } = Panel.allocate({ assets: 1, periods: Math.max(values.length, 20_000) });
    data.set(values);
    return Panel.wrap(data.subarray(0, values.length), { assets: columns.length, periods: columns[0].length });
  },
  matrix: toRows,
  named: (columns) =>
    Object.fromEntries(columns.map((column, i) => [i, column.map((r) => (Number.isNaN(r) ? null : r))])),
  rows: (columns) => toRows(columns).map((row) => ({ ...row })),
};

/** Per-asset values in the form that a layout takes. */
export function valuesFor(layout, values) {
  return layout === "named" || layout === "rows" ? { ...values } : values;
}

export function isoDays(count, start = "2024-01-01") {
  return Array.from({ length: count }, (_, day) =>
    new Date(Date.parse(start) + day * 864e5).toISOString().slice(0, 10),
  );
}
