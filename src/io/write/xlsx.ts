/**
 * A workbook: the table on its first sheet, and what there is to say of it on the second. SheetJS packs the parts. Its
 * own writer can neither freeze the headings nor make them bold.
 */

import { CFB } from "@e965/xlsx";
import { DAY, formatTime } from "../../data/dates.js";
import { overLimit } from "../../errors.js";
import { grouped } from "../../text.js";
import { type ResultColumn, type ResultTable, readableHeading, valueAt, WRITTEN_BY } from "./resultTable.js";

/** What a sheet holds in Excel, and the cells that we can write in 1.5 GB of memory. */
const MOST = { rows: 1_048_576, columns: 16_384, cells: 5_000_000 };

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** The styles of cells, whose number is their place here. */
const STYLES = {
  plain: {},
  heading: { isBold: true, alignment: 'horizontal="right" vertical="bottom" wrapText="1"' },
  textHeading: { isBold: true },
  prose: { alignment: 'vertical="top" wrapText="1"' },
  count: { format: "#,##0" },
  number: { format: "0.00" },
  smallNumber: { format: "0.000000" },
  rate: { format: "0.00%" },
  smallRate: { format: "0.0000%" },
  day: { format: "yyyy-mm-dd" },
  time: { format: "yyyy-mm-dd hh:mm:ss" },
} satisfies Record<string, Look>;

interface Look {
  format?: string;
  isBold?: boolean;
  alignment?: string;
}

type Style = keyof typeof STYLES;

const STYLE_NUMBERS = new Map(Object.keys(STYLES).map((style, i) => [style, i]));

/** Formats of one's own are numbered from here. */
const FIRST_FORMAT = 164;

/** Excel counts days from 1900, and counts them wrongly before March of that year. */
const EXCEL_DAYS = { until1970: 25_569, firstRight: 61 };

