export { deviations, rollPair, rollPowers } from "./windows";
