import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../bench/browsers.js";
import { serveDemo } from "../../scripts/demo.js";
import { ROOT } from "../files.js";
import { isoDays } from "../helpers.js";
import { expectFrontierFromDroppedPrices } from "./droppedPrices.js";

const [{ url, server }, browser] = await Promise.all([serveDemo(), launchChromium()]);
afterAll(() => Promise.all([browser.close(), server.close()]));

/** Every test also checks that the page raised no error and asked for nothing but its own files. */
async function open(viewport = { width: 1320, height: 900 }) {
  const page = await browser.newPage({ viewport });
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
  page.on(
    "request",
    (request) =>
      (request.method() === "GET" && request.url().replace("blob:", "").startsWith(url)) || trouble.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url);
  await page.evaluate(() => {
    for (const fold of document.querySelectorAll("#controls, #expert")) fold.open = true;
  });
  return { page, shown: (selector) => expect.poll(() => page.innerText(selector)) };
}

test("pasted returns read 2.28%, step by step", async () => {
  const { page, shown } = await open();
  await page.fill("#text", "2%, -1%, 3%, -5%, 1%");
  await shown("#headline").toBe("2.28%");
  await shown("#steps").toMatch(/2 of 5.*add up to 0\.0026\..*Over 5 periods, that is 0\.00052\..*2\.28%/s);
  await shown("#asset-0").toMatch(/2\.28%\s+0\.97%/);
  await page.selectOption("[name=method]", "subset");
  await shown("#headline").toBe("3.61%");
  await page.selectOption("[name=periodsPerYear]", "4");
  await shown("#headline").toBe("7.21%");
  await page.selectOption("[name=fit]", "normal");
  await shown("#headline").toBe("6.32%");
});

test("an untidy file loads with its warnings, and the target moves the result", async () => {
  const { page, shown } = await open();
  await page.setInputFiles("#file", join(ROOT, "test/fixtures/files/excel-german.csv"));
  await shown("#headline").toBe("2.21%");
  await shown("#messages").toMatch(/Übersicht der Renditen/);
  await page.locator("#slider").fill("1");
  // √((2.4² + 6.2² + 1.6²) / 6)
  await shown("#headline").toBe("2.79%");
  expect(await page.inputValue("#target")).toBe("1");
});

test("a dropped file's error shows beside the input, and an option settles it", async () => {
  const { page, shown } = await open();
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["A\n-0.03\nshut\n0.04\n"], "a.csv"));
    document.querySelector("#source").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await shown("#messages .error").toMatch(/"shut".*line 3.*use "Also missing" with "shut"/);
  await page.click("summary");
  await page.fill("[name=na]", "shut");
  await page.press("[name=na]", "Tab");
  await shown("#headline").toBe("2.12%");
});

test("names stay text in the page and in the download", async () => {
  const { page, shown } = await open();
  await page.fill("#text", "<img src=x>,=1+1\n-0.5,0.1\n0.5,0.2\n");
  await shown("#asset-name").toBe("<img src=x>");
  await shown("#status").toMatch(/Choose a row/);
  expect(await page.locator("img").count()).toBe(0);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  expect(readFileSync(await download.path(), "utf8")).toMatch(
    /asset,downsideDeviation,.*\n<img src=x>,0\.35355339059327\d*,.*\n'=1\+1,0,/,
  );
});

