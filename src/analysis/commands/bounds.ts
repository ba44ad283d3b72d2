import { unknownAsset } from "../../data/names.js";
import { DownsideRiskError } from "../../errors.js";
import { someNames } from "../../io/problems.js";
import type { ProblemOptions } from "../../optimiser/problem.js";
import { quote } from "../../text.js";
import type { SmallRow } from "../smallTable.js";
import type { Study } from "../study.js";

export const BOUND_COLUMNS = ["max", "min", "group", "expected"];

/** A row that names an asset bounds its weight. One that names a group bounds the sum of its members' weights. */
export function boundsOf(
  rows: SmallRow[],
  { assets, settings, messages }: Study,
): { bounds: ProblemOptions; groups: string[] } {
  const { minWeight = 0, maxWeight = 1 } = settings;
  const [known, byName] = [new Set(assets), new Map(rows.map((row) => [row.name, row]))];
  const groupsOf = (name: string): string[] =>
    (byName.get(name)?.text("group") ?? "").split("+").map((group) => group.trim());
  const groups = new Set(assets.flatMap(groupsOf).filter(Boolean));
  const stray = rows.find(
    ({ name, text }) => !known.has(name) && (!groups.has(name) || text("group") || text("expected")),
  );
  if (stray) throw unknownAsset(stray.name, assets);
  const twice = assets.find((name) => groups.has(name));
  if (twice !== undefined)
    throw new DownsideRiskError("MISMATCH", `${quote(twice)} is an asset and a group. Give the group another name.`);
  const limited = rows.filter(({ name, text }) => groups.has(name) && (text("min") || text("max")));
  const free = [...groups].filter((group) => !limited.some(({ name }) => name === group));
  if (free.length > 0) messages.warn("FREE_GROUPS", `No row bounds the groups ${someNames(free)}.`);
  const each = (column: string, absent: number): number[] =>
    assets.map((name) => byName.get(name)?.number(column) ?? absent);
  const bounds = {
    minWeight: each("min", minWeight),
    maxWeight: each("max", maxWeight),
    expectedReturns: rows.some(({ text }) => text("expected")) ? each("expected", Number.NaN) : undefined,
    constraints: limited.map(({ name, number }) => ({
      weights: assets.map((asset) => +groupsOf(asset).includes(name)),
      min: number("min"),
      max: number("max"),
    })),
  };
  return { bounds, groups: limited.map(({ name }) => name) };
}
