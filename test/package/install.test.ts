import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { EXAMPLE, ROOT, scratchFolder } from "../files.js";

const run = (cwd, file, ...args) => execFileSync(file, args, { cwd, encoding: "utf8", stdio: "pipe" });

const LINTED = scratchFolder();

const SOURCES = {
  tarball: (folder) => {
    run(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
    return `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`;
  },
  "git URL": () => `git+${pathToFileURL(ROOT)}`,
};

describe.each(Object.keys(SOURCES))("installed from a %s into an empty folder", (source) => {
  const { folder, write } = scratchFolder();
  const node = (code) => run(folder, process.execPath, write("program.mjs", code)).trim();

  beforeAll(() => {
    write("package.json", '{ "type": "module" }');
    run(folder, "npm", "install", SOURCES[source](folder));
  });

  test("the import works", () => {
    expect(node('import { downsidePotential } from "downside-risk"; console.log(downsidePotential([-1, 1]));')).toBe(
      "0.5",
    );
  });

  test("the pool works, and lets the process end without being closed", () => {
    const program =
      'import { createPool } from "downside-risk/parallel"; console.log(await createPool().downsidePotential([-1, 1]));';
    expect(node(program)).toBe("0.5");
  });

  test("the reader works", () => {
    expect(
      node('import { readReturns } from "downside-risk/io"; console.log((await readReturns("a\\n1%")).data[0]);'),
    ).toBe("0.01");
  });

  test("the types compile in a strict project", () => {
    const code = `import { downsideDeviation } from "downside-risk";
      import { readReturns } from "downside-risk/io";
      import { createPool } from "downside-risk/parallel";
      export const values: Float64Array[] = [downsideDeviation([[1]]), await createPool().semiSD(await readReturns("1"))];`;
    const common = ["--ignoreConfig", "--strict", "--noEmit", "--module", "nodenext", write("program.ts", code)];
    const inNode = ["--lib", "es2022", "--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
    for (const platform of [inNode, ["--lib", "es2022,dom"]]) {
      expect(run(folder, process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), ...common, ...platform)).toBe(
        "",
      );
    }
  });

  test("the command works", () => {
    expect(run(folder, "npx", "--no", "downside-risk", EXAMPLE)).toMatch(/^Equity +180 /m);
  });
});

test("publint and are-the-types-wrong find nothing", () => {
  expect(run(ROOT, "npx", "--no", "--", "publint", "--strict")).toMatch(/All good/);
  const { folder } = LINTED;
  const tarball = join(folder, SOURCES.tarball(folder));
  expect(run(ROOT, "npx", "--no", "--", "attw", tarball, "--profile", "esm-only", "--format", "ascii")).toMatch(
    /downside-risk\/parallel/,
  );
});
