/** A table with a value per row. */

import { asFlag, msg } from "../../message.js";
import { kindOf } from "../cells/kinds.js";
import { ambiguous } from "../problems.js";
import type { Filling, Form } from "./form.js";
import { linesOf, placeOf } from "./place.js";

export function longForm({ plan, settings, collection: { slots, pending }, numbers, file }: Filling): Form {
  const isFraction = (name: string): boolean => /^-?0?[.,]\d+$|%$/.test(name) && kindOf(name, []) === "number";
  return {
    slotOf(name, line) {
      if (settings.assetColumn === undefined && !slots.hasKey(name) && isFraction(name)) {
        throw ambiguous(
          msg`The table seemed long, but ${placeOf(plan, line, plan.key ?? 0)} holds a number where an asset's name belongs. If the words above it mean missing, use ${asFlag("na")}; if it is a name, use ${asFlag("assetColumn")}.`,
        );
      }
      return slots.slotOfKey(name);
    },
    takeRows: (batch, rows) => (_, values) =>
      pending.add(rows.slots, rows.labels, values, batch.rows, linesOf(batch), file?.name),
    hasHad: () => false,
    finish: () => numbers.refuseText(plan.values[0]),
  };
}
