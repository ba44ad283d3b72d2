/** Installs Polars and DuckDB into this folder, unless they are there. They are large and tied to a platform. */
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { hasPeers } from "./load.js";

const folder = new URL(".", import.meta.url);
const npm = (command: string): unknown => execSync(`npm ${command}`, { cwd: folder, stdio: "inherit" });

const BINARY_SUFFIXES: Record<string, string> = { linux: "-gnu", win32: "-msvc" };

if (!hasPeers()) {
  npm("ci --no-audit --no-fund");
  // Polars' binaries ask for Node 22, so npm leaves them out on Node 20, where they run all the same.
  const version = JSON.parse(readFileSync(new URL("package.json", folder), "utf8")).dependencies["nodejs-polars"];
  const binary = `nodejs-polars-${process.platform}-${process.arch}${BINARY_SUFFIXES[process.platform] ?? ""}`;
  if (Number.parseInt(process.versions.node, 10) < 22)
    npm(`install --no-save --no-audit --no-fund ${binary}@${version}`);
}
