/** How many hard random problems end in a right answer, and how many in each refusal. */
import { judge } from "./judge.js";

const outcomes: Record<string, number> = {};
for (let seed = 0; seed < Number(process.argv[2] ?? 10_000); seed++) {
  const outcome = judge(seed);
  if (!["solved", "INFEASIBLE", "UNBOUNDED"].includes(outcome)) console.log(`seed ${seed}: ${outcome}`);
  const kind = outcome.replace(/ reaches.*/, " is not reached");
  outcomes[kind] = (outcomes[kind] ?? 0) + 1;
}
console.log(outcomes);
