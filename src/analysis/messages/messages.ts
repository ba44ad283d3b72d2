/** What an analysis says beside its result. */
import { DownsideRiskError } from "../../errors.js";
import type { ReadWarning } from "../../io/problems.js";
import { type Wording, worded, wordingOf } from "../../message.js";

export type WarningCode =
  | ReadWarning["code"]
  | "SKIPPED_FILES"
  | "RATE_OR_PRICE"
  | "YIELD_UNIT"
  | "LARGE_TARGET"
  | "PERIODS_PER_YEAR"
  | "UNEVEN_DATES"
  | "SPARSE_DATES"
  | "CALENDARS"
  | "NO_RETURNS"
  | "EMPTY_WINDOWS"
  | "LONG_WINDOW"
  | "UNUSED_OPTION"
  | "RUIN"
  | "NOT_MONOTONE"
  | "RISKLESS"
  | "LARGE_BOUND"
  | "FREE_GROUPS"
  | "WEIGHTS_SUM"
  | "SHORT_PARTNER"
  | "FILLED_RETURNS";

export interface AnalysisWarning {
  /** docs/analysis.md explains each. */
  code: WarningCode;
  /** For people. It names options by their flags, and may change. */
  message: string;
  /** All the assets that it is about. */
  assets?: readonly string[];
}

export class Messages {
  readonly warnings: AnalysisWarning[];
  readonly notes: string[] = [];
  readonly #listener: { strict?: boolean; onWarning?: (warning: AnalysisWarning) => void };

  /** `earlier` are warnings that the listener has been told of already. */
  constructor(
    listener: { strict?: boolean; onWarning?: (warning: AnalysisWarning) => void },
    earlier: readonly AnalysisWarning[] = [],
  ) {
    this.#listener = listener;
    this.warnings = [...earlier];
    if (earlier.length > 0) this.#refuseIfStrict(earlier[0]);
  }

  #refuseIfStrict(warning: AnalysisWarning): void {
    if (this.#listener.strict) throw new DownsideRiskError("WARNING", wordingOf(warning), { cause: warning });
  }

  readonly warn = (code: WarningCode, wording: Wording, assets?: readonly string[]): void => {
    const message = String(wording);
    const warning = worded(assets ? { code, message, assets } : { code, message }, wording);
    this.#refuseIfStrict(warning);
    this.warnings.push(warning);
    this.#listener.onWarning?.(warning);
  };
}
