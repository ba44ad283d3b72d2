import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Panel, rolling } from "../../src/index.js";
import { BIN, EXAMPLE } from "../files.js";

test("many small panels leave room for the kernels", () => {
  const panels = Array.from({ length: 15_000 }, (_, i) =>
    Panel.allocate({ assets: 1, periods: 8, shared: i % 2 === 1 }),
  );
  panels[1].data.fill(-0.5);
  expect(panels[1].data.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(rolling(panels[1], { window: 2 }).data[7]).toBe(0.5);
});

test.runIf(process.platform === "linux" && process.arch === "x64")(
  "under ulimit -v, the message names the way out, and that works",
  () => {
    const limited = (...flags) =>
      spawnSync("sh", ["-c", 'ulimit -v 4000000; exec "$@"', "sh", process.execPath, ...flags, BIN, EXAMPLE], {
        encoding: "utf8",
      });
    const { status, stderr } = limited();
    // Later versions of Node may find the limit themselves.
    expect(status === 0 || /ulimit -v.*--disable-wasm-trap-handler/.test(stderr), stderr).toBe(true);
    if (process.allowedNodeEnvironmentFlags.has("--disable-wasm-trap-handler"))
      expect(limited("--disable-wasm-trap-handler").status).toBe(0);
  },
);
