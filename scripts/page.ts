/** Builds the page as one HTML file, whose policy allows its own script and style, and no request. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { generatedAs } from "./generatedAs.js";

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** `inputs` are the files that went into it. */
export async function buildPage(
  entry: string,
  define: Record<string, string> = {},
): Promise<{ html: string; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    entryPoints: { script: entry, startup: "src/page/startup.ts", style: "src/page/style.css" },
    outdir: "build/page",
    bundle: true,
    minify: true,
    format: "esm",
    define,
    loader: { ".csv": "text" },
    legalComments: "eof",
    metafile: true,
    write: false,
    // The page writes no page.
    plugins: [generatedAs({ page: 'export const packed = "";' })],
  });
  const [code, startup, style] = ["script.js", "startup.js", ".css"].map(
    (end) => outputFiles.find(({ path }) => path.endsWith(end))?.text ?? "",
  );
  // Inside a script, an HTML parser takes <!-- for the start of a part that </script> does not end.
  const script = code.replace(/(?<!\(\?)<!--/g, "\\x3C!--");
  const policy = `default-src 'none'; script-src ${hashOf(startup)} ${hashOf(script)} 'wasm-unsafe-eval'; worker-src blob:; style-src ${hashOf(style)}; img-src data:; form-action 'none'; base-uri 'none'`;
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
    style: `<style>${style}</style>`,
    startup: `<script type="module">${startup}</script>`,
    script: `<script type="module">${script}</script>`,
  };
  const html = readFileSync("src/page/index.html", "utf8").replace(
    /<!-- (policy|style|startup|script) -->/g,
    (_, name) => parts[name],
  );
  return { html, inputs: Object.keys(metafile.inputs) };
}
