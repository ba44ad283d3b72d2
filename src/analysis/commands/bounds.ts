import { unknownAsset } from "../../data/names.js";
import { mismatch } from "../../errors.js";
import { spelledAs } from "../../io/names.js";
import { ambiguous, someNames } from "../../io/problems.js";
import { asFlag, msg, type Wording } from "../../message.js";
import type { ProblemOptions } from "../../optimiser/problem.js";
import { quote } from "../../text.js";
import { type SmallRow, TOTAL } from "../input/smallTable.js";
import type { Column } from "../input/smallTableOutline.js";
import type { Study } from "../study.js";

export const BOUND_COLUMNS: Column[] = ["max", "min", "group", "expected"];

/**
 * Sizes of bounds that look like percentages. One from `surely` on is refused, or with shorts, only warned about. One
 * past `most` is meant as no bound.
 */
const LIKE_PERCENT = { surely: 5, most: 100 };

/** Refuses bounds that look like percentages: 30 means 3,000%, and is nearly always meant as 30%. */
function checkUnits(rows: SmallRow[], { settings, messages }: Study): void {
  const { minWeight = 0, maxWeight = 0, maxTurnover = 0, budget = 1 } = settings;
  const inFile = rows.flatMap((row) =>
    (["min", "max"] as const).map((column): [Wording, number] => [
      `The ${column} of ${quote(row.name)}`,
      row.isInPercent(column) ? 0 : (row.number(column) ?? 0),
    ]),
  );
  const hasShorts = minWeight < 0 || rows.some((row) => (row.number("min") ?? 0) < 0);
  const sizeOf = (bound: number): number => Math.abs(bound) / Math.max(1, Math.abs(budget));
  const [what, bound] = [
    [asFlag("minWeight"), minWeight] as const,
    [asFlag("maxWeight"), maxWeight] as const,
    [asFlag("maxTurnover"), maxTurnover > 2 ? maxTurnover : 0] as const,
    ...inFile,
  ]
    .filter(([, each]) => sizeOf(each) < LIKE_PERCENT.most)
    .reduce((largest, each) => (sizeOf(each[1]) > sizeOf(largest[1]) ? each : largest), ["", 0]);
  const message = msg`${what} is ${bound}, which means ${Number((100 * bound).toPrecision(12))}%. For ${bound}%, write the percent sign, or a fraction.`;
  const isSure = sizeOf(bound) >= LIKE_PERCENT.surely;
  if (isSure && !hasShorts) throw ambiguous(message);
  if (isSure || (sizeOf(bound) > 1 && !hasShorts)) messages.warn("LARGE_BOUND", message);
}

const keyOf = (group: string): string => group.trim().toLowerCase();

/** A row that names an asset bounds its weight. One that names a group bounds the sum of its members' weights. */
export function boundsOf(typed: SmallRow[], study: Study): { bounds: ProblemOptions; groups: string[] } {
  const { assets, settings, messages } = study;
  const { minWeight = 0, maxWeight = 1 } = settings;
  const known = new Set(assets);
  const names = spelledAs(
    assets,
    typed.map(({ name }) => name),
  );
  const given = typed.map((row, i) => ({ ...row, name: names[i] }));
  const byName = new Map(given.map((row) => [row.name, row]));
  const spelledGroupsOf = (name: string): string[] =>
    (byName.get(name)?.text("group") ?? "")
      .split("+")
      .map((group) => group.trim())
      .filter(Boolean);
  const groups = new Map(assets.flatMap(spelledGroupsOf).map((group) => [keyOf(group), group]));
  const isGroup = ({ name }: SmallRow): boolean => !known.has(name) && groups.has(keyOf(name));
  const rows = given.filter((row) => known.has(row.name) || isGroup(row) || !TOTAL.test(row.name));
  if (rows.length < given.length) messages.warn("SKIPPED_LINES", "Skipped a row of totals among the bounds.");
  const boundsGroup = (row: SmallRow): boolean => isGroup(row) && !row.text("group") && !row.text("expected");
  const stray = rows.find((row) => !known.has(row.name) && !boundsGroup(row));
  if (stray) throw unknownAsset(stray.name, assets);
  const twice = assets.find((name) => groups.get(keyOf(name)) === name);
  if (twice !== undefined) throw mismatch(`${quote(twice)} is an asset and a group. Give the group another name.`);
  checkUnits(rows, study);

  const limited = rows.filter((row) => isGroup(row) && (row.text("min") || row.text("max")));
  const free = [...groups.values()].filter((group) => !limited.some(({ name }) => keyOf(name) === keyOf(group)));
  if (free.length > 0) messages.warn("FREE_GROUPS", `No row bounds the groups ${someNames(free)}.`);
  const each = (column: Column, absent: number): number[] =>
    assets.map((name) => byName.get(name)?.number(column) ?? absent);
  const bounds = {
    minWeight: each("min", minWeight),
    maxWeight: each("max", maxWeight),
    expectedReturns: rows.some(({ text }) => text("expected")) ? each("expected", Number.NaN) : undefined,
    constraints: limited.map(({ name, number }) => ({
      weights: assets.map((asset) => +spelledGroupsOf(asset).map(keyOf).includes(keyOf(name))),
      min: number("min"),
      max: number("max"),
    })),
  };
  return { bounds, groups: limited.map(({ name }) => name) };
}
