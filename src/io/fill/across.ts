/** A table with an asset per row, and dates in the header. */

import { msg } from "../../message.js";
import { quote } from "../../text.js";
import type { Filling, Form } from "./form.js";
import { linesOf } from "./place.js";
import { distinctNames, KEEP_ONE, losersAmong } from "./repeats.js";

export function acrossForm({ plan, settings, collection, numbers, file }: Filling): Form {
  const { heap, labels, slots, pending } = collection;
  const texts = plan.periods ?? [];
  const dates = texts.map((text) => labels.labelOf(text, plan.headerLine || 1) as number);
  labels.endFile();
  const repeated = losersAmong(
    dates.map((label) => labels.times[label]),
    settings,
    "dates",
    (_, second) => msg`The date ${quote(texts[second])} appears twice, in the header. ${KEEP_ONE}`,
  );
  const firstSlot = slots.count;
  const names: string[] = [];

  return {
    slotOf(name) {
      names.push(name);
      return slots.open();
    },
    takeRows(batch, rows) {
      const lines = linesOf(batch);
      return (position, values) => {
        if (repeated.has(position)) return;
        heap.intsAt(rows.labels, batch.rows).fill(dates[position]);
        pending.add(rows.slots, rows.labels, values, batch.rows, lines, file?.name);
      };
    },
    hasHad: () => false,
    finish() {
      for (const column of plan.values) numbers.refuseText(column);
      for (const [i, name] of distinctNames(names, settings).entries())
        if (name !== undefined) slots.assign(firstSlot + i, name);
    },
  };
}
