/** Loaded ahead of a program, to print its peak memory as the last line of stderr. */
import { writeSync } from "node:fs";
import { peakMegabytes } from "./peak.js";

process.on("exit", () => writeSync(2, `${peakMegabytes()}\n`));
