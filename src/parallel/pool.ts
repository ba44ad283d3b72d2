import { toTable } from "../data/input.js";
import type { Input, Panel } from "../data/panel.js";
import type { EachAsset, PerAsset, TimeSeries } from "../data/results.js";
import type { AssetValues } from "../data/types.js";
import { DownsideRiskError } from "../errors.js";
import type { Series } from "../guards.js";
import type { Interval, IntervalOptions } from "../inference/confidenceInterval.js";
import type { ErrorMethod, ErrorOptions } from "../inference/controls.js";
import type { StandardErrors } from "../inference/standardErrors.js";
import type { MeasureName, MeasureOptions, RelativeName } from "../measures/catalog.js";
import type { FieldsOf, Picked, Summary, SummaryOptions } from "../measures/downsideSummary.js";
import type { OptionsArgument } from "../measures/options.js";
import type { Operation } from "../operation.js";
import type { OptimalPortfolio } from "../optimiser/optimalPortfolio.js";
import type { FrontierOptions, OptimalOptions } from "../optimiser/problem.js";
import { numberIn, readOptions, wholeNumber } from "../options.js";
import type { PortfolioDownside, PortfolioOptions } from "../portfolio/portfolioDownside.js";
import type { PortfolioReturnsOptions } from "../portfolio/portfolioReturns.js";
import type { SemiCovariance, SemiCovarianceOptions } from "../portfolio/semiCovariance.js";
import type { Drawdown, DrawdownsOptions, WorstDrawdownsOptions } from "../series/drawdowns.js";
import type { ResampleOptions } from "../series/resample.js";
import type { PriceOptions } from "../series/returnsFromPrices.js";
import type { PeriodicOptions } from "../windows/periodic.js";
import type { RollingOptions } from "../windows/rolling.js";
import { type Control, splitControl } from "./control.js";
import { FUNCTIONS } from "./functions.js";
import { computeOnPool } from "./operations.js";
import { TaskQueue } from "./taskQueue.js";
import type { Spawn } from "./threads.js";

type Measures = {
  [Name in MeasureName]: Name extends RelativeName
    ? <T>(
        returns: Input<T>,
        benchmark: Series | Panel,
        options?: MeasureOptions[Name] & Control,
      ) => Promise<PerAsset<T>>
    : <T>(returns: Input<T>, ...options: OptionsArgument<MeasureOptions[Name] & Control>) => Promise<PerAsset<T>>;
};

/** The functions of the main entry, with the same results, off the caller's thread. Leave the input alone until they settle. */
export interface Pool extends Measures {
  downsideSummary<T, const Chosen extends Picked | undefined = undefined>(
    returns: Input<T>,
    options?: SummaryOptions<Chosen> & Control,
  ): Promise<Summary<PerAsset<T>, FieldsOf<Chosen>>>;
  drawdowns<T>(returns: Input<T>, options?: DrawdownsOptions & Control): Promise<TimeSeries<T>>;
  worstDrawdowns<T>(returns: Input<T>, options?: WorstDrawdownsOptions & Control): Promise<EachAsset<T, Drawdown[]>>;
  rolling<T>(returns: Input<T>, options: RollingOptions & Control): Promise<TimeSeries<T>>;
  periodic<T>(returns: Input<T>, options: PeriodicOptions & Control): Promise<Panel>;
  resample<T>(returns: Input<T>, options: ResampleOptions & Control): Promise<Panel>;
  returnsFromPrices<T>(prices: Input<T>, options?: PriceOptions & Control): Promise<TimeSeries<T>>;
  standardErrors<T, Method extends ErrorMethod = "IFiid" | "IFcor">(
    returns: Input<T>,
    options?: ErrorOptions<Method> & Control,
  ): Promise<StandardErrors<Method, PerAsset<T>>>;
  semiCovariance<T>(returns: Input<T>, options?: SemiCovarianceOptions & Control): Promise<SemiCovariance>;
  portfolioReturns<T>(
    returns: Input<T>,
    weights: AssetValues,
    options?: PortfolioReturnsOptions & Control,
  ): Promise<Float64Array>;
  portfolioDownside<T>(
    returns: Input<T>,
    weights: AssetValues,
    options?: PortfolioOptions & Control,
  ): Promise<PortfolioDownside<PerAsset<T>>>;
  optimalPortfolio<T>(returns: Input<T>, options?: OptimalOptions & Control): Promise<OptimalPortfolio<PerAsset<T>>>;
  efficientFrontier<T>(
    returns: Input<T>,
    options?: FrontierOptions & Control,
  ): Promise<OptimalPortfolio<PerAsset<T>>[]>;
  confidenceInterval<T>(returns: Input<T>, options?: IntervalOptions & Control): Promise<Interval<PerAsset<T>>>;
  /** Waits for the calls under way, then stops the workers. Later calls are refused. */
  close(): Promise<void>;
}

export interface PoolOptions {
  /** The default is one per core. */
  threads?: number;
}

const MAX_THREADS = 256;

export function openPool(spawn: Spawn, cores: number, given: PoolOptions | undefined): Pool {
  const options = readOptions(given, ["threads"], "createPool");
  const threads = numberIn("threads", options.threads, wholeNumber(1, MAX_THREADS), Math.min(cores, MAX_THREADS));
  const scheduler = new TaskQueue(spawn, threads);
  const underWay = new Set<Promise<unknown>>();
  let closed = false;

  async function call(operation: Operation, returns: unknown, second: unknown, third: unknown): Promise<unknown> {
    if (closed) throw new DownsideRiskError("POOL_FAILURE", "The pool is closed. Make a new one with createPool().");
    const { signal, onProgress, options } = splitControl(operation.takesSecond ? third : second);
    signal?.throwIfAborted();
    const report = (done: number, total: number): void => onProgress?.({ done, total });
    const table = toTable(returns);
    const job = operation.read(table, options, second);
    const found = computeOnPool({ table, scheduler, threads, signal, report }, operation, job, options);
    underWay.add(found);
    return operation.shape(table, job, (await found.finally(() => underWay.delete(found))) as never);
  }

  const methods = Array.from(FUNCTIONS, ([name, operation]) => [
    name,
    (returns: unknown, second: unknown, third: unknown) => call(operation, returns, second, third),
  ]);
  return {
    ...Object.fromEntries(methods),
    async close() {
      closed = true;
      await Promise.allSettled(underWay);
      await scheduler.close();
    },
  };
}
