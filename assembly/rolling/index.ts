export { sumBelowMeans } from "./belowMeans";
export { rollDeviations } from "./deviations";
export { finish } from "./finish";
export { windowMeans } from "./means";
export { rollPowers } from "./powers";
export { hasTinyShortfall, rollTerm, toExcess } from "./terms";
