import { readFileSync } from "node:fs";

/** The packages that are installed with ours. The build copies what it needs of any other into dist/. */
export const DEPENDENCIES = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies);
