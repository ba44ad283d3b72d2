export type { ReadOptions } from "./options.js";
export type { ReadWarning } from "./problems.js";
export { readPanels, readReturns } from "./readReturns.js";
