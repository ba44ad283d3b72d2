/** Warns of values that are unlikely to be returns as fractions. It never changes them. */

import type { Heap } from "../../kernel/read.js";
import { asFlag, msg, type Wording } from "../../message.js";
import { quote } from "../../text.js";
import type { ReadSettings } from "../options.js";
import { type ReadWarning, someNames } from "../problems.js";

/** Codes that vendors write for a missing value. */
const CODES = [
  -9999.99, -9999, -999.99, -999.9, -999, -99.99, -99.9, -99, -88, -77, -66, 99.99, 999, 999.99, 9999, 99999, -99999,
];
/** A mean absolute return above this is rare as a fraction, and usual as a percentage. */
const LARGE = 0.25;
/** And above this, rare as a percentage too. */
const HUGE = 25;

/** And below this, rare as a percentage that has been divided by 100. */
const TINY = 0.0005;

/** What one asset's values look like. */
export interface Survey {
  /** A bit for each of the codes that it holds. */
  codes: number;
  /** The mean size of its other values, and the lowest of them. */
  typical: number;
  lowest: number;
  looksLike: "prices" | "money" | "percent" | undefined;
}

/** What was found for some assets, in the order of these names, whichever thread came to them first. */
export function inOrderOf<Found>(names: readonly string[], found: Map<string, Found>): Map<string, Found> {
  if (found.size === 0) return found;
  // A partner from another file is none of the names, and comes last.
  const ordered = new Set([...names.filter((name) => found.has(name)), ...found.keys()]);
  return new Map([...ordered].map((name) => [name, found.get(name) as Found]));
}

function likenessOf(typical: number, lowest: number, percent: boolean | undefined): Survey["looksLike"] {
  const unit = percent ? 100 : 1;
  if (lowest > 0 && typical * unit > (percent ? 20 : 0.5)) return "prices";
  if (typical * unit > HUGE) return "money";
  return !percent && (typical > LARGE || lowest < -1) ? "percent" : undefined;
}

/** Whether values that were read as percentages are all too small for that. */
function areTiny(surveys: Iterable<Survey>): boolean {
  let largest = 0;
  // Also notes a loss past −100%, which as a fraction would draw the opposite advice.
  for (const { typical, lowest } of surveys)
    if (typical > largest || 100 * lowest < -1) largest = Math.max(largest, typical, -lowest);
  return largest > 0 && largest < TINY;
}

type UnitSettings = Pick<ReadSettings, "percent" | "capital" | "flowColumn" | "warn">;

interface UnitCase {
  code: ReadWarning["code"];
  applies(survey: Survey, isBenchmark: boolean, settings: UnitSettings): unknown;
  advice(settings: UnitSettings): Wording;
}

/** What to say of values that look odd. The first case that applies to an asset counts, and none names a flag that is set. */
const CASES: UnitCase[] = [
  {
    code: "LOOKS_LIKE_PRICES",
    applies: ({ looksLike }, isBenchmark) => isBenchmark && looksLike === "prices",
    advice: () =>
      msg`are all positive and large, like prices. If the benchmark holds prices, use ${asFlag("benchmarkPrices")}.`,
  },
  {
    code: "LOOKS_LIKE_PERCENT",
    applies: (_survey, isBenchmark, { capital, flowColumn }) => !isBenchmark && (capital ?? flowColumn) !== undefined,
    advice: ({ capital }) =>
      capital
        ? `give very large returns on a capital of ${capital}. Check that amount.`
        : "give very large returns. Check that every deposit and withdrawal is among the flows.",
  },
  {
    code: "LOOKS_LIKE_PRICES",
    applies: ({ looksLike }) => looksLike === "prices",
    advice: ({ percent }) =>
      msg`are all positive and large, like prices. If they are prices, use ${asFlag("prices")}${percent ? msg` in place of ${asFlag("percent")}` : ""}, and where other columns hold returns, pick the prices with ${asFlag("columns")}. For an account with deposits, use ${asFlag("flowColumn")}, and for profits, ${asFlag("capital")}.`,
  },
  {
    code: "LOOKS_LIKE_PERCENT",
    applies: ({ looksLike }) => looksLike === "percent",
    advice: () =>
      msg`are large for fractions, where 0.01 is 1%. If they are percentages, use ${asFlag("percent")}, and if profits in money, ${asFlag("capital")}.`,
  },
  {
    code: "LOOKS_LIKE_PERCENT",
    applies: ({ looksLike }) => looksLike === "money",
    advice: () =>
      msg`are too large for returns, even with ${asFlag("percent")}. If they are profits in money, use ${asFlag("capital")}.`,
  },
];

export class UnitCheck {
  /** By the name of the asset. One that looks ordinary is here only under `percent`. */
  readonly surveys = new Map<string, Survey>();
  readonly #heap: Heap;
  readonly #settings: UnitSettings;
  readonly #codes: number;
  readonly #results: number;

  constructor(heap: Heap, settings: UnitSettings) {
    this.#heap = heap;
    this.#settings = settings;
    this.#codes = heap.put("vendors' codes", Float64Array.from(CODES));
    this.#results = heap.region("survey").reserve(24);
  }

  /** Whether values up to this magnitude can draw no warning, so that they need no closer look. */
  areOrdinary(largest = Infinity): boolean {
    return largest <= LARGE && !this.#settings.percent;
  }

  /** Looks at one asset's values, while they are in the kernel's memory anyway. Returns a bound that none lies below. */
  add(name: string, column: number, periods: number): number {
    const { percent } = this.#settings;
    const unit = percent ? 100 : 1;
    const met = this.#heap.kernel.surveyUnits(column, periods, unit, this.#codes, CODES.length, this.#results);
    const { doubles } = this.#heap;
    const at = this.#results / 8;
    const count = doubles[at];
    const size = doubles[at + 1];
    const lowest = doubles[at + 2];
    const typical = size / count;
    const looksLike = likenessOf(typical, lowest, percent);
    if (met !== 0 || looksLike || percent) this.surveys.set(name, { codes: met, typical, lowest, looksLike });
    return met === 0 ? lowest : -Infinity;
  }

  /** `names` are all assets, in the order in which to name them. */
  report(names: readonly string[], benchmark?: string): void {
    const { percent, warn } = this.#settings;
    const surveys = inOrderOf(names, this.surveys);
    const firstWithCode = new Map<number, string>();
    for (const [name, { codes }] of surveys)
      for (const [i, code] of CODES.entries())
        if (codes & (1 << i) && !firstWithCode.has(code)) firstWithCode.set(code, name);

    for (const [code, name] of firstWithCode) {
      warn(
        "LOOKS_LIKE_MISSING_CODE",
        msg`${quote(name)} holds ${code}, which looks like a code for a missing value. If it is one, use ${asFlag("na")}=${code}.`,
        [name],
      );
    }
    const odd = [...surveys].filter(([, { looksLike }]) => looksLike);
    const caseOf = (name: string, survey: Survey): UnitCase | undefined =>
      CASES.find(({ applies }) => applies(survey, name === benchmark, this.#settings));
    for (const unitCase of CASES) {
      const assets = odd.filter(([name, survey]) => caseOf(name, survey) === unitCase).map(([name]) => name);
      if (assets.length > 0)
        warn(unitCase.code, msg`The values of ${someNames(assets)} ${unitCase.advice(this.#settings)}`, assets);
    }
    if (percent && areTiny(surveys.values())) {
      warn(
        "LOOKS_LIKE_PERCENT",
        msg`The values are tiny for percentages. If they are fractions already, leave out ${asFlag("percent")}.`,
      );
    }
  }
}
