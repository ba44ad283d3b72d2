/** Loaded ahead of the command, to print its peak memory as the last line of stderr. */
import { peakMegabytes } from "./peak.js";

process.on("exit", () => console.error(peakMegabytes()));
