/** The passes over a tile. Each returns false if a return is infinite or a sum overflowed. */
import { All } from "./passes/all";
import { Mean } from "./passes/mean";
import { Regression } from "./passes/regression";
import { SeriesMean } from "./passes/seriesMean";
import { Spread } from "./passes/spread";
import { Squares } from "./passes/squares";
import { SquaresBelowMean } from "./passes/squaresBelowMean";
import { flagsOf, PLAIN, WITH_SERIES } from "./step";
import { walkFast, walkSmall } from "./walk";

export { sample } from "./sample";
export { tallySpacing } from "./spacing";
export { setScratch, setTile } from "./walk";
export { weightedDivisors, weightedGains, weightedMean, weightedShortfalls } from "./weighted";

export function squares(): bool {
  return inline.always(walkFast<Squares>(PLAIN));
}

export function squaresBelowSeries(): bool {
  return inline.always(walkFast<Squares>(WITH_SERIES));
}

export function squaresBelowMean(): bool {
  return inline.always(walkFast<SquaresBelowMean>(PLAIN));
}

export function all(): bool {
  return inline.always(walkFast<All>(PLAIN));
}

export function allWithFlags(withSeries: bool, ties: bool): bool {
  return inline.always(walkSmall<All>(flagsOf(withSeries, ties)));
}

export function mean(): bool {
  return inline.always(walkFast<Mean>(PLAIN));
}

export function meanBesideSeries(): bool {
  return inline.always(walkSmall<Mean>(WITH_SERIES));
}

export function seriesMean(): bool {
  return inline.always(walkSmall<SeriesMean>(WITH_SERIES));
}

export function spread(): bool {
  return inline.always(walkSmall<Spread>(PLAIN));
}

export function regression(): bool {
  return inline.always(walkSmall<Regression>(WITH_SERIES));
}
