/** Files in the forms of vendors and writers, with results from pandas or by hand. */
import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fixture, readJson, run, runJson } from "../files.js";
import { expectClose } from "../helpers.js";

describe.each(["cases", "layouts", "accounts", "optima", "statements"])("%s", (folder) => {
  test.each(readJson(fixture(`${folder}/expected.json`)).map((item) => [item.args.join(" "), item]))(
    "%s",
    async (_, {
      args,
      assets = {},
      absent = [],
      dates,
      first = {},
      says = "",
      neverSays,
      refused,
      mayRefuse,
      tolerance = 1e-9,
    }) => {
      const paths = args.map((arg) => (existsSync(fixture(`${folder}/${arg}`)) ? fixture(`${folder}/${arg}`) : arg));
      const { status, stdout, stderr } = await run([...paths, "--format", "json"]);
      expect(stderr).toMatch(new RegExp(says));
      if (neverSays) expect(stderr).not.toMatch(new RegExp(neverSays));
      // A case that has a right value must give it, even where it allows a refusal. A statement may get either.
      const hasValue = Object.keys(assets).length > 0;
      const stops = refused || (mayRefuse && (folder === "statements" ? status === 1 : !hasValue));
      expect(status, stderr).toBe(stops ? 1 : 0);
      if (stops) return;
      const rows = Object.fromEntries(JSON.parse(stdout).map((row) => [row.asset, row]));
      expect(Object.keys(rows)).toEqual(expect.arrayContaining(Object.keys(assets)));
      expectClose(rows, assets, tolerance);
      expectClose(JSON.parse(stdout)[0], first, tolerance);
      expect(absent.filter((name) => name in rows)).toEqual([]);
      if (dates) expect((await runJson(["rolling", ...paths, "--window", "1"])).map(({ date }) => date)).toEqual(dates);
    },
  );
});
