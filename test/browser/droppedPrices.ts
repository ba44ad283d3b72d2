import { expect } from "vitest";

const DATES = ["2024-12-31", "2025-01-31", "2025-02-28", "2025-03-31", "2025-04-30"];
/** Returns of −10%, 20%, −2% and 4%, and of 2%, −3%, −1% and 4%. */
const CLOSES = { STOCK: [100, 90, 108, 105.84, 110.0736], BOND: [100, 102, 98.94, 97.9506, 101.868624] };

/** Drops a file of prices for each asset on the page, and follows them to the frontier. It suits either driver. */
export async function expectFrontierFromDroppedPrices(page) {
  const shown = (selector) => expect.poll(() => page.$eval(selector, (node) => node.textContent));
  const slide = (to) =>
    page.evaluate((value) => {
      Object.assign(document.querySelector("#choice"), { value }).dispatchEvent(new Event("input", { bubbles: true }));
    }, to);
  const files = Object.entries(CLOSES).map(([name, closes]) => [
    `${name}.csv`,
    ["Date,Close", ...closes.map((close, t) => `${DATES[t]},${close}`)].join("\n"),
  ]);
  await page.evaluate((texts) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of texts) dataTransfer.items.add(new File([text], name));
    const drop = Object.assign(new Event("drop", { bubbles: true }), { dataTransfer });
    document.querySelector("#source").dispatchEvent(drop);
  }, files);
  await shown("#messages").toMatch(/prices/);
  await page.click("[name=prices]");
  await shown("#status").toMatch(/2 assets, 4 monthly returns/);
  await slide("0");
  // (0.23w − 0.03)² + (0.01w + 0.01)² is least at w = 0.0068 / 0.053.
  await shown("#holdings").toMatch(/BOND87\.17%.*STOCK12\.83%/);
  await slide("24");
  await shown("#holdings").toMatch(/^STOCK100\.00%5\.10%$/);
  expect(await page.$eval("#frontier canvas", (canvas) => canvas.clientWidth)).toBeGreaterThan(100);
}
