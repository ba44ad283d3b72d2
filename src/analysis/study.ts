import { mismatch } from "../errors.js";
import { ambiguous } from "../io/problems.js";
import { leastOf } from "../lists.js";
import type { MeasureTraits } from "../measures/measure.js";
import { asFlag, msg } from "../message.js";
import { CALENDAR_UNITS } from "../series/calendar.js";
import { YEAR } from "../series/frequency.js";
import { refreshTimes } from "../series/ownDates.js";
import { quote } from "../text.js";
import { type Cohort, cut } from "./input/cohort.js";
import { Histories, type ValueFindings } from "./input/histories.js";
import type { Loaded } from "./input/load.js";
import { asTarget, benchmarkCohort, yearlyYields } from "./input/partners.js";
import { rolesOf } from "./input/roles.js";
import { Diagnostics, type RuleFindings } from "./messages/diagnostics.js";
import { warnOfHoldings } from "./messages/holdings.js";
import { Messages } from "./messages/messages.js";
import { has } from "./options/settings.js";
import { SPAN_SPELLING } from "./options/spans.js";
import type { OptionKey, Settings } from "./options/table.js";
import { heldPortfolio, PORTFOLIO } from "./samples/heldPortfolio.js";
import { returnsOver } from "./samples/periodReturns.js";
import { type Sample, sampleOf } from "./samples/sample.js";
import { commonWindow, type Window } from "./schedule/commonTime.js";
import { datesBetween } from "./schedule/dates.js";
import { holdingSchedule } from "./schedule/holdings.js";
import type { Calendar } from "./schedule/periods.js";
import { type RowSpan, rowSpansOf } from "./schedule/rowSpans.js";
import { type ByRole, type Role, Scheduler } from "./schedule/scheduler.js";
import { Timeframe } from "./schedule/timeframe.js";

/** The options that mean nothing without dates. */
const NEED_DATES: OptionKey[] = ["annualize", "resample", "from", "to", "by", "last", "every", "yield", "yieldColumn"];

function optionThatNeedsDates(settings: Settings): OptionKey | undefined {
  const named = NEED_DATES.find((name) => has(settings, name));
  if (named) return named;
  if (has(settings, "annualMar") && !has(settings, "periodsPerYear")) return "annualMar";
  return CALENDAR_UNITS.some((unit) => unit === settings.rebalance) ? "rebalance" : undefined;
}

function refuseWhatNeedsDates(settings: Settings): void {
  const option = optionThatNeedsDates(settings);
  if (!option) return;
  const wayOut = option.startsWith("annual")
    ? msg`Use ${asFlag("periodsPerYear")}.`
    : msg`Name them with ${asFlag("dateColumn")}.`;
  const spelling = option === "last" ? `, for spans ${SPAN_SPELLING},` : ",";
  throw ambiguous(
    msg`${asFlag(option)} needs dates${spelling} but there are none, or their order of day and month is open (${asFlag("dateOrder")}). ${wayOut}`,
  );
}

/** What a command means to do with the assets. */
export interface Purpose {
  /** Whether it compounds the returns into a value. */
  compounds?: boolean;
  /** What it measures. */
  measures?: MeasureTraits[];
  /** The weights of a portfolio that it adds to the assets. */
  held?: Map<string, number>;
}

/** The dates that depend on all assets. A helper's copy of a study is given them. */
export interface SettledDates extends Pick<Settings, "from" | "to"> {
  /** Those of `gaps: "shared"`. */
  shared: Float64Array | undefined;
}

/** What the checks and the rules have found, as plain data. */
export interface Findings {
  values: ValueFindings;
  rules: RuleFindings;
}

export class Study {
  readonly loaded: Loaded;
  /** The settings that this command takes. */
  readonly settings: Settings;
  readonly messages: Messages;
  readonly isDated: boolean;
  /** The assets that get a result. */
  readonly assets: readonly string[];
  /** Those of them that are in the table: all but a held portfolio. */
  readonly ownAssets: readonly string[];
  readonly purpose: Purpose;
  readonly settledDates: SettledDates;
  readonly timeframe: Timeframe;
  readonly scheduler: Scheduler<Cohort>;
  readonly diagnostics: Diagnostics;
  /** The stretches of time for which a summary has rows. */
  readonly rowSpans: RowSpan[];
  /** The scheduler of each span that is no slice of the whole. */
  readonly #narrower = new Map<Window, Scheduler<Cohort>>();
  #holdings: Cohort[] = [];
  readonly #histories: Histories;

