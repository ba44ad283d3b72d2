/** The commands that give a measure for each asset and date. */
import { formatTime } from "../../data/dates.js";
import { toTable } from "../../data/input.js";
import { Panel } from "../../data/panel.js";
import type { Report, ReportColumn } from "../../io/write/report.js";
import { MEASURES } from "../../measures/catalog.js";
import { readPeriodicJob } from "../../windows/periodic.js";
import { readRollingJob } from "../../windows/rolling.js";
import { captionOf } from "../caption.js";
import { withEngine } from "../engine.js";
import { load } from "../load.js";
import { usage } from "../notes.js";
import type { Parts } from "../parts.js";
import type { Command, Flags } from "../program.js";
import { assetColumns } from "./assetColumns.js";
import { isRateField } from "./summaryColumns.js";

/** A copy without the NaN before the first value and after the last, so that the panel behind it can be freed. */
function trimmed(column: ReportColumn): ReportColumn {
  const { values } = column;
  let [start, end] = [0, values.length];
  while (start < end && Number.isNaN(values[start])) start++;
  while (end > start && Number.isNaN(values[end - 1])) end--;
  return { ...column, start, values: values.slice(start, end) };
}

/** The options of the measure, once the flags have proved to suit it. */
function measureOptions(flags: Flags): object {
  const { measure = "downsideDeviation", minPeriods, method, order, ddof } = flags;
  const taken = MEASURES[measure].options;
  const yearlyTarget = flags.annualMar ?? flags.yield ?? flags.yieldColumn;
  if (!taken.includes("mar") && (flags.mar ?? flags.marColumn ?? yearlyTarget) !== undefined) {
    throw usage(`${measure} takes no target: it uses each window's mean.`);
  }
  if (!taken.includes("periodsPerYear") && yearlyTarget === undefined && (flags.annualize || flags.periodsPerYear)) {
    throw usage(`${measure} has no rule for annualising. Leave out --annualize and --periods-per-year.`);
  }
  return { measure, minPeriods, method, order, ddof };
}

async function reportOf(
  name: "rolling" | "periodic",
  own: object,
  parts: Parts,
  flags: Flags,
  check: (panel: Panel, result: Panel) => void,
): Promise<Report> {
  const { measure = "downsideDeviation", threads } = flags;
  const annualises = MEASURES[measure].options.includes("periodsPerYear");
  const columns = new Array<ReportColumn>(parts.assets.length);
  let { times, periods } = parts;
  await withEngine(threads, parts.assets.length * periods * (name === "rolling" ? 16 : 3), async (run) => {
    for (const { panel, positions, mar, periodsPerYear } of parts.each()) {
      const result = await run<Panel>(
        name,
        panel,
        { ...own, mar, periodsPerYear: annualises ? periodsPerYear : undefined },
        name,
      );
      ({ times, periods } = toTable(result).frame);
      check(panel, result);
      for (const [i, column] of assetColumns(result).entries())
        columns[positions[i]] = panel.assets < columns.length ? trimmed(column) : column;
    }
  });
  parts.doubts.report();
  const isYearly = annualises && Boolean(flags.annualize ?? flags.periodsPerYear);
  const isRate = isRateField(measure);
  const caption = [
    `${measure}, ${isYearly ? "per year" : "per period"}.`,
    captionOf(parts, flags, MEASURES[measure].aroundMean ? "each window's mean" : "0"),
  ];
  const labels = times ? Array.from(times, formatTime) : Array.from({ length: periods }, (_, period) => period + 1);
  return {
    key: times ? "date" : "period",
    labels,
    times,
    columns: columns.map((column) => ({ ...column, isRate })),
    group: "values",
    caption,
  };
}

export const rolling: Command = (flags) => {
  const own = { ...measureOptions(flags), window: flags.window, skipMissing: flags.skipMissing };
  const { minPeriods } = readRollingJob(toTable([]), own);
  return async (inputs) => {
    const parts = await load(inputs, flags, true);
    return reportOf("rolling", own, parts, flags, (panel, result) =>
      parts.doubts.checkWindows(panel, result, minPeriods),
    );
  };
};

export const periodic: Command = (flags) => {
  const own = { ...measureOptions(flags), by: flags.by };
  readPeriodicJob(toTable(Panel.fromColumns([], { dates: [] })), own);
  return async (inputs) => {
    const parts = await load(inputs, flags, true);
    return reportOf("periodic", own, parts, flags, (panel) => {
      for (let asset = 0; asset < panel.assets; asset++) parts.doubts.checkEmpty(panel, asset);
    });
  };
};
