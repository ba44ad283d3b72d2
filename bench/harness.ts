/** Checks that contenders agree, times them side by side, and prints ratios against their targets. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Bench } from "tinybench";
import type { Size } from "./data.js";

export function agree(name: string, actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-11): void {
  if (actual.length !== expected.length)
    throw new Error(`${name} gave ${actual.length} values, not ${expected.length}`);
  for (let i = 0; i < expected.length; i++) {
    if (Object.is(actual[i], expected[i]) || Math.abs(actual[i] - expected[i]) <= tolerance * Math.abs(expected[i]))
      continue;
    throw new Error(`${name} disagrees at ${i}: ${actual[i]} against ${expected[i]}`);
  }
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Median milliseconds per call. The contenders take turns over several rounds, so that drift hits them alike. */
export async function race<Name extends string>(
  contenders: Record<Name, () => unknown>,
  rounds = 7,
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[];
  const medians = names.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({
      time: 100,
      iterations: 1,
      warmup: round === 0,
      warmupTime: 300,
      warmupIterations: 1,
      throws: true,
    });
    for (const name of names) {
      const run = contenders[name];
      bench.add(name, run, { async: run.constructor.name === "AsyncFunction" });
    }
    for (const [i, { result }] of (await bench.run()).entries()) {
      if (result.state === "completed") medians[i].push(result.latency.p50);
    }
  }
  return Object.fromEntries(names.map((name, i) => [name, median(medians[i])])) as Record<Name, number>;
}

export function heading(text: string): void {
  console.log(`\n## ${text}`);
}

export function printTimes(times: Record<string, number>, units?: number, unit?: string): void {
  for (const [name, ms] of Object.entries(times)) {
    const each = units ? ` ${((ms * 1e6) / units).toFixed(2).padStart(12)} ns per ${unit}` : "";
    console.log(`  ${name.padEnd(44)} ${Number.isNaN(ms) ? "absent" : `${ms.toFixed(2).padStart(9)} ms${each}`}`);
  }
}

/** Prints a figure and, where it has a target, whether that is met. NaN stands for a contender that is absent. */
export function report(label: string, value: number, target?: { least: number } | { most: number }, unit = "x"): void {
  let verdict = "";
  if (target && !Number.isNaN(value)) {
    const met = "least" in target ? value >= target.least : value <= target.most;
    verdict = `target ${"least" in target ? `≥ ${target.least}` : `≤ ${Number(target.most.toPrecision(3))}`}: ${met ? "met" : "MISSED"}`;
  }
  console.log(
    `  ${label.padEnd(56)} ${(Number.isNaN(value) ? "absent" : value.toFixed(2) + unit).padStart(10)}  ${verdict}`,
  );
}

export async function inTempFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "downside-risk-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Times a contender of python/peers.py on one thread and checks its result. NaN if no Python has its packages. */
export function timePython(
  name: string,
  input: Float64Array,
  size: Size,
  parameter: number,
  expected: ArrayLike<number>,
  tolerance?: number,
): Promise<number> {
  return inTempFolder((folder) => {
    const source = join(folder, "in");
    const result = join(folder, "out");
    writeFileSync(source, input);
    const script = new URL("python/peers.py", import.meta.url).pathname;
    const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", PYTHONDONTWRITEBYTECODE: "1" };
    for (const python of [process.env.PYTHON ?? "python3", "/usr/bin/python3"]) {
      const run = spawnSync(
        python,
        [script, name, source, result, ...[size.assets, size.periods, parameter].map(String)],
        { env, encoding: "utf8" },
      );
      if (run.error || /ModuleNotFoundError/.test(run.stderr)) continue;
      if (run.status !== 0) throw new Error(run.stderr);
      agree(name, new Float64Array(Uint8Array.from(readFileSync(result)).buffer), expected, tolerance);
      return Number(run.stdout);
    }
    return Number.NaN;
  });
}

/** Times native/deviation.c, built for this very processor, and checks its result. NaN without a compiler. */
export function timeNative(
  input: Float64Array,
  size: Size,
  target: number,
  expected: ArrayLike<number>,
): Promise<number> {
  return inTempFolder((folder) => {
    const [program, source, result] = ["deviation", "in", "out"].map((name) => join(folder, name));
    const flags = [
      "-O3",
      "-march=native",
      "-fopenmp-simd",
      "-fno-trapping-math",
      "bench/native/deviation.c",
      "-lm",
      "-o",
      program,
    ];
    // Compilers use the widest vectors only when asked, and only those for x86 know the flag.
    const compiles = [["-mprefer-vector-width=512"], []].some(
      (more) => spawnSync(process.env.CC ?? "cc", [...more, ...flags]).status === 0,
    );
    if (!compiles) return Number.NaN;
    writeFileSync(source, input);
    const { stdout } = spawnSync(program, [source, result, ...[size.assets, size.periods, target].map(String)], {
      encoding: "utf8",
    });
    agree("native C", new Float64Array(Uint8Array.from(readFileSync(result)).buffer), expected);
    return Number(stdout);
  });
}
