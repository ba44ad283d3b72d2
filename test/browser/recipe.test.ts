/** The recipe of a responsive page, bundled as it says. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../bench/browsers.js";
import { EXAMPLE, ROOT } from "../files.js";
import { samplesIn } from "../samples.js";

test("it ranks the funds of a file, and loads as much as the recipe says", async () => {
  const [[html], [contents]] = ["html", "javascript"].map((language) => samplesIn("docs/recipes.md", language));
  const options = {
    bundle: true,
    splitting: true,
    format: "esm",
    minify: true,
    write: false,
    outdir: "out",
    entryNames: "main",
  };
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir: ROOT }, ...options });
  let loaded = 0;
  const server = createServer(({ url }, response) => {
    const script = outputFiles.find(({ path }) => url === `/${basename(path)}`);
    if (script) loaded += gzipSync(script.contents).length;
    response.writeHead(200, { "Content-Type": script ? "text/javascript" : "text/html" }).end(script?.contents ?? html);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await launchChromium();
  onTestFinished(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.setInputFiles("input", EXAMPLE);
  await expect.poll(() => page.textContent("pre")).toMatch(/^T-Bill: Infinity\nCredit: 2\.98\n/);
  const [, stated] = /loads (\d+) KB/.exec(readFileSync(join(ROOT, "docs/recipes.md"), "utf8"));
  expect(Math.abs(loaded / 1000 / stated - 1), `${loaded} bytes`).toBeLessThan(0.05);
});
