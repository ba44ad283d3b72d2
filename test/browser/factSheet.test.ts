/** The report as a fact sheet: which dates its figures cover, and how it serves its reader. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../bench/browsers.js";
import { random } from "../../bench/data.js";
import { readReturns } from "../../src/io/index.js";
import { command, EXAMPLE, scratchFolder } from "../files.js";
import { isoDays } from "../helpers.js";
import { expectShows } from "./shown.js";

const { folder, write } = scratchFolder();
const browser = await launchChromium();
afterAll(() => browser.close());

const jsonOf = (args) => JSON.parse(command([...args, "--format", "json"]).stdout);

async function open(args, { width = 1280, before = () => {} } = {}) {
  const path = join(folder, "report.html");
  expect(command(["report", ...args, "-o", path]).status).toBe(0);
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  onTestFinished(() => page.close());
  await page.addInitScript(before);
  await page.goto(pathToFileURL(path).href);
  const shown = (selector) => expect.poll(() => page.textContent(selector));
  const cells = (selector) =>
    page.$$eval(selector, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  return { page, shown, cells, ready: () => shown("#status").toMatch(/Choose a row/) };
}

/** The example's index, which here ends with 2019, six years before the funds do. */
const [header, ...lines] = readFileSync(EXAMPLE, "utf8").trim().split("\n");
const INDEX = header.split(",").indexOf("Market Index");
const SHORT_INDEX = write(
  "index.csv",
  [
    "date,Index",
    ...lines.filter((line) => line < "2020").map((line) => `${line.slice(0, 10)},${line.split(",")[INDEX]}`),
  ].join("\n"),
);

test("beside a benchmark that ends early, figures cover the same dates, and its lines end with it", async () => {
  const { page, shown, cells, ready } = await open([EXAMPLE, "--annualize", "--benchmark", SHORT_INDEX]);
  await ready();
  const cut = jsonOf([EXAMPLE, "--annualize", "--to", "2019", "--measures", "all"]);
  const sides = ["Equity", "Market Index"].map((name) => cut.find(({ asset }) => asset === name));
  const rows = await page.$$eval("[data-field]", (all) =>
    all.map((row) => [row.dataset.field, ...[...row.cells].slice(1).map((cell) => cell.textContent)]),
  );
  const pairs = rows.filter((row) => row.length === 3);
  expect(pairs).toHaveLength(22);
  for (const [field, ...texts] of pairs)
    for (const [side, text] of texts.entries()) expectShows(text, sides[side][field]);
  await shown("#table-note").toMatch(/108 monthly returns, from 2011-01-31 to 2019-12-31/);
  expectShows(await page.textContent("#headline"), jsonOf([EXAMPLE, "--annualize"])[0].downsideDeviation);

  const foot = await cells("#assets tfoot tr");
  expect(foot.map((row) => [row[0], row.at(-1)])).toEqual([
    ["Equity", "108"],
    ["Index (benchmark)", "108"],
  ]);
  for (const [side, row] of foot.entries()) expectShows(row[1], sides[side].downsideDeviation);
  expect((await cells("#calendar tbody tr")).map((row) => row.at(-1) !== "")).toEqual(
    Array.from({ length: 15 }, (_, year) => year < 9),
  );
  await shown("#trailing-note").toMatch(/no figure for a period that it does not cover/);
  for (const chart of ["growth", "drawdown", "rolling"]) {
    const at = (x) => () =>
      page.hover(`#${chart} .u-over`, { position: { x, y: 20 } }).then(() => page.textContent(`#${chart} .readout`));
    await expect.poll(at(700)).toMatch(/^202.*Equity −?[\d.]+%?, Index –$/);
    await expect.poll(at(350)).toMatch(/^201.*Index −?\d/);
  }
});

test("a fit does not take the place of a target column that the form still shows", async () => {
  const { page, shown, ready } = await open([EXAMPLE, "--mar-column", "T-Bill"]);
  await ready();
  await page.click("#expert summary");
  await page.selectOption("[name=fit]", "normal");
  await shown("#messages .error").toMatch(/"Fit" cannot be used with "Target"/);
  expect(await page.isHidden("#detail")).toBe(true);
  await page.selectOption("[name=targetKind]", "period");
  await ready();
  expectShows(await page.textContent("#headline"), jsonOf([EXAMPLE, "--fit", "normal"])[0].downsideDeviation);
});

