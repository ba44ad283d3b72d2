import { overLimit } from "../errors.js";
import { grouped } from "../text.js";

/** The heap's limit and use in bytes. Only Node and Chromium tell them. */
function heapSizes(): { limit: number; used: number } {
  const inNode = globalThis.process?.getBuiltinModule?.("node:v8").getHeapStatistics();
  if (inNode) return { limit: inNode.heap_size_limit, used: inNode.used_heap_size };
  const { memory } = performance as { memory?: Record<string, number> };
  return { limit: memory?.jsHeapSizeLimit ?? Infinity, used: memory?.usedJSHeapSize ?? 0 };
}

/** Anything under this many bytes fits any heap. */
const SMALL = 20e6;
/** The part of Node's limit that only new objects may use. */
const YOUNG = 50e6;
/** What a date takes at the peak of an analysis. */
const BYTES_PER_DATE = 130;

/** Throws if a workbook would not fit the heap. SheetJS keeps an object for each cell. */
export function requireRoomForWorkbook(bytes: number): void {
  if (bytes < SMALL) return;
  const { limit, used } = heapSizes();
  const free = Math.max(limit - used - YOUNG, 0);
  if (bytes <= free) return;
  const [needed, left] = [bytes, free].map((each) => grouped(Math.round(each / 1e6)));
  throw overLimit(
    `The workbook needs about ${needed} MB of memory, and ${left} MB are free. Save its sheet as CSV, or in Node, raise --max-old-space-size.`,
  );
}

export function requireRoomForDates(dates: number): void {
  if (dates * BYTES_PER_DATE < SMALL || dates * BYTES_PER_DATE <= heapSizes().limit - YOUNG) return;
  throw overLimit(
    `The file has ${grouped(dates)} dates or more, which is too many for this much memory. Split it, or in Node, raise --max-old-space-size.`,
  );
}
