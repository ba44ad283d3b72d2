/** Files whose assets have different dates, with results from pandas or by hand. */
import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { fixture, readJson, run } from "../files.js";
import { expectClose } from "../helpers.js";
import { sum } from "../reference/measures.js";

const CASES = readJson(fixture("calendars/expected.json"));
const COMMANDS = ["portfolio", "optimize", "semicovariance"];

async function throughCommand(args) {
  const { status, stdout, stderr } = await run([...args, "--format", "json"]);
  expect([status, stdout === ""]).toEqual(status === 0 ? [0, false] : [1, true]);
  return { rows: status === 0 ? JSON.parse(stdout) : undefined, said: stderr };
}

function optionOf(word) {
  if (word === undefined || word.startsWith("--")) return true;
  if (existsSync(word)) return { paths: [word] };
  return /^[\d.]+%?$/.test(word) ? Number.parseFloat(word) / (word.endsWith("%") ? 100 : 1) : word;
}

async function throughAnalyze(args) {
  const [command, path, ...flags] = COMMANDS.includes(args[0]) ? args : ["summary", ...args];
  const options = flags.flatMap((word, i) =>
    word.startsWith("--")
      ? [[word.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase()), optionOf(flags[i + 1])]]
      : [],
  );
  return analyze({ paths: [path] }, Object.fromEntries(options))
    .then((analysis) => analysis[command]())
    .then(
      (report) => ({ rows: report.rows(), said: report.warnings.map(({ message }) => `warning: ${message}`).join() }),
      (error) => ({ said: error.name === "DownsideRiskError" ? error.message : "" }),
    );
}

describe.each([
  ["the command", throughCommand],
  ["analyze", throughAnalyze],
])("through %s", (_, through) => {
  test.each(CASES.map((item) => [item.args.join(" "), item]))(
    "%s",
    async (_name, { args, assets = {}, risk, says, refused }) => {
      const { rows, said } = await through(
        args.map((arg) => (existsSync(fixture(`calendars/${arg}`)) ? fixture(`calendars/${arg}`) : arg)),
      );
      expect(rows === undefined, said).toBe(Boolean(refused));
      if (says) expect(said).toMatch(new RegExp(says));
      if (risk) expectClose(sum(rows.map(({ contribution }) => contribution)), risk, 1e-7);
      expectClose(Object.fromEntries((rows ?? []).map((row) => [row.asset, row])), assets, 1e-9);
    },
  );
});
