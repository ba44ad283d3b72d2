/** A sortable table that draws only the rows in view, so ten thousand scroll like ten. */
import Papa from "papaparse";
import { element } from "./dom.js";

export interface Column {
  /** The heading in the CSV. */
  key: string;
  heading: string;
  format(value: number): string;
  /** Undefined until it is computed. */
  values: Float64Array | undefined;
  /** Whether it is the standard error, or the interval, of the column before it. */
  isError?: boolean;
  /** For an interval, whose lower bounds are its `values`. */
  upper?: Float64Array;
}

/** As in style.css. */
const ROW_HEIGHT = 30;
const DRAWN_ROWS = 24;
const collator = new Intl.Collator(undefined, { numeric: true });

export class AssetTable {
  selected = 0;
  readonly #box: HTMLElement;
  readonly #table: HTMLTableElement;
  readonly #onSelect: () => void;
  #names: readonly string[] = [];
  #columns: Column[] = [];
  #query = "";
  /** The assets in the order shown. */
  #order: number[] = [];
  /** Column 0 holds the names. */
  #sort: { column: number; sign: number } | undefined;

  constructor(box: HTMLElement, onSelect: () => void) {
    this.#box = box;
    this.#table = box.querySelector("table") as HTMLTableElement;
    this.#onSelect = onSelect;
    box.addEventListener("scroll", () => this.#drawRows());
    this.#table.addEventListener("keydown", (event) => this.#move(event));
  }

  show(names: readonly string[], columns: Column[]): void {
    const isNew = names.length !== this.#names.length || names.some((name, asset) => name !== this.#names[asset]);
    const hasNewHeadings =
      columns.map(({ heading }) => heading).join() !== this.#columns.map(({ heading }) => heading).join();
    this.#names = names;
    this.#columns = columns;
    this.#box.hidden = false;
    if (isNew) {
      this.selected = 0;
      this.#sort = undefined;
      this.#box.scrollTop = 0;
    }
    if (isNew || hasNewHeadings) this.#drawHead();
    this.#reorder();
  }

  /** Shows only the assets whose name holds the text. */
  search(text: string): void {
    this.#query = text.trim().toLowerCase();
    this.#box.scrollTop = 0;
    this.#reorder();
  }

  /** In the order shown, at full precision, with the settings in the last columns. A name that a spreadsheet would run as a formula gets an apostrophe. */
  toCsv(settingsOf: (asset: number) => Record<string, unknown>): string {
    const cell = (value = Number.NaN): number | null => (Number.isNaN(value) ? null : value);
    const columns = this.#columns.flatMap(({ key, values, upper }) =>
      upper
        ? [
            { key: `${key}.lower`, values },
            { key: `${key}.upper`, values: upper },
          ]
        : [{ key, values }],
    );
    const rows = this.#order.map((asset) => [
      this.#names[asset],
      ...columns.map(({ values }) => cell(values?.[asset])),
      ...Object.values(settingsOf(asset)),
    ]);
    return Papa.unparse([["asset", ...columns.map(({ key }) => key), ...Object.keys(settingsOf(0))], ...rows], {
      escapeFormulae: /^\s*[=+\-@]/,
      quotes: (value) => String(value).includes(";"),
    });
  }

  #drawHead(): void {
    const cells = [{ heading: "Asset", isError: false }, ...this.#columns].map(({ heading, isError }, column) => {
      const button = element("button", heading);
      if (isError) button.ariaLabel = `${heading} of ${this.#columns[column - 2].heading}`;
      button.addEventListener("click", () => {
        this.#sort = { column, sign: this.#sort?.column === column ? -this.#sort.sign : column === 0 ? 1 : -1 };
        this.#box.scrollTop = 0;
        this.#reorder();
      });
      return element("th", [button], heading.includes("interval") ? "wide" : "");
    });
    this.#table.tHead?.replaceChildren(element("tr", cells));
  }

  #reorder(): void {
    const { column = -1, sign = 1 } = this.#sort ?? {};
    const values = this.#columns[column - 1]?.values;
    this.#order = [...this.#names.keys()].filter((asset) => this.#names[asset].toLowerCase().includes(this.#query));
    if (column === 0) this.#order.sort((a, b) => sign * collator.compare(this.#names[a], this.#names[b]));
    // Assets without a value go last in both directions.
    else if (values)
      this.#order.sort(
        (a, b) => +Number.isNaN(values[a]) - +Number.isNaN(values[b]) || sign * (values[a] - values[b]) || 0,
      );
    for (const [i, cell] of [...this.#table.querySelectorAll("th")].entries()) {
      cell.ariaSort = i !== column ? null : sign > 0 ? "ascending" : "descending";
    }
    this.#table.ariaRowCount = String(this.#order.length + 1);
    this.#drawRows();
  }

  #drawRows(): void {
    const first = Math.max(
      0,
      Math.min(Math.floor(this.#box.scrollTop / ROW_HEIGHT) - 6, this.#order.length - DRAWN_ROWS),
    );
    const rows = this.#order.slice(first, first + DRAWN_ROWS).map((asset, i) => this.#row(asset, first + i));
    const spacer = (count: number): HTMLElement => {
      const row = element("tr");
      row.ariaHidden = "true";
      row.style.height = `${count * ROW_HEIGHT}px`;
      return row;
    };
    this.#table.tBodies[0].replaceChildren(spacer(first), ...rows, spacer(this.#order.length - first - rows.length));
    this.#table.setAttribute("aria-activedescendant", `asset-${this.selected}`);
  }

  #row(asset: number, position: number): HTMLElement {
    const name = element("td", this.#names[asset]);
    name.title = this.#names[asset];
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
    row.addEventListener("click", () => this.#select(asset));
    return row;
  }

  #select(asset: number): void {
    this.selected = asset;
    this.#drawRows();
    this.#onSelect();
  }

  #move(event: KeyboardEvent): void {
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
    const room = this.#box.clientHeight - (this.#table.tHead?.offsetHeight ?? 0) - ROW_HEIGHT;
    this.#box.scrollTop = Math.min(position * ROW_HEIGHT, Math.max(this.#box.scrollTop, position * ROW_HEIGHT - room));
    this.#select(this.#order[position]);
  }
}
