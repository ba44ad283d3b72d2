/** SheetJS keeps an object for each cell. Running out of heap ends the process, so a workbook is weighed first. */
import { DownsideRiskError } from "../../../errors.js";
import { grouped } from "../../../text.js";

/** The bytes that are left in Node or Chromium. Others do not tell. */
function freeHeap(): number {
  const inNode = globalThis.process?.getBuiltinModule?.("node:v8").getHeapStatistics();
  if (inNode) return inNode.heap_size_limit - inNode.used_heap_size;
  const { memory } = performance as { memory?: Record<string, number> };
  return memory ? memory.jsHeapSizeLimit - memory.usedJSHeapSize : Infinity;
}

/** A workbook that needs less fits any heap. */
const SMALL = 20e6;
/** The part of Node's limit that only new objects may use. */
const YOUNG = 50e6;

export function requireHeap(bytes: number): void {
  const free = bytes < SMALL ? Infinity : freeHeap() - YOUNG;
  if (bytes <= free) return;
  const [needed, left] = [bytes, Math.max(free, 0)].map((each) => grouped(Math.round(each / 1e6)));
  throw new DownsideRiskError(
    "TOO_LARGE",
    `The workbook needs about ${needed} MB of memory, and ${left} MB are free. Save its sheet as CSV, or in Node, raise --max-old-space-size.`,
  );
}
