import { toTable } from "../data/input.js";
import type { Panel } from "../data/panel.js";
import { notANumber } from "../data/series.js";
import { cumulative, type Distribution, density, FITS, type Fit } from "../distributions/fitted.js";
import { invalidInput } from "../errors.js";
import type { Series } from "../guards.js";
import { checkChoice, readOptions } from "../options.js";
import { distributionOf, type Model, modelPasses, readModel } from "./fitModel.js";
import { scan } from "./scan.js";

export interface FitOptions {
  fit: Fit;
  styleIndex?: Series | Panel;
}

export interface FittedDistribution {
  fit: Fit;
  mean: number;
  /** NaN where the asset cannot be fitted. */
  standardDeviation: number;
  /** For the lognormal fits: the return is `bound + L` if the bound lies below the mean, and `bound − L` otherwise. */
  bound?: number;
  /** The mean and the standard deviation of ln L. */
  mu?: number;
  sigma?: number;
  pdf(x: number): number;
  cdf(x: number): number;
}

/**
 * The distribution that the `fit` option of the measures uses, for one asset.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example fitDistribution([0.02, -0.01, 0.03, -0.05, 0.01], { fit: "normal" }).cdf(0); // 0.5
 */
export function fitDistribution(series: Series | Panel, options: FitOptions): FittedDistribution {
  const table = toTable(series);
  if (table.frame.assets !== 1) {
    throw invalidInput(
      `fitDistribution takes one asset, not ${table.frame.assets}. Pass a series, or panel.select([name]).`,
    );
  }
  const given = readOptions(options, ["fit", "styleIndex"], "fitDistribution");
  const fit = checkChoice("fit", given.fit, FITS);
  const model = readModel(given, table) as Model;
  const found: Distribution[] = [];
  scan(table, modelPasses(model), 0, (banks) => {
    found.push(distributionOf(model, banks, 0));
  });
  const [distribution] = found;
  const { mean, deviation, bound, distance, sigma } = distribution;
  const checked = (x: unknown): number => {
    if (typeof x === "number") return x;
    throw notANumber(x, "the argument of pdf or cdf");
  };
  return {
    fit,
    mean,
    standardDeviation: deviation,
    ...(bound === undefined ? {} : { bound, mu: Math.log(distance) - (sigma * sigma) / 2, sigma }),
    pdf: (x) => density(distribution, checked(x)),
    cdf: (x) => cumulative(distribution, checked(x)),
  };
}
