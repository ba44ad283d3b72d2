export { addDrifting } from "./drift";
export { addWeighted, shortfallProduct, toShortfalls } from "./exposure";
export { divide, multiply, pack } from "./product";
export { addRows } from "./rows";
