import { printable } from "../../text.js";
import { type Report, valueAt } from "./report.js";

type Tree = { [key: string]: Tree | string | number };

/** JSON has no NaN or infinity. `JSON.stringify` writes NaN as null, and infinities become strings here. */
function toJson(value: unknown): string {
  return printable(JSON.stringify(value, (_, item) => (item === Infinity || item === -Infinity ? String(item) : item)));
}

export function* jsonLines({ key, labels, columns, group }: Report): Generator<string> {
  const paths = columns.map(({ path }) => (group ? [group, ...path] : path));
  yield "[";
  for (const [row, label] of labels.entries()) {
    const record: Tree = { [key]: label };
    for (const [i, path] of paths.entries()) {
      let parent = record;
      for (const step of path.slice(0, -1)) {
        parent[step] ??= Object.create(null);
        parent = parent[step] as Tree;
      }
      parent[path[path.length - 1]] = valueAt(columns[i], row);
    }
    yield `  ${toJson(record)}${row + 1 < labels.length ? "," : ""}`;
  }
  yield "]";
}
