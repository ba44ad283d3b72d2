import type { ResultTable } from "../../io/write/resultTable.js";
import type { Opener } from "../input/files.js";
import type { Name, Settings } from "../options/settings.js";
import type { Purpose, Study } from "../study.js";

export interface Plan extends Omit<Purpose, "held"> {
  /** Where the command picks the assets itself. */
  columns?: readonly string[];
  work(study: Study): Promise<ResultTable>;
}

export interface Command {
  /** Its own options, beside those that all share. */
  options: readonly Name[];
  /**
   * Checks the settings at once, so that bad ones are refused before a large file is read. `given` are those that this
   * call names itself. The others are defaults, which may be meant for another command.
   */
  plan(settings: Settings, given: Settings, opener: Opener): Plan | Promise<Plan>;
}
