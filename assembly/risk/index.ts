/**
 * The passes over samples that the measures of shortfalls do not need. It shares the memory of the sums kernel, which
 * makes the samples. Each pass takes the first asset's row in a bank and the count of assets, and returns false if a
 * sum overflowed.
 */
export * from "./captures";
export * from "./fallSums";
export * from "./falls";
export * from "./moments";
export * from "./pair";
export * from "./path";
export * from "./tail";
