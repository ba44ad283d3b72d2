import { readReturns } from "../../src/io/index.js";

/** The panel as plain data, with null for NaN, and the warnings as one text. */
export async function read(source, options = {}) {
  const warnings = [];
  const panel = await readReturns(source, {
    ...options,
    onWarning: ({ code, message }) => warnings.push(`${code}: ${message}`),
  });
  const columns = Object.fromEntries(
    panel.names.map((name) => [name, Array.from(panel.column(name), (value) => (Number.isNaN(value) ? null : value))]),
  );
  return { columns, dates: panel.dates, warnings: warnings.join("\n") };
}

export async function* inPieces(bytes, size) {
  for (let from = 0; from < bytes.length; from += size) yield bytes.subarray(from, from + size);
}
