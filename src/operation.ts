/** How a function is declared, once, for the direct call and for the pool. */
import { toTable } from "./data/input.js";
import type { Table } from "./data/table.js";

interface Steps<Job, Found> {
  name: string;
  /** Whether an argument of its own, such as a benchmark, comes between the returns and the options. */
  takesSecond?: boolean;
  /** Checks the call. A job is plain data, but for the measures in it, so it can be sent to a worker. */
  read(table: Table, options: unknown, second?: unknown): Job;
  /** Gives the result the shape that the caller's input calls for. */
  shape(table: Table, job: Job, found: Found): unknown;
}

/** Work that the pool can split by asset. */
export interface ByAsset<Job> extends Steps<Job, Float64Array[]> {
  /** The arrays of the result. Each is asset-major, with the same count of values for each asset. */
  allocate(table: Table, job: Job, options?: unknown): Float64Array[];
  fill(table: Table, job: Job, results: Float64Array[]): void;
  /** The work for each return, where summing it is 1. */
  cost(job: Job): number;
  /** Whether it runs at the speed of memory, so that a worker should read a shared panel without a copy. */
  readsInPlace?: boolean;
}

/** Work that needs all assets at once. */
export interface Whole<Job, Found> extends Steps<Job, Found> {
  compute(table: Table, job: Job, onProgress?: (done: number, total: number) => void): Found;
}

export type Operation = ByAsset<unknown> | Whole<unknown, unknown>;

/** What each function of the main entry was declared as. */
export const OPERATIONS = /* @__PURE__ */ new WeakMap<object, Operation>();

export function compute(
  operation: Operation,
  table: Table,
  job: unknown,
  options?: unknown,
  onProgress?: (done: number, total: number) => void,
): unknown {
  if ("compute" in operation) return operation.compute(table, job, onProgress);
  const results = operation.allocate(table, job, options);
  operation.fill(table, job, results);
  return results;
}

// Each gives the direct call, whose type comes from where it is assigned.

export function byAsset<Job>(operation: ByAsset<Job>): (...args: unknown[]) => never {
  return declare(operation as Operation);
}

export function whole<Job, Found>(operation: Whole<Job, Found>): (...args: unknown[]) => never {
  return declare(operation as Operation);
}

function declare(operation: Operation): (...args: unknown[]) => never {
  const call = (returns: unknown, second: unknown, third: unknown): never => {
    const table = toTable(returns);
    const options = operation.takesSecond ? third : second;
    const job = operation.read(table, options, second);
    return operation.shape(table, job, compute(operation, table, job, options) as never) as never;
  };
  OPERATIONS.set(call, operation);
  return Object.defineProperty(call, "name", { value: operation.name });
}

/** `count` arrays with a value for each asset. */
export function arraysPerAsset({ frame }: Table, count: number): Float64Array[] {
  const arrays: Float64Array[] = [];
  while (arrays.length < count) arrays.push(new Float64Array(frame.assets));
  return arrays;
}
