/** The formulas that the measures of spread and shape share. */
import type { Options } from "../options.js";
import { readDdof } from "./job.js";
import type { Formula } from "./measure.js";
import { divisors } from "./partialMoments.js";
import type { Statistic, Statistics } from "./statistics.js";
import type { Variant } from "./variant.js";

/** A standard deviation divides by n − 1, unless told otherwise. */
export const sampleDdof = (options: Options): Partial<Variant> => ({
  ddof: options.ddof === undefined ? 1 : readDdof(options),
});

/** What `deviation` reads. */
export const deviationSums = ({ weighted, ddof }: Variant): Statistic[] =>
  weighted && ddof ? ["squares", "reduced"] : ["squares"];

export const deviation: Formula = (statistics, out, count, variant, math) => {
  const { counts, lost } = divisors(statistics, variant, "below");
  math.deviation(out, count, statistics.squares, counts, lost);
};

export const skewnessOf = ({ cubes, observations }: Statistics, i: number): number => cubes[i] / observations[i];

export const kurtosisOf = ({ fourths, observations }: Statistics, i: number): number =>
  fourths[i] / observations[i] - 3;
