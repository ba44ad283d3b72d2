import { printable } from "../../text.js";
import { cellAt, type ResultColumn, type ResultTable } from "./resultTable.js";
import { type RowFormat, textRows } from "./textRows.js";

type Cell = string | number | null;
type Tree = { [key: string]: Tree | Cell };

/** Returns what makes the object of one row, from its label and the cell of each column. */
function recordMaker({ key, columns, group }: ResultTable): (label: Cell, cellOf: (column: number) => Cell) => Tree {
  const paths = columns.map(({ path }) => (group ? [group, ...path] : path));
  return (label, cellOf) => {
    const record: Tree = { [key]: label };
    const branches: Tree[] = [];
    for (const [i, path] of paths.entries()) {
      let parent = record;
      for (let depth = 0; depth + 1 < path.length; depth++) {
        // Without a prototype, "__proto__" is a key like any other.
        parent[path[depth]] ??= branches[branches.push(Object.create(null)) - 1];
        parent = parent[path[depth]] as Tree;
      }
      parent[path[path.length - 1]] = cellOf(i);
    }
    for (const branch of branches) Object.setPrototypeOf(branch, Object.prototype);
    return record;
  };
}

/** An object for each row. */
export function recordsOf(result: ResultTable): Tree[] {
  const recordOf = recordMaker(result);
  return result.labels.map((label, row) => recordOf(label, (column) => cellAt(result.columns[column], row)));
}

/** JSON has no NaN or infinity. NaN becomes null, and an infinity a string. */
function jsonCell(value: Cell): string {
  return printable(JSON.stringify(value === Infinity || value === -Infinity ? String(value) : value));
}

/** The format of a row's object. Each starts with the comma that parts it from the one before. */
function formatOf(result: ResultTable): RowFormat {
  const cells: (ResultColumn | undefined)[] = [];
  const around = [",\n  "];
  const add = (text: string): void => {
    around[around.length - 1] += text;
  };
  function walk(tree: Tree): void {
    for (const [i, [key, item]] of Object.entries(tree).entries()) {
      add(`${i === 0 ? "{" : ","}${jsonCell(key)}:`);
      if (item !== null && typeof item === "object") {
        walk(item);
        continue;
      }
      cells.push(item === null ? undefined : result.columns[item as number]);
      around.push("");
    }
    add("}");
  }
  // In this object, each cell is the number of its column, and the label is null.
  walk(recordMaker(result)(null, (column) => column));
  return { cells, around, spell: jsonCell };
}

export function* jsonPieces(result: ResultTable): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  yield encoder.encode("[");
  let firstComma = 1;
  for (const piece of textRows(result, formatOf(result))) {
    yield piece.subarray(firstComma);
    firstComma = 0;
  }
  yield encoder.encode("\n]\n");
}
