import { ERROR_MEASURES } from "../../inference/influence.js";
import type { Report, ReportColumn } from "../../io/write/report.js";
import { MEASURES, type MeasureName } from "../../measures/catalog.js";
import { downsideBeta } from "../../measures/downsideBeta.js";
import { SUMMARY_FIELDS } from "../../measures/downsideSummary.js";
import { grouped, quote } from "../../text.js";
import { captionOf } from "../caption.js";
import { type Engine, withEngine } from "../engine.js";
import { load } from "../load.js";
import { note, usage } from "../notes.js";
import type { Part } from "../parts.js";
import type { Command, Flags } from "../program.js";
import { ERROR_FIELDS, errorColumns, FIELD_NAMES, type FieldName, fieldColumn } from "./summaryColumns.js";

type Values = Record<string, Float64Array>;

/** Flags that cannot be met together, and why. */
const CONFLICTS: [applies: (flags: Flags, needed: FieldName[]) => unknown, message: string][] = [
  [
    ({ se, method }) => se && method === "subset",
    "--se does not go with --method subset: standard errors are those of the full method.",
  ],
  [
    ({ interval, method }) => interval && method === "subset",
    "--interval does not go with --method subset: intervals are those of the full method.",
  ],
  [
    ({ se, interval, ddof }) => (se || interval) && ddof,
    "--se and --interval do not go with --ddof 1: they are those of the divisor n.",
  ],
  [
    ({ styleColumn, fit }) => styleColumn !== undefined && !fit,
    "--style-column needs --fit. Add one, such as --fit normal.",
  ],
  [
    ({ fit, ddof }, needed) => fit && (ddof || needed.includes("upsideDeviation")),
    "--fit goes neither with --ddof 1 nor with upsideDeviation.",
  ],
  [({ descending, sort }) => descending && sort === undefined, "--descending needs --sort."],
  [
    ({ benchmarkColumn }, needed) => benchmarkColumn === undefined && needed.includes("downsideBeta"),
    "downsideBeta needs --benchmark-column.",
  ],
  [
    (flags) =>
      flags.benchmarkColumn !== undefined && (flags.marColumn ?? flags.yield ?? flags.yieldColumn) !== undefined,
    "--benchmark-column needs a fixed target or the mean: --mar or --annual-mar.",
  ],
];

function fieldsOf(names: string[], flag: string): FieldName[] {
  const unknown = names.find((name) => !FIELD_NAMES.includes(name as FieldName));
  if (unknown === undefined) return names as FieldName[];
  throw usage(`${flag} does not know ${quote(unknown)}. It takes ${FIELD_NAMES.join(", ")}.`);
}

async function valuesOf(
  { panel, mar, styleIndex, benchmark, periodsPerYear }: Part,
  needed: FieldName[],
  flags: Flags,
  run: Engine,
): Promise<Values> {
  const { method, fit, ddof, halfLife } = flags;
  const options = { mar, method, periodsPerYear, ddof, periodWeights: halfLife && { halfLife } };
  const values = await run<Values>("downsideSummary", panel, { ...options, fit, styleIndex }, "summary");
  values.semiSD = values.semiDeviation;
  if (needed.includes("upsideDeviation"))
    values.upsideDeviation = await run("upsideDeviation", panel, options, "upside");
  if (benchmark) values.downsideBeta = downsideBeta(panel, benchmark, { mar: mar as number | "mean" | undefined });
  return values;
}

