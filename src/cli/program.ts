/** The commands, their flags and their help. */
import { existsSync } from "node:fs";
import { Option, Command as Parser } from "commander";
import type { AnalysisOptions } from "../analysis/options/interfaces.js";
import { fieldNamed, SUMMARY_NAMES } from "../analysis/options/summaryFields.js";
import type { Verb } from "../analysis/options/table.js";
import { OPTION_GROUPS } from "../analysis/options/table.js";
import { version } from "../generated/package.js";
import { nearlyEqual } from "../options.js";
import { printable, quote } from "../text.js";
import { flagFor } from "./flags.js";
import type { TextFormat } from "./output.js";
import { TEXT_FORMATS, USUAL_EXTENSIONS } from "./output.js";

/** The options of the analysis, with a path for each file, and those of the output. */
export type Flags = AnalysisOptions & { annualise?: boolean; format?: TextFormat; output?: string };

function outputFlags(verb: Verb): Option[] {
  if (verb === "report") return [new Option("--output <file>", "write to this .html file")];
  return [
    new Option("--format <name>", "output format (default: table)").choices(TEXT_FORMATS),
    new Option("--output <file>", `write to a ${USUAL_EXTENSIONS} file`),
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

const FIELDS = SUMMARY_NAMES.map((name) => `  ${name.padEnd(22)}${fieldNamed(name).meaning}`);

const EXAMPLES = `
Fields, where a shortfall is how far a return lies below the target:
${FIELDS.join("\n")}

Examples:
  downside-risk returns.csv --mar 0.5%
  downside-risk prices.xlsx --prices --annualize --annual-mar 4%
  downside-risk prices/ --prices --resample month --yield DGS3MO.csv --annualize
  downside-risk prices/ --prices --measures all --annualize --benchmark SPY.csv
  downside-risk report returns.csv --annualize --output report.html
  downside-risk drawdowns prices.csv --prices --top 3
  downside-risk periodic returns.csv --by year --measure sortinoRatio
  downside-risk factors.csv --percent --na=-99.99 --se --format json
  downside-risk rolling returns.parquet --window 36 --output rolling.parquet
  downside-risk optimize prices.csv --prices --annualize --max-weight 10%
  cat returns.csv | downside-risk semicovariance - --overlap complete

Exit codes: 0 done, 1 bad data, 2 bad usage.`;

/** What each command gives. */
const COMMANDS: Record<Verb, string> = {
  summary: "one row for each asset (the default)",
  report: "one HTML file to send, with the data inside",
  rolling: "a measure through time",
  periodic: "a measure for each month, year or other period",
  drawdowns: "the fall from the peak at each date, or the deepest falls",
  semicovariance: "the semicovariance matrix",
  optimize: "the best weights, or the efficient frontier",
  portfolio: "the risk of given weights",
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

export function createProgram(perform: (command: Verb, paths: string[], flags: Flags) => Promise<void>): Parser {
  const program = new Parser("downside-risk")
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
    .showHelpAfterError("Run downside-risk --help for the flags and some examples.")
    .version(version)
    .helpCommand(!existsSync("help"))
    .usage("[command] <file...> [options]")
    .description("Downside risk of each asset in a table of returns.")
    .addHelpText("after", EXAMPLES);

  withFlags(program, "summary").action((paths: string[], flags) => {
    const meant = commandMeantBy(paths[0]);
    if (meant)
      program.error(`error: there is no file or command ${quote(paths[0])}. Did you mean the command ${meant}?`);
    return perform("summary", paths, flags);
  });
  for (const verb of Object.keys(COMMANDS) as Verb[])
    withFlags(program.command(verb).summary(COMMANDS[verb]), verb).action((paths, given) =>
      perform(verb, paths, given),
    );

  // Refuses flags in front of a command, which would otherwise go to the summary and be lost.
  return program.hook("preSubcommand", (root, command) => {
    const early = root.options.find((each) => root.getOptionValueSource(each.attributeName()) === "cli");
    if (early) root.error(`error: ${early.long} must come after the command ${command.name()}`);
  });
}
