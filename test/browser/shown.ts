import { expect } from "vitest";

/** The text shows the value to its last digit. */
export function expectShows(text, value) {
  if (typeof value !== "number") return expect(text).toMatch(/^(–|−?∞)$/);
  const digits = text.replace("−", "-").replace(/[,%]/g, "");
  const half = 0.5001 * 10 ** -(digits.split(".")[1] ?? "").length;
  expect(Math.abs(Number(digits) - (text.endsWith("%") ? 100 : 1) * value), text).toBeLessThanOrEqual(half);
}
