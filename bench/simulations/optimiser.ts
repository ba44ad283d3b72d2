/** How many random problems end in an answer, and how many in each refusal. */
import { type DownsideRiskError, optimalPortfolio, Panel } from "downside-risk";
import { randomProblem } from "./problems.js";

const outcomes: Record<string, number> = {};
for (let seed = 0; seed < Number(process.argv[2] ?? 10_000); seed++) {
  const { columns, options } = randomProblem(seed, seed % 10 === 0 ? 80 : 12);
  let outcome = "solved";
  try {
    optimalPortfolio(Panel.fromColumns(columns), options);
  } catch (error) {
    outcome = (error as DownsideRiskError).code ?? String(error);
    if (outcome !== "INFEASIBLE") console.log(`seed ${seed}: ${outcome}`);
  }
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
}
console.log(outcomes);
