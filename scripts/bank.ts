/** Generates the layout of a bank from the statistics: constants for the kernels, and views for TypeScript. */
import { writeFileSync } from "node:fs";
import { SAMPLE_PASSES, SUMS, WORKING_COLUMNS } from "../src/measures/statistics.js";

const inCapitals = (name: string): string => name.replace(/[A-Z]/g, "_$&").toUpperCase();

export function generateBank(): void {
  const names = [...new Set([...WORKING_COLUMNS, ...SUMS, ...SAMPLE_PASSES.flatMap(({ gives }) => [...gives])])];
  const constants = names.map((name, column) => `export const ${inCapitals(name)} = ${column};\n`);
  writeFileSync("src/generated/columns.ts", constants.join(""));
  const views = names.map((name, column) => `${name}: column(${column})`);
  writeFileSync(
    "src/generated/bank.ts",
    `export const BANK_COLUMNS = ${names.length};\n` +
      `export const bankViews = (column: (index: number) => Float64Array) => ({ ${views.join(", ")} });\n`,
  );
}
