/** The commands, their flags and their help. */
import { createRequire } from "node:module";
import { Option, Command as Parser } from "commander";
import type { Method } from "../data/types.js";
import { FITS, type Fit } from "../distributions/fitted.js";
import { DATE_ORDERS, DECIMAL_MARKS, DUPLICATES, type ReadOptions } from "../io/options.js";
import type { Report } from "../io/write/report.js";
import { MEASURE_NAMES, type MeasureName } from "../measures/catalog.js";
import { OBJECTIVES } from "../optimiser/problem.js";
import { OVERLAPS } from "../portfolio/semiCovariance.js";
import { CALENDAR_UNITS, type CalendarUnit } from "../series/calendar.js";
import { GAPS } from "../series/priceConverter.js";
import { COMPOUNDINGS, type Compounding } from "../series/targetFromYield.js";
import { printable } from "../text.js";
import { findInputs, type Inputs } from "./files.js";
import {
  parseCount,
  parseDate,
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
import { FORMATS, type Format, openOutput } from "./output.js";

const YIELD_UNITS = ["percent", "fraction"] as const;

export interface Flags extends Omit<ReadOptions, "onWarning"> {
  mar?: number | "mean";
  annualMar?: number;
  marColumn?: string;
  yield?: string;
  yieldColumn?: string;
  yieldUnit?: (typeof YIELD_UNITS)[number];
  compounding?: Compounding;
  from?: number;
  to?: number;
  resample?: CalendarUnit;
  by?: CalendarUnit;
  skipMissing?: boolean;
  method?: Method;
  periodsPerYear?: number;
  annualize?: boolean;
  se?: boolean;
  fit?: Fit;
  styleColumn?: string;
  window?: number;
  minPeriods?: number;
  measure?: MeasureName;
  order?: number;
  overlap?: (typeof OVERLAPS)[number];
  objective?: (typeof OBJECTIVES)[number];
  minReturn?: number;
  maxRisk?: number;
  riskFree?: number;
  minWeight?: number;
  maxWeight?: number;
  budget?: number;
  bounds?: string;
  frontier?: number;
  weights?: string;
  halfLife?: number;
  ddof?: 0 | 1;
  benchmarkColumn?: string;
  interval?: number;
  measures?: string[];
  sort?: string;
  descending?: boolean;
  top?: number;
  threads?: number;
  format?: Format;
  output?: string;
}

/** Checks the flags at once, so that bad ones are refused before a large file is read. Returns the work. */
export type Command = (flags: Flags) => (inputs: Inputs) => Promise<Report>;

function actionOf(command: Command): (paths: string[], flags: Flags) => Promise<void> {
  return async (paths, flags) => {
    const work = command(flags);
    const inputs = findInputs(paths);
    const others = [flags.yield, flags.bounds, flags.weights].filter((path) => path !== undefined);
    const write = await openOutput(flags, [...inputs.files, ...findInputs(others).files]);
    await write(await work(inputs));
  };
}

const option = (flags: string, description: string): Option => new Option(flags, description);

const method = (): Option =>
  option("--method <name>", "divide by all periods or by the shortfalls").choices(["full", "subset"]);

const ddof = (): Option => option("--ddof <n>", "1 divides the squares by one less (default: 0)").argParser(parseDdof);

const measureFlags = (): Option[] => [
  option("--measure <name>", "the measure").choices(MEASURE_NAMES).default("downsideDeviation"),
  option("--order <n>", "for lowerPartialMoment and kappaRatio").argParser(parseNumber),
  method(),
  ddof(),
];

const OTHER_TARGETS = ["mar", "annualMar", "marColumn", "fit"];

function withFlags(command: Parser, own: Option[], defaultMar: string): Parser {
  const groups: Record<string, Option[]> = {
    "Target and scale:": [
      option("--mar <rate>", `target per period: 0.005, 0.5% or mean (default: ${defaultMar})`)
        .argParser(parseMar)
        .conflicts(["annualMar", "marColumn"]),
      option("--annual-mar <rate>", "target per year, divided by the periods per year")
        .argParser(parseRate)
        .conflicts("marColumn"),
      option("--mar-column <name>", "take each period's target from this column"),
      option("--yield <file>", "take the target from the yearly yields in this file").conflicts(OTHER_TARGETS),
      option("--yield-column <name>", "their column, in that file or else in the main one").conflicts(OTHER_TARGETS),
      option("--yield-unit <unit>", "for yields that are all 1 or less").choices(YIELD_UNITS),
      option("--compounding <name>", "how a yearly rate becomes one per period (default: simple)").choices(
        COMPOUNDINGS,
      ),
      option("--periods-per-year <n>", "annualise with this many periods")
        .argParser(parsePositive)
        .conflicts("annualize"),
      option("--annualize", "annualise with the spacing of each asset's dates"),
      option("--annualise", "the same").hideHelp().implies({ annualize: true }).conflicts("periodsPerYear"),
    ],
    "Dates:": [
      option("--from <date>", "the first return to use").argParser(parseDate("first")),
      option("--to <date>", "the last return to use").argParser(parseDate("last")),
      option("--resample <period>", "compound the returns first").choices(CALENDAR_UNITS),
      option("--time-zone <name>", "read instants as the time of day there, such as America/New_York"),
    ],
    "Result:": [
      ...own,
      option("--threads <n>", "worker threads (default: all cores for long work)").argParser(parseCount(1)),
      option("--format <name>", "output format (default: table)").choices(FORMATS),
      option("--output <file>", "write to a .csv, .json, .parquet or .arrow file"),
    ],
    "Reading:": [
      option("--columns <names>", "only these assets, such as A,B").argParser(parseNames),
      option("--prices", "the values are prices").conflicts("percent"),
      option("--log", "logarithmic returns"),
      option("--gaps <rule>", "across a missing price (default: bridge)").choices(GAPS),
      option("--total-loss", "a final price of 0 is a return of -100%"),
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
    "<file...>",
    "CSV, Excel, JSON, Parquet or Arrow files, or folders of them; - for standard input",
  );
}

const EXAMPLES = `
Columns, where a shortfall is how far a return lies below the target:
  n                     periods with a return and a target
  mean                  the mean return, always per period
  downside deviation    the root of the mean squared shortfall
  downside variance     its square
  downside potential    the mean shortfall, per period
  downside frequency    the share of periods with a shortfall
  semideviation         the downside deviation below the asset's own mean
  semivariance          the mean square of only the returns below that mean
  Sortino ratio         the mean return above the target, over the deviation
  omega ratio           the sum of gains over the sum of shortfalls
  upside pot. ratio     the mean gain over the root mean square shortfall

Examples:
  downside-risk returns.csv --mar 0.5%
  downside-risk prices.xlsx --prices --annualize --annual-mar 4%
  downside-risk prices/ --prices --resample month --yield DGS3MO.csv --annualize
  downside-risk periodic returns.csv --by year --measure sortinoRatio
  downside-risk factors.csv --percent --na=-99.99 --se --format json
  downside-risk rolling returns.parquet --window 36 --output rolling.parquet
  downside-risk optimize prices.csv --prices --annualize --max-weight 10%
  cat returns.csv | downside-risk semicovariance - --overlap complete

Exit codes: 0 done, 1 bad data, 2 bad usage.`;

const rate = (flags: string, description: string): Option => option(flags, description).argParser(parseRate);

const halfLife = (): Option =>
  option("--half-life <n>", "weigh each period half as much as the one n periods later").argParser(parsePositive);

const summaryFlags = (): Option[] => [
  option("--measures <names>", "the fields to give, such as sortinoRatio,upsideDeviation").argParser(parseNames),
  option("--sort <field>", "order the assets by this field, lowest first"),
  option("--descending", "with --sort: highest first"),
  option("--top <n>", "keep the first n assets").argParser(parseCount(1)),
  option("--min-periods <n>", "leave out assets with fewer observations").argParser(parseCount(1)),
  method(),
  ddof(),
  halfLife().conflicts(["fit", "se", "interval", "benchmarkColumn"]),
  option("--benchmark-column <name>", "add the downside beta against this column").conflicts("fit"),
  option("--interval <level>", "add confidence intervals, such as 95%").argParser(parseLevel).conflicts("fit"),
  option("--se", "add standard errors").conflicts("fit"),
  option("--fit <name>", "use a fitted distribution").choices(FITS).conflicts("marColumn"),
  option("--style-column <name>", "with --fit: lend each asset this column's history"),
];

/** The commands beside the summary: what each gives, its default target, and its own flags. */
const SUBCOMMANDS = {
  rolling: {
    gives: "a measure through time",
    mar: "0",
    flags: (): Option[] => [
      option("--window <n>", "periods per window, or Infinity to expand").argParser(parseWindow).makeOptionMandatory(),
      option("--min-periods <n>", "fewest observations for a value (default: the window)").argParser(parseCount(1)),
      option("--skip-missing", "count each asset's own observations, and not the periods"),
      ...measureFlags(),
    ],
  },
  periodic: {
    gives: "a measure for each month, year or other period",
    mar: "0",
    flags: (): Option[] => [
      option("--by <period>", "the calendar period").choices(CALENDAR_UNITS).makeOptionMandatory(),
      option("--min-periods <n>", "fewest observations for a value (default: 1)").argParser(parseCount(1)),
      ...measureFlags(),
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
      rate("--min-weight <share>", "for each asset (default: 0)"),
      rate("--max-weight <share>", "for each asset (default: 1)"),
      rate("--budget <share>", "the sum of the weights (default: 1)"),
      option("--bounds <file>", "a CSV of assets and groups, with any of min, max, group, expected"),
      option("--frontier <n>", "this many portfolios, from least risk to highest return")
        .argParser(parseCount(2))
        .conflicts(["objective", "minReturn", "maxRisk"]),
    ],
  },
  portfolio: {
    gives: "the risk of given weights",
    mar: "0",
    flags: (): Option[] => [option("--weights <file>", "a CSV of asset, weight").makeOptionMandatory()],
  },
};

export function createProgram(commands: Record<"summary" | keyof typeof SUBCOMMANDS, Command>): Parser {
  const program = new Parser("downside-risk")
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
    .showHelpAfterError("Run downside-risk --help for the flags and some examples.")
    .version(createRequire(import.meta.url)("../../package.json").version)
    .usage("[command] <file...> [options]")
    .description("Downside risk of each asset in a table of returns.")
    .addHelpText("after", EXAMPLES);

  withFlags(program, summaryFlags(), "0").action(actionOf(commands.summary));
  for (const [name, { gives, mar, flags }] of Object.entries(SUBCOMMANDS)) {
    withFlags(program.command(name).summary(gives), flags(), mar).action(
      actionOf(commands[name as keyof typeof SUBCOMMANDS]),
    );
  }

  // Otherwise flags in front of a command would go to the summary and be lost.
  return program.hook("preSubcommand", (root, command) => {
    const early = root.options.find((each) => root.getOptionValueSource(each.attributeName()) === "cli");
    if (early) root.error(`error: ${early.long} must come after the command ${command.name()}`);
  });
}
