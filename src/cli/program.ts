/** The commands, their flags and their help. */
import { existsSync } from "node:fs";
import { Option, Command as Parser } from "commander";
import type { AnalysisOptions } from "../analysis/options/interfaces.js";
import { YIELD_UNITS } from "../analysis/options/settings.js";
import { fieldNamed, SUMMARY_NAMES } from "../analysis/options/summaryFields.js";
import type { CommandName } from "../analysis/run.js";
import { FITS } from "../distributions/fitted.js";
import { version } from "../generated/package.js";
import { METHODS } from "../inference/controls.js";
import { DATE_ORDERS, DECIMAL_MARKS, DUPLICATES, IDLE_DAYS } from "../io/options.js";
import { MEASURE_NAMES } from "../measures/catalog.js";
import { TAIL_MODELS } from "../measures/options.js";
import { OBJECTIVES } from "../optimiser/problem.js";
import { nearlyEqual } from "../options.js";
import { REBALANCINGS } from "../portfolio/portfolioReturns.js";
import { OVERLAPS } from "../portfolio/semiCovariance.js";
import { CALENDAR_UNITS } from "../series/calendar.js";
import { GAPS } from "../series/priceConverter.js";
import { COMPOUNDINGS } from "../series/targetFromYield.js";
import { printable, quote } from "../text.js";
import { ROLLING_MEASURES } from "../windows/rolling.js";
import {
  parseBound,
  parseCount,
  parseDdof,
  parseDelimiter,
  parseLevel,
  parseMar,
  parseNames,
  parseNumber,
  parsePositive,
  parseRate,
  parseWindow,
} from "./flags.js";
import { FORMATS, type Format } from "./output.js";

/** The options of the analysis, with a path for each file, and those of the output. */
export type Flags = AnalysisOptions & { annualise?: boolean; format?: Format; output?: string };

export type Verb = CommandName | "report";

const option = (flags: string, description: string): Option => new Option(flags, description);

const rate = (flags: string, description: string): Option => option(flags, description).argParser(parseRate);

const ddof = (): Option =>
  option("--ddof <n>", "1 divides the squares by one less (default: 0, but 1 for volatility)").argParser(parseDdof);

const portfolioFlags = (): Option[] => [
  option("--weights <file>", 'add a portfolio of these weights, as the asset "Portfolio"'),
  option("--rebalance <when>", "how often it goes back to them (default: period)").choices(REBALANCINGS),
];

const bound = (flags: string, description: string): Option => option(flags, description).argParser(parseBound);

const measureFlags = (): Option[] => [
  option("--method <name>", "divide by all periods or by the shortfalls").choices(["full", "subset"]),
  ddof(),
  rate("--risk-free <rate>", "for Sharpe, Sortino, alpha and beta; yearly if the results are (default: the target)"),
  option("--level <level>", "of value at risk and expected shortfall (default: 95%)").argParser(parseLevel),
  option("--model <name>", "their distribution (default: historical)").choices(TAIL_MODELS),
  option("--benchmark <file>", "the benchmark's returns, or with --prices, its prices"),
  option("--benchmark-column <name>", "its column, in that file or else in the main one"),
  ...portfolioFlags(),
];

const windowFlags = (measures: readonly string[]): Option[] => [
  option("--measure <name>", "the measure").choices(measures).default("downsideDeviation"),
  option("--order <n>", "for lowerPartialMoment and kappaRatio").argParser(parseNumber),
  ...measureFlags(),
];

