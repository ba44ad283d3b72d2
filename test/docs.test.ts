/** Runs the samples in the README and the docs. A comment `// → value` is checked to the digits that it shows. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { command, ROOT } from "./files.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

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

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  const blocks = (language) =>
    [...text.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map((match) => match[1]);

  test.each(blocks("js").map((code, i) => [i + 1, code]))("sample %i", (_, code) => {
    const program = code.replace(/^(.+); \/\/ → (.+)$/gm, "console.log(JSON.stringify([$1, $2]));");
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
      cwd: ROOT,
      encoding: "utf8",
    });
    const checks = output
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line, (_, value) => value ?? Number.NaN));
    expect(checks).toHaveLength(code.match(/→/g).length);
    for (const [actual, shown] of checks) expectShown(actual, shown);
  });

  test.each(blocks("sh").flatMap((block) => block.match(/(?<=^npx downside-risk )[^#\n]+/gm) ?? []))(
    "downside-risk %s",
    (line) => {
      const args = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      expect(command(args)).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d/) });
    },
  );

  test("its links lead somewhere", () => {
    const links = [...text.matchAll(/\]\((?!https?:)([^)#]+)/g)].map((match) => match[1]);
    expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
  });
});
