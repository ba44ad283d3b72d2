/** Presses the demo's speed button in Chromium, and reports what the page measured. */
import { serveDemo } from "../scripts/demo.js";
import { launchChromium } from "./browsers.js";
import { heading, printTimes, report } from "./harness.js";

export async function run(): Promise<void> {
  const [{ url, server }, browser] = await Promise.all([serveDemo(), launchChromium()]);
  try {
    const page = await browser.newPage();
    await page.goto(url);
    await page.click("#race");
    await page.waitForSelector("#timings tr", { timeout: 300_000 });
    const rows = (await page.locator("#timings tr").allInnerTexts()).map((row) => row.split("\t"));
    for (let first = 0; first < rows.length; first += 5) {
      heading(`Chromium ${browser.version()}: ${rows[first][0]}`);
      const times = Object.fromEntries(
        rows.slice(first + 1, first + 5).map(([name, ms]) => [name, Number.parseFloat(ms)]),
      );
      const [plain, branchFree, own, resident] = Object.values(times);
      printTimes(times);
      report("caller's array: speed against the plain loop", plain / own);
      report("caller's array: speed against branch-free", branchFree / own, { least: 1.8 });
      report("resident: speed against the plain loop", plain / resident);
      report("resident: speed against branch-free", branchFree / resident, { least: 3 });
    }
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}
