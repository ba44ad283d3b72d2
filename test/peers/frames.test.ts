/** Real results of Polars and DuckDB, and the recipes that use them. */
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { polars } from "../../bench/peers/load.js";
import { downsideDeviation, Panel } from "../../src/index.js";
import { ROOT } from "../files.js";
import { expectError } from "../helpers.js";
import { checkSample, samplesIn, usesPeers } from "../samples.js";

const PEERS = join(ROOT, "bench/peers");

test("Panel.from takes a Polars frame, with dates, nulls and whole numbers", () => {
  const pl = polars();
  const frame = pl.DataFrame({ day: [new Date("2025-01-31"), new Date("2025-02-28")], a: [0.1, null], b: [1, 0] });
  for (const type of [pl.Date, pl.Datetime("us")]) {
    const panel = Panel.from(frame.withColumns(pl.col("day").cast(type), pl.col("b").cast(pl.Int64)));
    expect([panel.names, panel.dates, [...panel.data]]).toEqual([
      ["a", "b"],
      ["2025-01-31", "2025-02-28"],
      [0.1, Number.NaN, 1, 0],
    ]);
  }
  expectError(() => downsideDeviation(frame), "INVALID_INPUT", /Panel\.from\(frame\)/);
});

test("a DuckDB result is refused with the call that works", async () => {
  const connection = await createRequire(join(PEERS, "index.js"))("@duckdb/node-api").DuckDBConnection.create();
  const result = await connection.runAndReadAll("SELECT DATE '2025-01-31' AS date, -0.5 AS a");
  expectError(() => Panel.from(result), "INVALID_INPUT", /getRowObjectsJS/);
  expectError(() => downsideDeviation(result.getRowObjects()), "INVALID_DATES", /getRowObjectsJS/);
  expect(downsideDeviation(result.getRowObjectsJS())).toEqual({ a: 0.5 });
});

describe("docs/recipes.md", () => {
  const pathOf = (name) => JSON.stringify(createRequire(join(PEERS, "index.js")).resolve(name));
  test.each(samplesIn("docs/recipes.md", "js").filter(usesPeers))("sample %#", (code) =>
    checkSample(code.replace(/"(nodejs-polars|@duckdb\/node-api)"/g, (_, name) => pathOf(name))),
  );
});
