export { addWeighted, shortfallProduct } from "./exposure";
export { divide, multiply, pack } from "./product";
