/** Guesses the encoding of a text that is not UTF-8. Only such a text loads this. */
import { analyse } from "chardet";
import { stampOf } from "../../cells/dates.js";
import { fieldKind } from "../../detect/fields.js";
import { DATE_NAME } from "../../detect/headings.js";

/** The encodings to try, which Windows-1252 would turn into nonsense. In a tie the earlier wins. */
const ENCODINGS = ["Shift_JIS", "GB18030", "Big5", "EUC-KR", "EUC-JP", "windows-1251"];
const LEAST_CONFIDENCE = 40;
/** The size of chardet's sample. It trusts no short one, so a table's few words are repeated to fill it. */
const SAMPLE_BYTES = 4000;

/** The cells that hold more than ASCII. */
const foreignCells = (text: string): string[] => text.split(/[,;\t\r\n"]/).filter((cell) => /[^ -~]/.test(cell));

const isKnown = (cell: string): boolean =>
  DATE_NAME.test(cell) || (!/[a-z]/i.test(cell) && Boolean(fieldKind(cell) ?? stampOf(cell)));

/** Undefined for Windows-1252. `decode` gives undefined where the head is not valid in an encoding. */
export function guessEncoding(head: Uint8Array, decode: (encoding: string) => string | undefined): string | undefined {
  const inUtf8 = foreignCells(new TextDecoder().decode(head));
  const isUtf8WithStrays = 2 * inUtf8.filter((cell) => cell.includes("\ufffd")).length <= inUtf8.length;
  if (isUtf8WithStrays) return undefined;
  const valid = ENCODINGS.filter((encoding) => decode(encoding) !== undefined);
  const proven = valid.find((encoding) =>
    foreignCells(decode(encoding) ?? "")
      .slice(0, 50)
      .some(isKnown),
  );
  if (proven) return proven;

  const cells = `${foreignCells(Array.from(head, (byte) => String.fromCharCode(byte)).join("")).join(" ")} `;
  // Accents stand among plain letters, where other scripts have runs of high bytes.
  if (!/[\x80-\xff][^\0-?][\x80-\xff]/.test(cells)) return undefined;
  const sample = Uint8Array.from(cells.repeat(Math.ceil(SAMPLE_BYTES / cells.length)), (each) => each.charCodeAt(0));
  const guesses = analyse(sample);
  const least = Math.max(guesses[0]?.confidence ?? 0, LEAST_CONFIDENCE);
  const likeliest = valid.find((encoding) =>
    guesses.some(({ name, confidence }) => name === encoding && confidence >= least),
  );
  // A name of rare characters gives no confidence, and is still no Western text.
  const isSound = (encoding: string): boolean => !/[\uff61-\uff9f\ue000-\uf8ff]/.test(decode(encoding) ?? "");
  return likeliest ?? (/[\x80-\xff]{6}/.test(cells) ? valid.find(isSound) : undefined);
}
