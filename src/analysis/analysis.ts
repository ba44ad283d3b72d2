/** The object that `analyze` returns. */

import type { Panel } from "../data/panel.js";
import { invalidOption } from "../errors.js";
import type { SummaryField } from "../measures/downsideSummary.js";
import { asOption, msg } from "../message.js";
import type { Columns } from "./input/cohort.js";
import { type Loaded, load } from "./input/load.js";
import { forProgram } from "./messages/wording.js";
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
} from "./options/interfaces.js";
import { checkTogether, merged, pick, readEach } from "./options/settings.js";
import type { SpanName } from "./options/spans.js";
import type { SummaryName } from "./options/summaryFields.js";
import { ALL_OPTIONS, COMMON_OPTIONS, READING_OPTIONS, type Settings } from "./options/table.js";
import {
  type DrawdownRow,
  type FrontierRow,
  type HoldingRow,
  type MatrixRow,
  type OverviewRow,
  type Report,
  reportOf,
  type SummaryRow,
  type TimeRow,
} from "./output/report.js";
import { type CommandName, run } from "./run.js";
import type { Platform } from "./runtime/platform.js";
import { panelOf } from "./samples/columns.js";
import { returnsOver } from "./samples/periodReturns.js";
import { Study } from "./study.js";

/** Data that has been read, under some settings. Each command takes the shared options too, for that one call. */
export interface Analysis {
  /** One row for each asset, and with `last` or `every`, for each of its spans and calendar periods. */
  summary<const Call extends SummaryCall & { measures: "overview" }>(options: Call): Promise<Report<OverviewRow<Call>>>;
  summary<Field extends SummaryName = SummaryField, Span extends SpanName = SpanName>(
    options: SummaryCall<Field> & { last: readonly Span[]; every: string },
  ): Promise<Report<SummaryRow<Field> & { date: string; span: Span }>>;
  summary<Field extends SummaryName = SummaryField, Span extends SpanName = SpanName>(
    options: SummaryCall<Field> & { last: readonly Span[] },
  ): Promise<Report<SummaryRow<Field> & { span: Span }>>;
  summary<Field extends SummaryName = SummaryField>(
    options: SummaryCall<Field> & { every: string },
  ): Promise<Report<SummaryRow<Field> & { date: string }>>;
  summary<Field extends SummaryName = SummaryField>(options?: SummaryCall<Field>): Promise<Report<SummaryRow<Field>>>;
  /** A measure over the window that ends at each date. */
  rolling(options?: RollingCall): Promise<Report<TimeRow>>;
  /** A measure for each month, year or other calendar period. */
  periodic(options?: PeriodicCall): Promise<Report<TimeRow>>;
  /** Each asset's deepest falls, or without `top`, the drawdown of every period. */
  drawdowns(
    options: DrawdownsCall & { top: number; durations: true },
  ): Promise<Report<DrawdownRow & Required<Pick<DrawdownRow, "peak" | "length">>>>;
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
}

/** Loads the input and returns its analysis. `signal` and `onProgress` apply to this call alone. */
async function open(input: unknown, settings: Settings, platform: Platform, earlier?: Loaded): Promise<Analysis> {
  checkTogether(pick(settings, COMMON_OPTIONS));
  const loaded = await load(input, settings, { platform, onProgress: settings.onProgress }, earlier);
  return analysisOf({ ...loaded, settings: { ...settings, signal: undefined, onProgress: undefined } });
}

function analysisOf(loaded: Loaded): Analysis {
  const { settings, platform, main } = loaded;
  const common = pick(settings, COMMON_OPTIONS);
  // Opening a study refuses settings that do not suit the data, before any command runs.
  const { assets: names } = new Study(loaded, { ...common, onWarning: undefined });

  const command =
    (name: CommandName) =>
    <Row>(options?: unknown): Promise<Report<Row>> =>
      run(name, options, loaded).then(({ result, study }) => reportOf<Row>(result, study.messages), forProgram);

  function returns(): Panel {
    try {
      const study = new Study(loaded, { ...common, columns: names });
      const panel = panelOf(ownReturns(study), names, study.timeline, study.isDated);
      study.report();
      return panel;
    } catch (error) {
      return forProgram(error);
    }
  }

  async function under(options: unknown): Promise<Analysis> {
    const given = readEach(options, ALL_OPTIONS, "with");
    const fixed = READING_OPTIONS.find((name) => name in given && String(given[name]) !== String(settings[name]));
    if (fixed)
      throw invalidOption(
        msg`${asOption(fixed)} says how the input is read, so \`with\` cannot change it. Call analyze again.`,
      );
    return open(main.input, merged(settings, given), platform, loaded);
  }

  function* ownReturns(study: Study): Generator<Columns> {
    for (const piece of study.pieces(study.assets, true))
      for (const cohort of piece) yield returnsOver(cohort, study.timeframe.ownPeriods(cohort), settings.log);
  }

  return {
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
    returns,
  };
}

export async function analyzeOn(platform: Platform, input: unknown, options: unknown): Promise<Analysis> {
  return open(input, readEach(options, ALL_OPTIONS, "analyze"), platform).catch(forProgram);
}
