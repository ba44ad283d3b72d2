import { readFile } from "node:fs/promises";
import { Command, CommanderError, Option } from "commander";
import { DownsideRiskError, downsideSummary, standardErrors } from "../index.js";
import type { Method } from "../input/types.js";
import { readCsv } from "../io/readCsv.js";
import { parseMar, parseNames, parsePositive } from "./flags.js";
import { FORMATS, type Format, formatReport, note, print } from "./report.js";
import { ERROR_FIELDS, errorColumns, summaryColumns } from "./summary.js";

interface Flags {
  mar?: number | "mean";
  method?: Method;
  periodsPerYear?: number;
  columns?: string[];
  se?: boolean;
  format: Format;
}

async function summarise(file: string, { columns, format, se, ...options }: Flags): Promise<void> {
  if (se && options.method === "subset") {
    throw new DownsideRiskError(
      "INVALID_OPTION",
      "--se does not go with --method subset: standard errors are those of the full method.",
    );
  }
  const text = await readFile(file, "utf8").catch((cause: Error) => {
    throw new DownsideRiskError("UNREADABLE_FILE", `Cannot read the file: ${cause.message}`, { cause });
  });
  const panel = columns ? readCsv(text).select(columns) : readCsv(text);
  const results = summaryColumns(downsideSummary(panel, options));
  for (const measure of se ? ERROR_FIELDS : []) {
    const mar = measure === "semiDeviation" ? undefined : options.mar;
    results.push(
      ...errorColumns(measure, standardErrors(panel, { measure, mar, periodsPerYear: options.periodsPerYear })),
    );
  }
  await print(formatReport({ key: "asset", labels: panel.names, columns: results }, format));
}

/** Runs the command and returns its exit code: 0 done, 1 bad data, 2 bad usage. */
export async function main(args: string[]): Promise<number> {
  const program = new Command("downside-risk")
    .exitOverride()
    .description("Downside risk of each asset in a table of returns.")
    .argument("<file>", "a CSV file with one column per asset")
    .option("--mar <rate>", 'target return per period: 0.005, 0.5% or "mean" (default: 0)', parseMar)
    .addOption(
      new Option("--method <name>", "divide by all periods, or by those below the target").choices(["full", "subset"]),
    )
    .option("--periods-per-year <n>", "annualise with this many periods", parsePositive)
    .addOption(new Option("--se", "add standard errors"))
    .option("--columns <names>", "only these assets, such as A,B", parseNames)
    .addOption(new Option("--format <name>", "output format").choices(FORMATS).default("table"))
    .action(summarise);
  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof DownsideRiskError)) throw error;
    note(`error: ${error.message}`);
    return error.code === "INVALID_OPTION" ? 2 : 1;
  }
}
