/** Times whole processes. */
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { median } from "./harness.js";

export const PYTHON = process.env.PYTHON ?? "python3";

const ROUNDS = Number(process.env.ROUNDS ?? 7);

/** A whole process: its time and its processor time in milliseconds, its peak memory in MB, and what it printed. */
export interface Run {
  ms: number;
  processor: number;
  peak: number;
  stdout: string;
}

/** A benchmark file as plain JavaScript, so that no loader adds to the time or the memory of its process. */
function compiled(file: string, format: "esm" | "cjs"): string {
  const outfile = resolve("build", file.replace(/\.ts$/, format === "esm" ? ".mjs" : ".cjs"));
  const entryPoints = [fileURLToPath(new URL(file, import.meta.url))];
  buildSync({ entryPoints, outfile, bundle: true, format, platform: "node", packages: "external" });
  return outfile;
}

/** The program's last line on stderr must be its processor time and its peak memory. */
function timeProgram(program: string, args: string[]): Run {
  const start = performance.now();
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: "1" };
  const { status, stdout, stderr } = spawnSync(program, args, { env, encoding: "utf8", maxBuffer: 2 ** 30 });
  const ms = performance.now() - start;
  if (status !== 0) throw new Error(stderr);
  const [processor, peak] = (stderr.trim().split("\n").at(-1) ?? "").split(" ").map(Number);
  return { ms, processor, peak, stdout };
}

const timeNode = (args: string[]): Run =>
  timeProgram(process.execPath, ["--require", compiled("usageAtExit.ts", "cjs"), ...args]);

export const timeCommand = (args: string[], dist = "dist"): Run => timeNode([`${dist}/cli/bin.js`, ...args]);

export const timePythonScript = (file: string, args: string[]): Run =>
  timeProgram(PYTHON, [fileURLToPath(new URL(`python/${file}`, import.meta.url)), ...args]);

/** Runs a benchmark file in a process of its own, for a clean peak of memory, and returns the JSON that it prints. */
export function inOwnProcess<T>(file: string, ...args: string[]): T {
  return JSON.parse(timeNode(["--expose-gc", compiled(file, "esm"), ...args]).stdout);
}

/** The medians of each run. They take turns, so that drift hits them alike. */
export function inTurns(runs: (() => Run)[], rounds = ROUNDS): Run[] {
  const all = Array.from({ length: rounds }, () => runs.map((run) => run()));
  return runs.map((_, i) => {
    const middle = (figure: "ms" | "processor" | "peak"): number => median(all.map((round) => round[i][figure]));
    return { ms: middle("ms"), processor: middle("processor"), peak: middle("peak"), stdout: all[0][i].stdout };
  });
}

export function printRuns(runs: Record<string, Run>): void {
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
  for (const [name, { ms, processor, peak }] of Object.entries(runs))
    console.log(`  ${name.padEnd(20)} ${seconds(ms)}, ${seconds(processor)} of processor time, ${peak.toFixed(0)} MB`);
}
