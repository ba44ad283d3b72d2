import { DenseTable } from "../data/denseTable.js";
import { copySeries, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { exceeds, fixedTarget, type Target } from "../data/target.js";
import { openSeries } from "../kernel/series.js";
import type { RollingJob } from "./windowJob.js";

/** Closes each asset's gaps within `result`, rolls over that in place, and moves the values back to their periods. */
export function rollOverObservations(
  table: Table,
  job: RollingJob,
  result: Float64Array,
  roll: (table: Table, job: RollingJob, result: Float64Array) => void,
): void {
  const { target } = job;
  const { assets, periods } = table.frame;
  if (exceeds(target, LARGEST_RETURN)) throw table.notFinite(0, 0);
  const { kernel, arrays } = openSeries({ returns: periods, targets: periods, closed: periods });
  const { returns, targets, closed } = arrays;
  const load = (asset: number): void => {
    table.readColumn(asset, 0, periods, returns, 0);
    if (asset > 0 && target.kind !== "perAsset") return;
    if (target.kind === "perPeriod") copySeries(target.values, 0, periods, targets, 0);
    else targets.fill(fixedTarget(target, asset));
  };

  for (let asset = 0; asset < assets; asset++) {
    load(asset);
    const peak = kernel.closeGaps(returns.byteOffset, targets.byteOffset, periods, closed.byteOffset);
    if (peak > LARGEST_RETURN) throw table.notFinite(asset, 1);
    result.set(closed, asset * periods);
  }
  const subtracted: Target = target.kind === "mean" ? target : { kind: "fixed", value: 0 };
  roll(new DenseTable({ ...table.frame, layout: "asset-major" }, result), { ...job, target: subtracted }, result);
  for (let asset = 0; asset < assets; asset++) {
    load(asset);
    copySeries(result, asset * periods, periods, closed, 0);
    kernel.reopenGaps(returns.byteOffset, targets.byteOffset, periods, closed.byteOffset);
    result.set(returns, asset * periods);
  }
}
