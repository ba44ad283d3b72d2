/** A sortable table that draws only the rows in view, so ten thousand scroll like ten. */

import type { SummaryName } from "../analysis/options/summaryFields.js";
import type { Settings } from "../analysis/options/table.js";
import type { ResultColumn, ResultTable } from "../io/write/resultTable.js";
import { element, isPrinting, onPrinting } from "./dom.js";
import { formatOf, formatOfMoments, labelOf, unitLabelOf } from "./figures.js";
import type { Figures } from "./subject.js";

/** A row under the result's own, which stays in view. `span` is the time that it covers, if that is not the table's. */
export interface FootRow {
  name: string;
  span: string | undefined;
  figures: Figures;
}

function nameCell(name: string, span: string | undefined): HTMLElement {
  const cell = element("td", name);
  if (span) cell.dataset.span = span;
  return cell;
}

interface Column {
  field?: SummaryName;
  heading: string;
  unit?: string;
  format(value: number): string;
  values: Float64Array;
  /** Whether it is the standard error, or the interval, of the column before it. */
  isError?: boolean;
  /** For an interval, whose lower bounds are its `values`. */
  upper?: Float64Array;
}

/** Each field, followed by its errors and its interval. */
function columnsOf({ columns }: ResultTable, settings: Settings): Column[] {
  const ofKind = (kind: string, field: string): ResultColumn[] =>
    columns.filter(({ path }) => path[0] === kind && path[1] === field);
  return columns
    .filter(({ path }) => path.length === 1)
    .flatMap(({ path: [name], values, moments }) => {
      const field = name as SummaryName;
      const [lower, upper] = ofKind("intervals", name);
      const own = { format: moments ? formatOfMoments(moments) : formatOf(field, values) };
      const level = `${Number((100 * (settings.interval ?? 0)).toPrecision(6))}% interval`;
      return [
        { ...own, field, heading: labelOf(field), unit: unitLabelOf(field, settings), values },
        ...ofKind("standardErrors", field).map((error) => ({
          ...own,
          heading: "± error",
          values: error.values,
          isError: true,
        })),
        ...(lower ? [{ ...own, heading: level, values: lower.values, upper: upper.values, isError: true }] : []),
      ];
    });
}

/** As in style.css. */
const ROW_HEIGHT = 30;
/** A table of up to so many rows shows whole. A longer one scrolls, and ends in half a row, which shows that more follow. */
const WHOLE_ROWS = 14;
const DRAWN_ROWS = 24;
const PAPER_WIDTH = 680;
const collator = new Intl.Collator(undefined, { numeric: true });

export class AssetTable {
  selected = 0;
  readonly #box: HTMLElement;
  readonly #table: HTMLTableElement;
  readonly #onSelect: (isFinal: boolean) => void;
  #spans: (string | undefined)[] = [];
  #foot: FootRow[] = [];
  #result: ResultTable = { key: "asset", labels: [], columns: [] };
  #names: readonly string[] = [];
  #columns: Column[] = [];
  #query = "";
  /** The assets in the order shown. */
  #order: number[] = [];
  #sort: { heading: string; sign: number } | undefined;

  /** A choice is final unless the reader is moving through the rows by key. */
  constructor(box: HTMLElement, onSelect: (isFinal: boolean) => void) {
    this.#box = box;
    this.#table = box.querySelector("table") as HTMLTableElement;
    this.#onSelect = onSelect;
    box.addEventListener("scroll", () => this.#drawRows());
    this.#table.addEventListener("keydown", (event) => this.#move(event));
    onPrinting(() => {
      this.#drawRows();
      this.#table.style.zoom = "";
      if (isPrinting()) this.#table.style.zoom = String(Math.min(1, PAPER_WIDTH / this.#table.offsetWidth));
    });
  }

  /** That of the headings and the benchmark, which stay in view. */
  get #fixedHeight(): number {
    return (this.#table.tHead?.offsetHeight ?? 0) + (this.#table.tFoot?.offsetHeight ?? 0);
  }

  get selectedName(): string {
    return this.#names[this.selected];
  }

  /** The chosen asset stays chosen, if it is still there. */
  show(result: ResultTable, settings: Settings, spans: (string | undefined)[]): void {
    const names = result.labels.map(String);
    const columns = columnsOf(result, settings);
    const isNew = names.length !== this.#names.length || names.some((name, asset) => name !== this.#names[asset]);
    this.selected = Math.max(names.indexOf(this.selectedName), 0);
    this.#result = result;
    this.#spans = spans;
    const [now, before] = [columns, this.#columns].map((all) => all.map(({ heading, unit }) => heading + unit).join());
    this.#names = names;
    this.#columns = columns;
    this.#box.hidden = false;
    if (isNew) {
      this.#sort = undefined;
      this.#box.scrollTop = 0;
    }
    if (isNew || now !== before) this.#drawHead();
    this.showFoot(this.#foot);
    this.#reorder();
  }

  /** Shows only the assets whose name holds the text. */
  search(text: string): void {
    this.#query = text.trim().toLowerCase();
    this.#box.scrollTop = 0;
    this.#reorder();
  }

  /** The command's result, with the rows that are shown, in their order. */
  shown(): ResultTable {
    const rows = Float64Array.from(this.#order);
    const columns = this.#result.columns.map((column) => ({
      ...column,
      values: rows.map((row) => column.values[row]),
    }));
    return { ...this.#result, labels: this.#order.map((row) => this.#names[row]), columns };
  }

  #drawHead(): void {
    const cells = [{ heading: "Asset", unit: "", isError: false }, ...this.#columns].map(
      ({ heading, unit = "", isError }, column) => {
        if (isError) return element("th", heading, "error");
        const button = element("button", [`${heading} `, element("small", unit)]);
        button.addEventListener("click", () => {
          const firstSign = column === 0 ? 1 : -1;
          this.#sort = { heading, sign: this.#sort?.heading === heading ? -this.#sort.sign : firstSign };
          this.#box.scrollTop = 0;
          this.#reorder();
        });
        return element("th", [button]);
      },
    );
    this.#table.tHead?.replaceChildren(element("tr", cells));
  }

  showFoot(foot: FootRow[]): void {
    this.#foot = foot;
    const rows = foot.map(({ name, span, figures }) => {
      const cells = this.#columns.map(({ field, format }) =>
        element("td", field && field in figures ? format(figures[field] as number) : ""),
      );
      return element("tr", [nameCell(name, span), ...cells]);
    });
    this.#table.tFoot?.replaceChildren(...rows);
  }

