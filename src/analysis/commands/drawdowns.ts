/** The drawdown of every period, or each asset's deepest falls. */
import type { ResultTable } from "../../io/write/resultTable.js";
import { asFlag, msg } from "../../message.js";
import { type Drawdown, drawdowns as eachDrawdown, worstDrawdowns } from "../../series/drawdowns.js";
import { TARGET_OPTIONS } from "../messages/unusedOptions.js";
import { has } from "../options/settings.js";
import { periodsCaption } from "../output/caption.js";
import { tableOfColumns } from "../samples/columns.js";
import type { Study } from "../study.js";
import type { Command } from "./command.js";
import { withEngine } from "./engine.js";
import { resultByDate } from "./resultByDate.js";
import { momentColumn, momentOf } from "./timeFields.js";

function throughTime(study: Study): Promise<ResultTable> {
  return resultByDate(study, {
    times: study.timeline,
    isRate: true,
    cost: 4,
    async compute(cohort, { run }) {
      const { returns } = study.sampleOf(cohort, []);
      return {
        result: await run(eachDrawdown, tableOfColumns(returns, study.isDated), { log: study.settings.log }),
        times: returns.times,
      };
    },
  });
}

const MOMENTS = ["start", "trough", "recovery"] as const;

async function deepest(study: Study): Promise<ResultTable> {
  study.requireOrder();
  const { isDated } = study;
  const { top, log } = study.settings;
  const found = new Map<string, { falls: Drawdown[]; times: Float64Array }>();
  await withEngine(study, { cost: 8 }, ({ run, eachCohort }) =>
    eachCohort(async (cohort) => {
      const { returns } = study.sampleOf(cohort, []);
      const lists = await run<Drawdown[][]>(worstDrawdowns, tableOfColumns(returns, isDated), { top, log });
      for (const [asset, falls] of lists.entries()) found.set(cohort.names[asset], { falls, times: returns.times });
    }),
  );
  const rows = study.assets.flatMap(
    (asset) => found.get(asset)?.falls.map((fall) => ({ asset, fall, times: found.get(asset)?.times })) ?? [],
  );
  const moments = MOMENTS.map((name) => {
    const values = Float64Array.from(rows, ({ fall, times }) => momentOf(study, times?.[fall[name] ?? -1]));
    return momentColumn(study, name, values);
  });
  const depths = {
    path: ["depth"],
    heading: ["depth"],
    values: Float64Array.from(rows, ({ fall }) => fall.depth),
    isRate: true,
  };
  return { key: "asset", labels: rows.map(({ asset }) => asset), columns: [depths, ...moments] };
}

export const drawdownsCommand: Command = ({ top }, given) => ({
  compounds: true,
  async work(study) {
    const unused = [...TARGET_OPTIONS, "annualize" as const, "periodsPerYear" as const].find((name) =>
      has(given, name),
    );
    if (unused) study.messages.warn("UNUSED_OPTION", msg`${asFlag(unused)} changes nothing in drawdowns.`);
    const meaning = top
      ? "Each fall runs from the first period below a peak to the first back at it."
      : "The value over its peak, less 1.";
    return { ...(await (top ? deepest : throughTime)(study)), caption: [meaning, periodsCaption(study)] };
  },
});
