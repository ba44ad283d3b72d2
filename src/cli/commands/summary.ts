import type { ReportColumn } from "../../io/write/report.js";
import { MEASURES } from "../../measures/catalog.js";
import type { Summary } from "../../measures/downsideSummary.js";
import { withEngine } from "../engine.js";
import { load } from "../load.js";
import { usage } from "../notes.js";
import type { Command } from "../program.js";
import { ERROR_FIELDS, errorColumns, summaryColumns } from "./summaryColumns.js";

export const summary: Command = (flags) => {
  const { method, fit, se, threads } = flags;
  if (se && method === "subset")
    throw usage("--se does not go with --method subset: standard errors are those of the full method.");
  if (flags.styleColumn !== undefined && !fit)
    throw usage("--style-column needs --fit. Add one, such as --fit normal.");

  return async (inputs) => {
    const parts = await load(inputs, flags, se === true);
    const { assets, periods, doubts } = parts;
    const columns: ReportColumn[] = [];
    await withEngine(threads, assets.length * periods * (se ? 6000 : 0), async (run) => {
      for (const { panel, positions, mar, styleIndex, periodsPerYear } of parts.each()) {
        const options = { mar, method, periodsPerYear, fit, styleIndex };
        const result = await run<Summary<Float64Array>>("downsideSummary", panel, options, "summary");
        const found = summaryColumns(result);
        for (const measure of se ? ERROR_FIELDS : []) {
          const own = { measure, periodsPerYear, mar: MEASURES[measure].aroundMean ? undefined : mar };
          found.push(...errorColumns(measure, await run("standardErrors", panel, own, `errors of ${measure}`)));
        }
        for (const [i, column] of found.entries()) {
          columns[i] ??= { ...column, values: new Float64Array(assets.length) };
          for (const [asset, position] of positions.entries()) columns[i].values[position] = column.values[asset];
        }
        for (const [asset, count] of result.observations.entries()) if (count === 0) doubts.checkEmpty(panel, asset);
      }
    });
    doubts.report();
    return { key: "asset", labels: assets, columns };
  };
};
