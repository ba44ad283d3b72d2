/** Files whose assets have different dates, with results from pandas or by hand. */
import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { fixture, readJson, run } from "../files.js";
import { expectClose } from "../helpers.js";
import { sum } from "../reference/measures.js";

const CASES = ["calendars", "spans"].flatMap((folder) =>
  readJson(fixture(`${folder}/expected.json`)).map((item) => ({ folder, ...item })),
);
const COMMANDS = ["portfolio", "optimize", "semicovariance"];

async function throughCommand(args) {
  const { status, stdout, stderr } = await run([...args, "--format", "json"]);
  expect([status, stdout === ""]).toEqual(status === 0 ? [0, false] : [1, true]);
  return { rows: status === 0 ? JSON.parse(stdout) : undefined, said: stderr };
}

function optionOf(flag, word) {
  if (flag === "--measures") return word.split(",");
  if (word === undefined || word.startsWith("--")) return true;
  if (existsSync(word)) return { paths: [word] };
  return /^[\d.]+%?$/.test(word) ? Number.parseFloat(word) / (word.endsWith("%") ? 100 : 1) : word;
}

async function throughAnalyze(args) {
  const [command, path, ...flags] = COMMANDS.includes(args[0]) ? args : ["summary", ...args];
  const options = flags.flatMap((word, i) =>
    word.startsWith("--")
      ? [[word.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase()), optionOf(word, flags[i + 1])]]
      : [],
  );
  return analyze({ paths: [path] }, Object.fromEntries(options))
    .then((analysis) => analysis[command]())
    .then(
      (report) => ({
        rows: report.rows(),
        said: [...report.notes, ...report.warnings.map(({ message }) => `warning: ${message}`)].join("\n"),
      }),
      (error) => ({ said: error.name === "DownsideRiskError" ? error.message : "" }),
    );
}

describe.each([
  ["the command", throughCommand],
  ["analyze", throughAnalyze],
])("through %s", (_, through) => {
  test.each(CASES.map((item) => [item.args.join(" "), item]))(
    "%s",
    async (_name, { folder, args, assets = {}, risk, says, refused, tolerance = 1e-9 }) => {
      const { rows, said } = await through(
        args.map((arg) => (existsSync(fixture(`${folder}/${arg}`)) ? fixture(`${folder}/${arg}`) : arg)),
      );
      expect(rows === undefined, said).toBe(Boolean(refused));
      if (says) expect(said).toMatch(new RegExp(says));
      if (risk) expectClose(sum(rows.map(({ contribution }) => contribution)), risk, 1e-7);
      expectClose(Object.fromEntries((rows ?? []).map((row) => [row.asset, row])), assets, tolerance);
    },
  );
});
