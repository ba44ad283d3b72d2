/** Sets up a study: which assets get a result, who their partners are, and which dates the settings leave. */
import { formatTime } from "../data/dates.js";
import { DownsideRiskError } from "../errors.js";
import { ambiguous } from "../io/problems.js";
import { CALENDAR_UNITS, calendarOf } from "../series/calendar.js";
import { refreshTimes } from "../series/ownDates.js";
import type { Yields } from "../series/targetFromYield.js";
import { quote } from "../text.js";
import { type Cohort, cut, timesBetween } from "./input/cohort.js";
import { Histories } from "./input/histories.js";
import { type Loaded, rolesOf } from "./input/load.js";
import { asTarget, readBenchmark, readYields } from "./input/partners.js";
import { Doubts } from "./messages/doubts.js";
import { Messages } from "./messages/messages.js";
import { flagOf } from "./messages/wording.js";
import { has, type Name, type Settings } from "./options/settings.js";
import { PORTFOLIO, portfolioOf } from "./samples/heldPortfolio.js";
import { ownReturns } from "./samples/periodReturns.js";
import type { Role, Sample, Study } from "./study.js";

/** The options that mean nothing without dates. */
const NEED_DATES: Name[] = ["annualize", "resample", "from", "to", "by", "yield", "yieldColumn"];

function requireDates(settings: Settings): void {
  const infers = has(settings, "annualMar") && !has(settings, "periodsPerYear");
  const byCalendar = CALENDAR_UNITS.some((unit) => unit === settings.rebalance);
  const option =
    NEED_DATES.find((name) => has(settings, name)) ?? (infers ? "annualMar" : byCalendar ? "rebalance" : undefined);
  if (!option) return;
  const wayOut = option.startsWith("annual") ? "Use --periods-per-year." : "Name them with --date-column.";
  throw ambiguous(
    `${flagOf(option)} needs dates, but there are none, or their order of day and month is open (--date-order). ${wayOut}`,
  );
}

export class OpenStudy implements Study {
  readonly loaded: Loaded;
  readonly settings: Settings;
  readonly messages: Messages;
  readonly isDated: boolean;
  readonly compounds: boolean;
  readonly infersYear: boolean;
  readonly assets: readonly string[];
  readonly partners: Partial<Record<Role, Cohort>>;
  readonly yields: Yields | undefined;
  readonly priceTimes: Float64Array;
  readonly timeline: Float64Array;
  readonly #doubts = new Doubts(this);
  readonly #histories: Histories;
  /** The assets of the table that get a result, and the weights of a portfolio that does. */
  readonly #own: readonly string[];
  readonly #held: Map<string, number> | undefined;
  readonly #ofPartners = new Map<Cohort, Cohort>();

