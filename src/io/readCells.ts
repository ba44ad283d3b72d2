/** All cells of a small file of any format, as text. */
import { Heap } from "../kernel/read.js";
import { RowSample } from "./detect/sample.js";
import type { ReadSettings } from "./options.js";
import { withDecoder } from "./readFiles.js";

/** A blank line is a row without cells. */
export function readCells(source: unknown, settings: ReadSettings): Promise<string[][]> {
  return withDecoder(source, { heap: new Heap(), settings }, async (decoder) => {
    const { rows } = await new RowSample(decoder, settings).whole();
    return [...(decoder.names ? [decoder.names] : []), ...rows.map(({ texts, filled }) => (filled ? texts : []))];
  });
}
