/** The stored form of an accumulator. README.md beside it describes it; every released version must stay readable. */
import { DownsideRiskError } from "../errors.js";
import { isRecord } from "../guards.js";
import { asOption, msg, type Wording } from "../message.js";
import { describe } from "../text.js";

const FORMAT = "downside-risk/accumulator";
const VERSION = 1;

export const COUNTS = ["observations", "below", "above"] as const;
/** Each of these sums is kept as a total and the part of it that rounding lost. */
export const SIZES = ["shortfall", "squares", "gain"] as const;
export const COLUMNS = [...COUNTS, ...SIZES, "shortfallLost", "squaresLost", "gainLost"] as const;

export type SumColumns<Values> = Record<(typeof COLUMNS)[number], Values>;

export interface AccumulatorState {
  assets: number;
  names: readonly string[] | null;
  /** One target for all assets, or one each, with null for a missing one. */
  mar: number | (number | null)[];
  sums: SumColumns<number[]>;
}

export interface Stored extends AccumulatorState {
  format: string;
  version: number;
  checksum: number;
}

export function sumColumnsOf<Values>(make: (name: (typeof COLUMNS)[number]) => Values): SumColumns<Values> {
  return Object.fromEntries(COLUMNS.map((name) => [name, make(name)])) as SumColumns<Values>;
}

/** FNV-1a over the JSON of each part in a fixed order, so a store may reorder keys and respell numbers. */
function checksum({ assets, names, mar, sums }: AccumulatorState): number {
  let hash = 0x811c9dc5;
  for (const part of [assets, names, mar, ...COLUMNS.map((name) => sums[name])]) {
    const text = JSON.stringify(part);
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  }
  return hash >>> 0;
}

export function store(contents: AccumulatorState): Stored {
  return { format: FORMAT, version: VERSION, ...contents, checksum: checksum(contents) };
}

function damaged(cause: Wording): DownsideRiskError {
  return new DownsideRiskError(
    "INVALID_STATE",
    msg`The stored accumulator is damaged: ${cause}. Restore a good copy, or push the returns again.`,
  );
}

export function restore(json: unknown): AccumulatorState {
  if (!isRecord(json) || json.format !== FORMAT) {
    const wayOut =
      typeof json === "string" ? "Call JSON.parse on the text first." : `Its \`format\` must be "${FORMAT}".`;
    throw new DownsideRiskError("INVALID_STATE", `Expected a stored accumulator, not ${describe(json)}. ${wayOut}`);
  }
  const { version, assets, names, mar, sums } = json;
  if (typeof version === "number" && version > VERSION) {
    throw new DownsideRiskError(
      "INVALID_STATE",
      `The stored accumulator has format version ${version}, which is newer than this release reads (${VERSION}). Upgrade downside-risk.`,
    );
  }
  if (version !== VERSION) throw damaged(`its version is ${describe(version)}`);
  const listOf = (value: unknown, test: (item: unknown) => boolean): boolean =>
    Array.isArray(value) && value.length === assets && value.every(test);
  const wrong = COLUMNS.find((name) => !isRecord(sums) || !listOf(sums[name], Number.isFinite));
  if (wrong) throw damaged(`\`sums.${wrong}\` is not one number for each of its \`assets\``);
  if (names !== null && !listOf(names, (name) => typeof name === "string"))
    throw damaged("`names` is not one name per asset");
  if (!Number.isFinite(mar) && !listOf(mar, (value) => value === null || Number.isFinite(value))) {
    throw damaged(msg`${asOption("mar")} is neither a number nor one per asset`);
  }
  const contents = { assets, names, mar, sums } as AccumulatorState;
  if (json.checksum !== checksum(contents))
    throw damaged("its checksum does not match, so a value was changed or rounded");
  return contents;
}