function dailyPrices() {
  const { normal } = random(5);
  const prices = [100, 100];
  const dates = isoDays(1510, "2020-01-06").filter((date) => new Date(date).getUTCDay() % 6 !== 0);
  const rows = dates.map((date) => [date, ...prices.map((_, i) => (prices[i] *= 1.0005 + 0.01 * normal()))]);
  return write("prices.csv", ["date,Stock,Market Index", ...rows].join("\n"));
}

test.each([
  ["monthly returns", [EXAMPLE, "--columns", "Trend,Market Index"], 7],
  ["daily prices", [dailyPrices(), "--prices"], 5],
  ["daily prices by the month", [dailyPrices(), "--prices", "--resample", "month"], 5],
])("the trailing table of %s is the command's", async (_, flags, count) => {
  const { page, cells, ready } = await open([...flags, "--benchmark-column", "Market Index"]);
  await ready();
  const spans = await page.$$eval("#trailing [data-span]", (all) => all.map((cell) => cell.dataset.span));
  expect(spans).toHaveLength(count);
  const table = (more = []) =>
    jsonOf([
      ...flags,
      ...more,
      "--annualize",
      "--last",
      spans.join(),
      "--measures",
      "totalReturn,compoundReturn,maxDrawdown",
    ]);
  const own = table().slice(0, count);
  const index = table(["--common-period"]).slice(count);
  const returnOf = (row) => (/3m|ytd|1y/.test(row.span) ? row.totalReturn : row.compoundReturn);
  const expected = [
    own.map(returnOf),
    index.map(returnOf),
    own.map((row, i) => returnOf(row) - returnOf(index[i])),
    own.map((row) => row.maxDrawdown),
  ];
  const rows = await cells("#trailing tbody tr");
  expect(rows).toHaveLength(4);
  for (const [i, row] of rows.entries())
    for (const [j, text] of row.slice(1).entries()) expectShows(text, expected[i][j]);
});

test("assets are compared over their common period", async () => {
  const { page, shown, ready } = await open([EXAMPLE]);
  await ready();
  await shown("#compare-caption").toMatch(/from 2013-07-31 to 2025-12-31/);
  await page.selectOption("#compare-add", "New Fund");
  await shown("#compare-caption").toMatch(/from 2024-01-31/);
  const [{ totalReturn }] = jsonOf([EXAMPLE, "--from", "2024", "--measures", "totalReturn"]);
  await shown("#compare-legend span").toBe(`Equity ${Math.round(100 * (1 + totalReturn))}×`);
  await page.click('[aria-label="Remove New Fund"]');
  await shown("#compare-caption").toMatch(/from 2013-07-31/);
});

test("on a phone the settings are folded, and choosing a row brings its details into view", async () => {
  const title = "Our <funds> & more";
  const { page, shown, ready } = await open([EXAMPLE, "--title", title], { width: 390 });
  await ready();
  expect([await page.title(), await page.textContent("h1"), await page.isHidden("#target")]).toEqual([
    title,
    title,
    true,
  ]);
  await page.click("#asset-1");
  await shown("#asset-name").toBe("Credit");
  await expect.poll(async () => Math.abs((await page.locator("#asset-name").boundingBox()).y)).toBeLessThan(60);
});

test("a report of prices that were taken for returns offers to mend that", async () => {
  const { page, shown, ready } = await open([write("levels.csv", "A\n100\n100\n98\n")]);
  await ready();
  await page.click("#messages button");
  await shown("#headline").toBe("1.41%");
});

test("the workbook holds the table as it is shown", async () => {
  const { page, ready } = await open([EXAMPLE, "--measures", "maxDrawdown"]);
  await ready();
  await page.fill("#search", "Credit");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download-xlsx")]);
  const panel = await readReturns(readFileSync(await download.path()), { onWarning() {} });
  expect([...panel.column("Maximum drawdown")]).toEqual([
    jsonOf([EXAMPLE, "--measures", "maxDrawdown"])[1].maxDrawdown,
  ]);
});

test("it prints on three pages", async () => {
  const { page, ready } = await open([EXAMPLE, "--annualize", "--benchmark-column", "Market Index"]);
  await ready();
  expect((await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(3);
});

test("it opens under the locale C, and shows any other failure to start", async () => {
  const underC = await open([EXAMPLE], {
    before: () => Object.defineProperty(Navigator.prototype, "language", { value: "en-US@posix" }),
  });
  await underC.ready();
  const broken = await open([EXAMPLE], { before: () => Object.assign(window, { ResizeObserver: undefined }) });
  await broken.shown("#status").toMatch(/could not open in this browser.*ResizeObserver/);
});
