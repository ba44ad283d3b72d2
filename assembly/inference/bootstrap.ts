/** Resamples one asset's excess returns and sums each resample. */
import { at, get, laneCount, laneSum, negativePart, set, square, sum4, zero } from "../vector";

/** The four state words of four xoshiro128++ generators (Blackman and Vigna), one generator per lane. */
const STATE = memory.data(64, 16);
const DRAWS_AT_ONCE = 512;
/** Draws as 64-bit products of a random word and n. The upper half of each is an index below n. */
const DRAWS = memory.data(DRAWS_AT_ONCE * 8, 16);

/** Fills the state from SplitMix64, so that neighbouring seeds give unrelated streams. */
function reseed(seed: f64): void {
  let counter = u64(i64(seed));
  for (let word = 0; word < 8; word++) {
    counter += (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
    let mixed = (counter ^ (counter >> 30)) * ((u64(0xbf58476d) << 32) | 0x1ce4e5b9);
    mixed = (mixed ^ (mixed >> 27)) * ((u64(0x94d049bb) << 32) | 0x133111eb);
    store<u64>(at(STATE, word), mixed ^ (mixed >> 31));
  }
}

function rotateLeft(v: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(v, bits), i32x4.shr_u(v, 32 - bits));
}

function draw(count: i32, n: i32): void {
  const bound = i32x4.splat(n);
  let a = v128.load(STATE);
  let b = v128.load(STATE, 16);
  let c = v128.load(STATE, 32);
  let d = v128.load(STATE, 48);
  for (let i = 0; i < count; i += 4) {
    const words = i32x4.add(rotateLeft(i32x4.add(a, d), 7), a);
    v128.store(at(DRAWS, i), i64x2.extmul_low_i32x4_u(words, bound));
    v128.store(at(DRAWS, i), i64x2.extmul_high_i32x4_u(words, bound), 16);
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = rotateLeft(d, 11);
  }
  v128.store(STATE, a);
  v128.store(STATE, b, 16);
  v128.store(STATE, c, 32);
  v128.store(STATE, d, 48);
}

function drawnPair(values: usize, draws: usize): v128 {
  return v128.load64_lane(at(values, load<i32>(draws, 12)), v128.load64_zero(at(values, load<i32>(draws, 4))), 1);
}

/** Writes at least n values, and fewer than a block and four more. */
function resample(values: usize, n: i32, blockLength: i32, sample: usize): void {
  let next = sample;
  for (let blocks = (n + blockLength - 1) / blockLength; blocks > 0; blocks -= DRAWS_AT_ONCE) {
    const count = min(blocks, DRAWS_AT_ONCE);
    draw(count, n);
    if (blockLength == 1) {
      for (let draws = DRAWS; draws < at(DRAWS, count); draws += 32, next += 32) {
        v128.store(next, drawnPair(values, draws));
        v128.store(next, drawnPair(values, draws + 16), 16);
      }
    } else {
      for (let i = 0; i < count; i++, next = at(next, blockLength)) {
        const from = at(values, load<i32>(at(DRAWS, i), 4));
        for (let t = 0; t < blockLength; t += 2) v128.store(at(next, t), v128.load(at(from, t)));
      }
    }
  }
}

/** Pads a sample with `value`, because the loops below read up to seven values past its end. */
function padEnd(sample: usize, n: i32, value: f64): void {
  for (let t = 0; t < 8; t += 2) v128.store(at(sample, n + t), f64x2.splat(value));
}

function total(sample: usize, n: i32): f64 {
  let sum = zero();
  for (let next = sample; next < at(sample, n); next += 64) {
    sum = f64x2.add(sum, sum4(v128.load(next), v128.load(next, 16), v128.load(next, 32), v128.load(next, 48)));
  }
  return laneSum(sum);
}

/**
 * Writes Σs, Σs² and Σg of each resample. Blocks are circular, and a length of 1 is the ordinary bootstrap.
 * `excess` and `sample` need room for n + blockLength + 8 values. The draws depend only on the seed, n and the block.
 */
export function bootstrap(
  excess: usize,
  n: i32,
  aroundMean: bool,
  blockLength: i32,
  replicates: i32,
  seed: f64,
  sample: usize,
  shortfalls: usize,
  squares: usize,
  gains: usize,
): void {
  reseed(seed);
  for (let t = 0; t < blockLength; t++) set(excess, n + t, get(excess, t));
  for (let replicate = 0; replicate < replicates; replicate++) {
    resample(excess, n, blockLength, sample);
    padEnd(sample, n, 0);
    const sum = total(sample, n);
    const mean = aroundMean ? sum / f64(n) : 0.0;
    padEnd(sample, n, mean);
    const target = f64x2.splat(mean);
    let first = zero();
    let second = zero();
    for (let next = sample; next < at(sample, n); next += 64) {
      const s0 = negativePart(f64x2.sub(v128.load(next), target));
      const s1 = negativePart(f64x2.sub(v128.load(next, 16), target));
      const s2 = negativePart(f64x2.sub(v128.load(next, 32), target));
      const s3 = negativePart(f64x2.sub(v128.load(next, 48), target));
      first = f64x2.sub(first, sum4(s0, s1, s2, s3));
      second = f64x2.add(second, sum4(square(s0), square(s1), square(s2), square(s3)));
    }
    set(shortfalls, replicate, laneSum(first));
    set(squares, replicate, laneSum(second));
    set(gains, replicate, laneSum(first) + (aroundMean ? 0.0 : sum));
  }
}

/** Writes the means of s⁰, s, s², s³, s⁴, e and e² over a sample. */
export function momentsOf(sample: usize, n: i32, aroundMean: bool, into: usize): void {
  padEnd(sample, n, 0);
  const mean = total(sample, n) / f64(n);
  padEnd(sample, n, aroundMean ? mean : 0.0);
  const target = f64x2.splat(aroundMean ? mean : 0.0);
  let below = zero();
  let first = below;
  let second = below;
  let third = below;
  let fourth = below;
  let spread = below;
  for (let next = sample, end = at(sample, n); next < end; next += 16) {
    const e = f64x2.sub(v128.load(next), target);
    const isBelow = f64x2.lt(e, zero());
    const s = v128.and(e, isBelow);
    const squared = square(s);
    below = i64x2.sub(below, isBelow);
    first = f64x2.sub(first, s);
    second = f64x2.add(second, squared);
    third = f64x2.sub(third, f64x2.mul(squared, s));
    fourth = f64x2.add(fourth, square(squared));
    spread = f64x2.add(spread, square(e));
  }
  const share = 1 / f64(n);
  set(into, 0, share * laneCount(below));
  set(into, 1, share * laneSum(first));
  set(into, 2, share * laneSum(second));
  set(into, 3, share * laneSum(third));
  set(into, 4, share * laneSum(fourth));
  set(into, 5, aroundMean ? 0.0 : mean);
  set(into, 6, share * laneSum(spread));
}

/** Like `bootstrap`, with the same draws. It writes the seven moments of each resample, from which its own error follows. */
export function bootstrapMoments(
  excess: usize,
  n: i32,
  aroundMean: bool,
  blockLength: i32,
  replicates: i32,
  seed: f64,
  sample: usize,
  into: usize,
): void {
  reseed(seed);
  for (let t = 0; t < blockLength; t++) set(excess, n + t, get(excess, t));
  for (let replicate = 0; replicate < replicates; replicate++) {
    resample(excess, n, blockLength, sample);
    momentsOf(sample, n, aroundMean, at(into, 7 * replicate));
  }
}
