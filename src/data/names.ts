import { type DownsideRiskError, invalidOption, mismatch } from "../errors.js";
import { badOption } from "../options.js";
import { describe, quote } from "../text.js";

/** A checked, frozen copy of a list of asset names. */
export function readNames(names: unknown, assets?: number, option = "names"): readonly string[] {
  if (!Array.isArray(names)) throw badOption(option, names, "an array of strings");
  if (assets !== undefined && names.length !== assets) {
    throw mismatch(`There are ${names.length} names for ${assets} assets. Give one name per asset.`);
  }
  const seen = new Set<string>();
  for (const name of names) {
    if (typeof name !== "string") {
      throw invalidOption(`Asset names must be strings, but name ${seen.size} is ${describe(name)}.`);
    }
    if (seen.has(name)) {
      throw invalidOption(`The name ${quote(name)} appears twice. Give each asset its own name.`);
    }
    seen.add(name);
  }
  return Object.freeze([...seen]);
}

export function unknownAsset(name: string, names: readonly string[]): DownsideRiskError {
  const known = names.slice(0, 8).map(quote).join(", ") + (names.length > 8 ? ", …" : "");
  return mismatch(`There is no asset named ${quote(name)}. The assets are ${known || "none"}.`);
}

export const positionsOf = (names: readonly string[]): Map<string, number> =>
  new Map(names.map((name, position) => [name, position]));
