import { basename } from "node:path";
import type { Plugin } from "esbuild";

/** Puts other code in the place of some modules of src/generated/. What that code imports stays outside the bundle. */
export function generatedAs(code: Record<string, string>): Plugin {
  const namespace = "generated";
  return {
    name: namespace,
    setup(build) {
      build.onResolve({ filter: /./, namespace }, ({ path }) => ({ path, external: true }));
      build.onResolve({ filter: /\/generated\/\w+\.js$/ }, ({ path }) =>
        basename(path, ".js") in code ? { path: basename(path, ".js"), namespace } : undefined,
      );
      build.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: code[path] }));
    },
  };
}