async function errorsOf(
  { panel, mar, periodsPerYear }: Part,
  fields: readonly FieldName[],
  { se, interval }: Flags,
  run: Engine,
): Promise<ReportColumn[]> {
  const columns: ReportColumn[] = [];
  for (const measure of se || interval ? fields : []) {
    const { aroundMean, annualPower } = MEASURES[measure as MeasureName];
    const own = { measure, periodsPerYear: annualPower && periodsPerYear, mar: aroundMean ? undefined : mar };
    const isYearly = periodsPerYear !== undefined;
    if (se)
      columns.push(
        ...errorColumns(
          "standardErrors",
          measure,
          await run("standardErrors", panel, own, `errors of ${measure}`),
          isYearly,
        ),
      );
    if (interval)
      columns.push(
        ...errorColumns(
          "intervals",
          measure,
          await run("confidenceInterval", panel, { ...own, level: interval }, `interval of ${measure}`),
          isYearly,
        ),
      );
  }
  return columns;
}

/** The rows that --min-periods, --sort and --top leave. NaN comes last either way, and ties keep their order. */
function rowsOf(counts: Float64Array, keys: Float64Array, { minPeriods = 0, sort, descending, top }: Flags): number[] {
  const rows = [...counts.keys()].filter((row) => counts[row] >= minPeriods);
  if (minPeriods > 0)
    note(
      `note: Left out ${grouped(counts.length - rows.length)} of ${grouped(counts.length)} assets for having fewer than ${grouped(minPeriods)} observations.`,
    );
  const byKey = (a: number, b: number): number =>
    +Number.isNaN(keys[a]) - +Number.isNaN(keys[b]) || (descending ? -1 : 1) * (keys[a] - keys[b]) || 0;
  return (sort === undefined ? rows : rows.sort(byKey)).slice(0, top);
}

export const summary: Command = (flags) => {
  const { se, interval, measures, benchmarkColumn, threads } = flags;
  const usual = measures ?? SUMMARY_FIELDS;
  const shown = fieldsOf(
    [...new Set([...usual, ...(benchmarkColumn === undefined ? [] : ["downsideBeta"])])],
    "--measures",
  );
  const [sortField] = fieldsOf([flags.sort ?? "observations"], "--sort");
  const needed = [...shown, sortField];
  const withErrors = measures ? shown.filter((name) => ERROR_MEASURES.some((each) => each === name)) : ERROR_FIELDS;
  const [, conflict] = CONFLICTS.find(([applies]) => applies(flags, needed)) ?? [];
  if (conflict) throw usage(conflict);
  if ((se || interval) && withErrors.length === 0)
    throw usage(`--se and --interval need one of ${ERROR_MEASURES.join(", ")} among --measures.`);

  return async (inputs): Promise<Report> => {
    const parts = await load(inputs, flags, Boolean(se || interval || flags.halfLife));
    const { assets, periods, doubts } = parts;
    const columns: ReportColumn[] = [];
    await withEngine(threads, assets.length * periods * (se || interval ? 6000 : 0), async (run) => {
      for (const part of parts.each()) {
        const values = await valuesOf(part, needed, flags, run);
        const own = ["observations" as const, sortField, ...shown].map((field) =>
          fieldColumn(field, values[field], part.periodsPerYear !== undefined),
        );
        for (const [i, column] of [...own, ...(await errorsOf(part, withErrors, flags, run))].entries()) {
          columns[i] ??= { ...column, values: new Float64Array(assets.length) };
          for (const [asset, position] of part.positions.entries()) columns[i].values[position] = column.values[asset];
        }
        for (const [asset, count] of values.observations.entries())
          if (count === 0) doubts.checkEmpty(part.panel, asset);
      }
    });
    doubts.report();
    const [counts, keys, ...rest] = columns;
    const rows = rowsOf(counts.values, keys.values, flags);
    const units = `${(flags.annualize ?? flags.periodsPerYear) ? "Columns marked /year are annualised." : "All figures are per period."}${interval ? ` Intervals are at ${100 * interval}%.` : ""}`;
    return {
      key: "asset",
      labels: rows.map((row) => assets[row]),
      columns: rest.map((column) => ({ ...column, values: Float64Array.from(rows, (row) => column.values[row]) })),
      caption: [captionOf(parts, flags, "0"), units],
    };
  };
};
