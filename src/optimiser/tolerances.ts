/** The relative tolerances that several parts of the optimiser share. One that serves a single step stands beside it. */

/** What rounding may leave in one difference or slope. */
export const ROUNDING = 1e-14;
/** What rounding may leave in a sum over all assets or periods. */
export const SUM_ROUNDING = 1e-13;
/** What a whole search may leave. A deviation under this share of Σ |weight|·size counts as none. */
export const ROUNDING_SHARE = 1e-12;
/** Around `maxRisk`: how near the search comes, how far the least risk may exceed it, and how far the answer may. */
export const RISK_LIMIT = { searched: 1e-11, feasible: 1e-10, promised: 1e-9 };
