export { lineEnd, setDialect, splitLine } from "./line";
