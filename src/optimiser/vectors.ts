/** Steps on vectors of weights. They are plain loops, which are several times as quick as a typed array's own methods. */

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function mapped(values: Float64Array, change: (value: number, i: number) => number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = change(values[i], i);
  return result;
}

export function addTo(into: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] += factor * values[i];
}

export const clamped = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);
