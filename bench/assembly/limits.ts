/** Touches every byte and does the least possible with it: the floor for any pass over memory. */
export function read(from: usize, to: usize): bool {
  let a = i64x2.splat(0);
  let b = a;
  for (let next = from; next < to; next += 64) {
    a = v128.or(a, v128.or(v128.load(next), v128.load(next, 16)));
    b = v128.or(b, v128.or(v128.load(next, 32), v128.load(next, 48)));
  }
  return v128.any_true(v128.or(a, b));
}

/** Sixteen multiplications and additions a round that never leave the registers: the floor for any matrix product. */
export function multiplyAdd(rounds: i32, factor: f64): f64 {
  const by = f64x2.splat(factor);
  const step = f64x2.splat(1 - factor);
  let a = f64x2.splat(1);
  let b = f64x2.splat(2);
  let c = f64x2.splat(3);
  let d = f64x2.splat(4);
  let e = f64x2.splat(5);
  let f = f64x2.splat(6);
  let g = f64x2.splat(7);
  let h = f64x2.splat(8);
  for (let round = 0; round < rounds; round++) {
    a = f64x2.add(f64x2.mul(a, by), step);
    b = f64x2.add(f64x2.mul(b, by), step);
    c = f64x2.add(f64x2.mul(c, by), step);
    d = f64x2.add(f64x2.mul(d, by), step);
    e = f64x2.add(f64x2.mul(e, by), step);
    f = f64x2.add(f64x2.mul(f, by), step);
    g = f64x2.add(f64x2.mul(g, by), step);
    h = f64x2.add(f64x2.mul(h, by), step);
  }
  const sum = f64x2.add(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)), f64x2.add(f64x2.add(e, f), f64x2.add(g, h)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

function squareBelow(address: usize, target: v128): v128 {
  const shortfall = f64x2.pmin(f64x2.splat(0), f64x2.sub(v128.load(address), target));
  return f64x2.mul(shortfall, shortfall);
}

/**
 * The yardstick for the sums kernel: each asset's squared shortfalls, in one stream and four accumulators. It neither
 * counts nor compensates, and looks for no infinity. The periods are a multiple of 8.
 */
export function oneStream(from: usize, assets: i32, periods: i32, mar: f64, into: usize): void {
  const target = f64x2.splat(mar);
  for (let asset = 0, next = from; asset < assets; asset++) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (const end = next + (usize(periods) << 3); next < end; next += 64) {
      a = f64x2.add(a, squareBelow(next, target));
      b = f64x2.add(b, squareBelow(next + 16, target));
      c = f64x2.add(c, squareBelow(next + 32, target));
      d = f64x2.add(d, squareBelow(next + 48, target));
    }
    const sum = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
    store<f64>(into + (usize(asset) << 3), f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
}
