import { readFileSync } from "node:fs";

/** Linux's own figure where there is one, because `maxRSS` there includes the peak of the parent process. */
export function peakMegabytes(): number {
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  return (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024) / 1e6;
}
