import { Panel } from "../../data/panel.js";
import type { SemiCovariance } from "../../portfolio/semiCovariance.js";
import { captionOf } from "../caption.js";
import { withEngine } from "../engine.js";
import { load } from "../load.js";
import type { Command } from "../program.js";
import { assetColumns } from "./assetColumns.js";

export const semicovariance: Command = (flags) => async (inputs) => {
  const { overlap, threads, ddof, halfLife } = flags;
  const parts = await load(inputs, flags, halfLife !== undefined);
  const { panel, mar, periodsPerYear } = parts.whole(overlap === "complete");
  const { assets, names, data } = await withEngine(threads, (panel.data.length * panel.assets) / 6, (run) =>
    run<SemiCovariance>(
      "semiCovariance",
      panel,
      { mar, overlap, periodsPerYear, ddof, periodWeights: halfLife && { halfLife } },
      "semicovariance",
    ),
  );
  for (let asset = 0; asset < assets; asset++)
    if (Number.isNaN(data[asset * assets + asset])) parts.doubts.checkEmpty(panel, asset);
  parts.doubts.report();
  return {
    key: "asset",
    labels: names,
    columns: assetColumns(Panel.wrap(data, { assets, periods: assets, names })),
    group: "values",
    caption: [
      `Semicovariance ${periodsPerYear ? "per year" : "per period"}.`,
      captionOf(parts, flags, "each asset's mean"),
    ],
  };
};