test("it works by keyboard at phone width", async () => {
  const { page, shown } = await open({ width: 360, height: 740 });
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await shown("#status").toMatch(/7 assets.*Choose a row/);
  await page.focus("#download");
  for (const key of ["Tab", "ArrowDown"]) await page.keyboard.press(key);
  await shown("#asset-name").toBe("Credit");
  for (const key of ["Tab", "Tab", "Enter", "Enter", "Home"]) await page.keyboard.press(key);
  await shown("#asset-name").toBe("T-Bill");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("10,000 generated assets are timed, scroll with few rows drawn, and a long run can be cancelled", async () => {
  const { page, shown } = await open();
  await page.click("#race");
  await page.waitForSelector("#timings tr", { timeout: 240_000 });
  await shown("#timings").toMatch(/10,000 assets × 2,520 periods.*Plain loop\s+[\d.]+ ms.*resident panel\s+[\d.]+ ms/s);
  await shown("#status").toMatch(/10,000 assets/);
  await page.press("#assets table", "End");
  await shown("#asset-name").toBe("Asset 10000");
  expect(await page.locator("#assets tbody tr").count()).toBeLessThan(30);

  await page.selectOption("[name=errors]", "BOOTiid");
  await shown("#work-label").toMatch(/Standard errors/);
  await expect.poll(() => page.getAttribute("#progress", "value").then(Number)).toBeGreaterThan(0);
  await page.click("#cancel");
  await shown("#status").toMatch(/Cancelled/);
  await expect.poll(() => page.isHidden("#work")).toBe(true);
  await page.click("#example");
  await shown("#status").toMatch(/7 assets.*by resampling/);
});

const csvFile = (name, rows) => ({ name, mimeType: "text/csv", buffer: Buffer.from(rows.join("\n")) });
const WEEKDAYS = isoDays(90).filter((date) => new Date(date).getUTCDay() % 6 !== 0);

test("it opens on the example, and the next file gets the frequency of its own dates", async () => {
  const { page, shown } = await open();
  await shown("#status").toMatch(/7 assets.*Choose a row/);
  await page.selectOption("[name=periodsPerYear]", "auto");
  await shown("#steps").toMatch(/Times √12/);
  await page.selectOption("[name=resample]", "quarter");
  await shown("#steps").toMatch(/Times √4/);
  await page.setInputFiles(
    "#file",
    ["A", "B"].map((name) => csvFile(`${name}.csv`, ["date,return", ...WEEKDAYS.map((date) => `${date},-0.01`)])),
  );
  // 1% × √252, and then (1% + 25.2% / 252) × √252
  await shown("#headline").toBe("15.87%");
  await page.selectOption("[name=targetKind]", "year");
  await page.fill("#target", "25.2");
  await page.fill("[name=from]", "2024-03-01");
  await shown("#headline").toBe("17.46%");
  await shown("#status").toMatch(/2 assets, 21 daily returns.*Choose a row/);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  expect(readFileSync(await download.path(), "utf8")).toMatch(/asset,downsideDeviation,.*\nA,0\.1746\d*,/);
});

test("a column as the target, a search, intervals and hover values", async () => {
  const { page, shown } = await open();
  await shown("#status").toMatch(/7 assets/);
  await page.selectOption("[name=targetKind]", "column");
  await page.fill("[name=targetColumn]", "T-Bill");
  await page.selectOption("[name=errors]", "interval");
  await shown("#status").toMatch(/6 assets.*95% interval/);
  await page.fill("#search", "cred");
  await shown("#assets tbody").toMatch(/^\s*Credit\s+[\d.]+%\s+[\d.]+% to [\d.]+%[^\n]*\s*$/);
  // The chart is drawn again as it scrolls into sight.
  const underPointer = () => page.hover("#rolling .u-over").then(() => page.innerText("#rolling .readout"));
  await expect.poll(underPointer).toMatch(/^20\d\d-\d\d-\d\d: [\d.]+%$/);
});

test("a column of bill rates among prices is a rate, as for the command", async () => {
  const { page, shown } = await open();
  await page.fill("#text", "date,fund,bill\n2025-01-31,100,0.4%\n2025-02-28,98,0.3%\n2025-03-31,98,0.5%\n");
  await shown("#status").toMatch(/2 assets/);
  await page.check("[name=prices]");
  await shown("#status").toMatch(/1 asset, 2 monthly returns/);
  await page.selectOption("[name=targetKind]", "column");
  await page.fill("[name=targetColumn]", "bill");
  // √((2.3² + 0.5²) / 2)
  await shown("#headline").toBe("1.66%");
});

test("on a phone, the warning about prices stands above the table, and Prices stays ticked for the next file", async () => {
  const { page, shown } = await open({ width: 390, height: 740 });
  const prices = (name, last) => csvFile(name, ["date,A", "2025-01-31,100", "2025-02-28,100", `2025-03-31,${last}`]);
  await page.setInputFiles("#file", prices("one.csv", 98));
  await shown("#messages").toMatch(/use "Prices"/);
  const [warning, table] = await Promise.all(["#messages", "#assets"].map((id) => page.locator(id).boundingBox()));
  expect(warning.y).toBeLessThan(table.y);
  await page.check("[name=prices]");
  // 2% / √2, and then 4% / √2
  await page.selectOption("[name=periodsPerYear]", "");
  await shown("#headline").toBe("1.41%");
  await page.setInputFiles("#file", prices("two.csv", 96));
  await shown("#headline").toBe("2.83%");
});

test("it takes the reader's own weights, a benchmark and a file of yields", async () => {
  const { page, shown } = await open();
  await page.fill("#text", "date,A,B\n2025-01-31,-4%,2%\n2025-02-28,2%,-6%\n");
  await shown("#status").toMatch(/2 assets/);
  await page.fill("[name=weights]", "A, 75%\nB, 25%");
  // The portfolio loses 2.5% and then nothing.
  await shown("#assets tbody").toMatch(/portfolio\s+1\.77%/i);
  await page.fill("[name=weights]", "");
  await page.selectOption("[name=benchmarkColumn]", "B");
  await shown("[data-field=beta]").toMatch(/−0\.75/);
  await page.selectOption("[name=targetKind]", "yieldFile");
  await page.setInputFiles(
    "[name=yield]",
    csvFile("y.csv", ["date,yield", "2024-12-31,12", "2025-01-31,12", "2025-02-28,12"]),
  );
  // (4% + 1%) / √2
  await shown("#headline").toBe("3.54%");
});

test("the frontier of 500 assets follows its sliders", async () => {
  const { page, shown } = await open();
  await page.click("#market");
  await shown("#portfolio-status").toMatch(/of 500 assets held/);
  await page.locator("#choice").fill("24");
  await page.locator("#largest").fill("2");
  await shown("#portfolio-status").toMatch(/^50 of 500 assets held/);
  await shown("#holdings tr").toMatch(/2\.00%/);
  const before = await page.innerText("#portfolio-status");
  await page.locator("#portfolio-target").fill("0.5");
  await shown("#portfolio-status").not.toBe(before);
  expect(await page.inputValue("#target")).toBe("0.5");
});

test("dropped files of prices lead to a frontier", async () => {
  const { page } = await open();
  await expectFrontierFromDroppedPrices(page);
});

test("values that look like prices can be read as such with one click", async () => {
  const { page, shown } = await open();
  await page.fill("#text", "date,A\n2025-01-31,100\n2025-02-28,100\n2025-03-31,98\n");
  await shown("#messages").toMatch(/like prices/);
  expect(await page.innerText("body")).not.toMatch(/--[a-z]/);
  await page.click("#messages button");
  await shown("#headline").toBe("1.41%");
  await shown("#headlines").toMatch(/per month/);
});

test.each(["SP500 TR 75%\nB 25%", "SP500 TR 75\nB 25", "asset,weight\nSP500 TR,0.75\nB;0,25"])(
  "weights may be typed as %j",
  async (text) => {
    const { page, shown } = await open();
    await page.fill("#text", "date,SP500 TR,B\n2025-01-31,-4%,2%\n2025-02-28,2%,-6%\n");
    await shown("#status").toMatch(/2 assets/);
    await page.fill("[name=weights]", text);
    await shown("#assets tbody").toMatch(/portfolio\s+1\.77%/i);
    await page.fill("[name=weights]", "60");
    await shown("#messages .error").toMatch(/a name and a number on each line, such as "SP500 TR 60%"/);
  },
);
