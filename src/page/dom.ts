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

/** Leaves what has not changed as it is, since the browser would lay it out again. */
export function setChildren(id: string, children: HTMLElement[]): void {
  const before = byId(id).children;
  const isSame = before.length === children.length && children.every((child, i) => child.isEqualNode(before[i]));
  if (!isSame) byId(id).replaceChildren(...children);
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

/** With thousands apart, and no sign on a zero. */
const fixed = (value: number, decimals: number): string =>
  value
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, "")
    .replace(/^-?\d{4,}/, (whole) => count(Number(whole)));

export const count: (value: number) => string = new Intl.NumberFormat("en-US").format;

/** Dividing by 100 alone can land one bit off, and turn a return equal to the target into a shortfall. */
export const fractionOf = (percentage: number): number => Number((percentage / 100).toPrecision(15));

export const percentageOf = (fraction: number): number => Number((100 * fraction).toPrecision(15));

export const ratio = (value: number): string => finite(value, (x) => fixed(x, 2));
export const percent = (value: number, decimals = 2): string => finite(100 * value, (x) => `${fixed(x, decimals)}%`);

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

/** Calls `redraw` as the page is laid out for paper, and again afterwards. */
export function onPrinting(redraw: () => void): void {
  for (const type of ["beforeprint", "afterprint"]) {
    addEventListener(type, () => {
      document.documentElement.classList.toggle("printing", type === "beforeprint");
      redraw();
    });
  }
}

export const isPrinting = (): boolean => document.documentElement.classList.contains("printing");
