/** Loaded ahead of a program, to print its processor time and its peak memory as the last line of stderr. */
import { writeSync } from "node:fs";
import { peakMegabytes } from "./peak.js";

process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  writeSync(2, `${(user + system) / 1000} ${peakMegabytes()}\n`);
});
