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
  | "NOT_CONVERGED";

/** The one error that this package throws. Branch on `code`; the message is for people and may change. */
export class DownsideRiskError extends Error {
  override readonly name = "DownsideRiskError";
  readonly code: DownsideRiskErrorCode;

  constructor(code: DownsideRiskErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
