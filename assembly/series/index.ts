export { compound } from "./compound";
export { closeGaps, reopenGaps } from "./gaps";
export { leadOfShorter, longestBridge, toReturns } from "./prices";
