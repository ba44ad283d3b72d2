import { toTable } from "../data/input.js";
import type { Input, Panel } from "../data/panel.js";
import type { PerAsset, TimeSeries } from "../data/results.js";
import type { AssetValues } from "../data/types.js";
import { DownsideRiskError } from "../errors.js";
import { isRecord, type Series } from "../guards.js";
import type { Interval, IntervalOptions } from "../inference/confidenceInterval.js";
import type { ErrorMethod, ErrorOptions } from "../inference/controls.js";
import type { StandardErrors } from "../inference/standardErrors.js";
import type { MeasureName } from "../measures/catalog.js";
import type { BetaOptions } from "../measures/downsideBeta.js";
import type { Summary } from "../measures/downsideSummary.js";
import type { OptionsArgument } from "../measures/measures.js";
import type { MeasureOptions, SummaryOptions } from "../measures/options.js";
import type { OptimalPortfolio } from "../optimiser/optimalPortfolio.js";
import type { FrontierOptions, OptimalOptions } from "../optimiser/problem.js";
import { badOption, numberIn, readOptions, wholeNumber } from "../options.js";
import type { PortfolioDownside, PortfolioOptions } from "../portfolio/portfolioDownside.js";
import type { SemiCovariance, SemiCovarianceOptions } from "../portfolio/semiCovariance.js";
import type { ResampleOptions } from "../series/resample.js";
import type { PriceOptions } from "../series/returnsFromPrices.js";
import type { PeriodicOptions } from "../windows/periodic.js";
import type { RollingOptions } from "../windows/rolling.js";
import { OPERATIONS } from "./operations.js";
import { Scheduler, type Spawn } from "./scheduler.js";

export interface Control {
  /** An abort rejects the call with `signal.reason`. */
  signal?: AbortSignal;
  /** Called after each finished task. The last call has `done === total`. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

type Measures = {
  [Name in MeasureName]: <T>(
    returns: Input<T>,
    ...options: OptionsArgument<MeasureOptions[Name] & Control>
  ) => Promise<PerAsset<T>>;
};

/** The functions of the main entry, with the same results, off the caller's thread. Leave the input alone until they settle. */
export interface Pool extends Measures {
  downsideSummary<T>(returns: Input<T>, options?: SummaryOptions & Control): Promise<Summary<PerAsset<T>>>;
  rolling<T>(returns: Input<T>, options: RollingOptions & Control): Promise<TimeSeries<T>>;
  periodic<T>(returns: Input<T>, options: PeriodicOptions & Control): Promise<Panel>;
  resample<T>(returns: Input<T>, options: ResampleOptions & Control): Promise<Panel>;
  returnsFromPrices<T>(prices: Input<T>, options?: PriceOptions & Control): Promise<TimeSeries<T>>;
  standardErrors<T, Method extends ErrorMethod = "IFiid" | "IFcor">(
    returns: Input<T>,
    options?: ErrorOptions<Method> & Control,
  ): Promise<StandardErrors<Method, PerAsset<T>>>;
  semiCovariance<T>(returns: Input<T>, options?: SemiCovarianceOptions & Control): Promise<SemiCovariance>;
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
  downsideBeta<T>(returns: Input<T>, benchmark: Series | Panel, options?: BetaOptions & Control): Promise<PerAsset<T>>;
  /** Waits for the calls under way, then stops the workers. Later calls are refused. */
  close(): Promise<void>;
}

export interface PoolOptions {
  /** The default is one per core. */
  threads?: number;
}

const MAX_THREADS = 256;

function splitControl(given: unknown): Control & { options: unknown } {
  if (!isRecord(given)) return { options: given };
  const { signal, onProgress, ...options } = given as Control;
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw badOption("signal", signal, "an AbortSignal");
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw badOption("onProgress", onProgress, "a function");
  return { signal, onProgress, options };
}

export function openPool(spawn: Spawn, cores: number, given: PoolOptions | undefined): Pool {
  const options = readOptions(given, ["threads"], "createPool");
  const threads = numberIn("threads", options.threads, wholeNumber(1, MAX_THREADS), Math.min(cores, MAX_THREADS));
  const scheduler = new Scheduler(spawn, threads);
  const underWay = new Set<Promise<unknown>>();
  let closed = false;

  async function call(name: string, returns: unknown, given: unknown, second?: unknown): Promise<unknown> {
    if (closed) throw new DownsideRiskError("POOL_FAILURE", "The pool is closed. Make a new one with createPool().");
    const { signal, onProgress, options } = splitControl(given);
    signal?.throwIfAborted();
    const report = (done: number, total: number): void => onProgress?.({ done, total });
    const result = OPERATIONS[name]({ table: toTable(returns), scheduler, threads, signal, report }, options, second);
    underWay.add(result);
    return result.finally(() => underWay.delete(result));
  }

  const methods = Object.keys(OPERATIONS).map((name) => [
    name,
    (returns: unknown, given: unknown) => call(name, returns, given),
  ]);
  return {
    ...Object.fromEntries(methods),
    portfolioDownside: (returns: unknown, weights: unknown, given: unknown) =>
      call("portfolioDownside", returns, given, weights),
    downsideBeta: (returns: unknown, benchmark: unknown, given: unknown) =>
      call("downsideBeta", returns, given, benchmark),
    async close() {
      closed = true;
      await Promise.allSettled(underWay);
      await scheduler.close();
    },
  };
}
