/** Says which columns of a file were skipped, and what that may mean for the result. */

import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import { DIVIDEND_NAME, fieldKind, splitHeading } from "../detect/fields.js";
import { FLOW_NAME, PAID_IN_NAME, WORTH_NAME } from "../detect/statementWords.js";
import { some, someNames, type Warn } from "../problems.js";
import type { Filling } from "./form.js";

/** A sentence for a plain close that has dividends beside it, and no adjusted close. */
function onDividends({ plan: { headings, values }, settings }: Filling): string {
  if (!settings.prices || !headings.some((name) => DIVIDEND_NAME.test(name))) return "";
  const kinds = values.map((column) => fieldKind(splitHeading(headings[column])?.field ?? headings[column]));
  const isAdjusted = values.some((column) => fieldKind(headings[column]) === "adjusted") || kinds.includes("adjusted");
  return isAdjusted ? "" : " Unless the close is adjusted already, the result leaves out the dividends.";
}

/** Warns of a column that shows an account's deposits, where those were not named. */
function warnOfFlows({ plan: { headings, statement }, settings: { warn, prices } }: Filling): void {
  if (statement?.flow.length) return;
  const named = headings.find((name) => FLOW_NAME.test(name));
  const total =
    prices && headings.some((name) => WORTH_NAME.test(name) && !PAID_IN_NAME.test(name))
      ? headings.find((name) => PAID_IN_NAME.test(name))
      : undefined;
  const column = named ?? total;
  if (column === undefined) return;
  warn(
    "LOOKS_LIKE_FLOWS",
    msg`If ${quote(column)} holds ${named ? "" : "the running total of "}an account's deposits and withdrawals, use ${asFlag("flowColumn")} ${quote(column)}${prices ? msg` in place of ${asFlag("prices")}` : ""}. Otherwise each counts as a gain or a loss.`,
  );
}

function warnOfColumns(filling: Filling): void {
  const { plan, numbers, settings } = filling;
  const { warn, prices, capital } = settings;
  const { headings, width, dates, key, id, candidates, form, numericDates, fields, statement } = plan;
  const label = (column: number): string => (headings[column] ? quote(headings[column]) : `column ${column + 1}`);
  const terms = [...(statement?.sum ?? []), ...(statement?.flow ?? [])].map(({ column }) => column);
  const used = new Set([...dates, key, id, ...terms, ...candidates]);
  const skipped = headings.slice(0, width).flatMap((name, column) => {
    if (numbers.hasText(column)) return [`${label(column)} (text)`];
    if (column === plan.rowNumbers) return [`${label(column)} (row numbers)`];
    return used.has(column) || name === "" ? [] : [label(column)];
  });
  const pricesOrReturns = prices ? "prices" : "returns";
  const what = capital ? "profits" : pricesOrReturns;
  const advice = {
    profits: msg` ${asFlag("assetColumn")} gives each name its own capital.`,
    prices: msg` ${asFlag("columns")} picks the assets.`,
    returns: "",
  };
  if (fields)
    warn(
      "SKIPPED_COLUMNS",
      msg`Took each asset's values from ${someNames(fields)}, and skipped its other fields. ${asFlag("valueColumn")} picks another.${onDividends(filling)}`,
    );
  else if (skipped.length > 0 && !plan.assets)
    warn(
      "SKIPPED_COLUMNS",
      msg`Skipped columns that hold no asset's ${what}: ${some(skipped)}.${form === "wide" ? advice[what] : ""}${onDividends(filling)}`,
    );
  warnOfFlows(filling);
  if (numericDates && !numericDates.startsWith("yyyymm"))
    warn("DATES", `Read the numbers in ${form === "across" ? "the header" : label(dates[0])} as ${numericDates}.`);
  if (prices && dates.length === 0 && form === "wide")
    warn("DATES", "The file has no dates, so its first price counts as the oldest.");
}

/** What was said of a file, by its headings. The files that take over its plan have that very array. */
const SAID = new WeakMap<string[], { traits: string; warnings: Parameters<Warn>[] }>();

/** `traits` says which columns turned out to hold text. */
export function reportColumns(filling: Filling, traits: string): void {
  const { plan, settings } = filling;
  const known = SAID.get(plan.headings);
  const said = known?.traits === traits ? known : { traits, warnings: [] };
  if (said !== known)
    warnOfColumns({ ...filling, settings: { ...settings, warn: (...warning) => said.warnings.push(warning) } });
  SAID.set(plan.headings, said);
  for (const warning of said.warnings) settings.warn(...warning);
}
