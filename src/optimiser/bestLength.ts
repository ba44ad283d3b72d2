/** The search along a line, on which each period's excess and the gain change at a steady rate. */

const MOST_ROUNDS = 60;
/** The factor by which the step grows while the objective keeps falling. */
const LEAP = 1000;
/** Weighs a loss of gain slightly more, so that a tie cannot lead to a portfolio with neither risk nor gain. */
const LOSS = 1 + 1e-8;
/** Newton's method has converged once a step changes the length by less than this share. */
const CONVERGED = 1e-10;

/**
 * How many times `change`, up to `most`, brings the least squared shortfalls per squared gain. Each time adds `more` to
 * the `gain`. The condition for the least is linear while the same periods fall short, so Newton's method ends on it.
 */
export function bestLength(
  excess: Float64Array,
  change: Float64Array,
  gain: number,
  more: number,
  most: number,
): number {
  let low = 0;
  let high = most;
  let length = 1;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let squares = 0;
    let slope = 0;
    let curvature = 0;
    for (let t = 0; t < excess.length; t++) {
      const shortfall = excess[t] + length * change[t];
      if (shortfall >= 0) continue;
      squares += shortfall * shortfall;
      slope += shortfall * change[t];
      curvature += change[t] * change[t];
    }
    const reached = gain + length * more;
    if (squares === 0 && reached > 0) return length;
    const rise = slope * reached - squares * Math.min(more, LOSS * more);
    if (rise < 0 && reached > 0) low = length;
    else high = length;
    const aimed = length - rise / (curvature * reached - slope * more);
    if ((reached > 0 && Math.abs(aimed - length) <= CONVERGED * length) || low === high) return length;
    length = aimed > low && aimed < high ? aimed : Math.min((low + high) / 2, LEAP * length);
  }
  return length;
}
