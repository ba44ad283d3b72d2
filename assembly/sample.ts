/** How a pass over samples reads its row of a bank, and writes its results there. sums/sample.ts makes the samples. */
import { COUNT, LENGTH, PLACE } from "../src/generated/columns";
import { BANK_STRIDE } from "../src/kernel/bank";
import { at, get, set } from "./vector";

/** Sums are plain over this many bytes of a sample, so the error grows with the count of runs and not of periods. */
export const RUN: usize = 4096;

export function statistic(row: usize, column: i32): f64 {
  return get(row, column * BANK_STRIDE);
}

export function setStatistic(row: usize, column: i32, value: f64): void {
  set(row, column * BANK_STRIDE, value);
}

/** One statistic of a row, in both lanes. */
export function splatOf(row: usize, column: i32): v128 {
  return v128.load64_splat(at(row, column * BANK_STRIDE));
}

// Addresses and the count are stored as integers. V8 would repeat a conversion from a double in every turn of a loop.

export function valuesOf(row: usize): usize {
  return load<usize>(at(row, PLACE * BANK_STRIDE));
}

export function besideOf(row: usize): usize {
  return load<usize>(at(row, PLACE * BANK_STRIDE), 4);
}

export function countOf(row: usize): i32 {
  return load<i32>(at(row, LENGTH * BANK_STRIDE));
}

export function setSample(row: usize, values: usize, beside: usize, count: i32): void {
  store<usize>(at(row, PLACE * BANK_STRIDE), values);
  store<usize>(at(row, PLACE * BANK_STRIDE), beside, 4);
  store<i32>(at(row, LENGTH * BANK_STRIDE), count);
  setStatistic(row, COUNT, f64(count));
}

/** Two values from `offset` on. Where only one is left before `end`, the other lane is that of `filler`. */
export function twoAt(values: usize, offset: usize, end: usize, filler: v128): v128 {
  return offset + 8 == end ? v128.load64_lane(values + offset, filler, 0) : v128.load(values + offset);
}
