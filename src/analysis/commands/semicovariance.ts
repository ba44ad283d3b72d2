import { type SemiCovariance, semiCovariance } from "../../portfolio/semiCovariance.js";
import { captionOf } from "../output/caption.js";
import { callOnPool } from "../work/onPool.js";
import type { Command } from "./command.js";
import { completePeriods, pairwisePeriods } from "./jointPanel.js";

export const semicovarianceCommand: Command = ({ overlap, ddof, halfLife }) => ({
  async work(study) {
    if (halfLife) study.requireOrder();
    const { panel, mar, periodsPerYear, times } =
      overlap === "complete" ? completePeriods(study) : pairwisePeriods(study);
    const options = { mar, overlap, periodsPerYear, ddof, periodWeights: halfLife && { halfLife } };
    const { assets, names, data } = await callOnPool<SemiCovariance>(
      study,
      panel.assets / 6,
      semiCovariance,
      panel,
      options,
    );
    return {
      key: "asset",
      labels: names,
      columns: names.map((name, i) => ({
        path: [name],
        heading: [name],
        values: data.subarray(i * assets, (i + 1) * assets),
      })),
      group: "values",
      caption: [
        `Semicovariance ${periodsPerYear ? "per year" : "per period"}.`,
        captionOf(study, "each asset's mean", { times }),
      ],
    };
  },
});
