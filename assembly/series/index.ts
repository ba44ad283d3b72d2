export { firstSpike, leadOfShorter, longestBridge } from "./anomalies";
export { compound } from "./compound";
export { carryForward, closeGaps, reopenGaps, takeLatest } from "./gaps";
export { areSound, toReturns } from "./prices";
export { hasMissing, subtract, takeRows, toLogarithmic, toSimple } from "./rows";
