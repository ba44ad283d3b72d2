import { existsSync } from "node:fs";
import { CommanderError } from "commander";
import { openPaths } from "../analysis/input/paths.js";
import type { AnalysisWarning } from "../analysis/messages/messages.js";
import { inFlags } from "../analysis/messages/wording.js";
import { optionsWhere, type Verb } from "../analysis/options/table.js";
import { run } from "../analysis/run.js";
import { NODE } from "../analysis/runtime/nodePlatform.js";
import type { Platform } from "../analysis/runtime/platform.js";
import type { Study } from "../analysis/study.js";
import { DownsideRiskError, invalidOption } from "../errors.js";
import { unreadable } from "../io/problems.js";
import { asFlag, flagOf, msg } from "../message.js";
import { quote } from "../text.js";
import { note, WriteFailure } from "./notes.js";
import { openOutput, openPage, refuseOutputAmong } from "./output.js";
import { createProgram, type Flags } from "./program.js";
import { progressBar } from "./progress.js";

/** The flags that name a file. */
const FILE_FLAGS = optionsWhere(({ kind }) => kind.syntax === "file");

/** Prints what the work says beside its result. A warning may explain an error, so it is printed even then. */
async function withMessages<Outcome extends { study: Study }>(
  work: (onWarning: (warning: AnalysisWarning) => void) => Promise<Outcome>,
): Promise<Outcome> {
  const warnings: AnalysisWarning[] = [];
  try {
    const outcome = await work((warning) => warnings.push(warning));
    for (const text of outcome.study.messages.notes) note(`note: ${text}`);
    return outcome;
  } finally {
    for (const warning of warnings) note(`warning: ${inFlags(warning)}`);
  }
}

/** Refuses a flag that names no file, where another takes the name of a column. */
function refuseColumnForFile(flags: Flags): void {
  for (const role of ["benchmark", "yield"] as const) {
    const path = flags[role] as string | undefined;
    if (path === undefined || path === "-" || existsSync(path)) continue;
    throw unreadable(
      msg`There is no file ${quote(path)}. If that is a column of the table, use ${asFlag(`${role}Column`)} ${quote(path)}.`,
    );
  }
}

async function perform(command: Verb, paths: string[], { output, format, annualise, ...flags }: Flags): Promise<void> {
  refuseColumnForFile(flags);
  const files = FILE_FLAGS.filter((name) => flags[name] !== undefined).map(
    (name) => [name, { paths: [flags[name]] }] as const,
  );
  const platform: Platform = {
    ...NODE,
    openPaths: (given, onProgress) => openPaths(given, onProgress, (found) => refuseOutputAmong(found, output)),
  };
  const options = { ...flags, ...Object.fromEntries(files), onProgress: progressBar(command) };
  const source = { input: { paths }, platform, onProgress: progressBar("reading") };
  if (command !== "report") {
    const write = await openOutput({ output, format });
    return write(
      (await withMessages((onWarning) => run(command, { ...options, onWarning }, { ...source, defersValues: true })))
        .result,
    );
  }
  const write = await openPage(output);
  const { emptyPage, pageOf } = await import("../analysis/page.js");
  if (paths.length > 0)
    return write([Buffer.from((await withMessages((onWarning) => pageOf({ ...options, onWarning }, source))).html)]);
  const [unused] = Object.keys(flags);
  if (unused)
    throw invalidOption(`Without a file the report is the empty page, so ${flagOf(unused)} would change nothing.`);
  return write([Buffer.from(await emptyPage())]);
}

/** Runs the command and returns its exit code: 0 done, 1 bad data or a failed write, 2 bad usage. */
export async function main(args: string[]): Promise<number> {
  try {
    await createProgram(perform).parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof DownsideRiskError || error instanceof WriteFailure)) {
      note(
        `error: This is a fault in downside-risk, and not in your data. Please report it: ${String(error).slice(0, 300)}`,
      );
      return 1;
    }
    note(`error: ${inFlags(error)}`);
    return error instanceof DownsideRiskError && error.code === "INVALID_OPTION" ? 2 : 1;
  }
}
