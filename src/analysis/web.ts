/** `downside-risk/analysis` wherever there is no file system. */
import { type Analysis, analyzeOn } from "./analysis.js";
import type { AnalysisInput, AnalysisOptions } from "./options/interfaces.js";
import { WEB } from "./runtime/webPlatform.js";

/**
 * Reads files, or takes values in memory, for the commands to work on.
 * @throws {DownsideRiskError} UNREADABLE_FILE, AMBIGUOUS_FILE, TOO_LARGE, or an INVALID_ code.
 * @example (await (await analyze("a\n0.1\n-0.1\n")).summary()).rows()[0].downsideFrequency; // 0.5
 */
export function analyze(input: AnalysisInput, options?: AnalysisOptions): Promise<Analysis> {
  return analyzeOn(WEB, input, options);
}

export type * from "./types.js";
