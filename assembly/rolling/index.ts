export { rollPair, rollPowers } from "./windows";
