/** Runs the samples in the README and the docs. */
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { DOWNLOADS } from "./cli/downloads.js";
import { ROOT, run, scratchFolder } from "./files.js";
import { checkSample, runSample, samplesIn, usesPeers } from "./samples.js";

const { folder, write } = scratchFolder();
/** The package is installed there, for the sample that reads those files. */
mkdirSync(join(folder, "node_modules"));
symlinkSync(ROOT, join(folder, "node_modules/downside-risk"), "junction");
for (const [name, text] of Object.entries(DOWNLOADS)) write(name, text);

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const [FIRST_PROGRAM] = samplesIn("README.md", "js");

test("the README's first program writes what the command does", async () => {
  await runSample(FIRST_PROGRAM, folder);
  const [prices, yields, output] = ["prices", "DGS3MO.csv", "command.parquet"].map((name) => join(folder, name));
  const flags = "--prices --resample month --annualize --measures sortinoRatio,maxDrawdown --sort sortinoRatio";
  await run([prices, ...flags.split(" "), "--yield", yields, "--output", output]);
  expect(readFileSync(join(folder, "risk.parquet"))).toEqual(readFileSync(output));
});

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");

  test.each(samplesIn(page, "js").filter((code) => !usesPeers(code) && code !== FIRST_PROGRAM))(
    "sample %#",
    checkSample,
  );

  test.each(samplesIn(page, "sh").flatMap((block) => block.match(/(?<=^npx downside-risk )[^#\n]+/gm) ?? []))(
    "downside-risk %s",
    async (line) => {
      const args = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      const paths = args.map((word) =>
        Object.keys(DOWNLOADS).some((name) => name.startsWith(word)) ? join(folder, word) : word,
      );
      expect(await run(paths)).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d/) });
    },
  );

  test("its links lead somewhere", () => {
    const links = [...text.matchAll(/\]\((?!https?:)([^)#]+)/g)].map((match) => match[1]);
    expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
  });
});