function withFlags(command: Parser, own: Option[], defaultMar: string): Parser {
  const isReport = command.name() === "report";
  const ofTable = [
    option("--format <name>", "output format (default: table)").choices(FORMATS),
    option("--output <file>", "write to a .csv, .json, .parquet or .arrow file"),
  ];
  const groups: Record<string, Option[]> = {
    "Target and scale:": [
      option("--mar <rate>", `target per period: 0.005, 0.5% or mean (default: ${defaultMar})`).argParser(parseMar),
      option("--annual-mar <rate>", "target per year, divided by the periods per year").argParser(parseRate),
      option("--mar-column <name>", "take each period's target from this column"),
      option("--yield <file>", "take the target from the yearly yields in this file"),
      option("--yield-column <name>", "their column, in that file or else in the main one"),
      option("--yield-unit <unit>", "for yields that are all 1 or less").choices(YIELD_UNITS),
      option("--compounding <name>", "how a yearly rate becomes one per period (default: simple)").choices(
        COMPOUNDINGS,
      ),
      option("--periods-per-year <n>", "annualise with this many periods").argParser(parsePositive),
      option("--annualize", "annualise with the spacing of each asset's dates"),
      option("--annualise", "the same").hideHelp().implies({ annualize: true }),
    ],
    "Dates:": [
      option("--from <date>", "the first return to use"),
      option("--to <date>", "the last return to use"),
      option("--common-period", "cut the assets and their partners to the time that all of them cover"),
      option("--resample <period>", "compound the returns first").choices(CALENDAR_UNITS),
      option("--time-zone <name>", "read instants as the time of day there, such as America/New_York"),
    ],
    "Result:": [
      ...own,
      option("--threads <n>", "for large files and long work (default: all cores)").argParser(parseCount(1)),
      option("--strict", "stop at the first warning"),
      ...(isReport ? [option("--output <file>", "write to this .html file")] : ofTable),
    ],
    "Reading:": [
      option("--columns <names>", "only these assets, such as A,B").argParser(parseNames),
      option("--prices", "the values are prices"),
      option("--log", "logarithmic returns"),
      option("--gaps <rule>", "for a date without a price (default: bridge, and shared among partners)").choices(GAPS),
      option("--total-loss", "a final price of 0 is a return of -100%"),
      option("--flow-column <name>", "the values are an account's, with its deposits and withdrawals in this column"),
      option("--capital <amount>", "the values are profits in money, on this starting capital").argParser(
        parsePositive,
      ),
      option("--idle <days>", "give these days a return of 0 where they have no row").choices(IDLE_DAYS),
      option("--percent", "the values are percentages"),
      option("--na <token>", "a further spelling of missing; repeatable").argParser((token, earlier: string[] = []) => [
        ...earlier,
        token,
      ]),
    ],
    "Reading, where a file leaves it open:": [
      option("--date-order <order>", "order of day, month and year").choices(DATE_ORDERS),
      option("--decimal <mark>", "decimal mark").choices(DECIMAL_MARKS),
      option("--delimiter <char>", "what parts the cells; tab for a tab").argParser(parseDelimiter),
      option("--encoding <name>", "such as windows-1250 or shift_jis"),
      option("--header <line>", "the line of the names, or 0 for none").argParser(parseCount(0)),
      option("--date-column <name>", "the column of dates"),
      option("--asset-column <name>", "in a long table, the column of asset names"),
      option("--value-column <name>", "in a long table, the column of values"),
      option("--duplicates <keep>", "for a repeated date or name").choices(DUPLICATES),
      option("--ragged", "short lines lack their last cells"),
      option("--sheet <name>", "the sheet of a workbook"),
    ],
  };
  for (const [heading, options] of Object.entries(groups)) {
    for (const each of options) command.addOption(each.helpGroup(heading));
  }
  return command.argument(
    isReport ? "[file...]" : "<file...>",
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

const halfLife = (): Option =>
  option("--half-life <n>", "weigh each period half as much as the one n periods later").argParser(parsePositive);

const summaryFlags = (): Option[] => [
  option("--measures <names>", "the fields to give, such as sortinoRatio,maxDrawdown, or all").argParser(parseNames),
  option("--sort <field>", "order the assets by this field, lowest first"),
  option("--descending", "with --sort: highest first"),
  option("--top <n>", "keep the first n assets").argParser(parseCount(1)),
  option("--min-periods <n>", "leave out assets with fewer observations").argParser(parseCount(1)),
  ...measureFlags(),
  halfLife(),
  option("--interval <level>", "add confidence intervals, such as 95%").argParser(parseLevel),
  option("--se", "add standard errors"),
  option("--se-method <name>", "with --se: only by this method").choices(METHODS),
  option("--fit <name>", "use a fitted distribution").choices(FITS),
  option("--style-column <name>", "with --fit: lend each asset this column's history"),
];

/** What each command gives, its default target, and its own flags. */
const COMMANDS: Record<Verb, { gives: string; mar: string; flags(): Option[] }> = {
  summary: { gives: "one row for each asset (the default)", mar: "0", flags: summaryFlags },
  report: {
    gives: "one HTML file to send, with the data inside",
    mar: "0",
    flags: (): Option[] => [
      ...summaryFlags(),
      option("--measure <name>", "of the rolling chart").choices(
        ROLLING_MEASURES.filter((name) => SUMMARY_NAMES.some((each) => each === name)),
      ),
      option("--window <n>", "its periods per window").argParser(parseWindow),
    ],
  },
  rolling: {
    gives: "a measure through time",
    mar: "0",
    flags: (): Option[] => [
      option("--window <n>", "periods per window, or Infinity to expand").argParser(parseWindow).makeOptionMandatory(),
      option("--min-periods <n>", "fewest observations for a value (default: the window)").argParser(parseCount(1)),
      option("--skip-missing", "count each asset's own observations, and not the periods"),
      ...windowFlags(ROLLING_MEASURES),
    ],
  },
  periodic: {
    gives: "a measure for each month, year or other period",
    mar: "0",
    flags: (): Option[] => [
      option("--by <period>", "the calendar period").choices(CALENDAR_UNITS).makeOptionMandatory(),
      option("--min-periods <n>", "fewest observations for a value (default: 1)").argParser(parseCount(1)),
      ...windowFlags(MEASURE_NAMES),
    ],
  },
  drawdowns: {
    gives: "the fall from the peak at each date, or the deepest falls",
    mar: "0",
    flags: (): Option[] => [
      option("--top <n>", "list each asset's n deepest falls, with their dates").argParser(parseCount(1)),
      ...portfolioFlags(),
    ],
  },
  semicovariance: {
    gives: "the semicovariance matrix",
    mar: "mean",
    flags: (): Option[] => [
      option("--overlap <name>", "periods of each pair, or of all assets").choices(OVERLAPS).default("pairwise"),
      ddof(),
      halfLife(),
    ],
  },
  optimize: {
    gives: "the best weights, or the efficient frontier",
    mar: "0",
    flags: (): Option[] => [
      option("--objective <name>", "what to aim at (default: minRisk)").choices(OBJECTIVES),
      rate("--min-return <rate>", "the least expected return"),
      rate("--max-risk <rate>", "the most downside deviation, for the highest return"),
      rate("--risk-free <rate>", "for the Sortino ratio (default: the target)"),
      bound("--min-weight <share>", "for each asset (default: 0)"),
      bound("--max-weight <share>", "for each asset (default: 1)"),
      rate("--budget <share>", "the sum of the weights (default: 1)"),
      option("--current <file>", "the weights that are held now"),
      rate("--max-turnover <share>", "the most that may be bought and sold, added up"),
      rate("--max-gross <share>", "the most that the longs and the shorts may add up to"),
      option("--bounds <file>", "a table of assets and groups, with any of min, max, group, expected"),
      option("--frontier <n>", "this many portfolios, from least risk to highest return").argParser(parseCount(2)),
    ],
  },
  portfolio: {
    gives: "the risk of given weights",
    mar: "0",
    flags: (): Option[] => [option("--weights <file>", "a table of asset and weight").makeOptionMandatory()],
  },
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

  withFlags(program, summaryFlags(), "0").action((paths: string[], flags) => {
    const meant = commandMeantBy(paths[0]);
    if (meant)
      program.error(`error: there is no file or command ${quote(paths[0])}. Did you mean the command ${meant}?`);
    return perform("summary", paths, flags);
  });
  for (const [name, { gives, mar, flags }] of Object.entries(COMMANDS)) {
    withFlags(program.command(name).summary(gives), flags(), mar).action((paths, given) =>
      perform(name as Verb, paths, given),
    );
  }

  // Otherwise flags in front of a command would go to the summary and be lost.
  return program.hook("preSubcommand", (root, command) => {
    const early = root.options.find((each) => root.getOptionValueSource(each.attributeName()) === "cli");
    if (early) root.error(`error: ${early.long} must come after the command ${command.name()}`);
  });
}
