export type { FileHandleLike, ReadSource } from "./decode/ranges.js";
export type { DateOrder, DecimalMark, ReadOptions } from "./options.js";
export type { ReadWarning } from "./problems.js";
export { type ReadPanelsOptions, readPanels, readReturns } from "./readReturns.js";
export type { ReadFiles } from "./sources.js";
