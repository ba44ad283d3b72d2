/** Warns of values that are unlikely to be returns as fractions. It never changes them. */
import type { Heap } from "../../kernel/read.js";
import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import type { ReadSettings } from "../options.js";
import { someNames } from "../problems.js";

/** Codes that vendors write for a missing value. */
const CODES = [
  -9999.99, -9999, -999.99, -999.9, -999, -99.99, -99.9, -99, -88, -77, -66, 99.99, 999, 999.99, 9999, 99999, -99999,
];
/** A mean absolute return above this is rare as a fraction, and usual as a percentage. */
const LARGE = 0.25;
/** And above this, rare as a percentage too. */
const HUGE = 25;

export class UnitCheck {
  readonly #heap: Heap;
  readonly #settings: Pick<ReadSettings, "percent" | "warn">;
  readonly #codes: number;
  readonly #results: number;
  readonly #likePrices = new Set<string>();
  readonly #likePercent = new Set<string>();
  readonly #likeMoney = new Set<string>();
  /** The first asset in which each code for a missing value was seen. */
  readonly #coded = new Map<number, string>();
  #largest = 0;

  constructor(heap: Heap, settings: Pick<ReadSettings, "percent" | "warn">) {
    this.#heap = heap;
    this.#settings = settings;
    this.#codes = heap.put("vendors' codes", Float64Array.from(CODES));
    this.#results = heap.region("survey").reserve(24);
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
    for (const [i, code] of met === 0 ? [] : CODES.entries()) {
      if (met & (1 << i) && !this.#coded.has(code)) this.#coded.set(code, name);
    }
    const typical = size / count;
    // Also notes a loss past −100%, which as a fraction would draw the opposite advice.
    if (typical > this.#largest || lowest * unit < -1) this.#largest = Math.max(this.#largest, typical, -lowest);
    if (lowest > 0 && typical * unit > (percent ? 20 : 0.5)) this.#likePrices.add(name);
    else if (typical * unit > HUGE) this.#likeMoney.add(name);
    else if (!percent && (typical > LARGE || lowest < -1)) this.#likePercent.add(name);
    return met === 0 ? lowest : -Infinity;
  }

  report(): void {
    const { percent, warn } = this.#settings;
    for (const [code, name] of this.#coded) {
      warn(
        "LOOKS_LIKE_MISSING_CODE",
        msg`${quote(name)} holds ${code}, which looks like a code for a missing value. If it is one, use ${asFlag("na")}=${code}.`,
        [name],
      );
    }
    if (this.#likePrices.size > 0) {
      warn(
        "LOOKS_LIKE_PRICES",
        msg`The values of ${someNames([...this.#likePrices])} are all positive and large, like prices. If they are prices, use ${asFlag("prices")}${percent ? msg` in place of ${asFlag("percent")}` : ""}, and where other columns hold returns, pick the prices with ${asFlag("columns")}. For an account with deposits, use ${asFlag("flowColumn")}, and for profits, ${asFlag("capital")}.`,
        [...this.#likePrices],
      );
    }
    if (this.#likePercent.size > 0) {
      warn(
        "LOOKS_LIKE_PERCENT",
        msg`The values of ${someNames([...this.#likePercent])} are large for fractions, where 0.01 is 1%. If they are percentages, use ${asFlag("percent")}, and if profits in money, ${asFlag("capital")}.`,
        [...this.#likePercent],
      );
    }
    if (this.#likeMoney.size > 0) {
      warn(
        "LOOKS_LIKE_PERCENT",
        msg`The values of ${someNames([...this.#likeMoney])} are too large for returns, even with ${asFlag("percent")}. If they are profits in money, use ${asFlag("capital")}.`,
        [...this.#likeMoney],
      );
    }
    if (percent && this.#largest > 0 && this.#largest < 0.0005) {
      warn(
        "LOOKS_LIKE_PERCENT",
        msg`The values are tiny for percentages. If they are fractions already, leave out ${asFlag("percent")}.`,
      );
    }
  }
}
