/** quadprog ships no types. Its vectors and matrices count from 1, as in its Fortran original. */
declare module "quadprog" {
  export function solveQP(
    quadratic: number[][],
    linear: number[],
    constraints: number[][],
    bounds: number[],
    equalities: number,
  ): { solution: number[]; message: string };
}
