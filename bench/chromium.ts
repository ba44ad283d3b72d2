import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { build, type PreviewServer, preview } from "vite";

/** The browser named by the CHROMIUM variable, or the first one on PATH. */
export function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its executable.");
  return chromium.launch({ executablePath, args: ["--disable-quic", "--disable-gpu"] });
}

/** Builds the explorer and serves it as `npm run demo` does. */
export async function serveExplorer(): Promise<PreviewServer> {
  const root = fileURLToPath(new URL("../examples/explorer", import.meta.url));
  await build({ root, logLevel: "error" });
  return preview({ root, logLevel: "error", preview: { host: "127.0.0.1", port: 0 } });
}
