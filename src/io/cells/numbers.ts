/** Numbers and missing values as people spell them. */
import type { DecimalMark } from "../options.js";

const MISSING = new Set(
  "|na|n/a|n.a.|n.a|#n/a|#n/a n/a|#na|<na>|nan|-nan|nat|null|(null)|none|nil|undefined|missing|nd|n/d|n.d.|k.a.|n.v.|#nv|#n/d|#n/b|#н/д|\\n|-|--|---|–|—|−|.|..|...|…|?".split(
    "|",
  ),
);

export function isMissing(text: string): boolean {
  return MISSING.has(text.toLowerCase()) || text.startsWith("#N/A ");
}

/** Whether a cell spells infinity as R, Python or JavaScript do. "INF" does not count, since it may be a ticker. */
export function isInfinite(text: string): boolean {
  return /^[-+]?([iI]nf(inity)?|∞)$/.test(text);
}

/** A spreadsheet's failed formula, such as #DIV/0!, #NAME? or #WERT!. */
export function isErrorValue(text: string): boolean {
  return /^#¡?[\p{Lu}/0]+[!?]$/u.test(text);
}

/** Drops surrounding space, and the wrappers that keep a spreadsheet from touching a cell. */
export function tidy(text: string): string {
  if (/^[\w.-]*$/.test(text)) return text;
  const trimmed = text
    .replace(/[\u200b\u200e\u200f\ufeff]/g, "")
    .normalize("NFC")
    .trim();
  return /^(?:=?"([^"]*)"|'([-+.\d][^']*))$/.exec(trimmed)?.slice(1).join("").trim() ?? trimmed;
}

export interface Spelling {
  negative: boolean;
  percent: boolean;
  exponent: number;
  /** The digits with a decimal point, as read under each decimal mark. A reading that is impossible is undefined. */
  readings: Record<DecimalMark, string | undefined>;
}

const CURRENCY = /^([-+(]?) ?(?:US|A|C|HK|R)?\p{Sc} ?| ?\p{Sc}(?=\)?$)/u;
const NUMBER = /^(\()?([-+])? ?([\d.,][\d.,' ]*?)(?:e([-+]?\d{1,4}))? ?(%)?(\)|-)?( ?%)?$/i;
const PLAIN: Record<DecimalMark, RegExp> = { ".": /^(\d+\.?\d*|\.\d+)$/, ",": /^(\d+,?\d*|,\d+)$/ };
/** Groups of three, or of two and then three as in India. */
const GROUPED: Record<DecimalMark, RegExp> = {
  ".": /^(?:[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

function reading(body: string, mark: DecimalMark): string | undefined {
  if (!PLAIN[mark].test(body) && !GROUPED[mark].test(body)) return undefined;
  return body.replace(mark === "." ? /[,' ]/g : /[.' ]/g, "").replace(",", ".");
}

export function spellingOf(text: string): Spelling | undefined {
  if (text.length > 400 || (/^[a-z]\w/i.test(text) && !/\p{Sc}/u.test(text))) return undefined;
  // Typographic minus signs, non-breaking spaces, Swiss apostrophes and full-width digits all have plain twins.
  const plain = /^[ -~]*$/.test(text)
    ? text
    : text
        .normalize("NFKC")
        .replace(/[−–‑‐]/g, "-")
        .replaceAll("’", "'");
  const match = NUMBER.exec(plain.replace(CURRENCY, "$1"));
  if (!match) return undefined;
  const [, opening, sign, body, exponent = "0", percent, closing, latePercent] = match;
  const hasTwoSigns = sign && closing;
  const saysTwice = hasTwoSigns || (percent && latePercent);
  if ((opening === "(") !== (closing === ")") || saysTwice) return undefined;
  const readings = { ".": reading(body, "."), ",": reading(body, ",") };
  if (!readings["."] && !readings[","]) return undefined;
  return {
    negative: sign === "-" || Boolean(closing),
    percent: Boolean(percent ?? latePercent),
    exponent: Number(exponent),
    readings,
  };
}

/** The decimal mark that a spelling proves, if only one can read it. */
export function markOf({ readings }: Spelling): DecimalMark | undefined {
  if (readings["."] && readings[","]) return undefined;
  return readings["."] ? "." : ",";
}

/** The number of a spelling. A percentage shifts the exponent, because dividing by 100 would round twice. */
export function numberOf(
  { negative, percent, exponent, readings }: Spelling,
  mark: DecimalMark,
  plainShift: number,
): number {
  return Number(`${negative ? "-" : ""}${readings[mark]}e${exponent + (percent ? -2 : plainShift)}`);
}
