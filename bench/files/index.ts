/** From a file to the downside deviations, beside Polars and DuckDB, on files that those two wrote. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { plainLoop } from "../baselines.js";
import { makeReturns, type Size } from "../data.js";
import { heading, inTempFolder, inTurns, printTimes, report, timeCommand } from "../harness.js";
import { hasPeers } from "../peers/load.js";
import { besidePeers, ROUNDS, reading, SIZE } from "./contest.js";
import { run as prices } from "./prices.js";
import { FILES, type FileName, writeFiles } from "./write.js";

/** To eight decimals, as vendors write them. */
export const returnsOf = (size: Size): Float64Array => makeReturns(size).map((value) => Math.round(value * 1e8) / 1e8);

function writing(folder: string): void {
  heading("The command, start-up included: rolling --output x.parquet over the summary");
  for (const name of ["wide.parquet", "long.parquet"]) {
    const [file, output] = [join(folder, name), join(folder, "rolling.parquet")];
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
        [reading("ours", join(folder, name), expected), reading("ours", join(other, name), more)],
        3,
      );
      report(`${name}: growth of time`, large.ms / small.ms, { most: 11 });
      rmSync(join(other, name));
    }
  });
}

export async function run(): Promise<void> {
  if (!hasPeers()) {
    heading("Files: Polars and DuckDB are absent, and they write the files. Run `npm run peers`.");
    return;
  }
  await inTempFolder(async (folder) => {
    const data = returnsOf(SIZE);
    const expected = plainLoop(data, SIZE, 0);
    await writeFiles(folder, data, SIZE, Object.values(FILES));
    besidePeers(folder, FILES, expected);
    writing(folder);
    await growth(folder, expected);
  });
  await prices();
}
