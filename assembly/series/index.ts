export { compound } from "./compound";
export { firstSpike, leadOfShorter, longestBridge } from "./doubts";
export { carryForward, closeGaps, reopenGaps, takeLatest } from "./gaps";
export { toReturns } from "./prices";