  #reorder(): void {
    const { heading, sign = 1 } = this.#sort ?? {};
    const column = ["Asset", ...this.#columns.map((each) => each.heading)].indexOf(heading ?? "");
    const values = this.#columns[column - 1]?.values;
    this.#order = [...this.#names.keys()].filter((asset) => this.#names[asset].toLowerCase().includes(this.#query));
    if (column === 0) this.#order.sort((a, b) => sign * collator.compare(this.#names[a], this.#names[b]));
    // Assets without a value go last in both directions.
    else if (values)
      this.#order.sort(
        (a, b) => +Number.isNaN(values[a]) - +Number.isNaN(values[b]) || sign * (values[a] - values[b]) || 0,
      );
    const direction = sign > 0 ? "ascending" : "descending";
    for (const [i, cell] of [...this.#table.querySelectorAll("th")].entries())
      cell.ariaSort = i === column ? direction : null;
    this.#table.ariaRowCount = String(this.#order.length + 1);
    this.#drawRows();
  }

  #drawRows(): void {
    const drawn = isPrinting() ? this.#order.length : DRAWN_ROWS;
    const first = Math.max(0, Math.min(Math.floor(this.#box.scrollTop / ROW_HEIGHT) - 6, this.#order.length - drawn));
    const rows = this.#order.slice(first, first + drawn).map((asset, i) => this.#row(asset, first + i));
    const spacer = (count: number): HTMLElement => {
      const row = element("tr");
      row.ariaHidden = "true";
      row.style.height = `${count * ROW_HEIGHT}px`;
      return row;
    };
    this.#table.tBodies[0].replaceChildren(spacer(first), ...rows, spacer(this.#order.length - first - rows.length));
    const scrolls = this.#order.length > WHOLE_ROWS && !isPrinting();
    this.#box.style.maxHeight = scrolls ? `${this.#fixedHeight + 10.6 * ROW_HEIGHT}px` : "";
    this.#table.setAttribute("aria-activedescendant", `asset-${this.selected}`);
  }

  #row(asset: number, position: number): HTMLElement {
    const name = nameCell(this.#names[asset], this.#spans[asset]);
    const cells = this.#columns.map(({ values, upper, format, isError }) =>
      element(
        "td",
        [values, upper].flatMap((each) => (each ? format(each[asset]) : [])).join(" to "),
        isError ? "error" : "",
      ),
    );
    const row = element("tr", [name, ...cells]);
    row.id = `asset-${asset}`;
    row.ariaRowIndex = String(position + 2);
    row.ariaSelected = String(asset === this.selected);
    row.addEventListener("click", () => this.#select(asset, true));
    return row;
  }

  #select(asset: number, isFinal: boolean): void {
    this.selected = asset;
    this.#drawRows();
    this.#onSelect(isFinal);
  }

  #move(event: KeyboardEvent): void {
    if (event.key === "Enter" && event.target === this.#table) this.#onSelect(true);
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: 8,
      PageUp: -8,
      Home: -Infinity,
      End: Infinity,
    };
    if (!(event.key in steps) || this.#order.length === 0) return;
    event.preventDefault();
    const position = Math.max(
      0,
      Math.min(this.#order.indexOf(this.selected) + steps[event.key], this.#order.length - 1),
    );
    const room = this.#box.clientHeight - this.#fixedHeight - ROW_HEIGHT;
    this.#box.scrollTop = Math.min(position * ROW_HEIGHT, Math.max(this.#box.scrollTop, position * ROW_HEIGHT - room));
    this.#select(this.#order[position], false);
  }
}