  constructor(loaded: Loaded, settings: Settings, purpose: Purpose = {}, settled?: SettledDates) {
    const { compounds = false, measures = [], held } = purpose;
    const { data } = loaded.main;
    const warnings = [loaded.yields, loaded.benchmark, loaded.main].flatMap((read) => read?.warnings ?? []);
    this.loaded = loaded;
    this.settings = settings;
    this.messages = new Messages(settings, warnings);
    this.isDated = data.isDated;
    if (!data.isDated) refuseWhatNeedsDates(settings);
    this.#histories = new Histories(data, settings, this.messages.warn);
    this.purpose = purpose;
    this.ownAssets = this.#ownAssets(rolesOf(loaded.settings));
    this.assets = held ? [...this.ownAssets, PORTFOLIO] : this.ownAssets;

    const yields = has(settings, "yield", "yieldColumn") ? yearlyYields(loaded, this.messages) : undefined;
    const whole = this.#readPartners();
    const { from, to } = settled ?? (settings.commonPeriod ? this.#commonWindow(whole) : settings);
    const partners: ByRole<Cohort> = { styleIndex: whole.styleIndex };
    for (const role of ["target", "benchmark"] as const)
      partners[role] = whole[role] && cut(whole[role], undefined, to);
    const present = Object.values(partners).filter((partner) => partner !== undefined);
    const shared = settings.gaps === "shared" ? (settled?.shared ?? this.#sharedDates(present, to)) : undefined;
    this.settledDates = { from, to, shared };
    this.timeframe = new Timeframe({ ...settings, from, to }, data, shared);
    this.scheduler = new Scheduler(this.timeframe, partners, yields);
    // Checks each partner once, which refuses a bad price even outside the life of every asset.
    for (const partner of present) this.#checked(partner);
    const mayBeRuined = (name: string): boolean => name === PORTFOLIO || this.#histories.mayBeRuined.has(name);
    this.rowSpans = rowSpansOf(this.timeframe);
    const shortestSpan = leastOf(this.rowSpans, (span) => (span.to - span.from) / YEAR);
    const context = { settings, shortestSpan, scheduler: this.scheduler, compounds, measures, mayBeRuined };
    this.diagnostics = new Diagnostics(context, (name) => this.positionOf(name));
  }

  /** The dates of the table's returns, after cutting and resampling. */
  get timeline(): Float64Array {
    return this.timeframe.timeline;
  }

  /** Whether the times are those of a wall clock, and no instants. */
  get isWallClock(): boolean {
    return has(this.loaded.settings, "timeZone");
  }

  /** Throws if the order of the periods is unknown. */
  requireOrder(): void {
    const { openOrder } = this.loaded.main.data;
    if (openOrder) throw ambiguous(openOrder);
  }

  isHeld(name: string): boolean {
    return this.purpose.held !== undefined && name === PORTFOLIO;
  }

  /** The place of an asset in the table. A held portfolio comes after all. */
  positionOf(name: string): number {
    return this.isHeld(name) ? this.loaded.main.data.names.length : this.#histories.positionOf(name);
  }

  /** The cohorts of a run of the assets, a few at a time. With `reuses`, a piece's memory is reused for the next. */
  *pieces(assets = this.assets, reuses = false): Generator<Cohort[]> {
    const own = assets.filter((name) => !this.isHeld(name));
    for (const piece of this.#histories.pieces(own, this.timeframe.settings.to, reuses))
      yield piece.map((cohort) => this.#checked(cohort));
    if (own.length < assets.length) yield [this.#portfolio(this.purpose.held as Map<string, number>)];
  }

  /** The cohorts of all assets at once. */
  cohorts(): Cohort[] {
    return [...this.pieces()].flat();
  }

  /** A cohort's returns, with the target and the partners in these roles. */
  sampleOf(cohort: Cohort, roles: readonly Role[]): Sample {
    const schedule = this.scheduler.scheduleOf(cohort, roles);
    const sample = sampleOf(this.scheduler, schedule, returnsOver(cohort, schedule.periods, this.settings.log));
    this.diagnostics.check(sample);
    return sample;
  }

  /** A cohort and its scheduler as they would be under a narrower `from` and `to`. */
  within(cohort: Cohort, window: Window): { scheduler: Scheduler<Cohort>; cohort: Cohort } {
    const scheduler = this.#narrower.get(window) ?? this.#schedulerWithin(window);
    const { timeframe } = scheduler;
    const upToEnd = (each: Cohort): Cohort => cut(each, undefined, timeframe.settings.to);
    this.#narrower.set(window, scheduler);
    if (!this.isHeld(cohort.names[0])) return { scheduler, cohort: upToEnd(cohort) };
    const holdings = this.#holdings.map(upToEnd);
    const weights = this.purpose.held as Map<string, number>;
    return { scheduler, cohort: heldPortfolio(timeframe, holdingSchedule(timeframe, holdings), holdings, weights) };
  }

  /** Gives up what has been found so far, for the study on another thread to add. */
  takeFindings(): Findings {
    return { values: this.#histories.take(), rules: this.diagnostics.take() };
  }

  addFindings({ values, rules }: Findings): void {
    this.#histories.add(values);
    this.diagnostics.add(rules);
  }

  /** Gives the warnings and notes that the histories and the samples have drawn. */
  report(): void {
    this.#histories.report(this.scheduler.partners.benchmark?.names[0]);
    this.diagnostics.report(this.messages, this.assets);
  }

  #schedulerWithin(window: Window): Scheduler<Cohort> {
    const { settings, table } = this.timeframe;
    const from = Math.max(window.from, settings.from ?? -Infinity);
    const to = Math.min(window.to, settings.to ?? Infinity);
    const { shared } = this.settledDates;
    const timeframe = new Timeframe({ ...settings, from, to }, table, shared && datesBetween(shared, -Infinity, to));
    const partners = Object.entries(this.scheduler.partners).map(([role, each]) => [
      role,
      each && cut(each, undefined, to),
    ]);
    return new Scheduler(timeframe, Object.fromEntries(partners), this.scheduler.rateTarget.yields);
  }

  #checked(cohort: Cohort): Cohort {
    return this.#histories.check(cohort, this.timeframe.settings.from);
  }

  #ownAssets(roles: Map<string, string>): readonly string[] {
    const assets = this.settings.columns ?? this.loaded.main.data.names.filter((name) => !roles.has(name));
    for (const name of [...(this.settings.columns ?? []), ...roles.keys()]) this.#histories.positionOf(name);
    if (assets.length === 0)
      throw mismatch(`There is no asset${roles.size > 0 ? ` beside ${quote([...roles.keys()][0])}` : ""}.`);
    if (this.purpose.held && assets.includes(PORTFOLIO))
      throw mismatch(
        msg`An asset is called "${PORTFOLIO}", like the one that ${asFlag("weights")} adds. Rename it, or leave it out with ${asFlag("columns")}.`,
      );
    for (const [name, role] of roles)
      if (!assets.includes(name))
        this.messages.notes.push(`${quote(name)} is the ${role}, so it gets no result of its own.`);
    return assets;
  }

  #readPartners(): ByRole<Cohort> {
    const { loaded, settings, messages } = this;
    const column = (name: string | undefined): Cohort | undefined =>
      name === undefined ? undefined : this.#histories.column(name, settings.to);
    const target = column(settings.marColumn);
    const ownInput = has(settings, "benchmark") ? loaded.benchmark : undefined;
    const benchmark = ownInput ? benchmarkCohort(loaded, ownInput, messages) : column(settings.benchmarkColumn);
    // Beside an account, reading has already turned a column of levels into returns.
    const isPriced = benchmark?.isPriced || (Boolean(settings.benchmarkPrices) && benchmark?.opening === undefined);
    return {
      target: target && asTarget(target, loaded, messages),
      benchmark: benchmark && { ...benchmark, isPriced },
      styleIndex: column(settings.styleColumn),
    };
  }

  /** The calendars of these assets, without their values. */
  #calendarsOf(names: readonly string[], to: number | undefined): Calendar[] {
    const calendars: Calendar[] = [];
    for (const piece of this.#histories.pieces(names, to, true))
      for (const { columns, scratch, ...calendar } of piece) calendars.push(calendar);
    return calendars;
  }

  /** The time that all assets and partners cover. A style index is ignored, since its purpose is a longer history. */
  #commonWindow({ target, benchmark }: ByRole<Cohort>): Pick<Settings, "from" | "to"> {
    const names = new Set([...this.ownAssets, ...(this.purpose.held?.keys() ?? [])]);
    const assets = this.#calendarsOf([...names], this.settings.to);
    const partners = [target, benchmark].filter((partner) => partner !== undefined);
    return commonWindow([...assets, ...partners], this.settings, this.isDated);
  }

  /** The dates of `gaps: "shared"`, which depend on every asset that has a price. */
  #sharedDates(partners: Calendar[], to: number | undefined): Float64Array {
    const calendars = [...partners, ...this.#calendarsOf(this.ownAssets, to)];
    const priced = calendars.filter(({ isPriced, times }) => isPriced && times.length > 0);
    return refreshTimes([...new Set(priced.map(({ times }) => times))]);
  }

  #portfolio(weights: Map<string, number>): Cohort {
    if ((this.settings.rebalance ?? "period") !== "period") this.requireOrder();
    const pieces = [...this.#histories.pieces([...weights.keys()], this.timeframe.settings.to)];
    const holdings = pieces.flat().map((cohort) => this.#checked(cohort));
    this.#holdings = holdings;
    const schedule = holdingSchedule(this.timeframe, holdings);
    warnOfHoldings(this.messages, this.timeframe, holdings, schedule);
    return heldPortfolio(this.timeframe, schedule, holdings, weights);
  }
}
