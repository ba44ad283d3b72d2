import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { afterAll, vi } from "vitest";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const EXAMPLE = join(ROOT, "examples/synthetic_funds.csv");
export const BIN = join(ROOT, "dist/cli/bin.js");

/** Third-party tables, which may lie beside the checkout and never in it. */
export const shared = (path) => join(ROOT, "../shared", path);
export const hasShared = existsSync(shared("reference"));

export const fixture = (path) => join(ROOT, "test/fixtures", path);

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

export function command(args, input?) {
  return spawnSync(process.execPath, [BIN, ...args], { input, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** A folder that lasts for one test file, and a function that writes into it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "downside-risk-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), 120_000);
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, write };
}

/** Runs the command in this process, which is far quicker than starting one. */
export async function run(args, input = "") {
  const printed = { stdout: "", stderr: "" };
  const spies = Object.keys(printed).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      printed[name] += Buffer.from(text);
      return true;
    }),
  );
  spies.push(vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(input)])));
  try {
    const status = await (await import("../src/cli/main.js")).main(args);
    return { status, ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export async function runJson(args, input?) {
  const { status, stdout, stderr } = await run([...args, "--format", "json"], input);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export async function runOnTerminal(args, columns) {
  const before = { isTTY: process.stdout.isTTY, columns: process.stdout.columns };
  Object.assign(process.stdout, { isTTY: true, columns });
  return run(args).finally(() => Object.assign(process.stdout, before));
}
