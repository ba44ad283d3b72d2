/** Puts users' text and values into messages. */

/** Spells out control codes, line breaks and direction overrides, so that a terminal shows them and obeys none. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function quote(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;
}

/** The built-in type of a value, such as "Map" or "Float64Array", in whichever realm it was made. */
export function typeTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function describe(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (typeof value === "bigint") return `the bigint ${value}`;
  if (value === null || ["undefined", "number", "boolean"].includes(typeof value)) return String(value);
  const tag = printable(typeTag(value));
  return `${/^[AEIO]/.test(tag) ? "an" : "a"} ${tag}`;
}

/** A count with commas between its thousands. `toLocaleString` would take 10 ms to load its tables. */
export function grouped(count: number): string {
  return String(count).replace(/(?<=^\d+)(?=(\d{3})+$)/g, ",");
}
