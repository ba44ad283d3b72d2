/** Seeded synthetic returns for benchmarks, simulations and tests. */

/** Uniform 32-bit integers from xoshiro128++, the generator of the bootstrap kernel. */
export function bits(seed: number): () => number {
  const state = Int32Array.from([1, 2, 3, 4], (word) => {
    const mixed = Math.imul(seed + Math.imul(word, 0x9e3779b9), 0x85ebca6b);
    return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
  });
  return () => {
    const a = state[0];
    const b = state[1];
    const c = state[2] ^ a;
    const sum = (a + state[3]) | 0;
    const d = state[3] ^ b;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    return (((sum << 7) | (sum >>> 25)) + a) >>> 0;
  };
}

export interface Random {
  /** In (0, 1). */
  uniform(): number;
  normal(): number;
}

export function random(seed: number): Random {
  const next = bits(seed);
  const uniform = (): number => (next() + 0.5) / 2 ** 32;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

export interface Size {
  assets: number;
  periods: number;
}

export const DAILY: Size = { assets: 10_000, periods: 2520 };
export const MONTHLY: Size = { assets: 200_000, periods: 120 };
export const IN_CACHE: Size = { assets: 40, periods: 2520 };

/** Fills asset-major returns with 1% volatility. Every third asset starts late, somewhere in the first half. */
export function fillReturns(data: Float64Array, { assets, periods }: Size, seed = 1): Float64Array {
  const next = bits(seed);
  for (let asset = 0; asset < assets; asset++) {
    const start = asset % 3 === 2 ? Math.floor((next() / 2 ** 33) * periods) : 0;
    for (let period = 0; period < periods; period++) {
      // The sum of four 16-bit uniforms is bell-shaped enough, and ten times as quick as a true normal.
      const a = next();
      const b = next();
      const bell = ((a & 0xffff) + (a >>> 16) + (b & 0xffff) + (b >>> 16) - 131070) / 37837;
      data[asset * periods + period] = period < start ? Number.NaN : 0.0003 + 0.01 * bell;
    }
  }
  return data;
}

export function makeReturns(size: Size, seed = 1): Float64Array {
  return fillReturns(new Float64Array(size.assets * size.periods), size, seed);
}

/** From asset-major to period-major. */
export function transpose(data: Float64Array, { assets, periods }: Size): Float64Array {
  return data.map((_, i) => data[(i % assets) * periods + Math.floor(i / assets)]);
}

/** Asset-major returns with a market factor, ten sectors and the tails of Student's t with five degrees of freedom. */
export function makeMarket({ assets, periods }: Size, seed = 1): Float64Array {
  const { uniform, normal } = random(seed);
  const heavy = (): number => normal() / Math.sqrt((normal() ** 2 - 2 * Math.log(uniform() * uniform())) / 3);
  const [market, ...sectors] = Array.from({ length: 11 }, () => Float64Array.from({ length: periods }, heavy));
  const data = new Float64Array(assets * periods);
  for (let asset = 0; asset < assets; asset++) {
    const drift = 0.0006 * uniform();
    const beta = 0.005 + 0.01 * uniform();
    const own = 0.008 + 0.016 * uniform();
    for (let t = 0; t < periods; t++)
      data[asset * periods + t] = drift + beta * market[t] + 0.006 * sectors[asset % 10][t] + own * heavy();
  }
  return data;
}
