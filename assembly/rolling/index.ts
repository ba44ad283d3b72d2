export { rollDeviations, rollPair, rollPowers } from "./windows";
