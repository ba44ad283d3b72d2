/** Warns of values that are unlikely to be returns as fractions. It never changes them. */
import type { Panel } from "../data/panel.js";
import { quote } from "../text.js";
import type { Settings } from "./options.js";
import { someNames } from "./problems.js";

/** Codes that vendors write for a missing value. */
const CODES = [
  -9999.99, -9999, -999.99, -999.9, -999, -99.99, -99.9, -99, -88, -77, -66, 99.99, 999, 999.99, 9999, 99999, -99999,
];
/** A mean absolute return above this is rare as a fraction, and usual as a percentage. */
const LARGE = 0.25;

export function warnOfUnits(panel: Panel, { percent, warn }: Settings): void {
  const unit = percent ? 100 : 1;
  const suspects = { prices: [] as string[], percent: [] as string[] };
  const codes = new Map<number, string>();
  let largest = 0;
  for (let asset = 0; asset < panel.assets; asset++) {
    const column = panel.column(asset);
    let count = 0;
    let size = 0;
    let lowest = Infinity;
    for (let period = 0; period < column.length; period++) {
      const value = column[period];
      if (Number.isNaN(value)) continue;
      const code =
        Math.abs(value) > 0.65
          ? CODES.find((each) => Math.abs(each - value * unit) < 1e-9 || (each === -99.99 && value === -0.9999))
          : undefined;
      // Prices pass through the positive codes by chance.
      if (code !== undefined && (code < 0 || size < count) && !codes.has(code)) codes.set(code, panel.names[asset]);
      if (code !== undefined) continue;
      count++;
      size += Math.abs(value);
      if (value < lowest) lowest = value;
    }
    const typical = size / count;
    if (typical > largest) largest = typical;
    if (lowest > 0 && typical * unit > (percent ? 20 : 0.5)) suspects.prices.push(panel.names[asset]);
    else if (!percent && (typical > LARGE || lowest < -1)) suspects.percent.push(panel.names[asset]);
  }
  for (const [code, name] of codes) {
    warn(
      "LOOKS_LIKE_MISSING_CODE",
      `${quote(name)} holds ${code}, which looks like a code for a missing value. If it is one, use --na=${code}.`,
    );
  }
  if (suspects.prices.length > 0) {
    warn(
      "LOOKS_LIKE_PRICES",
      `The values of ${someNames(suspects.prices)} are all positive and large, like prices. If they are prices, use --prices.`,
    );
  }
  if (suspects.percent.length > 0) {
    warn(
      "LOOKS_LIKE_PERCENT",
      `The values of ${someNames(suspects.percent)} are large for fractions, where 0.01 is 1%. If they are percentages, use --percent.`,
    );
  }
  if (percent && largest > 0 && largest < 0.0005) {
    warn(
      "LOOKS_LIKE_PERCENT",
      "The values are tiny for percentages. If they are fractions already, leave out --percent.",
    );
  }
}