  constructor(loaded: Loaded, settings: Settings, compounds = false, held?: Map<string, number>) {
    const { data } = loaded.main;
    this.loaded = loaded;
    this.settings = settings;
    this.compounds = compounds;
    this.messages = new Messages(
      settings,
      [loaded.yields, loaded.benchmark, loaded.main].flatMap((read) => read?.warnings ?? []),
    );
    this.isDated = data.isDated;
    if (!data.isDated) requireDates(settings);
    this.infersYear =
      !has(settings, "periodsPerYear") && has(settings, "annualize", "annualMar", "yield", "yieldColumn");
    this.#histories = new Histories(data, settings, this.messages.warn);
    this.#own = this.#assetsOf(rolesOf(loaded.settings));
    if (held && this.#own.includes(PORTFOLIO))
      throw new DownsideRiskError(
        "MISMATCH",
        `An asset is called "${PORTFOLIO}", like the one that --weights adds. Rename it, or leave it out with --columns.`,
      );
    this.assets = held ? [...this.#own, PORTFOLIO] : this.#own;
    this.#held = held;
    this.yields = has(settings, "yield", "yieldColumn") ? readYields(loaded, this.messages) : undefined;
    const column = (name: string | undefined): Cohort | undefined =>
      name === undefined ? undefined : [...this.#histories.pieces([name])][0][0];
    const target = column(settings.marColumn);
    this.partners = {
      target: target && asTarget(target, loaded, this.messages),
      benchmark:
        loaded.benchmark && has(settings, "benchmark")
          ? readBenchmark(loaded, loaded.benchmark, this.messages)
          : column(settings.benchmarkColumn),
      styleIndex: column(settings.styleColumn),
    };
    const partners = Object.values(this.partners).filter((partner) => partner !== undefined);
    this.priceTimes =
      settings.gaps === "shared"
        ? this.#sharedTimes(partners)
        : timesBetween(data.times, -Infinity, settings.to ?? Infinity);
    this.timeline = this.#timelineOf(data.times);
    // That refuses a bad price, even outside the life of every asset.
    for (const partner of partners) this.#ofPartners.set(partner, this.returnsOf(this.#histories.check(partner)));
  }

  #assetsOf(roles: Map<string, string>): readonly string[] {
    const assets = this.settings.columns ?? this.loaded.main.data.names.filter((name) => !roles.has(name));
    for (const name of [...(this.settings.columns ?? []), ...roles.keys()]) this.#histories.positionOf(name);
    if (assets.length === 0)
      throw new DownsideRiskError(
        "MISMATCH",
        `There is no asset${roles.size > 0 ? ` beside ${quote([...roles.keys()][0])}` : ""}.`,
      );
    for (const [name, role] of roles)
      if (!assets.includes(name))
        this.messages.notes.push(`${quote(name)} is the ${role}, so it gets no result of its own.`);
    return assets;
  }

  #sharedTimes(partners: Cohort[]): Float64Array {
    const calendars = new Set(partners.filter(({ isPriced }) => isPriced).map(({ times }) => times));
    for (const piece of this.#histories.pieces(this.#own)) for (const { times } of piece) calendars.add(times);
    return refreshTimes([...calendars].filter(({ length }) => length > 0));
  }

  #timelineOf(all: Float64Array): Float64Array {
    const { prices, from = -Infinity, resample } = this.settings;
    const lead = prices ? 1 : 0;
    const times = timesBetween(this.priceTimes.subarray(lead), from, Infinity);
    if (times.length === 0 && all.length > lead && has(this.settings, "from", "to")) {
      const span = [all[lead], all[all.length - 1]].map(formatTime).join(" to ");
      throw new DownsideRiskError("MISMATCH", `--from and --to leave no date. The returns run from ${span}.`);
    }
    return resample ? calendarOf(times, resample).times : times;
  }

  requireOrder(): void {
    const { openOrder } = this.loaded.main.data;
    if (openOrder) throw ambiguous(openOrder);
  }

  *pieces(reuses = false): Generator<Cohort[]> {
    for (const piece of this.#histories.pieces(this.#own, reuses))
      yield piece.map((cohort) => this.#histories.check(cohort));
    if (!this.#held) return;
    if ((this.settings.rebalance ?? "period") !== "period") this.requireOrder();
    const cohorts = [...this.#histories.pieces([...this.#held.keys()])].flat();
    yield [
      portfolioOf(
        this,
        cohorts.map((cohort) => this.#histories.check(cohort)),
        this.#held,
      ),
    ];
  }

  cohorts(): Cohort[] {
    return [...this.pieces()].flat();
  }

  returnsOf(cohort: Cohort): Cohort {
    return this.#ofPartners.get(cohort) ?? cut(cohort.isPriced ? ownReturns(this, cohort) : cohort, this.settings.from);
  }

  check(sample: Sample, isOnlyTarget = false): void {
    this.#doubts.check(sample, isOnlyTarget);
  }

  /** Says what the histories and the samples have shown. */
  report(): void {
    this.#histories.report();
    this.#doubts.report();
  }
}
