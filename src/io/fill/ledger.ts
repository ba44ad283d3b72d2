/** What statements say beside their values: flows, the kinds of their rows, and their own balance. */
import type { Wording } from "../../message.js";
import type { RowType } from "../detect/statementWords.js";

/** An amount of one series on one date. */
export interface Booking {
  slot: number;
  label: number;
  amount: number;
}

/** One row of a log of trades. */
export interface LogRow extends Booking {
  type: RowType;
  line: number;
  /** The log's own balance or running profit after it, or NaN. */
  running: number;
}

/** One file's log. */
export interface Log {
  rows: LogRow[];
  /** The heading of its running column, if it has one. */
  running: string | undefined;
  /** What to say of costs that its profit leaves out, unless its running column shows that it has none. */
  costs: Wording | undefined;
}

export interface Ledger {
  /** The deposits and withdrawals of accounts, in the order of the files. */
  flows: Booking[];
  /** Their profits are here, and not among the strips. */
  logs: Log[];
}
