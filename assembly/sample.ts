/** How a pass over samples reads its row of a bank, and writes its results there. sums/sample.ts makes the samples. */
import { BANK_STRIDE, BESIDE, COUNT, VALUES } from "../src/kernel/bank";
import { get, set } from "./vector";

/** Sums are plain over this many bytes of a sample, so the error grows with the count of runs and not of periods. */
export const RUN: usize = 4096;

export function statistic(row: usize, column: i32): f64 {
  return get(row, column * BANK_STRIDE);
}

export function setStatistic(row: usize, column: i32, value: f64): void {
  set(row, column * BANK_STRIDE, value);
}

export function valuesOf(row: usize): usize {
  return usize(statistic(row, VALUES));
}

export function besideOf(row: usize): usize {
  return usize(statistic(row, BESIDE));
}

export function countOf(row: usize): i32 {
  return i32(statistic(row, COUNT));
}

/** Two values from `offset` on. Where only one is left before `end`, the other lane is that of `filler`. */
export function twoAt(values: usize, offset: usize, end: usize, filler: v128): v128 {
  return offset + 8 == end ? v128.load64_lane(values + offset, filler, 0) : v128.load(values + offset);
}
