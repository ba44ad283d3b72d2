/** What the help says beside the flags. */

import { fieldNamed, type SummaryName } from "../analysis/options/summaryFields.js";
import type { OptionKey, Verb } from "../analysis/options/table.js";

/** What each command gives. */
export const COMMANDS: Record<Verb, string> = {
  summary: "one row for each asset (the default)",
  report: "one HTML file to send, with the data inside",
  rolling: "a measure through time",
  periodic: "a measure for each month, year or other period",
  drawdowns: "the fall from the peak at each date, or the deepest falls",
  semicovariance: "the semicovariance matrix",
  optimize: "the best weights, or the efficient frontier",
  portfolio: "the risk of given weights",
};

/** The flags of the first help. That of each command has all of its own. */
export const USUAL_FLAGS: string[] = [
  "prices",
  "percent",
  "measures",
  "last",
  "every",
  "sort",
  "descending",
  "top",
  "mar",
  "annualMar",
  "yield",
  "annualize",
  "from",
  "to",
  "commonPeriod",
  "resample",
  "benchmark",
  "benchmarkColumn",
  "weights",
] satisfies OptionKey[];

const listed = (width: number, rows: [string, string][]): string =>
  rows.map(([name, meaning]) => `  ${name.padEnd(width)}${meaning}`).join("\n");

export const INTRODUCTION = `Risk and return of each asset in a table of returns or prices.

Commands:
${listed(16, Object.entries(COMMANDS))}

Examples:
  downside-risk funds.csv --annualize --measures overview
  downside-risk prices/ --prices --last ytd,1y,3y -o table.xlsx
  downside-risk report funds.csv --benchmark index.csv -o report.html`;

export const CLOSING = `
"downside-risk help summary" lists all flags and measures, and each other
command has such a help too. Exit codes: 0 done, 1 bad data, 2 bad usage.`;

export const measuresHelp = (names: readonly string[]): string => `
Measures, where a shortfall is how far a return lies below the target:
${listed(
  22,
  names.map((name) => [name, fieldNamed(name as SummaryName).meaning]),
)}`;
