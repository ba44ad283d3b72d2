/** The library as first released, built from git, to measure gains against. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const COMMIT = "d1468d9";
const FOLDER = resolve("build/first-release");

/** Undefined where the history is not at hand. */
export async function firstRelease(): Promise<typeof import("downside-risk") | undefined> {
  const bundle = `${FOLDER}/dist/downside-risk.min.js`;
  if (!existsSync(bundle)) {
    mkdirSync(FOLDER, { recursive: true });
    const archive = spawnSync("git", ["archive", COMMIT, "src", "assembly", "scripts", "asconfig.json"], {
      maxBuffer: 2 ** 28,
    });
    if (archive.status !== 0) return undefined;
    spawnSync("tar", ["-x", "-C", FOLDER], { input: archive.stdout });
    writeFileSync(`${FOLDER}/package.json`, '{ "type": "module" }');
    writeFileSync(`${FOLDER}/tsconfig.json`, '{ "files": [] }');
    // It stops at the declarations, after the bundle is written.
    spawnSync(process.execPath, [...process.execArgv, "scripts/build.ts"], { cwd: FOLDER });
  }
  return existsSync(bundle) ? import(pathToFileURL(bundle).href) : undefined;
}
