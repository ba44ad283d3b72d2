/** Price bars that come without a header, and are known by their shape. */
import type { SampleRow } from "./sample.js";

/** The fields of a row's columns, if it has the shape. */
type Shape = (row: SampleRow) => string[] | undefined;

const KLINES =
  "open time,open,high,low,close,volume,close time,quote volume,trades,taker volume,taker quote volume,ignore".split(
    ",",
  );

/** Twelve columns, of which the seventh is the last tick before the next row's first. */
const binance: Shape = ({ texts }) =>
  texts.length === KLINES.length && /^\d{10,}000$/.test(texts[0]) && /^\d{10,}999$/.test(texts[6]) ? KLINES : undefined;

/** A date or a Unix time, perhaps a time of day, four prices of which the second is the highest and the third the lowest, and some counts. */
const metaTrader: Shape = ({ texts, kinds }) => {
  const lead = /^\d\d?:\d\d/.test(texts[1] ?? "") ? ["date", "time"] : ["date"];
  const [open, high, low, close, ...counts] = texts.slice(lead.length).map((text) => Number(text.replace(",", ".")));
  const isBar = low > 0 && low <= Math.min(open, close) && high >= Math.max(open, close);
  const hasCounts = counts.length > 0 && counts.length <= 3 && counts.every(Number.isInteger);
  // Exchanges of coins send Unix milliseconds, and one volume that need not be whole.
  const isOfExchange = /^1\d{12}$/.test(texts[0]) && counts.length === 1;
  const isDated = (kinds[0] === "date" && hasCounts) || isOfExchange;
  return isDated && isBar ? [...lead, "open", "high", "low", "close", ...counts.map(() => "volume")] : undefined;
};

/** Each shape, and the share of the rows that must have it. */
const SHAPES: [Shape, least: number][] = [
  [binance, 0.51],
  [metaTrader, 0.95],
];

/** Empty where the rows are no bars. */
export function bareBarFields(body: SampleRow[]): string[] {
  for (const [shape, least] of SHAPES) {
    const fitting = body.map(shape).filter((fields) => fields !== undefined);
    if (fitting.length > 0 && fitting.length >= least * body.length) return fitting[0];
  }
  return [];
}
