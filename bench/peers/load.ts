/** Polars and DuckDB from this folder's own packages. They carry no types here, so that the project compiles without them. */
import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";

// biome-ignore lint/suspicious/noExplicitAny: the peers' types exist only where they are installed
export type Untyped = any;

/** npm runs every script from the project's root. */
const MODULES = resolve("bench/peers/node_modules");
const load = createRequire(join(MODULES, "index.js"));

export function hasPeers(): boolean {
  return existsSync(MODULES) && readdirSync(MODULES).some((name) => name.startsWith("nodejs-polars-"));
}

export function polars(): Untyped {
  return load("nodejs-polars");
}

/** Runs SQL and resolves to the columns of its result. */
export type Sql = (query: string) => Promise<Untyped[][]>;

/** It uses only the extensions that are built in. */
export async function duckdb(): Promise<Sql> {
  const options = { autoinstall_known_extensions: "false" };
  const connection = await (await load("@duckdb/node-api").DuckDBInstance.create(":memory:", options)).connect();
  return async (query) => (await connection.runAndReadAll(query)).getColumnsJS();
}
