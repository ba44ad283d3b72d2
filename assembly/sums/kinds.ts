/** What a pass over the returns adds up. `d` is a return minus its target. */

/** Observations and squared shortfalls: all that a full downside deviation needs. */
export const PASS_SQUARES = 0;
/** Every count and sum of shortfalls and gains. */
export const PASS_ALL = 1;
/** Observations, extremes and the mean, which becomes the target of later passes. */
export const PASS_MEAN = 2;
/** The mean of the series over the periods in which the asset has a return. */
export const PASS_SERIES_MEAN = 3;
/** Squares of `d` on both sides of the target; with a series, its centred squares and the cross products too. */
export const PASS_SPREAD = 4;
/** The largest shortfall. */
export const PASS_DEEPEST = 5;
/** Powers of each shortfall over the largest. They lie in (0, 1], so no order makes the sum underflow. */
export const PASS_POWER = 6;
