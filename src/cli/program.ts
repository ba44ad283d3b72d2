/** The commands, their flags and their help. */

import { existsSync } from "node:fs";
import { Help, Option, Command as Parser } from "commander";
import type { AnalysisOptions } from "../analysis/options/interfaces.js";
import { SUMMARY_NAMES } from "../analysis/options/summaryFields.js";
import { OPTION_GROUPS, type Verb } from "../analysis/options/table.js";
import { version } from "../generated/package.js";
import { unreadable } from "../io/problems.js";
import { MEASURE_NAMES } from "../measures/catalog.js";
import { nearlyEqual } from "../options.js";
import { printable, quote } from "../text.js";
import { ROLLING_MEASURES } from "../windows/rolling.js";
import { flagFor } from "./flags.js";
import { CLOSING, COMMANDS, INTRODUCTION, measuresHelp, USUAL_FLAGS } from "./help.js";
import { TEXT_FORMATS, type TextFormat, USUAL_EXTENSIONS } from "./output.js";

/** The options of the analysis, with a path for each file, and those of the output. */
export type Flags = AnalysisOptions & { annualise?: boolean; format?: TextFormat; output?: string };

function outputFlags(verb: Verb): Option[] {
  if (verb === "report") return [new Option("-o, --output <file>", "write to this .html file")];
  return [
    new Option("-o, --output <file>", `write to a ${USUAL_EXTENSIONS} file`),
    new Option("--format <name>", "output format (default: table)").choices(TEXT_FORMATS),
  ];
}

function withFlags(command: Parser, verb: Verb): Parser {
  for (const [heading, rows] of Object.entries(OPTION_GROUPS)) {
    const flags = Object.entries(rows).flatMap(([name, row]) => flagFor(verb, name, row) ?? []);
    for (const flag of heading === "Result:" ? [...flags, ...outputFlags(verb)] : flags)
      command.addOption(flag.helpGroup(heading));
  }
  command.addOption(new Option("--annualise").hideHelp().implies({ annualize: true }));
  return command.argument(
    verb === "report" ? "[file...]" : "<file...>",
    "CSV, Excel, JSON, Parquet or Arrow files, or folders of them; - for standard input",
  );
}

/** The commands that take a measure, and those that each takes. */
const MEASURES_OF: Partial<Record<Verb, readonly string[]>> = {
  summary: SUMMARY_NAMES,
  report: SUMMARY_NAMES,
  rolling: ROLLING_MEASURES,
  periodic: MEASURE_NAMES,
};

const OTHER_WORDS = new Map([
  ["optimise", "optimize"],
  ["frontier", "optimize"],
  ["covariance", "semicovariance"],
  ["tearsheet", "report"],
  ["explore", "report"],
]);

function commandMeantBy(word: string): string | undefined {
  const plain = word.toLowerCase();
  const meant = OTHER_WORDS.get(plain) ?? Object.keys(COMMANDS).find((name) => nearlyEqual(plain, name));
  return meant && !existsSync(word) ? meant : undefined;
}

function refuseMistypedCommand(program: Parser, [first, ...more]: string[]): void {
  const meant = commandMeantBy(first);
  if (meant) program.error(`error: there is no file or command ${quote(first)}. Did you mean the command ${meant}?`);
  if (more.length > 0 && /^[a-z][a-z-]+$/.test(first) && !existsSync(first))
    throw unreadable(
      `There is no file or command ${quote(first)}. The commands are ${Object.keys(COMMANDS).join(", ")}.`,
    );
}

/** Has only the usual flags. The introduction lists the commands, since Commander would put them last. */
function shortHelp(program: Parser, help: Help): string {
  const isUsual = (flag: Option): boolean => flag.short !== undefined || USUAL_FLAGS.includes(flag.attributeName());
  const flags = help.visibleOptions(program).filter(isUsual);
  Object.assign(help, { visibleOptions: () => flags, visibleCommands: () => [], visibleArguments: () => [] });
  return Help.prototype.formatHelp.call(help, program, help);
}

export function createProgram(perform: (command: Verb, paths: string[], flags: Flags) => Promise<void>): Parser {
  const program = new Parser("downside-risk")
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
    .showHelpAfterError("Run downside-risk --help for the flags and some examples.")
    .version(version)
    .helpCommand(!existsSync("help"))
    .usage("[command] <file...> [options]")
    .description(INTRODUCTION)
    .configureHelp({ formatHelp: shortHelp })
    .addHelpText("after", CLOSING);
  withFlags(program, "summary").action((paths: string[], flags) => {
    refuseMistypedCommand(program, paths);
    return perform("summary", paths, flags);
  });
  for (const verb of Object.keys(COMMANDS) as Verb[]) {
    const command = program.command(verb).description(`Gives ${COMMANDS[verb]}.`).configureHelp({});
    const measures = MEASURES_OF[verb];
    if (measures) command.addHelpText("after", () => measuresHelp(measures));
    withFlags(command, verb).action((paths, given) => perform(verb, paths, given));
  }

  // Refuses flags in front of a command, which would otherwise go to the summary and be lost.
  return program.hook("preSubcommand", (root, command) => {
    const early = root.options.find((each) => root.getOptionValueSource(each.attributeName()) === "cli");
    if (early) root.error(`error: ${early.long} must come after the command ${command.name()}`);
  });
}
