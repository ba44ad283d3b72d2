import type { TailModel } from "./options.js";

/** The options of a measure, once they are settled. */
export interface Variant {
  subset: boolean;
  order: number;
  /** What comes off the divisor of the squares. */
  ddof: number;
  weighted: boolean;
  /** The factor that annualises the result. */
  scale: number;
  /** The rest are there only for the measures that take them. */
  riskFree?: number;
  perYear?: number;
  log?: boolean;
  /** The share of the returns that a tail holds. */
  share?: number;
  model?: TailModel;
  /** Whether a capture ratio compounds. */
  isGeometric?: boolean;
  /** The place of its name in `BETA_DEFINITIONS`. */
  definition?: number;
}
