export { largestSize } from "../largest";
export { crc32 } from "./crc";
export {
  createDictionary,
  entryAddress,
  entryLength,
  internFixed,
  internOffsets,
  internPairs,
  internPrefixed,
  internViews,
  sizeOf,
} from "./dictionary";
export { countingRun, countUp, findRuns, groupBySlot, lookUp, narrow, nextFlagged } from "./fill";
export { allocate } from "./heap";
export { unlz4 } from "./lz4";
export { countPresent, gatherCodes, gatherNumbers, maskCodes, maskNumbers, spreadCodes, spreadNumbers } from "./nulls";
export { decimalsToNumbers, interleave, toIndices, toNumbers } from "./numbers";
export { clear, place, takePlaced } from "./place";
export { isOneRunOfOnes, unpackRuns } from "./runs";
export { firstPresent, pastLastPresent, siftSpelled, siftTyped } from "./sift";
export { unsnappy } from "./snappy";
export { readLines, setBatch, stoppedAt } from "./text/batch";
export { afterBreak, isAscii, lineEnd, setDialect, splitLine } from "./text/line";
export { setSpelling } from "./text/number";
export { surveyUnits } from "./units";
export { xxh32 } from "./xxhash";
export { unzstd } from "./zstd/frame";
