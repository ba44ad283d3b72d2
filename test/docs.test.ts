/** Runs the samples in the README and the docs. */
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { describe, expect, test } from "vitest";
import { DOWNLOADS } from "./cli/downloads.js";
import { EXAMPLE, ROOT, run, scratchFolder } from "./files.js";
import { checkSample, runSample, samplesIn, usesPeers } from "./samples.js";

const { folder, write } = scratchFolder();
/** The package is installed there, for the samples that read those files. */
mkdirSync(join(folder, "node_modules"));
symlinkSync(ROOT, join(folder, "node_modules/downside-risk"), "junction");
for (const [name, text] of Object.entries(DOWNLOADS)) write(name, text);
write("funds.csv", readFileSync(EXAMPLE));
for (const name of ["weights.csv", "bounds.csv"]) write(name, readFileSync(join(ROOT, "examples", name)));

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const [TO_PARQUET] = samplesIn("README.md", "js");

test("the README's first program writes what the command does", async () => {
  await runSample(TO_PARQUET, folder);
  const [funds, output] = ["funds.csv", "command.parquet"].map((name) => join(folder, name));
  const flags = "--annualize --mar-column T-Bill --measures sortinoRatio,maxDrawdown --sort sortinoRatio";
  await run([funds, ...flags.split(" "), "--output", output]);
  expect(readFileSync(join(folder, "risk.parquet"))).toEqual(readFileSync(output));
});

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");

  test.each(samplesIn(page, "js").filter((code) => !usesPeers(code) && code !== TO_PARQUET))("sample %#", (code) =>
    checkSample(code, folder),
  );

  test.each(samplesIn(page, "sh").flatMap((block) => block.match(/(?<=^npx downside-risk )[^#\n]+/gm) ?? []))(
    "downside-risk %s",
    async (line) => {
      const args = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      const paths = args.map((word) => (/(\.csv|\.html|\.xlsx|\/)$/.test(word) ? join(folder, word) : word));
      const { status, stdout } = await run(paths);
      expect(status).toBe(0);
      expect(args.includes("-o") ? readFileSync(paths.at(-1), "utf8") : stdout).toMatch(/\d/);
    },
  );

  test("its links lead to files of the package", () => {
    const links = [...text.matchAll(/\]\((?!https?:)([^)#]+)/g)].map((match) => match[1]);
    expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
    const isShipped = (link) =>
      /^(README\.md|docs\/[\w-]+\.(md|png)|examples\/\w+\.csv)$/.test(posix.join(dirname(page), link));
    expect(links.filter((link) => !isShipped(link))).toEqual([]);
    for (const [link, file, anchor] of text.matchAll(/\]\(([\w./-]*)#([^)]+)/g)) {
      const headings = (file ? readFileSync(join(ROOT, dirname(page), file), "utf8") : text).match(/(?<=^#+ ).+/gm);
      const anchors = headings.map((each) =>
        each
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
      expect(anchors, link).toContain(anchor);
    }
  });
});
