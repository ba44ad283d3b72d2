import fc from "fast-check";
import { expect } from "vitest";
import { DownsideRiskError, Panel } from "../../src/index.js";
import * as codecs from "../../src/io/decode/typed/codecs.js";
import { readReturns } from "../../src/io/index.js";
import { Heap } from "../../src/kernel/read.js";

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

const heap = new Heap();

/** Runs one of the kernel's codecs on its own. */
export function unpack(codec, packed, size) {
  const [from, into] = [heap.put("packed", packed), heap.region("unpacked").reserve(size)];
  codecs[codec](heap, from, packed.length, into, size);
  return heap.bytesAt(into, size).slice();
}

/** A few bytes of a file overwritten, for fast-check. */
export function anyDamageTo(bytes) {
  const spot = fc.tuple(
    fc.nat(bytes.length - 1),
    fc.oneof(fc.nat(255), fc.constantFrom(0, 255, 127, 128)),
    fc.constantFrom(1, 1, 1, 4, 16),
  );
  return fc.array(spot, { minLength: 1, maxLength: 3 }).map((damages) => {
    const damaged = Uint8Array.from(bytes);
    for (const [at, byte, length] of damages) damaged.fill(byte, at, at + length);
    return damaged;
  });
}

export async function expectPanelOrOurError(bytes, options = {}) {
  const property = fc.asyncProperty(anyDamageTo(bytes), async (damaged) => {
    const result = await readReturns(damaged, { ...options, onWarning() {} }).catch((error) => error);
    expect(result).toBeInstanceOf(result instanceof Error ? DownsideRiskError : Panel);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 150) });
}
