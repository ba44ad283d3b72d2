/** Downside deviation in JavaScript, over asset-major data with NaN for missing values. */
import type { Size } from "./data.js";

export function plainLoop(data: Float64Array, { assets, periods }: Size, target: number): Float64Array {
  const result = new Float64Array(assets);
  for (let asset = 0; asset < assets; asset++) {
    let squares = 0;
    let count = 0;
    for (let i = asset * periods, end = i + periods; i < end; i++) {
      const excess = data[i] - target;
      if (Number.isNaN(excess)) continue;
      count++;
      if (excess < 0) squares += excess * excess;
    }
    result[asset] = Math.sqrt(squares / count);
  }
  return result;
}

/** No branch on the sign. The one on NaN remains, and predicts well because missing values come in runs. */
export function branchFree(data: Float64Array, { assets, periods }: Size, target: number): Float64Array {
  const result = new Float64Array(assets);
  for (let asset = 0; asset < assets; asset++) {
    let squares = 0;
    let count = 0;
    for (let i = asset * periods, end = i + periods; i < end; i++) {
      const excess = data[i] - target;
      if (Number.isNaN(excess)) continue;
      count++;
      const twice = excess - Math.abs(excess);
      squares += twice * twice;
    }
    result[asset] = Math.sqrt(squares / count) / 2;
  }
  return result;
}

export function plainSeries(returns: number[], target: number): number {
  let squares = 0;
  let count = 0;
  for (let i = 0; i < returns.length; i++) {
    const excess = returns[i] - target;
    if (Number.isNaN(excess)) continue;
    count++;
    if (excess < 0) squares += excess * excess;
  }
  return Math.sqrt(squares / count);
}
