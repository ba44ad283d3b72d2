/** A message names an option to a program, and its flag to the command. */
import { DownsideRiskError } from "../../errors.js";
import { ALL_OPTIONS } from "../options/settings.js";

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

const OPTION_OF = new Map<string, string>(ALL_OPTIONS.map((option) => [flagOf(option), option]));

/** Users' text stands in double quotes, and matches first, so that it stays as it is. A name in camel case needs no backticks. */
const OPTION = /"[^"]*"|`(\w+)`|(?<![\w/\\.-])([a-z]+(?:[A-Z][a-z]+)+)(?![\w/\\]|\.\w)/g;
const FLAG = /"[^"]*"|\(--[^)]*\)|(?<![\w/-])(--[a-z]+(?:-[a-z]+)*)/g;

export function inFlags(message: string): string {
  return message.replace(OPTION, (text, marked, bare) => {
    const flag = flagOf(marked ?? bare ?? "");
    return OPTION_OF.has(flag) ? flag : text;
  });
}

/** The readers write of flags, with their values, so a sentence says which options those are. */
function inOptions(message: string): string {
  const flags = new Set(Array.from(message.matchAll(FLAG), ([, flag]) => flag).filter((flag) => OPTION_OF.has(flag)));
  const pairs = Array.from(flags, (flag) => `${flag} is the option \`${OPTION_OF.get(flag)}\``);
  return pairs.length > 0 ? `${message} In a program, ${pairs.join(", and ")}.` : message;
}

export function forProgram(error: unknown): never {
  if (error instanceof DownsideRiskError) error.message = inOptions(error.message);
  throw error;
}
