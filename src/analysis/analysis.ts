/** What `analyze` gives. */
import { formatTime } from "../data/dates.js";
import { readNames } from "../data/names.js";
import type { Panel } from "../data/panel.js";
import type { FieldName } from "../measures/catalog.js";
import type { SummaryField } from "../measures/downsideSummary.js";
import { invalidOption } from "../options.js";
import type { Cohort } from "./cohort.js";
import { type Loaded, load } from "./load.js";
import { meet } from "./meet.js";
import { OpenStudy } from "./openStudy.js";
import type {
  AnalysisOptions,
  DrawdownsCall,
  OptimizeCall,
  PageCall,
  PeriodicCall,
  PortfolioCall,
  RollingCall,
  SemicovarianceCall,
  SummaryCall,
} from "./options.js";
import type { Platform } from "./platform.js";
import {
  type DrawdownRow,
  type FrontierRow,
  type HoldingRow,
  type MatrixRow,
  type Report,
  reportOf,
  type SummaryRow,
  type TimeRow,
} from "./report.js";
import { COMMON_OPTIONS, type CommandName, run } from "./run.js";
import { jointSample, panelOf } from "./sample.js";
import { ALL_OPTIONS, checkTogether, merged, pick, READING_OPTIONS, readEach, type Settings } from "./settings.js";
import type { Study } from "./study.js";
import { forProgram } from "./wording.js";

/** Returns that are lined up, with the options that the functions of the main entry take for them. */
export interface PreparedSample {
  returns: Panel;
  mar: number | "mean" | Float64Array | undefined;
  periodsPerYear: number | undefined;
}

/** Data that has been read, under some settings. Each command takes the shared options too, for that one call. */
export interface Analysis {
  /** The assets that get a result. */
  readonly names: readonly string[];
  /** The periods of the returns, after cutting and resampling. */
  readonly periods: number;
  readonly dates: readonly string[] | undefined;
  /** One row for each asset. */
  summary<Field extends FieldName = SummaryField>(options?: SummaryCall<Field>): Promise<Report<SummaryRow<Field>>>;
  /** A measure over the window that ends at each date. */
  rolling(options?: RollingCall): Promise<Report<TimeRow>>;
  /** A measure for each month, year or other calendar period. */
  periodic(options?: PeriodicCall): Promise<Report<TimeRow>>;
  /** Each asset's deepest falls, or without `top`, the drawdown of every period. */
  drawdowns(options: DrawdownsCall & { top: number }): Promise<Report<DrawdownRow>>;
  drawdowns(options?: DrawdownsCall): Promise<Report<TimeRow>>;
  semicovariance(options?: SemicovarianceCall): Promise<Report<MatrixRow>>;
  /** The efficient frontier, or without `frontier`, the best weights. */
  optimize(options: OptimizeCall & { frontier: number }): Promise<Report<FrontierRow>>;
  optimize(options?: OptimizeCall): Promise<Report<HoldingRow>>;
  /** The risk of given weights, and each asset's part in it. */
  portfolio(options?: PortfolioCall): Promise<Report<HoldingRow>>;
  /** The report as one HTML file, which holds the data and recomputes in the reader's browser. */
  page(options?: PageCall): Promise<string>;
  /** The same data under other settings. An option that is `undefined` is taken back. */
  with(options?: AnalysisOptions): Promise<Analysis>;
  /** Each asset's returns on its own dates, after cutting and resampling. */
  returns(): Panel;
  /** Some assets, by default all, as a portfolio sees them: over the periods that they and the target all have. */
  sample(names?: readonly string[]): PreparedSample;
}

/** `signal` and `onProgress` last for one call. */
async function open(input: unknown, settings: Settings, platform: Platform, earlier?: Loaded): Promise<Analysis> {
  checkTogether(pick(settings, COMMON_OPTIONS));
  const loaded = await load(input, settings, platform, earlier);
  return analysisOf({ ...loaded, settings: { ...settings, signal: undefined, onProgress: undefined } });
}

function analysisOf(loaded: Loaded): Analysis {
  const { settings, platform, main } = loaded;
  const common = pick(settings, COMMON_OPTIONS);
  const { assets: names, timeline, isDated } = new OpenStudy(loaded, { ...common, onWarning: undefined });
  let dates: readonly string[] | undefined;

  const command =
    (name: CommandName) =>
    <Row>(options?: unknown): Promise<Report<Row>> =>
      run(name, options, loaded).then(({ result, messages }) => reportOf<Row>(result, messages), forProgram);

  function inStudy<Result>(columns: unknown, work: (study: Study) => Result): Result {
    try {
      const study = new OpenStudy(loaded, { ...common, columns: columns === undefined ? names : readNames(columns) });
      const result = work(study);
      study.report();
      return result;
    } catch (error) {
      return forProgram(error);
    }
  }

  async function under(options: unknown): Promise<Analysis> {
    const given = readEach(options, ALL_OPTIONS, "with");
    const fixed = READING_OPTIONS.find((name) => name in given && String(given[name]) !== String(settings[name]));
    if (fixed)
      throw invalidOption(`\`${fixed}\` says how the input is read, so \`with\` cannot change it. Call analyze again.`);
    return open(main.input, merged(settings, given), platform, loaded);
  }

  function* ownReturns(study: Study): Generator<Cohort> {
    for (const piece of study.pieces(true)) for (const cohort of piece) yield meet(study, [cohort], []).cohorts[0];
  }

  return {
    names,
    periods: timeline.length,
    get dates() {
      dates ??= isDated ? Array.from(timeline, formatTime) : undefined;
      return dates;
    },
    summary: command("summary"),
    rolling: command("rolling"),
    periodic: command("periodic"),
    drawdowns: command("drawdowns"),
    semicovariance: command("semicovariance"),
    optimize: command("optimize"),
    portfolio: command("portfolio"),
    page: (options) =>
      import("./page.js").then(({ pageOf }) => pageOf(options, loaded)).then(({ html }) => html, forProgram),
    with: (options) => under(options).catch(forProgram),
    returns: () => inStudy(undefined, (study) => panelOf(study, ownReturns(study), names, study.timeline)),
    sample: (chosen) =>
      inStudy(chosen, (study) => {
        const { panel, mar, periodsPerYear } = jointSample(study, study.cohorts(), study.assets);
        return { returns: panel, mar, periodsPerYear };
      }),
  };
}

export async function analyzeOn(platform: Platform, input: unknown, options: unknown): Promise<Analysis> {
  return open(input, readEach(options, ALL_OPTIONS, "analyze"), platform).catch(forProgram);
}
