import { Message, type Wording, worded } from "./message.js";

/** Why a call was refused. docs/api.md explains each code. */
export type DownsideRiskErrorCode =
  | "INVALID_INPUT"
  | "INVALID_VALUE"
  | "INVALID_OPTION"
  | "INVALID_DATES"
  | "MISMATCH"
  | "MISSING_VALUE"
  | "TOO_LARGE"
  | "NO_SIMD"
  | "INVALID_STATE"
  | "POOL_FAILURE"
  | "UNREADABLE_FILE"
  | "AMBIGUOUS_FILE"
  | "INFEASIBLE"
  | "UNBOUNDED"
  | "NOT_CONVERGED"
  | "WARNING";

/** The one error that this package throws. Branch on `code`; the message is for people and may change. */
export class DownsideRiskError extends Error {
  override readonly name = "DownsideRiskError";
  readonly code: DownsideRiskErrorCode;

  /** Matches errors from the other copy too, since a program may load the ES modules and CommonJS side by side. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must keep the usual test.
    if (this !== DownsideRiskError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return Object.prototype.toString.call(value) === "[object Error]" && (value as Error).name === "DownsideRiskError";
  }

  constructor(code: DownsideRiskErrorCode, message: string | Message, options?: { cause?: unknown }) {
    super(String(message), options);
    if (message instanceof Message) worded(this, message);
    this.code = code;
  }
}

type Refusal = (message: Wording) => DownsideRiskError;

export const invalidInput: Refusal = (message) => new DownsideRiskError("INVALID_INPUT", message);
export const invalidValue: Refusal = (message) => new DownsideRiskError("INVALID_VALUE", message);
export const invalidOption: Refusal = (message) => new DownsideRiskError("INVALID_OPTION", message);
export const invalidDates: Refusal = (message) => new DownsideRiskError("INVALID_DATES", message);
export const mismatch: Refusal = (message) => new DownsideRiskError("MISMATCH", message);
export const overLimit: Refusal = (message) => new DownsideRiskError("TOO_LARGE", message);
