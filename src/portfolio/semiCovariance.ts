import { allocateValues } from "../allocate.js";
import { byColumns } from "../data/byColumns.js";
import type { Input } from "../data/panel.js";
import { asDoubles } from "../data/series.js";
import type { Table } from "../data/table.js";
import { type Mar, readTarget, type Target } from "../data/target.js";
import { DownsideRiskError, overLimit } from "../errors.js";
import { readDdof, readPeriodsPerYear } from "../measures/job.js";
import type { AnyMeasureOptions } from "../measures/options.js";
import { readPeriodWeights, type Weights } from "../measures/periodWeights.js";
import { whole } from "../operation.js";
import { choice, readOptions } from "../options.js";
import { commonFrequency, type PeriodsPerYear } from "../series/frequency.js";
import { grouped } from "../text.js";
import { BLOCK, multiplyBlock, placeBlock, sideOf, upperBlocks } from "./blocks.js";
import { findCentres } from "./centres.js";
import type { Centres } from "./exposure.js";
import { weightedMatrix } from "./weightedMatrix.js";

/** The most assets in a matrix, which then takes 3.2 GB. */
const MAX_ASSETS = 20_000;

export const OVERLAPS = ["pairwise", "complete"] as const;

export interface SemiCovarianceOptions extends Pick<AnyMeasureOptions, "periodWeights" | "ddof"> {
  /** The default is "mean". */
  mar?: Mar;
  /** Use the periods that each pair has (the default), or only those that all assets have. */
  overlap?: (typeof OVERLAPS)[number];
  periodsPerYear?: PeriodsPerYear;
}

export interface SemiCovariance {
  assets: number;
  names: readonly string[];
  /** Row after row: the entry of assets i and j is `data[i * assets + j]`. */
  data: Float64Array;
}

export interface MatrixJob {
  target: Target;
  complete: boolean;
  scale: number;
  ddof: number;
  weights: Weights | undefined;
}

function readMatrixJob(table: Table, given: unknown): MatrixJob {
  const options = readOptions(given, ["mar", "overlap", "periodsPerYear", "periodWeights", "ddof"], "semiCovariance");
  const { assets } = table.frame;
  if (assets > MAX_ASSETS) {
    throw overLimit(
      `A semicovariance matrix takes at most ${grouped(MAX_ASSETS)} assets, not ${grouped(assets)}. Select fewer, or use portfolioDownside, which needs no matrix.`,
    );
  }
  table.requireAligned("semiCovariance");
  const complete = choice("overlap", options.overlap, OVERLAPS) === "complete";
  const target = readTarget(options.mar, table, "mean");
  const scale =
    options.periodsPerYear === "auto" ? matrixFrequency(table, complete, target) : readPeriodsPerYear(options);
  return { target, complete, scale, ddof: readDdof(options), weights: readPeriodWeights(options.periodWeights, table) };
}

/** The periods per year of the periods that have a target and all assets, or unless `complete`, any asset. */
function matrixFrequency(given: Table, complete: boolean, target?: Target): number {
  const table = byColumns(given);
  const { assets, periods } = table.frame;
  const column = new Float64Array(periods);
  const holders = new Float64Array(periods);
  for (let asset = 0; asset < assets; asset++) {
    table.readColumn(asset, 0, periods, column, 0);
    for (let period = 0; period < periods; period++) holders[period] += +!Number.isNaN(column[period]);
  }
  const targets = target?.kind === "perPeriod" ? asDoubles(target.values) : holders;
  return commonFrequency(
    table,
    holders.map((count, period) => (count >= (complete ? assets : 1) ? targets[period] : Number.NaN)),
  );
}

export function matrixCentres(table: Table, { target, complete }: MatrixJob): Centres {
  const centres = findCentres(table, target, complete ? new Float64Array(table.frame.assets).fill(1) : undefined);
  if (complete && centres.series.every(Number.isNaN)) {
    throw new DownsideRiskError(
      "MISSING_VALUE",
      'There is no complete period, in which every asset has a return and a target. Drop the assets with the shortest histories, or use overlap: "pairwise".',
    );
  }
  return centres;
}

function weightedEntries(table: Table, job: MatrixJob, weights: Weights): Float64Array {
  return weightedMatrix(byColumns(table), {
    ...job,
    weights,
    centres: matrixCentres(table, job),
    aroundMean: job.target.kind === "mean",
  });
}

export function allocateMatrix({ frame: { assets } }: Table): Float64Array {
  return allocateValues(assets * assets, "The matrix");
}

function entriesOf(table: Table, job: MatrixJob): Float64Array {
  if (job.weights) return weightedEntries(table, job, job.weights);
  const centres = matrixCentres(table, job);
  const matrix = allocateMatrix(table);
  const { assets } = table.frame;
  for (const block of upperBlocks(assets, BLOCK)) {
    const [rows, columns = rows] = [...new Set(block)].map((span) => sideOf(table, centres, span));
    placeBlock(multiplyBlock(rows, columns, centres.series, job.scale, job.ddof), block, matrix, assets);
  }
  return matrix;
}

/**
 * Estrada's semicovariance matrix: for each pair of assets, the mean product of their shortfalls. A pair without a
 * common period gets NaN (Estrada, 2008).
 * @throws {DownsideRiskError} TOO_LARGE past 20,000 assets, or an INVALID_ code for a bad argument.
 * @example semiCovariance({ a: [-0.1, 0.1], b: [-0.2, 0.2] }).data; // Float64Array [0.005, 0.01, 0.01, 0.02]
 */
export const semiCovariance: <T>(returns: Input<T>, options?: SemiCovarianceOptions) => SemiCovariance =
  /* @__PURE__ */ whole<MatrixJob, Float64Array>({
    name: "semiCovariance",
    read: readMatrixJob,
    compute: entriesOf,
    shape: (table, _job, data) => ({ assets: table.frame.assets, names: [...table.allNames()], data }),
  });
