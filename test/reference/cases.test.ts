import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import * as library from "../../src/index.js";
import { EXAMPLE, hasShared, ROOT, readJson, shared } from "../files.js";
import { expectClose } from "../helpers.js";
import { parseTable, runCase } from "./cases.js";

function check(path, item) {
  const result = runCase(library, parseTable(readFileSync(path, "utf8")), item);
  expectClose(
    result,
    item.expected,
    item.tolerance,
    1e-15,
    `${item.data} ${item.call} ${JSON.stringify(item.options)}`,
  );
}

describe.each(["measures", "risk-table", "standard-errors", "fitted", "portfolio", "optimal", "rebalance"])(
  "%s",
  (file) => {
    test.each(readJson(join(ROOT, `test/fixtures/${file}.json`)))("$call $options", (item) => check(EXAMPLE, item));

    test.skipIf(!hasShared)("cases on third-party tables", () => {
      for (const item of readJson(shared(`reference/${file}.json`))) check(shared(`data/${item.data}`), item);
    });
  },
);