/** Characters that XML cannot hold are spelled as Excel spells them, and so is text that looks like such a spelling. */
function escaped(text: string): string {
  const code = (character: string): number => character.charCodeAt(0);
  return text
    .replace(
      /_(?=x[\da-f]{4}_)|[\p{Cc}\p{Cs}\ufffe\uffff]/giu,
      (each) => `_x${code(each).toString(16).toUpperCase().padStart(4, "0")}_`,
    )
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

const counted = (tag: string, items: string[]): string => `<${tag} count="${items.length}">${items.join("")}</${tag}>`;

function stylesXml(): string {
  const looks: Look[] = Object.values(STYLES);
  const font = (more: string): string => `<font>${more}<sz val="11"/><name val="Calibri"/></font>`;
  const formats = looks.flatMap(({ format }, i) =>
    format ? `<numFmt numFmtId="${FIRST_FORMAT + i}" formatCode="${format}"/>` : [],
  );
  const styles = looks.map(
    ({ format, isBold, alignment = format ? 'horizontal="right"' : 'horizontal="left"' }, i) =>
      `<xf numFmtId="${format ? FIRST_FORMAT + i : 0}" fontId="${isBold ? 1 : 0}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyAlignment="1"><alignment ${alignment}/></xf>`,
  );
  const parts = [
    counted("numFmts", formats),
    counted("fonts", [font(""), font("<b/>")]),
    counted(
      "fills",
      ["none", "gray125"].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
    ),
    counted("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
    counted("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    counted("cellXfs", styles),
    counted("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  ];
  return `<styleSheet xmlns="${MAIN}">${parts.join("")}</styleSheet>`;
}

/** A column of a sheet. Its width counts characters, and NaN is an empty cell. */
interface SheetColumn {
  heading: string;
  width: number;
  style: Style;
  cellOf(row: number): string | number;
}

/** A for 0, Z for 25 and AA for 26. */
function letters(column: number): string {
  return (column < 26 ? "" : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Text is stored as text, so no name can run as a formula. */
function cellXml(place: string, style: Style, value: string | number): string {
  if (Number.isNaN(value)) return "";
  const start = `<c r="${place}" s="${STYLE_NUMBERS.get(style)}"`;
  if (Number.isFinite(value)) return `${start}><v>${value}</v></c>`;
  return `${start} t="inlineStr"><is><t xml:space="preserve">${escaped(String(value))}</t></is></c>`;
}

const FROZEN =
  '<sheetViews><sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews>';

/** A sheet of up to so many columns prints on the width of one page. */
const FITS_PAGE = 20;
const LINE_HEIGHT = 15;

/** Not every program fits a row to text that wraps, so the row says how high it is. */
function heightFor(texts: string[], columns: SheetColumn[], spareLines: number): string {
  const lines = texts.reduce((most, text, i) => Math.max(most, Math.ceil(text.length / columns[i].width)), 1);
  return lines === 1 ? "" : ` ht="${LINE_HEIGHT * (lines + spareLines)}" customHeight="1"`;
}

function sheetXml(columns: SheetColumn[], rows: number, isTable: boolean): string {
  const places = columns.map((_, column) => letters(column));
  const widths = columns.map(({ width }, i) => `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`);
  const headings = columns.map(({ heading, style }, i) =>
    cellXml(`${places[i]}1`, style === "plain" || !isTable ? "textHeading" : "heading", heading),
  );
  const first = `<row r="1"${heightFor(
    columns.map(({ heading }) => heading),
    columns,
    1,
  )}>${headings.join("")}</row>`;
  const lines = Array.from({ length: rows }, (_, row) => {
    const cells = columns.map(({ style, cellOf }, i) => cellXml(`${places[i]}${row + 2}`, style, cellOf(row)));
    const height = isTable
      ? ""
      : heightFor(
          columns.map(({ cellOf }) => String(cellOf(row))),
          columns,
          0,
        );
    return `<row r="${row + 2}"${height}>${cells.join("")}</row>`;
  });
  const parts = [
    `<sheetPr><pageSetUpPr fitToPage="${Number(columns.length <= FITS_PAGE)}"/></sheetPr>`,
    isTable ? FROZEN : "",
    `<cols>${widths.join("")}</cols>`,
    `<sheetData>${first}${lines.join("")}</sheetData>`,
    '<pageSetup orientation="landscape" fitToHeight="0"/>',
  ];
  return `<worksheet xmlns="${MAIN}">${parts.join("")}</worksheet>`;
}

function textColumn(
  heading: string,
  texts: readonly (string | number)[],
  cellOf = (row: number): string | number => texts[row],
): SheetColumn {
  const longest = texts.reduce((most: number, text) => Math.max(most, String(text).length), heading.length);
  return { heading, width: Math.min(longest + 3, 50), style: "plain", cellOf };
}

function dateColumn(heading: string, times: Float64Array): SheetColumn {
  const hasClock = times.some((time) => time % DAY);
  function cellOf(row: number): string | number {
    const days = times[row] / DAY + EXCEL_DAYS.until1970;
    return days < EXCEL_DAYS.firstRight ? formatTime(times[row]) : days;
  }
  return { heading, width: hasClock ? 20 : 12, style: hasClock ? "time" : "day", cellOf };
}

/** A column whose values all lie below this would show hardly a digit in the usual format. */
const SMALL = { rate: 0.002, number: 0.05 };

function styleOf({ values, whole, isRate }: ResultColumn): Style {
  if (whole) return "count";
  const isSmall = !values.some((value) => Math.abs(value) >= SMALL[isRate ? "rate" : "number"]);
  if (isRate) return isSmall ? "smallRate" : "rate";
  return isSmall ? "smallNumber" : "number";
}

function sheetColumn(column: ResultColumn, { group }: ResultTable): SheetColumn {
  const { path, texts, moments, values } = column;
  const isAssetName = group !== undefined || path[0] === "weights";
  const heading = isAssetName ? path[path.length - 1] : readableHeading(column.heading);
  if (texts) return textColumn(heading, texts, (row) => texts[values[row]]);
  if (moments === "dates") return dateColumn(heading, values);
  const longestWord = Math.max(...heading.split(" ").map(({ length }) => length));
  const width = Math.min(Math.max(longestWord, heading.length / 2, 9) + 3, 40);
  return { heading, width, style: styleOf(column), cellOf: (row) => valueAt(column, row) };
}

function requireRoom({ labels, columns }: ResultTable): void {
  const size = { rows: labels.length + 1, columns: columns.length + 1, cells: labels.length * columns.length };
  const exceeded = (Object.keys(MOST) as (keyof typeof MOST)[]).find((what) => size[what] > MOST[what]);
  if (!exceeded) return;
  throw overLimit(
    `A sheet takes up to ${grouped(MOST[exceeded])} ${exceeded}, and this table has ${grouped(size[exceeded])}. Write Parquet or CSV, or keep fewer assets or dates.`,
  );
}

function relationsXml(targets: [type: string, path: string][]): string {
  const relations = targets.map(
    ([type, path], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${relations.join("")}</Relationships>`;
}

/** The parts of a workbook with these sheets, by their paths. */
function partsOfWorkbook(sheets: [name: string, xml: string][]): [path: string, xml: string][] {
  const paths = sheets.map((_, i) => `worksheets/sheet${i + 1}.xml`);
  const targets: [type: string, path: string][] = [
    ...paths.map((path): [string, string] => ["worksheet", path]),
    ["styles", "styles.xml"],
  ];
  const types = [["sheet.main", "workbook.xml"], ...targets].map(
    ([type, path]) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const defaults =
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>';
  const list = sheets.map(([name], i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`);
  return [
    [
      "[Content_Types].xml",
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">${defaults}${types.join("")}</Types>`,
    ],
    ["_rels/.rels", relationsXml([["officeDocument", "xl/workbook.xml"]])],
    [
      "xl/workbook.xml",
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${list.join("")}</sheets></workbook>`,
    ],
    ["xl/_rels/workbook.xml.rels", relationsXml(targets)],
    ["xl/styles.xml", stylesXml()],
    ...sheets.map(([, xml], i): [string, string] => [`xl/${paths[i]}`, xml]),
  ];
}

export function xlsxBytes(result: ResultTable): Uint8Array {
  requireRoom(result);
  const { key, labels, times, columns, about } = result;
  const first = times ? dateColumn(readableHeading([key]), times) : textColumn(readableHeading([key]), labels);
  const table = [first, ...columns.map((column) => sheetColumn(column, result))];
  const [headings, ...lines] = about?.() ?? [[WRITTEN_BY, ""]];
  const notes = headings.map(
    (heading, i): SheetColumn => ({ heading, width: [28, 100][i], style: "prose", cellOf: (row) => lines[row][i] }),
  );
  const zip = CFB.utils.cfb_new();
  const sheets: [string, string][] = [
    ["Table", sheetXml(table, labels.length, true)],
    ["About", sheetXml(notes, lines.length, false)],
  ];
  for (const [path, xml] of partsOfWorkbook(sheets))
    CFB.utils.cfb_add(
      zip,
      path,
      new TextEncoder().encode(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`),
    );
  return new Uint8Array(CFB.write(zip, { fileType: "zip", type: "array", compression: true }));
}
