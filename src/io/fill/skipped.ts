import { quote } from "../../text.js";
import { some, type Warn } from "../problems.js";

/** Counts the lines that held something and were not read, and remembers the first few. */
export class SkippedLines {
  readonly #examples: string[] = [];
  #count = 0;

  add(line: number, text: string, part = ""): void {
    if (this.#count++ < 5) this.#examples.push(`${part}line ${line} (${quote(text)})`);
  }

  report(warn: Warn): void {
    if (this.#count > 0)
      warn("SKIPPED_LINES", `Skipped what is no part of the table: ${some(this.#examples, this.#count)}.`);
  }
}
