/** Files that make one table must take their values from the same column. */
import { DownsideRiskError } from "../errors.js";
import { asFlag, msg } from "../message.js";
import { quote } from "../text.js";
import { fieldKind } from "./detect/fields.js";
import type { ReadPlan } from "./detect/plan.js";
import type { ReadSettings } from "./options.js";
import { ambiguous } from "./problems.js";
import { canReread, type Files } from "./sources.js";

/** The column of values in one file. */
export interface ValueField {
  file: string;
  heading: string;
  /** What the heading means, so that "ret" and "Return" are equal. */
  meaning: string;
}

/** The field that a file's values come from. Undefined for a vague heading, such as a fund's "NAV". */
export function valueFieldOf({ field: heading, form }: ReadPlan, file: string): ValueField | undefined {
  if (!heading) return undefined;
  const kind = fieldKind(heading);
  const isVague = !kind || (kind === "close" && !/close/i.test(heading));
  if (form !== "long" && isVague) return undefined;
  const isKnown = kind === "adjusted" || kind === "close" || kind === "return";
  return { file, heading, meaning: isKnown ? kind : heading.toLowerCase() };
}

/** The errors that reading the plain close, in place of the adjusted one, may avoid. */
const OF_CLOSES = new WeakSet<object>();

export function fieldsDiffer(first: ValueField, other: ValueField): DownsideRiskError {
  const error = ambiguous(
    msg`The values of ${first.file} are in ${quote(first.heading)}, and those of ${other.file} in ${quote(other.heading)}. Name a column that all files have with ${asFlag("valueColumn")}, or read the files apart.`,
  );
  if ([first.meaning, other.meaning].sort().join() === "adjusted,close") OF_CLOSES.add(error);
  return error;
}

/** Runs `read`. If only some files have an adjusted close, it reads them all again for their plain close. */
export async function withOneField<Result>(
  files: Files,
  settings: ReadSettings,
  read: (settings: ReadSettings) => Promise<Result>,
): Promise<Result> {
  try {
    return await read(settings);
  } catch (error) {
    if (!(error instanceof DownsideRiskError && OF_CLOSES.has(error) && canReread(files))) throw error;
    const result = await read({ ...settings, skipsAdjusted: true });
    settings.warn(
      "SKIPPED_COLUMNS",
      "Only some files have an adjusted close, so all were read by their plain close, which leaves out dividends and perhaps splits.",
    );
    return result;
  }
}
