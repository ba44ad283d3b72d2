export { centre, combine, project } from "./columns";
export { addTile, gram } from "./gram";
export { dropRow, factorise, shear, solveLower, solveUpper, subtractTile } from "./triangle";
