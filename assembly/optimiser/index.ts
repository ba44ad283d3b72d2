export { centre, combine, project } from "./columns";
export { gram } from "./gram";
export { dropRow, solveLower, solveUpper } from "./triangle";
