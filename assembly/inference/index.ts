export { bootstrap, bootstrapMoments, momentsOf } from "./bootstrap";
export { centreOf, excessMoments, influenceVariance } from "./independent";
export { autocorrelation, closeGaps, influence, meanOf, prewhiten, shortfallMoments, toExcess } from "./influence";
export { clip, robustCentre, robustScale } from "./outliers";
export { periodogram, prepareFourier } from "./periodogram";
export { fitSpectrum } from "./spectrum";
