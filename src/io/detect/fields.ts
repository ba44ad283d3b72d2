/** The fields of price bars, in vendors' words. Another vendor's word is one more alternative here. */

/** "adjusted" and "close" can stand for an asset, "price" is any other price, and "other" is none. */
export type FieldKind = "adjusted" | "close" | "price" | "other" | "return";

/** The patterns are in lower case, with a space for any punctuation. */
const FIELDS: [FieldKind, RegExp][] = [
  [
    "adjusted",
    /^(adj(usted)? ?(close|closing|price)( price)?|adjusted|close ?adj(usted)?|tot return index.*|total return index)$/,
  ],
  [
    "close",
    /^(close( last| price)?|closing( price)?|last( price)?|px last|trdprc 1|price( close)?|prc|nav|settle(ment)?( price)?|schluss(kurs)?|kurs|zuletzt|dernier|cl[oô]ture|[uú]ltimo|cierre|zamkniecie|收[盘盤][价價]?|終値)$/,
  ],
  [
    "price",
    /^((adj(usted)? ?|px |[24]+h )?(open|high|low|bid|ask|mid)( price)?|vwap|prev(ious)? close|(un|split )adjusted close|er[oö]ffnung|er[oö]ffn|hoch|tief|otwarcie|najwyzszy|najnizszy|apertura|m[aá]ximo|m[ií]nimo|[开開][盘盤][价價]?|最[高低][价價]?|前收[盘盤]?[价價]?|[始高安]値)$/,
  ],
  [
    "other",
    /^((.* )?(volume|volumen|wolumen)( .*)?|(adj|unadjusted|tick|real|quote)volume|(tick)?vol|(.* )?turnover( .*)?|amount|amplitude|umsatz|(ex )?dividends?( amount)?|div ?cash|(stock )?splits?( ?(ratio|factor|coefficient))?|capital gains|(.* )?(change|chg)( .*)?|change(percent|overtime)|var|open ?int(erest)?|oi|(number of |no of )?trades|trade count|transactions|count|ignore|spread|market ?cap|shares traded|repaired|deliverable|close time|成交([量额額]|金[额額]|股[数數]|[笔筆][数數])|[涨漲]跌([幅额額]|[价價]差)?|振幅|[换換]手率?|出来高)$/,
  ],
  ["return", /^((total|daily|monthly) )?(returns?|ret|rendite)$/],
];

/** A heading without what vendors put around it: `<DATE>`, "Close*", "4. close" and "Time (UTC)". */
export function bareName(heading: string): string {
  return /^\w*$/.test(heading)
    ? heading
    : heading.replace(/^(\d\. |[<[{#*\s]+)|\s*\([^()]*\)$|[>\]}*:\s]+$/g, "") || heading;
}

export function fieldKind(heading: string): FieldKind | undefined {
  const words = bareName(heading)
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
  return FIELDS.find(([, pattern]) => pattern.test(words))?.[0];
}

/** One column of an asset. */
export interface Labelled {
  index: number;
  asset: string;
  field: string;
  kind: FieldKind | undefined;
}

/** pandas' "('Close', 'X')" in either order, quantmod's "X.Close", and "Close_X". */
export function splitHeading(heading: string): Pick<Labelled, "asset" | "field"> | undefined {
  const [, ...tuple] = /^\('(.*)', '(.+)'\)$/.exec(heading) ?? [];
  const cuts =
    tuple.length > 0
      ? [tuple]
      : Array.from(heading.matchAll(/[._ :|]/g), ({ index }) => [heading.slice(0, index), heading.slice(index + 1)]);
  const readings = [...cuts, ...cuts.map((cut) => cut.toReversed()).reverse()].map(([asset, field]) => ({
    asset,
    field,
  }));
  return readings.find(({ asset, field }) => asset !== "" && fieldKind(field));
}

/** The column that stands for an asset: its adjusted close, else its close. Unless they are `prices`, its returns come first. */
export function pickField<Column extends { kind: FieldKind | undefined }>(
  columns: Column[],
  { prices, skipsAdjusted }: { prices?: boolean; skipsAdjusted?: boolean },
): Column | undefined {
  const closes: FieldKind[] = skipsAdjusted ? ["close", "adjusted"] : ["adjusted", "close"];
  const order: FieldKind[] = prices ? closes : ["return", ...closes];
  return order.flatMap((kind) => columns.filter((column) => column.kind === kind))[0];
}

export const DIVIDEND_NAME = /^(.*[._ ])?((ex[-_ ])?dividends?( amount)?|div_?cash)$/i;
