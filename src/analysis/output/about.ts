/** What a workbook says of its table: how it came about, and what was said of it. */

import { DAY, formatTime } from "../../data/dates.js";
import { version } from "../../generated/package.js";
import { type About, WRITTEN_BY } from "../../io/write/resultTable.js";
import { fileNameIn, flagOf, Message, withoutFolders, worded, wordingOf } from "../../message.js";
import type { AnalysisWarning } from "../messages/messages.js";
import { inFlags } from "../messages/wording.js";
import { has } from "../options/settings.js";
import { ALL_OPTIONS, OPTIONS, type OptionKey } from "../options/table.js";
import type { Study } from "../study.js";

/** Options that say how the work ran, and not what it computed. */
const UNTOLD: OptionKey[] = ["threads", "onWarning", "onProgress", "signal"];

/** A workbook is sent to other people, so it names a file without its folder. */
function fileText(input: unknown): string {
  const { paths, name } = Object(input);
  const names = [paths ?? name].flat().filter((each) => typeof each === "string");
  return names.map(fileNameIn).join(", ") || "given";
}

function settingText(name: OptionKey, value: unknown): string {
  const { syntax } = OPTIONS[name].kind;
  if (syntax === "file") return fileText(value);
  if (syntax === "date")
    return formatTime(
      name === "to" && ((value as number) + 1) % DAY === 0 ? (value as number) + 1 - DAY : (value as number),
    );
  return value === true ? "yes" : [value].flat().join(", ");
}

export function aboutOf({ settings, loaded, messages }: Study, caption: string[] = []): About {
  const told = ALL_OPTIONS.filter((name) => has(settings, name) && !UNTOLD.includes(name));
  const inputs = loaded.main.isFromFiles ? [["Input", fileText(loaded.main.input)]] : [];
  const withoutPath = (warning: AnalysisWarning): string =>
    inFlags(worded({ message: "" }, new Message(wordingOf(warning).parts.map(withoutFolders))));
  return [
    [WRITTEN_BY, `version ${version}`],
    ...inputs,
    ...told.map((name) => [flagOf(name), settingText(name, settings[name])]),
    ...[...caption, ...messages.notes].map((text) => ["Note", text.replace("marked /year", 'marked "a year"')]),
    ...messages.warnings.map((warning) => ["Warning", withoutPath(warning)]),
  ];
}
