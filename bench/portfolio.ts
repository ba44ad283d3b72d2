import { downsideDeviation, Panel, semiCovariance } from "downside-risk";
import { DAILY, makeReturns, type Size, transpose } from "./data.js";
import { agree, heading, printTimes, race, report, timePython } from "./harness.js";
import { registerLoop } from "./limits.js";
import { FIRST_RELEASE, releasedLibrary } from "./releases.js";

/** Shortfalls below each asset's mean, with 0 for missing values, and each asset's count of observations. */
function shortfallsOf(data: Float64Array, { assets, periods }: Size): [Float64Array, number[]] {
  const shortfalls = new Float64Array(data.length);
  const counts = Array.from({ length: assets }, (_, asset) => {
    const start = asset * periods;
    const end = (asset + 1) * periods;
    let sum = 0;
    let count = 0;
    for (let i = start; i < end; i++) {
      if (Number.isNaN(data[i])) continue;
      sum += data[i];
      count++;
    }
    const mean = sum / count;
    for (let i = start; i < end; i++) if (data[i] < mean) shortfalls[i] = data[i] - mean;
    return count;
  });
  return [shortfalls, counts];
}

/** It knows that assets only start late here, so a pair's count is the smaller of the two and costs it nothing. */
function tripleLoop(data: Float64Array, size: Size): Float64Array {
  const { assets, periods } = size;
  const [shortfalls, counts] = shortfallsOf(data, size);
  const matrix = new Float64Array(assets * assets);
  for (let i = 0; i < assets; i++) {
    const left = shortfalls.subarray(i * periods, (i + 1) * periods);
    for (let j = i; j < assets; j++) {
      const right = shortfalls.subarray(j * periods, (j + 1) * periods);
      let sum = 0;
      for (let t = 0; t < left.length; t++) sum += left[t] * right[t];
      matrix[i * assets + j] = sum / Math.min(counts[i], counts[j]);
      matrix[j * assets + i] = matrix[i * assets + j];
    }
  }
  return matrix;
}

const multiplies = ({ assets, periods }: Size): number => (periods * assets * (assets + 1)) / 2;

async function matrix(): Promise<void> {
  heading("Semicovariance: 2,520 periods");
  const [size, larger] = [500, 3000].map((assets) => ({ assets, periods: 2520 }));
  const [panel, large] = [size, larger].map((each) => Panel.wrap(makeReturns(each), each));
  const expected = tripleLoop(panel.data, size);
  agree("semiCovariance", semiCovariance(panel).data, expected);
  agree("3,000 assets", semiCovariance(large).data.subarray(0, 500), expected.subarray(0, 500));
  const release = await releasedLibrary(FIRST_RELEASE);
  const releasePanel = release?.Panel.wrap(panel.data, size);
  const rows = Panel.wrap(transpose(panel.data, size), { ...size, layout: "period-major" });
  const { large: largeTime, ...t } = await race(
    {
      "triple loop": () => tripleLoop(panel.data, size),
      semiCovariance: () => semiCovariance(panel),
      "period-major": () => semiCovariance(rows),
      "first release": () => releasePanel && release?.semiCovariance(releasePanel),
      "multiply-adds in registers": await registerLoop(multiplies(size)),
      large: () => semiCovariance(large),
    },
    5,
  );
  const [shortfalls, counts] = shortfallsOf(panel.data, size);
  const sums = expected.map((mean, i) => mean * Math.min(counts[i % 500], counts[Math.floor(i / 500)]));
  const numpy = await timePython("blas_semicovariance", panel.data, size, 0, expected);
  const blas = await timePython("blas_product", shortfalls, size, 0, sums);
  printTimes(
    { ...t, "NumPy, returns to matrix": numpy, "NumPy, the BLAS product alone": blas },
    multiplies(size),
    "multiply",
  );
  printTimes({ "semiCovariance, 3,000 assets": largeTime }, multiplies(larger), "multiply");
  report("500 assets: speed against the triple loop", t["triple loop"] / t.semiCovariance);
  report(
    "time per multiply, 3,000 over 500 assets",
    largeTime / multiplies(larger) / (t.semiCovariance / multiplies(size)),
  );
  report("speed against the first release", release ? t["first release"] / t.semiCovariance : Number.NaN);
  report("period-major over asset-major", t["period-major"] / t.semiCovariance);
  // The kernel skips the products whose left factor is 0, so only the others count as its work.
  const made = shortfalls.filter(Boolean).length / shortfalls.length;
  report(
    "share of the register loop's rate, for the products made",
    (100 * made * t["multiply-adds in registers"]) / t.semiCovariance,
    undefined,
    "%",
  );
  report("speed against NumPy, returns to matrix", numpy / t.semiCovariance);
  report("speed against the BLAS product alone", blas / t.semiCovariance);
}

async function fits(): Promise<void> {
  heading("Fitted downside deviation, daily shape");
  const panel = Panel.wrap(makeReturns(DAILY), DAILY);
  const names = ["normal", "lognormal", "forsey-sortino"] as const;
  // The data is nearly normal, so each fit lies near the empirical value.
  for (const fit of names) agree(fit, downsideDeviation(panel, { fit }), downsideDeviation(panel), 0.15);
  const t = await race<string>({
    empirical: () => downsideDeviation(panel),
    ...Object.fromEntries(names.map((fit) => [fit, () => downsideDeviation(panel, { fit })])),
  });
  printTimes(t, panel.data.length, "return");
  for (const fit of names) report(`${fit}: time over empirical`, t[fit] / t.empirical);
}

export async function run(): Promise<void> {
  await matrix();
  await fits();
}
