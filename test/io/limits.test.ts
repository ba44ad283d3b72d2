/** @module-tag slow */
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { BIN, scratchFolder } from "../files.js";
import { WRITERS } from "./formats.js";

const { write } = scratchFolder();
const rows = (count, cells) =>
  Array.from({ length: count }, (_, i) => `${new Date(1e12 + 1000 * i).toISOString()},${cells}\n`).join("");

function inSmallHeap(...args) {
  const { status, stderr } = spawnSync(process.execPath, ["--max-old-space-size=48", BIN, ...args], {
    encoding: "utf8",
  });
  expect(status, stderr).toBe(1);
  return stderr;
}

test("rows past the limit on dates are counted, and not read", () => {
  const file = write("wide.csv", `date,a\n${rows(200_000, "0.01")}${"1,\n".repeat(1e7)}`);
  expect(inSmallHeap(file, "--threads", "1")).toMatch(/more than 10,000,000 dates/);
});

test.each(["1", "2"])("dates that would fill the heap are refused, on %s threads", (threads) => {
  const file = write("long.csv", `date,ticker,return\n${rows(2e6, "A,0.01")}`);
  expect(inSmallHeap(file, "--threads", threads)).toMatch(/dates or more.*--max-old-space-size/);
});

test("so is a workbook", async () => {
  const returns = Array.from({ length: 100_000 }, (_, i) => i / 1e7);
  const file = write("large.xlsx", await WRITERS.xlsx({ A: returns, B: returns, C: returns, D: returns }));
  expect(inSmallHeap(file)).toMatch(/workbook needs about.*--max-old-space-size/);
});
