/** How the command and a program each name the options in a message. */

import { DownsideRiskError } from "../../errors.js";
import { flagOf, isMention, wordingOf } from "../../message.js";
import { OPTIONS } from "../options/table.js";

/** The message of an error or a warning, with a flag for each option that has one. */
export function inFlags(said: { message: string }): string {
  return String(
    wordingOf(said).reworded(({ option }) => (Object.hasOwn(OPTIONS, option) ? flagOf(option) : undefined)),
  );
}

/** Rethrows an error for a program, adding a sentence that names the options behind any flags in it. */
export function forProgram(error: unknown): never {
  if (!(error instanceof DownsideRiskError)) throw error;
  const flags = wordingOf(error).parts.flatMap((part) => (isMention(part) && part.style === "flag" ? part.option : []));
  const pairs = Array.from(new Set(flags), (option) => `${flagOf(option)} is the option \u0060${option}\u0060`);
  if (pairs.length > 0) error.message += ` In a program, ${pairs.join(", and ")}.`;
  throw error;
}
