/** What each command computes and prints. */

import { Panel, toTable } from "../data/panel.js";
import { DownsideRiskError } from "../errors.js";
import type { Column } from "../io/write/report.js";
import { MEASURES } from "../measures/catalog.js";
import type { Summary } from "../measures/downsideSummary.js";
import type { SemiCovariance } from "../portfolio/semiCovariance.js";
import { readRollingJob } from "../windows/rolling.js";
import { withEngine } from "./engine.js";
import { load } from "./load.js";
import type { Action } from "./program.js";
import { formatReport, print } from "./report.js";
import { ERROR_FIELDS, errorColumns, summaryColumns } from "./summary.js";

function usage(message: string): DownsideRiskError {
  return new DownsideRiskError("INVALID_OPTION", message);
}

function assetColumns(panel: Panel, group: string[]): Column[] {
  return panel.names.map((name, asset) => ({ path: [...group, name], heading: [name], values: panel.column(asset) }));
}

export const summary: Action = async (file, flags) => {
  const { method, fit, se, threads, format } = flags;
  if (se && method === "subset")
    throw usage("--se does not go with --method subset: standard errors are those of the full method.");
  if (flags.styleColumn !== undefined && !fit)
    throw usage("--style-column needs --fit. Add one, such as --fit normal.");
  const { panel, mar, styleIndex, periodsPerYear } = await load(file, flags, se === true);
  const columns = await withEngine(threads, panel.data.length * (se ? 6000 : 0), async (run) => {
    const options = { mar, method, periodsPerYear, fit, styleIndex };
    const found = summaryColumns(await run<Summary<Float64Array>>("downsideSummary", panel, options, "summary"));
    for (const measure of se ? ERROR_FIELDS : []) {
      const own = { measure, periodsPerYear, mar: MEASURES[measure].aroundMean ? undefined : mar };
      found.push(...errorColumns(measure, await run("standardErrors", panel, own, `errors of ${measure}`)));
    }
    return found;
  });
  await print(formatReport({ key: "asset", labels: panel.names, columns }, format));
};

export const rolling: Action = async (file, flags) => {
  const { measure = "downsideDeviation", window = 1, minPeriods, method, order, threads, format } = flags;
  const { options: taken, aroundMean } = MEASURES[measure];
  if (!taken.includes("mar") && (flags.mar ?? flags.annualMar ?? flags.marColumn) !== undefined) {
    throw usage(`${measure} takes no target: it uses each window's mean.`);
  }
  const annualises = taken.includes("periodsPerYear");
  if (!annualises && flags.annualMar === undefined && (flags.annualize || flags.periodsPerYear)) {
    throw usage(`${measure} has no rule for annualising. Leave out --annualize and --periods-per-year.`);
  }
  const own = { measure, window, minPeriods, method, order };
  // Bad flags are refused before a large file is read.
  readRollingJob(toTable([]), own);

  const { panel, mar, periodsPerYear } = await load(file, flags, true);
  const cost = panel.data.length * (16 + (aroundMean || mar === "mean" ? Math.min(window, panel.periods) : 0));
  const options = { ...own, mar, periodsPerYear: annualises ? periodsPerYear : undefined };
  const result = await withEngine(threads, cost, (run) => run<Panel>("rolling", panel, options, "rolling"));
  const labels = result.dates ?? Array.from({ length: result.periods }, (_, period) => period + 1);
  const columns = assetColumns(result, format === "json" ? ["values"] : []);
  await print(formatReport({ key: result.dates ? "date" : "period", labels, columns }, format));
};

export const semicovariance: Action = async (file, flags) => {
  const { overlap, threads, format } = flags;
  const { panel, mar, periodsPerYear } = await load(file, flags, false);
  const matrix = await withEngine(threads, (panel.data.length * panel.assets) / 6, (run) =>
    run<SemiCovariance>("semiCovariance", panel, { mar, overlap, periodsPerYear }, "semicovariance"),
  );
  const { assets, names, data } = matrix;
  const columns = assetColumns(
    Panel.wrap(data, { assets, periods: assets, names }),
    format === "json" ? ["values"] : [],
  );
  await print(formatReport({ key: "asset", labels: names, columns }, format));
};
