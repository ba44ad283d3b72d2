export type { ReadOptions } from "./options.js";
export type { ReadWarning } from "./problems.js";
export { readReturns } from "./readReturns.js";
