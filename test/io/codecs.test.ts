import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { compress } from "lz4js";
import { describe, expect, test } from "vitest";
import { Heap } from "../../src/kernel/read.js";
import { fixture } from "../files.js";
import { codecSample } from "./codecSample.js";
import { anyDamageTo, unpack } from "./read.js";

const SAMPLE = codecSample();
const stored = (name) => readFileSync(fixture(`codecs/${name}`));

describe.each([
  ["zstd", "level 1", stored("level-1.zst")],
  ["zstd", "level 19", stored("level-19.zst")],
  ["zstd", "small blocks", stored("small-blocks.zst")],
  ["lz4Frame", "linked blocks", stored("linked-blocks.lz4")],
  ["lz4Frame", "lz4js", Uint8Array.from(compress(SAMPLE))],
  ["snappy", "hyparquet-writer", snappyCompress(SAMPLE)],
])("%s, %s", (codec, _, packed) => {
  test("unpacks to the sample, and to no other size", () => {
    expect(SAMPLE.equals(unpack(codec, packed, SAMPLE.length))).toBe(true);
    for (const size of [0, SAMPLE.length - 1, SAMPLE.length + 1])
      expect(() => unpack(codec, packed, size)).toThrow(RangeError);
  });

  test("damage ends in bytes or a refusal, and leaves the kernel sound", () => {
    const property = fc.property(anyDamageTo(packed), (damaged) => {
      try {
        expect(unpack(codec, damaged, SAMPLE.length)).toHaveLength(SAMPLE.length);
      } catch (error) {
        expect(error).toBeInstanceOf(RangeError);
      }
    });
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 500) });
    expect(SAMPLE.equals(unpack(codec, packed, SAMPLE.length))).toBe(true);
  });
});

test("Zstandard frames follow one another, around a skippable one", () => {
  const skippable = Buffer.from("502a4d1803000000aabbcc", "hex");
  const both = unpack(
    "zstd",
    Buffer.concat([stored("level-1.zst"), skippable, stored("level-19.zst")]),
    2 * SAMPLE.length,
  );
  expect(Buffer.concat([SAMPLE, SAMPLE]).equals(both)).toBe(true);
});

test("LZ4 in Parquet is Hadoop's blocks or one bare block", () => {
  // Three literals, a match of eight at distance three, and one more literal.
  const block = Buffer.from("34616263030010" + "21", "hex");
  const framed = Buffer.concat([Buffer.from("0000000c00000008", "hex"), block]);
  const text = (bytes, size) => Buffer.from(unpack("lz4Hadoop", bytes, size)).toString();
  expect([text(block, 12), text(Buffer.concat([framed, framed]), 24)]).toEqual([
    "abcabcabcab!",
    "abcabcabcab!".repeat(2),
  ]);
});

const heap = new Heap();

test("CRC-32 is zlib's", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 100 }), (bytes) => {
      expect(heap.kernel.crc32(heap.put("bytes", bytes), bytes.length) >>> 0).toBe(crc32(bytes));
    }),
  );
});

test("runs of every width unpack as a plain packer wrote them, and damaged ones stay in bounds", () => {
  const anyRuns = fc.integer({ min: 1, max: 32 }).chain((width) => {
    const value = fc.nat(2 ** width - 1);
    const repeated = fc
      .tuple(value, fc.integer({ min: 1, max: 60 }))
      .map(([each, count]) => ({ each, values: Array(count).fill(each) }));
    const packed = fc
      .integer({ min: 1, max: 4 })
      .chain((groups) => fc.record({ values: fc.array(value, { minLength: 8 * groups, maxLength: 8 * groups }) }));
    return fc.tuple(fc.constant(width), fc.array(fc.oneof(repeated, packed), { minLength: 1 }), fc.uint8Array());
  });
  const property = fc.property(anyRuns, ([width, runs, noise]) => {
    const bytesOf = (whole, count) => Array.from({ length: count }, (_, i) => Number((whole >> BigInt(8 * i)) & 255n));
    const bytes = runs.flatMap(({ each, values }) =>
      each === undefined
        ? [
            values.length / 4 + 1,
            ...bytesOf(
              values.reduceRight((sum, value) => (sum << BigInt(width)) | BigInt(value), 0n),
              (values.length * width) / 8,
            ),
          ]
        : [2 * values.length, ...bytesOf(BigInt(each), Math.ceil(width / 8))],
    );
    const expected = runs.flatMap(({ values }) => values);
    const into = heap.region("values").reserve(4 * expected.length + 32);
    const unpackRuns = (input) => {
      const from = heap.put("bytes", Uint8Array.from(input));
      return heap.kernel.unpackRuns(from, from + input.length, width, expected.length, into);
    };
    expect([unpackRuns(bytes), Array.from(heap.intsAt(into, expected.length), (value) => value >>> 0)]).toEqual([
      1,
      expected,
    ]);
    expect(unpackRuns(bytes.slice(0, -1))).toBe(0);
    heap.setInt(into, expected.length + 4, 123);
    unpackRuns(noise);
    expect(heap.int(into, expected.length + 4)).toBe(123);
  });
  fc.assert(property);
});
