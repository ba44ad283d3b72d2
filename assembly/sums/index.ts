export { setOrder } from "./block";
export * from "./walk";
