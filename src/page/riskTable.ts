/** One asset's figures in groups, beside its benchmark's. */

import type { Settings } from "../analysis/options/table.js";
import { type FieldName, measureNamed } from "../measures/catalog.js";
import { element, setChildren } from "./dom.js";
import { formatOf, labelOf, unitLabelOf } from "./figures.js";
import type { Figures } from "./subject.js";

const GROUPS: Record<string, FieldName[]> = {
  Return: ["compoundReturn", "totalReturn", "mean", "upsideFrequency"],
  Risk: ["downsideDeviation", "semiDeviation", "volatility", "downsidePotential", "downsideFrequency"],
  Losses: ["maxDrawdown", "ulcerIndex", "valueAtRisk", "expectedShortfall"],
  "Return for the risk": ["sortinoRatio", "sharpeRatio", "calmarRatio", "omegaRatio", "upsidePotentialRatio"],
  Shape: ["skewness", "excessKurtosis", "tailWeight", "jarqueBera"],
  "Against the benchmark": [
    "beta",
    "downsideBeta",
    "alpha",
    "trackingError",
    "informationRatio",
    "upCapture",
    "downCapture",
  ],
};

export function showRiskTable(own: Figures, benchmark: Figures | undefined, settings: Settings): void {
  const tables = Object.entries(GROUPS).flatMap(([title, all]) => {
    const fields = all.filter((field) => field in own);
    const sides = benchmark && fields.some((field) => field in benchmark) ? [own, benchmark] : [own];
    const rows = fields.map((field) => {
      const values = Float64Array.from(sides, (side) => side[field] ?? Number.NaN);
      const label = element("td", [`${labelOf(field)} `, element("small", unitLabelOf(field, settings))]);
      label.title = measureNamed(field).meaning;
      const row = element("tr", [
        label,
        ...Array.from(values, (value, i) => element("td", formatOf(field, values)(value), i ? "quiet" : "")),
      ]);
      row.dataset.field = field;
      return row;
    });
    const headings = [title, ...(sides.length > 1 ? ["Asset", "Benchmark"] : [""])].map((text, i) =>
      element("th", text, i ? "side-name" : "group"),
    );
    return rows.length > 0
      ? [element("table", [element("thead", [element("tr", headings)]), element("tbody", rows)])]
      : [];
  });
  setChildren("risk-table", tables);
}
