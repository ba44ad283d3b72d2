/** Tells a log's profits from its other rows, and checks them against what else the log says. */

import { sumOf } from "../../lists.js";
import { asFlag, msg } from "../../message.js";
import { grouped, quote } from "../../text.js";
import { BALANCE_NAME, isTransfer } from "../detect/statementWords.js";
import type { Log, LogRow } from "../fill/ledger.js";
import type { ReadSettings } from "../options.js";

/** A log's own balance may drift from ours by this share of all that it moves, and by a few cents. */
const DRIFT = { share: 0.002, cents: 0.05 };

/** And it may start this far from the capital. */
const SAME_START = 0.01;

/** The share of the rows that must come in equal pairs, for a log to seem to list each trade twice. */
const PAIRED = 0.9;

const money = (amount: number): number => Number(amount.toFixed(2));

/** A withdrawal is negative, whichever sign the log gives it. */
export const amountOf = ({ type, amount }: LogRow): number => (type === "withdrawal" ? -Math.abs(amount) : amount);

/** Drops the entries if they repeat the profits of their exits. */
function withoutRepeats(rows: LogRow[], { warn }: ReadSettings): LogRow[] {
  const entries = rows.filter(({ type, amount }) => type === "entry" && amount !== 0);
  const ofExits = new Set(rows.filter(({ type }) => type === "trade").map(({ amount }) => amount));
  if (2 * entries.filter(({ amount }) => ofExits.has(amount)).length <= entries.length) return rows;
  const kept = rows.filter(({ type }) => type !== "entry");
  warn(
    "SKIPPED_LINES",
    `Skipped ${grouped(rows.length - kept.length)} entries, which repeat the profits of their exits.`,
  );
  return kept;
}

function warnOfPairs(rows: LogRow[], { warn }: ReadSettings): void {
  const firsts = rows.filter(({ amount }, i) => i % 2 === 0 && amount !== 0 && amount === rows[i + 1]?.amount);
  if (2 * firsts.length < PAIRED * rows.length || new Set(firsts.map(({ amount }) => amount)).size < 3) return;
  warn(
    "DUPLICATES",
    `The profits come in equal pairs, as on line ${firsts[0].line} and the next, and both of each were counted. If a trade has a row for its entry and one for its exit, remove the entries.`,
  );
}

/** The first row at which the log's running column has drifted from the sum of the amounts, and by how much it ends apart. */
function firstDrift(rows: LogRow[]): { row: LogRow; inAll: number } | undefined {
  const limit = DRIFT.cents + DRIFT.share * sumOf(rows, (row) => (isTransfer(row) ? 0 : Math.abs(row.amount)));
  let ours = Number.NaN;
  let first: LogRow | undefined;
  let inAll = 0;
  for (const row of rows) {
    ours = Number.isNaN(ours) ? row.running : ours + amountOf(row);
    if (Number.isNaN(row.running)) continue;
    inAll = row.running - ours;
    if (Math.abs(inAll) > limit) first ??= row;
  }
  return first && { row: first, inAll };
}

/** Returns whether the log's running column bears out the profits, and warns where it does not. */
function checkRunning(
  given: LogRow[],
  heading: string,
  timeOf: (row: LogRow) => number,
  { capital = 0, warn }: ReadSettings,
): boolean {
  const isBalance = BALANCE_NAME.test(heading);
  const rows = isBalance ? given : given.filter((row) => !isTransfer(row));
  if (rows.filter(({ running }) => !Number.isNaN(running)).length < 2) return false;
  // The log may run either way, and its balance may follow the closing dates where its rows do not.
  const inFile = timeOf(rows[0]) <= timeOf(rows[rows.length - 1]) ? rows : rows.toReversed();
  const agreeing = [inFile, inFile.toSorted((a, b) => timeOf(a) - timeOf(b)), inFile.toReversed()].find(
    (order) => !firstDrift(order),
  );
  const drift = agreeing ? undefined : firstDrift(inFile);
  if (drift) {
    warn(
      "LOOKS_LIKE_FLOWS",
      msg`From line ${drift.row.line} on, ${quote(heading)} does not follow the profits, and it ends ${money(drift.inAll)} away from them. If the difference is deposits or withdrawals, add each as a row of that type. If it is costs, add their columns in ${asFlag("valueColumn")}, or name the balance there and use ${asFlag("prices")} in place of ${asFlag("capital")}.`,
    );
  }
  const firstTrade = (agreeing ?? inFile).find((row) => !isTransfer(row));
  const start = firstTrade ? firstTrade.running - firstTrade.amount : Number.NaN;
  // A balance that starts from 0 is a running sum.
  if (isBalance && money(start) > 0 && Math.abs(start / capital - 1) > SAME_START)
    warn(
      "LOOKS_LIKE_FLOWS",
      msg`${quote(heading)} starts from ${money(start)}, and ${asFlag("capital")} is ${capital}. Unless you mean that, use ${asFlag("capital")} ${money(start)}.`,
    );
  return !drift;
}

/** The rows of a log that count, by their slot. */
export function checkedRows(
  { rows, running, costs }: Log,
  timeOf: (row: LogRow) => number,
  settings: ReadSettings,
): Map<number, LogRow[]> {
  const bySlot = new Map<number, LogRow[]>();
  for (const row of withoutRepeats(rows, settings)) {
    if (!bySlot.has(row.slot)) bySlot.set(row.slot, []);
    bySlot.get(row.slot)?.push(row);
  }
  // The first account that disagrees speaks for all.
  const isBorneOut =
    running !== undefined && [...bySlot.values()].every((own) => checkRunning(own, running, timeOf, settings));
  if (isBorneOut) return bySlot;
  if (costs) settings.warn("COSTS", msg`The profit ${costs}`);
  warnOfPairs([...bySlot.values()].flat(), settings);
  return bySlot;
}
