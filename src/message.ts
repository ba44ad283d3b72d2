/**
 * A message that names options. It keeps them apart from its text, so that a program, the command and the page can each
 * call them by their own words.
 */
import { printable } from "./text.js";

export interface Mention {
  option: string;
  /** A program sees it in backticks, unless it is "bare", or a "flag" as in the advice of the readers and the analysis. */
  style?: "bare" | "flag";
  /** For one entry of an option that is a list. */
  index?: number;
}

/** It is plain data, so it can be sent to a worker or stored in a report. A report keeps only the name of a `file`. */
export type Part = string | Mention | { file: string };

export const isMention = (part: Part): part is Mention => typeof part !== "string" && "option" in part;

export const fileNameIn = (path: string): string => path.replace(/^.*[\\/](?=.)/s, "");

/** Strips the folders from a path, for a message that is sent to other people. */
export const withoutFolders = (part: Part): Part =>
  typeof part === "string" || isMention(part) ? part : { file: fileNameIn(part.file) };

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

function forProgram(part: Part): string {
  if (!isMention(part)) return typeof part === "string" ? part : `"${printable(part.file)}"`;
  const { option, style, index } = part;
  if (index !== undefined) return `${option}[${index}]`;
  if (style === "flag") return flagOf(option);
  return style === "bare" ? option : `\`${option}\``;
}

export class Message {
  constructor(readonly parts: readonly Part[]) {}

  /** The same message, with other words for the options for which `wordsFor` has some. */
  reworded(wordsFor: (mention: Mention) => string | undefined): Message {
    return new Message(this.parts.map((part) => (isMention(part) ? (wordsFor(part) ?? part) : part)));
  }

  toString(): string {
    return this.parts.map(forProgram).join("");
  }
}

export type Wording = string | Message;

export const partsOf = (value: unknown): readonly Part[] => (value instanceof Message ? value.parts : [String(value)]);

/** A template that keeps the options in it apart: msg`Use ${asFlag("dateOrder")}.` */
export function msg(texts: TemplateStringsArray, ...values: unknown[]): Message {
  return new Message(texts.flatMap((text, i) => (i < values.length ? [text, ...partsOf(values[i])] : text)));
}

export const asOption = (option: string, index?: number): Message => new Message([{ option, index }]);

export const asFlag = (option: string): Message => new Message([{ option, style: "flag" }]);

export const asFile = (file: string): Message => new Message([{ file }]);
export const asName = (option: string): Message => new Message([{ option, style: "bare" }]);

export const joined = (items: Wording[], separator: string): Message =>
  new Message(items.flatMap((item, i) => [i > 0 ? separator : "", ...partsOf(item)]));

export const anyOption = (options: readonly string[]): Message =>
  joined(
    options.map((option) => asOption(option)),
    " or ",
  );

const WORDINGS = /* @__PURE__ */ new WeakMap<object, Wording>();

/** Remembers how the `message` of an error or a warning was put together. */
export function worded<Said extends { message: string }>(said: Said, wording: Wording): Said {
  WORDINGS.set(said, wording);
  return said;
}

export const wordingOf = (said: { message: string }): Message => msg`${WORDINGS.get(said) ?? said.message}`;
