/** Earlier releases, built from git, to measure against. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

export const FIRST_RELEASE = "d1468d9";
export const LAST_RELEASE = "d75f685";

/** The folder `dist` of a release, or undefined where the history is not at hand. */
export function builtRelease(commit: string): string | undefined {
  const folder = resolve(`build/release-${commit}`);
  const bundle = `${folder}/dist/downside-risk.min.js`;
  if (!existsSync(bundle)) {
    mkdirSync(folder, { recursive: true });
    const paths = ["src", "assembly", "scripts", "asconfig.json", "package.json", "tsconfig.json"];
    const archive = spawnSync("git", ["archive", commit, ...paths], { maxBuffer: 2 ** 28 });
    if (archive.status !== 0) return undefined;
    spawnSync("tar", ["-x", "-C", folder], { input: archive.stdout });
    // The first release stops at its declarations, after the bundle is written.
    if (commit === FIRST_RELEASE) writeFileSync(`${folder}/tsconfig.json`, '{ "files": [] }');
    spawnSync(process.execPath, [...process.execArgv, "scripts/build.ts"], { cwd: folder });
  }
  return existsSync(bundle) ? `${folder}/dist` : undefined;
}

export async function releasedLibrary(commit: string): Promise<typeof import("downside-risk") | undefined> {
  const dist = builtRelease(commit);
  return dist
    ? import(pathToFileURL(`${dist}/${commit === FIRST_RELEASE ? "downside-risk.min" : "index"}.js`).href)
    : undefined;
}
