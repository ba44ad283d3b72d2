/** Serves the page with an example and a test of speed. `npm run demo` runs this. */
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { buildSync } from "esbuild";
import { buildPage } from "./page.js";

/** They let workers share the returns. Without them the page still works, by copying. */
const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export async function serveDemo(port = 0): Promise<{ url: string; server: Server }> {
  const [worker] = buildSync({
    entryPoints: ["examples/demo/worker.ts"],
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles;
  const { html } = await buildPage("examples/demo/main.ts", { GENERATOR: JSON.stringify(worker.text) });
  const server = createServer((_, response) =>
    response.writeHead(200, { ...ISOLATION, "Content-Type": "text/html" }).end(html),
  );
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, server };
}

if (process.argv[1].endsWith("demo.ts")) console.log(`Open ${(await serveDemo(4173)).url}`);
