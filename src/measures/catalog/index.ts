export * from "./extremes.js";
export * from "./falls.js";
export * from "./growth.js";
export * from "./moments.js";
export * from "./relative.js";
export * from "./shortfall.js";
export * from "./tail.js";
