import { invalidValue } from "../../errors.js";
import { sumOf } from "../../lists.js";
import { asOption, msg } from "../../message.js";
import { quote } from "../../text.js";
import type { Settings } from "../options/table.js";
import type { Opener } from "./files.js";
import { readSmallTable } from "./smallTable.js";

/** Weights that are typed to six decimals add up to 1 within this. */
const SUM_TOLERANCE = 1e-6;

/** The weights by name, of which none is missing. */
export async function readWeightTable(
  option: "weights" | "current",
  settings: Settings,
  opener: Opener,
): Promise<Map<string, number>> {
  const rows = await readSmallTable(option, ["weight", "contribution"], settings, opener);
  const blank = rows.find((row) => row.number("weight") === undefined);
  if (blank)
    throw invalidValue(
      msg`In ${asOption(option)}, ${quote(blank.name)} has no weight. Use 0 for an asset that is not held.`,
    );
  return new Map(rows.map((row) => [row.name, row.number("weight") as number]));
}

/** The weights that are not 0, by name. */
export async function readHeld(settings: Settings, opener: Opener): Promise<Map<string, number>> {
  const held = [...(await readWeightTable("weights", settings, opener))].filter(([, weight]) => weight !== 0);
  if (held.length === 0) throw invalidValue(msg`In ${asOption("weights")}, every weight is 0.`);
  const sum = sumOf(held, ([, weight]) => weight);
  if (Math.abs(sum - 1) > SUM_TOLERANCE)
    opener.messages.warn(
      "WEIGHTS_SUM",
      `The weights add up to ${Number(sum.toPrecision(6))}, and were used as they are. A percentage needs its sign.`,
    );
  return new Map(held);
}
