import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { Panel } from "../../src/index.js";
import { EXAMPLE, run, scratchFolder } from "../files.js";

const { folder, write } = scratchFolder();
const output = join(folder, "report.html");
const storedIn = (html) => JSON.parse(html.match(/id="stored">(.*?)<\/script>/s)[1]);

test("the command and page() write the same report", async () => {
  await run(["report", EXAMPLE, "--annualize", "--mar", "0.1%", "--window", "24", "--output", output]);
  const analysis = await analyze({ paths: [EXAMPLE] }, { annualize: true });
  const stored = storedIn(readFileSync(output, "utf8"));
  expect(stored).toEqual(storedIn(await analysis.page({ mar: 0.001, window: 24 })));
  expect(stored.settings).toEqual({ annualize: true, mar: 0.001, window: 24 });
});

test("a report holds only the assets that it shows, and their benchmark", async () => {
  const analysis = await analyze({ calm: [0.01, -0.01], wild: [0.2, -0.2], index: [0, -0.1] });
  const html = await analysis.page({ sort: "downsideDeviation", top: 1, benchmarkColumn: "index" });
  const { names, values } = storedIn(html).main;
  expect(names).toEqual(["calm", "index"]);
  expect([...new Float64Array(Uint8Array.from(Buffer.from(values, "base64")).buffer)]).toEqual([0.01, -0.01, 0, -0.1]);
});

test("a report that would be too large is refused, with the way out", async () => {
  const analysis = await analyze(Panel.wrap(new Float64Array(5_002_000), { assets: 2501, periods: 2000 }));
  await expect(analysis.page()).rejects.toMatchObject({
    code: "TOO_LARGE",
    message: expect.stringMatching(/top.*columns/),
  });
  expect(storedIn(await analysis.page({ sort: "mean", top: 2 })).main.names).toHaveLength(2);
});

test.each([
  [["report", EXAMPLE, "--output", join(folder, "x.csv")], /\.html/],
  [[EXAMPLE, "--output", join(folder, "x.html")], /command report/],
  [["report", "--annualize", "--output", join(folder, "x.html")], /--annualize would change nothing/],
  [["optimise", EXAMPLE], /Did you mean the command optimize/],
  [["roling", EXAMPLE], /Did you mean the command rolling/],
])("%j is refused", async (args, message) => {
  expect(await run(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(folder, "x.html"))).toBe(false);
});

test("a report does not replace its input", async () => {
  const input = write("returns.html", "A\n0.1\n");
  expect((await run(["report", input, "--output", input])).status).toBe(2);
  expect(readFileSync(input, "utf8")).toBe("A\n0.1\n");
});

test("help takes the name of a command", async () => {
  expect(await run(["help", "rolling"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/rolling.*--window/s),
  });
});
