import { random } from "../../bench/data.js";

/** What the files in fixtures/codecs unpack to: text, doubles, a long run and noise, in more than one block. */
export function codecSample() {
  const { uniform, normal } = random(7);
  const lines = Array.from(
    { length: 900 },
    (_, i) => `2025-01-${10 + (i % 20)},T${i % 37},${(normal() / 100).toFixed(4)}\n`,
  );
  const doubles = Float64Array.from({ length: 600 }, () => Math.round(normal() * 1e4) / 1e6);
  const noise = Uint8Array.from({ length: 700 }, () => 256 * uniform());
  const parts = [
    lines.join(""),
    doubles.buffer,
    new Uint8Array(140_000),
    noise,
    lines.slice(0, 300).reverse().join(""),
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}
