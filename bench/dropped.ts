/** Prints the peak memory of a loop that drops each shared panel after use. It never asks for a collection. */
import { downsideDeviation, Panel } from "downside-risk";
import { createPool } from "downside-risk/parallel";
import { peakMegabytes } from "./peak.js";

const pool = process.argv[2] === "with a pool" ? createPool({ threads: 2 }) : undefined;

for (let i = 0; i < 200; i++) {
  const panel = Panel.allocate({ assets: 2000, periods: 2500, shared: true });
  if (pool) await pool.downsideDeviation(panel);
  else downsideDeviation(panel);
}
await pool?.close();
console.log(peakMegabytes());
