/** How fast a written report opens from disk in Chromium, and how fast it follows the slider of the target. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Panel } from "downside-risk";
import { analyze } from "downside-risk/analysis";
import { launchChromium } from "./browsers.js";
import { makeReturns } from "./data.js";
import { heading, inTempFolder, median, report } from "./harness.js";

const SIZE = { assets: 500, periods: 2520 };

/** In the page: the time from a move of the slider to the frame that shows the last of the new figures. */
const follow = (value: number): string => `new Promise((resolve) => {
  const start = performance.now();
  const shown = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
  new MutationObserver((_, observer) => (observer.disconnect(), shown())).observe(shape, { childList: true });
  Object.assign(slider, { value: ${value} }).dispatchEvent(new Event("input", { bubbles: true }));
})`;

export async function run(): Promise<void> {
  const weekday = (t: number): number => Date.UTC(2010, 0, 4 + t + 2 * Math.floor(t / 5));
  const dates = Array.from({ length: SIZE.periods }, (_, t) => new Date(weekday(t)));
  const html = await (await analyze(Panel.wrap(makeReturns(SIZE), { ...SIZE, dates }), { annualize: true })).page();
  const browser = await launchChromium();
  heading(`Chromium ${browser.version()}: a report of 500 × 2,520, in ${(html.length / 1e6).toFixed(1)} MB`);
  await inTempFolder(async (folder) => {
    writeFileSync(join(folder, "report.html"), html);
    const opens: number[] = [];
    const moves: number[] = [];
    for (let round = 0; round < 5; round++) {
      const page = await browser.newPage();
      const start = performance.now();
      await page.goto(pathToFileURL(join(folder, "report.html")).href);
      await page.waitForSelector("#quantiles canvas");
      opens.push(performance.now() - start);
      await page.waitForSelector("#holdings tr");
      for (let step = 1; step <= 8; step++) moves.push(await page.evaluate<number>(follow(step / 20)));
      await page.close();
    }
    report("it opens in", median(opens), { most: 3000 }, " ms");
    report("it follows the slider in", median(moves), undefined, " ms");
  }).finally(() => browser.close());
}
