/** The page in Firefox. It takes the library, the readers and the pool through their paces. */
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { launchFirefox } from "../../bench/browsers.js";
import { serveDemo } from "../../scripts/demo.js";
import { ROOT, scratchFolder } from "../files.js";
import { WRITERS } from "../io/formats.js";
import { expectFrontierFromDroppedPrices } from "./droppedPrices.js";

const [{ url, server }, browser] = await Promise.all([serveDemo(), launchFirefox()]);
afterAll(() => Promise.all([browser.close(), server.close()]));
const { write } = scratchFolder();
const page = await browser.newPage();
const trouble = [];
page.on("pageerror", (error) => trouble.push(error.message));
await page.setViewport({ width: 1320, height: 900 });
await page.goto(url);
const shown = (selector) => expect.poll(() => page.$eval(selector, (node) => node.textContent));

test("it opens on the example, with errors from the pool, a frontier, and no column clipped", async () => {
  await shown("#status").toMatch(/7 assets.*Choose a row/);
  await shown("#portfolio-status").toMatch(/of 7 assets held/);
  const overhang = await page.$eval("#assets", (box) =>
    Math.max(
      box.scrollWidth - box.clientWidth,
      ...[...box.querySelectorAll("th, td")].map((cell) => cell.scrollWidth - cell.clientWidth),
    ),
  );
  expect([overhang, trouble]).toEqual([0, []]);
});

test("it reads each format", async () => {
  const tableOf = (loss) => ({ date: [new Date("2025-01-31"), new Date("2025-02-28")], A: [-loss, -loss] });
  const files = [
    [join(ROOT, "test/fixtures/files/excel-german.csv"), "2.21%"],
    [write("members.gz", Buffer.concat(["A\n-0.5\n", "-0.5\n"].map((part) => gzipSync(part)))), "50.00%"],
  ];
  for (const [i, writer] of Object.values(WRITERS).entries())
    files.push([write(`file${i}`, await writer(tableOf((i + 1) / 100))), `${i + 1}.00%`]);
  for (const [path, headline] of files) {
    await (await page.$("#file")).uploadFile(path);
    await shown("#headline").toBe(headline);
  }
  expect(trouble).toEqual([]);
});

test("dropped files of prices lead to a frontier", async () => {
  await expectFrontierFromDroppedPrices(page);
  expect(trouble).toEqual([]);
});
