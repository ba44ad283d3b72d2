import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../files.js";

test("a bundle that imports only downsideDeviation stays under 30 KB gzipped", () => {
  const stdin = { contents: 'export { downsideDeviation } from "downside-risk";', resolveDir: ROOT };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  expect(gzipSync(bundle.contents).length).toBeLessThan(30_000);
});
