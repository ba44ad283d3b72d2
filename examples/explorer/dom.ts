/** Text reaches the page only through `textContent` and text nodes, so no asset name can become markup. */

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  content: string | (string | Node)[] = [],
  className = "",
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.append(...[content].flat());
  if (className) node.className = className;
  return node;
}

export function tableRow(cells: string[], className = ""): HTMLTableRowElement {
  return element(
    "tr",
    cells.map((cell) => element("td", cell)),
    className,
  );
}

function finite(value: number, format: (value: number) => string): string {
  if (Number.isNaN(value)) return "–";
  return (Number.isFinite(value) ? format(value) : `${value < 0 ? "-" : ""}∞`).replace("-", "−");
}

export const count = (value: number): string => value.toLocaleString("en-US");
export const ratio = (value: number): string => finite(value, (x) => x.toFixed(2));
export const percent = (value: number, decimals = 2): string => finite(100 * value, (x) => `${x.toFixed(decimals)}%`);

/** One count of decimals for a whole column: more where its typical value is small. */
export function percentsLike(values: Float64Array): (value: number) => string {
  const sizes = values
    .map(Math.abs)
    .filter((size) => size > 0 && size < Infinity)
    .sort();
  const decimals = Math.min(Math.max(-Math.floor(Math.log10(sizes[sizes.length >> 1] ?? 1)) - 1, 2), 6);
  return (value) => percent(value, decimals);
}

export const small = (value: number): string => finite(value, (x) => String(Number(x.toPrecision(4))));
export const share = (value: number): string => finite(100 * value, (x) => `${x.toFixed(0)}%`);
