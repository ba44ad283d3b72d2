/** Reads the values of flags. A bad one is a usage error. */
import { InvalidArgumentError } from "commander";
import Papa from "papaparse";

/** A fraction, or a percentage with its sign. The exponent moves the decimal point, which dividing by 100 would blur. */
export function parseRate(text: string): number {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?\s*(%?)$/i.exec(text.trim());
  const rate = match ? Number(`${match[1]}e${Number(match[2] ?? 0) - (match[3] ? 2 : 0)}`) : Number.NaN;
  if (Number.isFinite(rate)) return rate;
  throw new InvalidArgumentError("Write a fraction such as 0.005, or a percentage such as 0.5%.");
}

export function parseBound(text: string): number {
  if (!/^[-+]?inf(inity)?$/i.test(text)) return parseRate(text);
  return text.startsWith("-") ? -Infinity : Infinity;
}

export function parseMar(text: string): number | "mean" {
  return text === "mean" ? text : parseRate(text);
}

export function parsePositive(text: string): number {
  const value = Number(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError("Write a number above 0.");
}

/** Names apart by commas. A name that holds a comma goes in double quotes, as in CSV. */
export function parseNames(text: string, earlier: string[] = []): string[] {
  const given = Papa.parse<string[]>(text, { delimiter: "," }).data.flat();
  const names = [...earlier, ...given.map((name) => name.trim())];
  if (given.length === 0 || names.includes("") || new Set(names).size < names.length) {
    throw new InvalidArgumentError("Write each name once, with commas between them.");
  }
  return names;
}

export function parseNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Write a number.");
}

export function parseCount(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Write a whole number, ${least} or more.`);
  };
}

export function parseDdof(text: string): number {
  if (text === "0" || text === "1") return Number(text);
  throw new InvalidArgumentError("Write 0 or 1.");
}

export function parseLevel(text: string): number {
  const level = parseRate(text);
  if (level > 0 && level < 1) return level;
  throw new InvalidArgumentError("Write a level such as 95% or 0.95.");
}

export function parseWindow(text: string): number {
  return /^inf(inity)?$/i.test(text) ? Infinity : parseCount(1)(text);
}

export function parseDelimiter(text: string): string {
  return text === "tab" || text === "\\t" ? "\t" : text;
}
