/** What each command computes. Work that is per asset takes a panel at a time. */
import { formatTime } from "../data/dates.js";
import { Panel, toTable } from "../data/panel.js";
import { PANEL_VALUES } from "../io/fill/dataset.js";
import type { ReportColumn } from "../io/write/report.js";
import { MEASURES } from "../measures/catalog.js";
import type { Summary } from "../measures/downsideSummary.js";
import type { SemiCovariance } from "../portfolio/semiCovariance.js";
import { readRollingJob } from "../windows/rolling.js";
import { withEngine } from "./engine.js";
import { load } from "./load.js";
import { usage } from "./notes.js";
import type { Command } from "./program.js";
import { ERROR_FIELDS, errorColumns, summaryColumns } from "./summary.js";

function assetColumns(panel: Panel): ReportColumn[] {
  return panel.names.map((name, asset) => ({ path: [name], heading: [name], values: panel.column(asset) }));
}

/** A copy without the NaN before the first value and after the last, so that the panel behind it can be freed. */
function trimmed(column: ReportColumn): ReportColumn {
  const { values } = column;
  let [start, end] = [0, values.length];
  while (start < end && Number.isNaN(values[start])) start++;
  while (end > start && Number.isNaN(values[end - 1])) end--;
  return { ...column, start, values: values.slice(start, end) };
}

export const summary: Command = (flags) => {
  const { method, fit, se, threads } = flags;
  if (se && method === "subset")
    throw usage("--se does not go with --method subset: standard errors are those of the full method.");
  if (flags.styleColumn !== undefined && !fit)
    throw usage("--style-column needs --fit. Add one, such as --fit normal.");

  return async (inputs) => {
    const { dataset, assets, mar, styleIndex, periodsPerYear } = await load(inputs, flags, se === true);
    const columns: ReportColumn[] = [];
    await withEngine(threads, assets.length * dataset.periods * (se ? 6000 : 0), async (run) => {
      let first = 0;
      for (const panel of dataset.panels(PANEL_VALUES, assets)) {
        const options = { mar, method, periodsPerYear, fit, styleIndex };
        const found = summaryColumns(await run<Summary<Float64Array>>("downsideSummary", panel, options, "summary"));
        for (const measure of se ? ERROR_FIELDS : []) {
          const own = { measure, periodsPerYear, mar: MEASURES[measure].aroundMean ? undefined : mar };
          found.push(...errorColumns(measure, await run("standardErrors", panel, own, `errors of ${measure}`)));
        }
        for (const [i, column] of found.entries()) {
          columns[i] ??= { ...column, values: new Float64Array(assets.length) };
          columns[i].values.set(column.values, first);
        }
        first += panel.assets;
      }
    });
    return { key: "asset", labels: assets, columns };
  };
};

export const rolling: Command = (flags) => {
  const { measure = "downsideDeviation", window = 1, minPeriods, method, order, threads } = flags;
  const { options: taken, aroundMean } = MEASURES[measure];
  if (!taken.includes("mar") && (flags.mar ?? flags.annualMar ?? flags.marColumn) !== undefined) {
    throw usage(`${measure} takes no target: it uses each window's mean.`);
  }
  const annualises = taken.includes("periodsPerYear");
  if (!annualises && flags.annualMar === undefined && (flags.annualize || flags.periodsPerYear)) {
    throw usage(`${measure} has no rule for annualising. Leave out --annualize and --periods-per-year.`);
  }
  const own = { measure, window, minPeriods, method, order };
  readRollingJob(toTable([]), own);

  return async (inputs) => {
    const { dataset, assets, mar, periodsPerYear } = await load(inputs, flags, true);
    const { periods, times } = dataset;
    const cost = assets.length * periods * (16 + (aroundMean || mar === "mean" ? Math.min(window, periods) : 0));
    const options = { ...own, mar, periodsPerYear: annualises ? periodsPerYear : undefined };
    const parts: ReportColumn[][] = [];
    await withEngine(threads, cost, async (run) => {
      for (const panel of dataset.panels(PANEL_VALUES, assets)) {
        const columns = assetColumns(await run<Panel>("rolling", panel, options, "rolling"));
        parts.push(panel.assets < assets.length ? columns.map(trimmed) : columns);
      }
    });
    const labels = times ? Array.from(times, formatTime) : Array.from({ length: periods }, (_, period) => period + 1);
    return { key: times ? "date" : "period", labels, times, columns: parts.flat(), group: "values" };
  };
};

export const semicovariance: Command = (flags) => async (inputs) => {
  const { overlap, threads } = flags;
  const { dataset, assets: names, mar, periodsPerYear } = await load(inputs, flags, false);
  const [panel] = dataset.panels(Number.MAX_SAFE_INTEGER, names);
  const { assets, data } = await withEngine(threads, (panel.data.length * panel.assets) / 6, (run) =>
    run<SemiCovariance>("semiCovariance", panel, { mar, overlap, periodsPerYear }, "semicovariance"),
  );
  return {
    key: "asset",
    labels: names,
    columns: assetColumns(Panel.wrap(data, { assets, periods: assets, names })),
    group: "values",
  };
};
