import { printable } from "../../text.js";
import { cellAt, type ResultTable } from "./resultTable.js";

type Tree = { [key: string]: Tree | string | number | null };

/** An object for each row. */
export function* recordsOf({ key, labels, columns, group }: ResultTable): Generator<Tree> {
  const paths = columns.map(({ path }) => (group ? [group, ...path] : path));
  for (const [row, label] of labels.entries()) {
    const record: Tree = { [key]: label };
    const branches: Tree[] = [];
    for (const [i, path] of paths.entries()) {
      let parent = record;
      for (let depth = 0; depth + 1 < path.length; depth++) {
        // Without a prototype, "__proto__" is a key like any other.
        parent[path[depth]] ??= branches[branches.push(Object.create(null)) - 1];
        parent = parent[path[depth]] as Tree;
      }
      parent[path[path.length - 1]] = cellAt(columns[i], row);
    }
    for (const branch of branches) Object.setPrototypeOf(branch, Object.prototype);
    yield record;
  }
}

/** JSON has no NaN or infinity. `JSON.stringify` writes NaN as null, and infinities become strings here. */
function toJson(value: unknown): string {
  return printable(JSON.stringify(value, (_, item) => (item === Infinity || item === -Infinity ? String(item) : item)));
}

export function* jsonLines(result: ResultTable): Generator<string> {
  let left = result.labels.length;
  yield "[";
  for (const record of recordsOf(result)) yield `  ${toJson(record)}${--left > 0 ? "," : ""}`;
  yield "]";
}
