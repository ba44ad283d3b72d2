import { readFileSync } from "node:fs";
import * as sheetJs from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { afterEach, describe, expect, test, vi } from "vitest";
import { fixture } from "../files.js";
import { expectRejection, isoDays } from "../helpers.js";
import { workbook } from "./formats.js";
import { expectPanelOrOurError, read } from "./read.js";

const A = [0.01, -0.05, 0.04];

afterEach(() => vi.unstubAllEnvs());

/** A workbook whose dates are the given cells. Style 1 is a date. */
async function withDates(cells, edits = {}) {
  const parts = unzipSync(await workbook({ One: [["date", "A"], ...A.map((value) => [new Date(0), value])] }));
  const queue = [...cells];
  const sheet = (xml) =>
    xml.replace(/<c r="(A[2-4])".*?<\/c>/g, (_, reference) => `<c r="${reference}" ${queue.shift()}</c>`);
  for (const [name, edit] of Object.entries({ "xl/worksheets/sheet1.xml": sheet, ...edits }))
    parts[name] = strToU8(edit(strFromU8(parts[name])));
  return zipSync(parts);
}

describe("dates in xlsx", () => {
  const from1904 = (flag) => ({
    "xl/workbook.xml": (xml) =>
      xml.replace(/<workbookPr[^>]*\/>|(?=<bookViews|<sheets)/, `<workbookPr date1904="${flag}"/>`),
  });

  test("ISO cells ignore the machine's time zone, and keep their own", async () => {
    vi.stubEnv("TZ", "Asia/Tokyo");
    const cells = ["2024-01-02T00:00:00", "2024-01-03", "2024-01-04T09:30:00-05:00"].map(
      (text) => `t="d"><v>${text}</v>`,
    );
    expect((await read(await withDates(cells))).dates).toEqual([
      "2024-01-02",
      "2024-01-03",
      "2024-01-04T14:30:00.000Z",
    ]);
  });

  test("09:30 stays 09:30", async () => {
    const cells = [45293, 45294, 45295].map((day) => `s="1"><v>${day}.3958333333</v>`);
    expect((await read(await withDates(cells))).dates[0]).toBe("2024-01-02T09:30:00.000Z");
  });

  test.each([
    ["1", 's="1"'],
    ["true", 's="1"'],
    ["true", ""],
  ])("date1904=%j counts from 1904, in cells with %j", async (flag, style) => {
    const cells = [43831, 43832, 43833].map((day) => `${style}><v>${day}</v>`);
    expect((await read(await withDates(cells, from1904(flag)))).dates).toEqual(isoDays(3, "2024-01-02"));
  });

  test("a built-in format of East Asia is a date", async () => {
    const cells = [45293, 45294, 45295].map((day) => `s="1"><v>${day}</v>`);
    const styles = { "xl/styles.xml": (xml) => xml.replace(/(<xf [^>]*numFmtId=")1\d\d/, (_, start) => `${start}31`) };
    expect(await read(await withDates(cells, styles))).toMatchObject({ dates: isoDays(3, "2024-01-02"), warnings: "" });
  });

  test("a column of times joins the dates", async () => {
    const rows = A.map((value, i) => [
      { t: "n", v: 45293, z: "yyyy-mm-dd" },
      { t: "n", v: (19 + i) / 48, z: "hh:mm" },
      value,
    ]);
    const book = sheetJs.utils.book_new(sheetJs.utils.aoa_to_sheet([["date", "time", "A"], ...rows]));
    expect((await read(sheetJs.write(book, { type: "buffer" }))).dates[0]).toBe("2024-01-02T09:30:00.000Z");
  });
});

describe(".xls", () => {
  // SheetJS logs each record that it does not know.
  vi.spyOn(console, "error").mockReturnValue();
  const file = readFileSync(fixture("files/xlwt.xls"));

  test.each(["xlwt.xls", "xlwt-1904.xls"])("%s", async (name) => {
    expect(await read(readFileSync(fixture(`files/${name}`)))).toEqual({
      columns: { Équité: A },
      dates: isoDays(3, "2024-01-02").map((day) => `${day}T09:30:00.000Z`),
      warnings: "",
    });
  });

  test.each(["biff8", "biff5"])("%s, small and large", { tags: "slow" }, async (bookType) => {
    for (const periods of [3, 3000]) {
      const rows = isoDays(periods).map((day, t) => [day, t / 1e5]);
      const book = sheetJs.utils.book_new(sheetJs.utils.aoa_to_sheet([["date", "A"], ...rows]));
      const bytes = sheetJs.write(book, { type: "buffer", bookType });
      expect((await read(bytes)).columns).toEqual({ A: rows.map(([, value]) => value) });
      if (periods === 3) await expectPanelOrOurError(bytes);
    }
  });

  test("damage never hangs", { tags: "slow" }, () => expectPanelOrOurError(file));

  test("a cut is refused", async () => {
    for (let length = 8; length < file.length - 256; length += 97)
      await expectRejection(read(file.subarray(0, length)), "UNREADABLE_FILE", /cut off/);
  });

  test("a password is named", async () => {
    const wrapper = sheetJs.CFB.utils.cfb_new();
    sheetJs.CFB.utils.cfb_add(wrapper, "EncryptedPackage", Buffer.alloc(64));
    await expectRejection(
      read(Buffer.from(sheetJs.CFB.write(wrapper, { type: "buffer" }))),
      "UNREADABLE_FILE",
      /xlsx file is encrypted/,
    );
    // The workbook's second record becomes the one that announces a password.
    const locked = Buffer.from(file);
    locked.writeUInt16LE(0x2f, 512 + 4 + locked.readUInt16LE(514));
    await expectRejection(read(locked), "UNREADABLE_FILE", /\.xls file is encrypted/);
  });
});
