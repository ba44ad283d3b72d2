/** Times the command beside Polars and DuckDB: whole processes, each on its default threads. */
import { basename } from "node:path";
import type { Size } from "../data.js";
import { agree, heading, inTurns, printTimes, type Run, report, timeCommand, timeScript } from "../harness.js";
import { type Job, MEASURES } from "./jobs.js";

export const SIZE: Size = { assets: 4000, periods: 2520 };
export const ROUNDS = Number(process.env.ROUNDS ?? 7);

/** The columns of the command's CSV, with the assets in the order of their names. */
function columnsOf(csv: string): number[][] {
  const rows = csv
    .trim()
    .split("\n")
    .slice(1)
    .sort()
    .map((line) => line.split(",").slice(1).map(Number));
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

/** A run of the command, whose first column must be `expected`. */
export function command(path: string, job: Job, expected: ArrayLike<number>, flags: string[] = []): () => Run {
  const args = [path, "--measures", MEASURES[job].join(), "--format", "csv", ...flags];
  return () => {
    const run = timeCommand(job === "prices" ? [...args, "--prices"] : args);
    agree(`the command on ${path}`, columnsOf(run.stdout)[0], expected);
    return run;
  };
}

/** Long tables are what SQL is for. DuckDB reads Arrow files only with an extension from the network. */
const suitsDuckDB = (path: string): boolean => basename(path).startsWith("long") && !path.endsWith(".arrow");

/** The median time of each contender. */
export function besidePeers(title: string, path: string, job: Job, expected: Float64Array): Record<string, number> {
  const ours = command(path, job, expected);
  const columns = columnsOf(ours().stdout);
  const peers = suitsDuckDB(path) ? ["Polars", "DuckDB"] : ["Polars"];
  const runOf = (peer: string) => (): Run => {
    const run = timeScript("files/peer.ts", [peer, path, job]);
    // A mean or a skewness near 0 has few accurate digits in a peer's sums.
    for (const [i, column] of JSON.parse(run.stdout).entries())
      agree(`${peer}'s ${MEASURES[job][i]}`, column, columns[i], i === 0 ? 1e-11 : 1e-6);
    return run;
  };
  const names = ["ours", ...peers];
  const runs = inTurns([ours, ...peers.map(runOf)], ROUNDS);
  const times = Object.fromEntries(names.map((name, i) => [name, runs[i].ms]));
  heading(`${title}: ${SIZE.assets} assets × ${SIZE.periods} periods`);
  printTimes(times);
  const most = Math.floor((2.5 * 8 * SIZE.assets * SIZE.periods) / 1e6) + 100;
  for (const [i, name] of names.entries())
    report(`peak memory, ${name}`, runs[i].peak, i ? undefined : { most }, " MB");
  return times;
}
