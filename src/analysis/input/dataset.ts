/** Which files of a folder belong to a dataset that Spark, Hive or their like have written. */

import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { unreadable } from "../../io/problems.js";

/** What such writers leave beside their data, and how they name that and their partitions. */
const OF_WRITER =
  /^(_SUCCESS|_temporary|_spark_metadata|_(common_)?metadata|_(committed|started)_.*|[._]?part-\d+[-.].*|\d{6}_\d+.*|[^=]+=.*)$/;

/** Folders in which files wait until they are committed. */
const STAGING = /^_(tmp|temp|staging|impala_insert_staging|SCRATCH|DYN)/i;

const hasIcebergLog = (folder: string): boolean =>
  namesIn(join(folder, "metadata")).some((name) => /\.metadata\.json(\.gz)?$/.test(name));

/** The logs of table formats whose folders also hold data that has been deleted. */
const TABLE_LOGS: [name: string, isIn: (folder: string) => boolean][] = [
  ["_delta_log", (folder) => existsSync(join(folder, "_delta_log"))],
  [".hoodie", (folder) => existsSync(join(folder, ".hoodie"))],
  ["metadata", hasIcebergLog],
];

/** None for what is no folder, or may not be read. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** What a folder inherits from those above it. */
export interface Dataset {
  /** Whether a writer of datasets has been at work, to which a name that starts with "_" is hidden. */
  isWritten: boolean;
  /** For the output of a stream: the names of the files that it has committed. */
  committed: Set<string> | undefined;
}

/** The files that a stream's log lists. Each part of it is a line with its version, and then a line of JSON for each file. */
function filesOfStream(log: string): Set<string> {
  const parts = namesIn(log).filter((name) => /^\d+(\.compact)?$/.test(name));
  const files = new Set<string>();
  for (const part of parts.sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10))) {
    for (const line of readFileSync(join(log, part), "utf8").split("\n").slice(1).filter(Boolean)) {
      const { path, action } = JSON.parse(line);
      files[action === "delete" ? "delete" : "add"](decodeURIComponent(basename(path)));
    }
  }
  return files;
}

function refuseTable(folder: string): void {
  const [log] = TABLE_LOGS.find(([, isIn]) => isIn(folder)) ?? [];
  if (!log) return;
  throw unreadable(
    `${join(folder, log)} is the log of a table whose folder also holds deleted rows. Export the table to plain Parquet.`,
  );
}

/** What holds for a folder with these names in it. It throws for a table that has a log. */
export function datasetIn(folder: string, names: string[], outer: Dataset): Dataset {
  if (TABLE_LOGS.some(([log]) => names.includes(log))) refuseTable(folder);
  return {
    isWritten: outer.isWritten || names.some((name) => OF_WRITER.test(name)),
    committed: names.includes("_spark_metadata") ? filesOfStream(join(folder, "_spark_metadata")) : outer.committed,
  };
}

/** The same for the folders above one that was named, since that may be a part of a table. */
export function datasetAround(folder: string): Dataset {
  const real = realpathSync(folder);
  let committed: Set<string> | undefined;
  for (let inner = real; dirname(inner) !== inner; inner = dirname(inner)) {
    const log = join(dirname(inner), "_spark_metadata");
    refuseTable(dirname(inner));
    if (existsSync(log)) committed ??= filesOfStream(log);
  }
  return { isWritten: committed !== undefined || basename(real).includes("="), committed };
}

/** Whether Databricks has started the job that wrote a file, and not committed it. */
function isOfOpenJob(name: string, names: string[]): boolean {
  const job = /-tid-(\d+)-/.exec(name)?.[1];
  return job !== undefined && names.includes(`_started_${job}`) && !names.includes(`_committed_${job}`);
}

/** Whether the dataset's own readers would leave out a file or a folder. `names` are those beside it. */
export function isUncommitted(
  name: string,
  isFolder: boolean,
  names: string[],
  { isWritten, committed }: Dataset,
): boolean {
  const isHidden = name.startsWith(".") || (isWritten && name.startsWith("_") && !name.includes("="));
  if (isFolder) return isHidden || STAGING.test(name);
  return isHidden || committed?.has(name) === false || isOfOpenJob(name, names);
}
