import { expect, test } from "vitest";
import { readReturns } from "../../src/io/index.js";
import { expectRejection } from "../helpers.js";
import { expectPanelOrOurError, inPieces, read } from "./read.js";

const ROWS = [
  { date: "2025-02-28", A: -0.02, 'the "B" {': "4%" },
  { date: "2025-01-31", A: 0.01 },
  { 'the "B" {': null, date: "2025-03-31", A: 0.03 },
];
const EXPECTED = {
  columns: { A: [0.01, -0.02, 0.03], 'the "B" {': [null, 0.04, null] },
  dates: ["2025-01-31", "2025-02-28", "2025-03-31"],
  warnings: "",
};

test.each([
  ["an array", JSON.stringify(ROWS)],
  ["an indented array", `\ufeff${JSON.stringify(ROWS, null, 2)}\n`],
  ["lines", ROWS.map((row) => `${JSON.stringify(row)}\r\n`).join("")],
  ["Python's NaN", JSON.stringify(ROWS).replace("null", "NaN")],
])("%s, in pieces of any size", async (_, text) => {
  const padded = text.replace("{", `${" ".repeat(100)}{`).replace("0.01", `0.01${" ".repeat(1200)}`);
  for (const size of [1, 7, 1e6]) expect(await read(inPieces(Buffer.from(padded), size))).toEqual(EXPECTED);
  expect(await read(Buffer.from(text, "utf16le"))).toEqual(EXPECTED);
  await expectPanelOrOurError(Buffer.from(text));
});

test("keys keep the file's order, and long ids their digits", async () => {
  expect((await readReturns('[{"date":"2025-01","b":0.1,"7203":0.2,"6758":0.03}]')).names).toEqual([
    "b",
    "7203",
    "6758",
  ]);
  const long = [1, 2].map((i) => `{"date":"2025-01","ticker":115292150460684697${i},"ret":0.${i}}`).join("\n");
  expect((await read(long)).columns).toEqual({ "1152921504606846971": [0.1], "1152921504606846972": [0.2] });
});

test.each([
  ['[{"A": 0.1}, {"A": 0.2}', /cut off/],
  ['{"A": 0.1}\n{"A": 0.', /cut off/],
  ['[{"A": 0.1}, 5, {"A": 0.2}]', /not a list of row objects/],
  ['{"A": {"0": 0.1, "1": 0.2}}', /under "A".*orient="records"/],
  ['[{"A": 0.1}, {"A": oops}]', /Row 2/],
  ['// export\n{"A": 0.1}', /under a comment/],
  ["[]", /no rows/],
])("%s is refused", (text, message) => expectRejection(read(text), "UNREADABLE_FILE", message));
