import type { ResultTable } from "../../io/write/resultTable.js";
import type { Opener } from "../input/files.js";
import type { Settings } from "../options/table.js";
import type { Purpose, Study } from "../study.js";

export interface CommandPlan extends Omit<Purpose, "held"> {
  /** The columns to read, if the command picks the assets itself. */
  columns?: readonly string[];
  /** Whether the values may stay in their file, because it takes them once and soon, through `overAssets`. */
  takesValuesOnce?: boolean;
  work(study: Study): Promise<ResultTable>;
}

/**
 * A command checks the settings at once, so that bad ones are refused before a large file is read. `given` are those
 * that this call names itself. The others are defaults, which may be meant for another command.
 */
export type Command = (settings: Settings, given: Settings, opener: Opener) => CommandPlan | Promise<CommandPlan>;
