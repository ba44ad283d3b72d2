import { type Cohort, PIECE_VALUES } from "../input/cohort.js";
import { ASSET_VALUES } from "../input/histories.js";
import type { Study } from "../study.js";

/** What some work found for one piece of the assets. It is plain data. */
export interface Part {
  /** Its numbers. They move between threads without a copy, so nothing else may use their memory. */
  arrays: Float64Array[];
}

/** The part of a command that takes each asset on its own, and so can run on any thread. */
export interface AssetWork<Plan = never, Found extends Part = Part> {
  /** Its name in the list of portable.ts. */
  name: string;
  /** Returns what does the work for a piece. `plan` is plain data. */
  open(study: Study, plan: Plan): (cohorts: Cohort[]) => Found;
}

export const valuesPerAsset = ({ loaded: { main } }: Study): number =>
  main.data.size / main.data.names.length + ASSET_VALUES;

/** Cuts some assets into runs of about so many values. */
export function runsOfAssets(study: Study, assets: readonly string[], values: number): (readonly string[])[] {
  const size = Math.max(1, Math.floor(values / valuesPerAsset(study)));
  return Array.from({ length: Math.ceil(assets.length / size) }, (_, run) =>
    assets.slice(run * size, (run + 1) * size),
  );
}

/** Does the work for a run of the study's assets, a piece at a time. */
export async function partsOfChunk<Found extends Part>(
  study: Study,
  measure: (cohorts: Cohort[]) => Found,
  chunk: readonly string[],
): Promise<Found[]> {
  const { fetch } = study.loaded.main.data;
  const parts: Found[] = [];
  for (const assets of fetch ? runsOfAssets(study, chunk, PIECE_VALUES) : [chunk]) {
    await fetch?.(assets.map((name) => study.positionOf(name)));
    for (const cohorts of study.pieces(assets, true)) parts.push(measure(cohorts));
  }
  return parts;
}
