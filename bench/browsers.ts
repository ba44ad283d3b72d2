import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { launch } from "puppeteer-core";

/** The executable that an environment variable names, or else the first of these on PATH. */
function find(variable: string, names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path =
    process.env[variable] ?? names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error(`${names[0]} is not on PATH. Install it, or set ${variable} to its executable.`);
  return path;
}

export function launchChromium(): Promise<Browser> {
  const executablePath = find("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
  return chromium.launch({ executablePath, args: ["--disable-quic", "--disable-gpu"] });
}

/** Playwright drives only its own build of Firefox, and Puppeteer any. */
export function launchFirefox(): ReturnType<typeof launch> {
  return launch({ browser: "firefox", executablePath: find("FIREFOX", ["firefox-esr", "firefox"]), timeout: 120_000 });
}
