/** From a file to the downside deviations, beside Polars and DuckDB, on files that those two wrote. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { plainLoop } from "../baselines.js";
import { makeReturns, type Size } from "../data.js";
import { heading, inTempFolder, inTurns, printTimes, report, timeCommand, timeNode } from "../harness.js";
import { hasPeers } from "../peers/load.js";
import { besidePeers, command, ROUNDS, SIZE } from "./contest.js";
import { run as prices } from "./prices.js";
import { FILES, type FileName, writeFiles } from "./write.js";

/** The most that our time for one measure may be over DuckDB's. */
const OVER_DUCKDB: Partial<Record<FileName, number>> = {
  "long.csv": 0.9,
  "long.parquet": 1.3,
  "long-by-date.parquet": 1.3,
};
/** The files that the risk table is timed on, each with the least speed against the faster peer. */
const TABLE_SPEED: Partial<Record<FileName, { least: number } | undefined>> = {
  "wide.csv": undefined,
  "long.csv": undefined,
  "wide.parquet": { least: 2 },
  "long.parquet": { least: 5 },
};

/** To eight decimals, as vendors write them. */
export const returnsOf = (size: Size): Float64Array => makeReturns(size).map((value) => Math.round(value * 1e8) / 1e8);

function contests(folder: string, expected: Float64Array): void {
  for (const [title, name] of Object.entries(FILES)) {
    const one = besidePeers(`One measure from ${title}`, join(folder, name), "deviation", expected);
    const most = OVER_DUCKDB[name];
    report("time over Polars'", one.ours / one.Polars, { most: 0.8 });
    if (most) report("time over DuckDB's", one.ours / one.DuckDB, { most });
    if (!(name in TABLE_SPEED)) continue;
    const { ours, ...peers } = besidePeers(`The risk table from ${title}`, join(folder, name), "table", expected);
    report("speed against the faster peer", Math.min(...Object.values(peers)) / ours, TABLE_SPEED[name]);
  }
}

function startUp(): void {
  heading("Start-up");
  const [bare, tiny] = inTurns(
    [() => timeNode(["--eval", ""]), () => timeCommand(["examples/synthetic_funds.csv"])],
    21,
  );
  printTimes({ "bare Node": bare.ms, "the command on a tiny file": tiny.ms });
  report("the command over bare Node", tiny.ms / bare.ms, { most: 2 });
}

function writing(folder: string): void {
  heading("The command, start-up included: rolling --output x.parquet over the summary");
  for (const name of ["wide.parquet", "long.parquet"]) {
    const file = join(folder, name);
    const output = join(folder, "rolling.parquet");
    const commands = [
      [file, "--format", "csv"],
      ["rolling", file, "--window", "252", "--output", output],
    ];
    const [summary, rolling] = inTurns(
      commands.map((args) => () => timeCommand(args)),
      ROUNDS,
    );
    printTimes({ [`summary of ${name}`]: summary.ms, rolling: rolling.ms });
    report(`${name}: rolling over the summary`, rolling.ms / summary.ms, { most: 4 });
  }
}

async function growth(folder: string, expected: Float64Array): Promise<void> {
  const size = { ...SIZE, periods: 10 * SIZE.periods };
  const data = returnsOf(size);
  const names: FileName[] = ["wide.csv", "wide.parquet", "long.csv", "long.parquet"];
  await inTempFolder(async (other) => {
    await writeFiles(other, data, size, names);
    const more = plainLoop(data, size, 0);
    heading("Ten times the rows");
    for (const name of names) {
      const [small, large] = inTurns(
        [command(join(folder, name), "deviation", expected), command(join(other, name), "deviation", more)],
        3,
      );
      report(`${name}: growth of time`, large.ms / small.ms, { most: 11 });
      rmSync(join(other, name));
    }
  });
}

export async function run(): Promise<void> {
  startUp();
  if (!hasPeers()) {
    heading("Files: Polars and DuckDB are absent, and they write the files. Run `npm run peers`.");
    return;
  }
  await inTempFolder(async (folder) => {
    const data = returnsOf(SIZE);
    const expected = plainLoop(data, SIZE, 0);
    await writeFiles(folder, data, SIZE, Object.values(FILES));
    contests(folder, expected);
    writing(folder);
    await growth(folder, expected);
  });
  await prices();
}
