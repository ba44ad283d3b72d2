export { largestSize } from "../largest";
export { firstSpike, leadOfShorter, longestBridge } from "./anomalies";
export { compound } from "./compound";
export { carryForward, closeGaps, closeRuns, reopenGaps, takeLatest } from "./gaps";
export { areSound, toReturns } from "./prices";
export {
  countCloseRuns,
  findRows,
  meanOfPresent,
  subtract,
  takeRows,
  toLogarithmic,
  toSimple,
} from "./rows";
