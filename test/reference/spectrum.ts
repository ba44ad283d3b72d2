/** A slow twin of the spectral fit: a direct Fourier sum, and the GLM by reweighting and coordinate descent. */
import { mean, sum } from "./measures.js";

export function plainPeriodogram(z) {
  const n = z.length;
  return Array.from({ length: Math.floor(n / 2) }, (_, j) => {
    const part = (wave) => sum(z.map((value, t) => value * wave((2 * Math.PI * ((j * t) % n)) / n)));
    return (part(Math.cos) ** 2 + part(Math.sin) ** 2) / n;
  });
}

const dot = (x, beta) => sum(x.map((value, k) => value * beta[k]));

function improve(points, lambda, start) {
  const beta = [...start];
  const terms = [0, 1, 2, 3, 4, 5];
  for (let round = 0; round < 100; round++) {
    const before = [...beta];
    const w = points.map(({ x, y }) => y * Math.exp(-dot(x, beta)));
    const gradient = terms.map((j) => mean(points.map(({ x }, i) => (1 - w[i]) * x[j])));
    const hessian = terms.map((j) => terms.map((k) => mean(points.map(({ x }, i) => w[i] * x[j] * x[k]))));
    for (let moved = 1; moved > 1e-12; ) {
      moved = 0;
      for (const j of terms) {
        let pull = hessian[j][j] * beta[j] - gradient[j];
        for (let k = 0; k < 6; k++) pull -= hessian[j][k] * (beta[k] - before[k]);
        const penalty = j === 0 ? 0 : lambda / 2;
        const next = (Math.sign(pull) * Math.max(Math.abs(pull) - penalty, 0)) / (hessian[j][j] + penalty);
        moved = Math.max(moved, Math.abs(next - beta[j]));
        beta[j] = next;
      }
    }
    if (beta.every((value, k) => Math.abs(value - before[k]) < 1e-7)) break;
  }
  return beta;
}

export function plainDensityAtZero(z, keep = (_position, _count) => true) {
  const all = plainPeriodogram(z)
    .map((y, j) => ({ f: j / z.length, y }))
    .slice(1);
  const kept = all.filter((_, i) => keep(i, all.length));
  const level = mean(kept.map(({ y }) => y));
  const scales = [1, 2, 3, 4, 5].map((k) => {
    const centre = mean(kept.map(({ f }) => f ** k));
    return (at) => (at ** k - centre) / Math.sqrt(mean(kept.map(({ f }) => (f ** k - centre) ** 2)));
  });
  const design = (f) => [1, ...scales.map((scale) => scale(f))];
  const points = kept.map(({ f, y }) => ({ x: design(f), y: y / level }));
  const largest = 2 * Math.max(...[1, 2, 3, 4, 5].map((k) => Math.abs(mean(points.map(({ x, y }) => x[k] * (y - 1))))));
  const path = (training) => {
    let beta = [0, 0, 0, 0, 0, 0];
    return Array.from({ length: 20 }, (_, i) => {
      beta = improve(training, largest * 0.001 ** (i / 19), beta);
      return beta;
    });
  };
  const deviances = Array(20).fill(0);
  for (let fold = 0; fold < 5; fold++) {
    const heldOut = points.filter((_, i) => i % 5 === fold);
    for (const [i, beta] of path(points.filter((point) => !heldOut.includes(point))).entries()) {
      deviances[i] += sum(heldOut.map(({ x, y }) => dot(x, beta) + y * Math.exp(-dot(x, beta))));
    }
  }
  return level * Math.exp(dot(design(0), path(points)[deviances.indexOf(Math.min(...deviances))]));
}

export function plainAutocorrelation(values) {
  const centred = values.map((value) => value - mean(values));
  return sum(centred.slice(1).map((value, t) => value * centred[t])) / sum(centred.map((value) => value ** 2));
}
