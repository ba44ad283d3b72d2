import { CommanderError } from "commander";
import type { AnalysisWarning } from "../analysis/messages.js";
import { NODE } from "../analysis/nodePlatform.js";
import { type CommandName, run } from "../analysis/run.js";
import { inFlags } from "../analysis/wording.js";
import { DownsideRiskError } from "../errors.js";
import { note, WriteFailure } from "./notes.js";
import { openOutput } from "./output.js";
import { createProgram, type Flags } from "./program.js";
import { progressBar } from "./progress.js";

/** The flags that name a file. */
const FILE_FLAGS = ["yield", "benchmark", "bounds", "weights", "current"] as const;

async function perform(
  command: CommandName,
  paths: string[],
  { output, format, annualise, ...flags }: Flags,
): Promise<void> {
  const files = FILE_FLAGS.filter((name) => flags[name] !== undefined).map(
    (name) => [name, { paths: [flags[name]] }] as const,
  );
  const write = await openOutput({ output, format }, [...paths, ...files.map(([name]) => flags[name] as string)]);
  const warnings: AnalysisWarning[] = [];
  const options = {
    ...flags,
    ...Object.fromEntries(files),
    onProgress: progressBar(command),
    onWarning: warnings.push.bind(warnings),
  };
  // A warning may explain an error, so it is printed even then.
  const { result } = await run(command, options, {
    input: { paths },
    platform: NODE,
    onReading: progressBar("reading"),
  })
    .then((outcome) => {
      for (const text of outcome.messages.notes) note(`note: ${text}`);
      return outcome;
    })
    .finally(() => {
      for (const { message } of warnings) note(`warning: ${message}`);
    });
  await write(result);
}

/** Runs the command and returns its exit code: 0 done, 1 bad data or a failed write, 2 bad usage. */
export async function main(args: string[]): Promise<number> {
  try {
    await createProgram(perform).parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof DownsideRiskError || error instanceof WriteFailure)) throw error;
    note(`error: ${inFlags(error.message)}`);
    return error instanceof DownsideRiskError && error.code === "INVALID_OPTION" ? 2 : 1;
  }
}
