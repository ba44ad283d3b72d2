/** A written report, opened from disk. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium, launchFirefox } from "../../bench/browsers.js";
import { command, EXAMPLE, scratchFolder } from "../files.js";
import { expectShows } from "./shown.js";

const { folder, write } = scratchFolder();
const FLAGS = [EXAMPLE, "--annualize", "--benchmark-column", "Market Index"];

function written(name, args) {
  expect(command(["report", ...args, "--output", join(folder, name)]).status).toBe(0);
  return pathToFileURL(join(folder, name)).href;
}
const jsonOf = (args) => JSON.parse(command([...args, "--format", "json"]).stdout);

describe.each([
  ["Chromium", launchChromium],
  ["Firefox", launchFirefox],
])("in %s", (_, launch) => {
  let [browser, page] = [];
  const trouble = [];
  const shown = (selector) => expect.poll(() => page.$eval(selector, (node) => node.textContent));
  const cells = (selector) =>
    page.$$eval(selector, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  const set = (selector, to) =>
    page.$eval(
      selector,
      (node, value) => Object.assign(node, { value }).dispatchEvent(new Event("input", { bubbles: true })),
      to,
    );
  const resize = (width) => (page.setViewportSize ?? page.setViewport).call(page, { width, height: 900 });

  async function expectFigures(flags, asset) {
    const expected = jsonOf([...flags, "--measures", "all"]).find((row) => row.asset === asset);
    await expect
      .poll(async () =>
        expectShows(await page.$eval("#headline", (node) => node.textContent), expected.downsideDeviation),
      )
      .not.toBe(0);
    const figures = await page.$$eval("[data-field]", (rows) =>
      rows.map((row) => [row.dataset.field, row.cells[1].textContent]),
    );
    expect(figures).toHaveLength(29);
    for (const [field, text] of figures) expectShows(text, expected[field]);
  }

  beforeAll(async () => {
    browser = await launch();
    page = await browser.newPage();
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("request", (request) => /^(blob:|data:|file:.*\.html$)/.test(request.url()) || trouble.push(request.url()));
    await resize(1280);
    await page.goto(written("funds.html", [...FLAGS, "--interval", "95%"]));
  });
  afterAll(async () => {
    await browser.close();
    expect(trouble).toEqual([]);
  });

  test("the table of all assets has the command's numbers", async () => {
    await shown("#status").toMatch(/6 assets.*95% interval/);
    const fields = "downsideDeviation,sortinoRatio,compoundReturn,volatility,maxDrawdown,valueAtRisk,observations";
    const expected = jsonOf([...FLAGS, "--measures", fields, "--interval", "95%"]);
    const rows = await cells("#assets tr[id]");
    expect(rows.map(([name]) => name)).toEqual(expected.map(({ asset }) => asset));
    for (const [i, row] of expected.entries()) {
      const values = fields.split(",").flatMap((field) => [row[field], ...Object.values(row.intervals[field] ?? {})]);
      const texts = rows[i].slice(1).flatMap((text) => text.split(" to "));
      expect(texts).toHaveLength(values.length);
      for (const [j, text] of texts.entries()) expectShows(text, values[j]);
    }
  });

  test("so have the risk table, the drawdowns and the calendar of an asset that starts late", async () => {
    await page.click("#asset-2");
    await shown("#asset-name").toBe("Trend");
    await expectFigures(FLAGS, "Trend");
    const worst = jsonOf(["drawdowns", EXAMPLE, "--columns", "Trend", "--top", "5", "--durations"]);
    const rows = await cells("#worst tr");
    expect(rows.map((row) => row.slice(1))).toEqual(
      worst.map(({ start, trough, recovery, length }) => [
        start,
        trough,
        recovery ?? "not yet",
        expect.stringMatching(`^${length} month`),
      ]),
    );
    for (const [i, { depth }] of worst.entries()) expectShows(rows[i][0], depth);

    const months = jsonOf(["periodic", EXAMPLE, "--columns", "Trend", "--by", "month", "--measure", "totalReturn"]);
    const expected = months.map((row) => row.values.Trend).filter((value) => value !== null);
    const texts = (await cells("#calendar tbody tr")).flatMap((row) => row.slice(1, 13)).filter(Boolean);
    expect(texts).toHaveLength(expected.length);
    for (const [i, text] of texts.entries()) expectShows(`${text}%`, expected[i]);
  });

  test.each([390, 1280, 1920])("no cell is clipped at %i pixels", async (width) => {
    await resize(width);
    const overhangs = (selector) =>
      page.$$eval(selector, (all) =>
        all.filter((node) => node.scrollWidth > node.clientWidth + 1).map((node) => node.id || node.textContent),
      );
    // On a phone the wide tables scroll sideways.
    await expect.poll(() => overhangs(width > 390 ? "html, th, td, .scroll" : "html, th, td")).toEqual([]);
  });

  test("it recomputes when the target and the dates move", async () => {
    await set("#slider", "0.5");
    await expectFigures([...FLAGS, "--mar", "0.5%"], "Trend");
    await set("[name=from]", "2020-01-01");
    await expectFigures([...FLAGS, "--mar", "0.5%", "--from", "2020"], "Trend");
  });

  test("a name cannot close the script", async () => {
    const name = "</script><img src=x><!--";
    await page.goto(written("names.html", [write("names.csv", `${name},B\n-0.5,0.1\n0.5,0.2\n`)]));
    await shown("#asset-name").toBe(name);
    expect(await page.$$("img")).toEqual([]);
  });

  test("without a file it is the empty page, which takes pasted returns", async () => {
    await page.goto(written("empty.html", []));
    await shown("#status").toMatch(/open a file/);
    await set("#text", "2%, -1%, 3%, -5%, 1%");
    await shown("#headline").toBe("2.28%");
  });
});
