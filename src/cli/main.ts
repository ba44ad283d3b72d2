import { CommanderError } from "commander";
import { DownsideRiskError } from "../errors.js";
import { optimize, portfolio } from "./commands/portfolios.js";
import { semicovariance } from "./commands/semicovariance.js";
import { summary } from "./commands/summary.js";
import { periodic, rolling } from "./commands/throughTime.js";
import { note, WriteFailure } from "./notes.js";
import { createProgram } from "./program.js";

/** Runs the command and returns its exit code: 0 done, 1 bad data or a failed write, 2 bad usage. */
export async function main(args: string[]): Promise<number> {
  try {
    await createProgram({ summary, rolling, periodic, semicovariance, optimize, portfolio }).parseAsync(args, {
      from: "user",
    });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof DownsideRiskError || error instanceof WriteFailure)) throw error;
    note(`error: ${error.message}`);
    return error instanceof DownsideRiskError && error.code === "INVALID_OPTION" ? 2 : 1;
  }
}
