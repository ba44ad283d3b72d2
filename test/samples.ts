/** The samples in the docs. A comment `// → value` is checked to the digits that it shows. */
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { ROOT } from "./files.js";

export function samplesIn(page, language) {
  const text = readFileSync(join(ROOT, page), "utf8");
  return [...text.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map((match) => match[1]);
}

/** Such samples run with the tests that install Polars and DuckDB. */
export const usesPeers = (code) => /nodejs-polars|@duckdb/.test(code);

function expectShown(actual, shown) {
  if (typeof shown === "object") {
    expect(Object.keys(actual)).toEqual(Object.keys(shown));
    for (const key of Object.keys(shown)) expectShown(actual[key], shown[key]);
  } else if (typeof shown === "number" && !Number.isInteger(shown) && !Number.isNaN(shown)) {
    expect(actual).toBeCloseTo(shown, String(shown).split(".")[1].length);
  } else {
    expect(actual ?? Number.NaN).toBe(shown);
  }
}

export const runSample = (code, cwd = ROOT) =>
  promisify(execFile)(process.execPath, ["--input-type=module", "-e", code], { cwd });

export async function checkSample(code, cwd = ROOT) {
  const { stdout } = await runSample(
    code.replace(/^(.+); \/\/ → (.+)$/gm, "console.log(JSON.stringify([$1, $2]));"),
    cwd,
  );
  const checks = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line, (_, value) => value ?? Number.NaN));
  expect(checks).toHaveLength(code.match(/→/g).length);
  for (const [actual, shown] of checks) expectShown(actual, shown);
}
