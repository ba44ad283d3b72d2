import { gzipSync } from "node:zlib";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { random } from "../../bench/data.js";
import { expectRejection, isoDays } from "../helpers.js";
import { expectPanelOrOurError, inPieces, read } from "./read.js";

afterEach(() => vi.restoreAllMocks());

describe.each(["Node's zlib", "pako, as in a browser"])("%s", (engine) => {
  beforeEach(() => {
    if (engine.startsWith("pako")) vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  });
  const members = ["date,A\n2025-01,0.0", "1\n", "", "2025-02,-0.02\n"].map((text) => gzipSync(text));
  const whole = Buffer.concat(members);

  test("several members are one file, however they arrive", async () => {
    for (const size of [1, members[0].length, 1e6])
      expect((await read(inPieces(whole, size))).columns).toEqual({ A: [0.01, -0.02] });
    expect((await read(Buffer.concat([whole, Buffer.alloc(9)]))).columns).toEqual({ A: [0.01, -0.02] });
  });

  test("a cut or a wrong checksum in a later member is refused", async () => {
    await expectRejection(read(whole.subarray(0, -3)), "UNREADABLE_FILE", /gzip file is damaged/);
    await expectRejection(
      read(Buffer.from(whole).fill(1, whole.length - 8, whole.length - 6)),
      "UNREADABLE_FILE",
      /gzip file is damaged/,
    );
    await expectPanelOrOurError(whole);
  });

  test("only the growth of the whole file counts", async () => {
    const { uniform } = random(1);
    const days = isoDays(12_000, "1980-01-01");
    const note = (t) => (t < 200 ? " ".repeat(60_000) : "x");
    const values = days.map((_, t) => (t < 200 ? 0 : uniform() / 100));
    const packed = gzipSync(`date,note,A\n${days.map((day, t) => `${day},${note(t)},${values[t]}\n`).join("")}`);
    expect((await read(inPieces(packed, 4096))).columns).toEqual({ A: values });
  });
});
