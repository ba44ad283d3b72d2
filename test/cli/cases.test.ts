/** Files in the forms of vendors and writers, with results from pandas or by hand. */
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { fixture, readJson, runJson } from "../files.js";
import { expectClose } from "../helpers.js";

const CASES = readJson(fixture("cases/expected.json"));

test.each(CASES.map((item) => [item.args.join(" "), item]))(
  "%s",
  async (_, { args, assets = {}, absent = [], dates }) => {
    const paths = args.map((arg) => (existsSync(fixture(`cases/${arg}`)) ? fixture(`cases/${arg}`) : arg));
    const rows = Object.fromEntries((await runJson(paths)).map((row) => [row.asset, row]));
    expect(Object.keys(rows)).toEqual(expect.arrayContaining(Object.keys(assets)));
    expectClose(rows, assets, 1e-9);
    expect(absent.filter((name) => name in rows)).toEqual([]);
    if (dates) expect((await runJson(["rolling", ...paths, "--window", "1"])).map(({ date }) => date)).toEqual(dates);
  },
);
