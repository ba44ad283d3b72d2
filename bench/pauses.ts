/** The longest that an analysis keeps its caller's thread from anything else. It runs in Node and in a page alike. */
import { analyze } from "downside-risk/analysis";
import { SIX } from "./six.js";

/** The longest time in milliseconds between two ticks of a timer, while a file is read, measured and written. */
export async function longestPause(file: Blob): Promise<number> {
  let latest = performance.now();
  let longest = 0;
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - latest);
    latest = performance.now();
  };
  const timer = setInterval(tick, 1);
  const analysis = await analyze(file);
  await analysis.summary({ measures: SIX.split(",") as "mean"[] });
  await (await analysis.rolling({ window: 252 })).encode("parquet");
  clearInterval(timer);
  tick();
  return longest;
}
