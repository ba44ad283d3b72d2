/** What runs in a worker. The build bundles this file into a string, so there is no worker file to serve or locate. */
import type { Table } from "../data/table.js";
import { DownsideRiskError, type DownsideRiskErrorCode } from "../errors.js";
import { addBallast } from "../kernel/ballast.js";
import { type SharedScratch, withScratch } from "../kernel/resident.js";
import { type Part, wordingOf } from "../message.js";
import { compute, type Operation } from "../operation.js";
import { multiplyBlock, type Side } from "../portfolio/blocks.js";
import { type MatrixJob, matrixCentres } from "../portfolio/semiCovariance.js";
import { FUNCTIONS } from "./functions.js";
import { unpack } from "./jobs.js";
import { type TableSlice, tableOfSlice } from "./slices.js";

interface BlockJob {
  /** One side for a block on the diagonal, and two for any other. */
  sides: Pick<Side, "targets" | "tolerances">[];
  series: Float64Array;
  scale: number;
  ddof: number;
}

/** The two steps of a matrix that is split into blocks. */
const MATRIX_STEPS: Record<string, ((tables: Table[], job: never) => unknown) | undefined> = {
  centres: ([table], job: MatrixJob) => matrixCentres(table, job),
  block: (tables, { sides, series, scale, ddof }: BlockJob) => {
    const [rows, columns = rows] = tables.map((table, i) => ({ ...sides[i], table, first: 0 }));
    return [multiplyBlock(rows, columns, series, scale, ddof).slice()];
  },
};

export interface Task {
  /** An operation, or a step of a matrix. */
  name: string;
  slices: TableSlice[];
  job: unknown;
  readsInPlace?: boolean;
  scratch?: SharedScratch;
  /** Whether its data lies in shared memory that is new to this worker. */
  bringsMemory?: boolean;
}

/** A task ends with a result or an error. Before that it may say how much it has `done`. */
export type Reply =
  { done: number; total: number } | { result: unknown } | { code: DownsideRiskErrorCode; parts: readonly Part[] };

interface Port {
  addEventListener(type: "message", listener: (event: { data: Task }) => void): void;
  postMessage(reply: Reply, transfer?: ArrayBufferLike[]): void;
}

function perform({ name, slices, job }: Task, port: Port): unknown {
  const tables = slices.map(tableOfSlice);
  const step = MATRIX_STEPS[name];
  if (step) return step(tables, job as never);
  const onProgress = (done: number, total: number): void => port.postMessage({ done, total });
  return compute(FUNCTIONS.get(name) as Operation, tables[0], unpack(job), undefined, onProgress);
}

export function serve(port: Port): void {
  port.addEventListener("message", ({ data: task }) => {
    try {
      const { data } = task.slices[0];
      if (task.bringsMemory) addBallast(data.buffer);
      const result = task.scratch ? withScratch(data, task.scratch, () => perform(task, port)) : perform(task, port);
      port.postMessage(
        { result },
        [result].flat().flatMap((part) => (part instanceof Float64Array ? [part.buffer] : [])),
      );
    } catch (error) {
      const known = error instanceof DownsideRiskError;
      port.postMessage(
        known
          ? { code: error.code, parts: wordingOf(error).parts }
          : { code: "POOL_FAILURE", parts: [`A worker failed: ${error}`] },
      );
    }
  });
}
