/** A pass takes its inputs from a row of a bank, and puts its results there. */
import { BANK_STRIDE } from "../../src/kernel/bank";
import { has, ROWS } from "./step";

function cell(row: usize, column: i32): usize {
  return row + usize(column * BANK_STRIDE * 8);
}

export function take(row: usize, column: i32, flags: i32): v128 {
  return has(flags, ROWS) ? v128.load(cell(row, column)) : v128.load64_splat(cell(row, column));
}

export function put(row: usize, column: i32, value: v128, flags: i32): void {
  if (has(flags, ROWS)) v128.store(cell(row, column), value);
  else v128.store64_lane(cell(row, column), value, 0);
}
