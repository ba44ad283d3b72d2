/** The library, the pool and the report in WebKitGTK, which has Safari's engine. It is driven by plain WebDriver. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { command, EXAMPLE, ROOT, scratchFolder } from "../files.js";

const { folder, write } = scratchFolder();

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

describe.runIf(process.platform === "linux")("in WebKitGTK", () => {
  let [driver, base] = [];

  async function send(path, body, method = "POST") {
    const response = await fetch(base + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(value.message);
    return value;
  }

  const visit = (path) => send("/url", { url: pathToFileURL(path).href });
  const shown = (selector) =>
    expect.poll(() =>
      send("/execute/sync", { script: "return document.querySelector(arguments[0])?.textContent", args: [selector] }),
    );

  beforeAll(async () => {
    const port = await freePort();
    base = `http://127.0.0.1:${port}`;
    driver = spawn("xvfb-run", ["--auto-servernum", "WebKitWebDriver", `--port=${port}`], {
      detached: true,
      stdio: "ignore",
    });
    await once(driver, "spawn");
    while (!(await send("/status", undefined, "GET").catch(() => {})))
      await new Promise((resolve) => setTimeout(resolve, 200));
    base += `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
  });

  afterAll(async () => {
    await send("", undefined, "DELETE").catch(() => {});
    process.kill(-driver.pid);
  });

  test("the library, the reader and the pool work", async () => {
    const contents = `
      import { downsidePotential } from "downside-risk";
      import { readReturns } from "downside-risk/io";
      import { createPool } from "downside-risk/parallel";
      readReturns("A\\n-50%\\n50%\\n")
        .then(async (panel) => [downsidePotential(panel), await createPool({ threads: 2 }).downsidePotential(panel)])
        .catch(String)
        .then((found) => { document.querySelector("p").textContent = found; });`;
    buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, outfile: join(folder, "main.js") });
    await visit(write("index.html", '<meta charset="utf-8"><p></p><script src="main.js"></script>'));
    await shown("p").toBe("0.25,0.25");
  });

  test("the report opens", async () => {
    command(["report", EXAMPLE, "--annualize", "-o", join(folder, "report.html")]);
    await visit(join(folder, "report.html"));
    await shown("#headline").toBe("8.86%");
    await shown("#portfolio-status").toMatch(/of 7 assets held/);
  });
});
