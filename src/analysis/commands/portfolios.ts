/** The commands that choose a portfolio, and that measure one. */

import { unknownAsset } from "../../data/names.js";
import { DownsideRiskError, invalidOption } from "../../errors.js";
import { keyedAs } from "../../io/names.js";
import type { ResultColumn, ResultTable } from "../../io/write/resultTable.js";
import { sumOf } from "../../lists.js";
import { asOption, type Mention, msg, wordingOf } from "../../message.js";
import { infeasible } from "../../optimiser/feasibleSet.js";
import { efficientFrontier, type OptimalPortfolio, optimalPortfolio } from "../../optimiser/optimalPortfolio.js";
import { readGoal } from "../../optimiser/problem.js";
import { badOption } from "../../options.js";
import { portfolioDownside } from "../../portfolio/portfolioDownside.js";
import { quote } from "../../text.js";
import { readSmallTable } from "../input/smallTable.js";
import { readHeld, readWeightTable } from "../input/weights.js";
import { captionOf, isAnnualised } from "../output/caption.js";
import { PORTFOLIO } from "../samples/heldPortfolio.js";
import type { Study } from "../study.js";
import { callOnPool } from "../work/onPool.js";
import { BOUND_COLUMNS, boundsOf } from "./bounds.js";
import type { Command } from "./command.js";
import { completePeriods } from "./jointPanel.js";

type Optimum = OptimalPortfolio<Float64Array>;

const TOTALS = {
  expectedReturn: ["expected", "return"],
  downsideDeviation: ["downside", "deviation"],
  sortinoRatio: ["Sortino", "ratio"],
};

function holdingsOf(study: Study, weights: Float64Array, totals: Partial<Optimum>): ResultTable {
  const figures = Object.entries(TOTALS).flatMap(([field, words]) =>
    field in totals ? [`${words.join(" ")} ${Number(Number(totals[field as keyof Optimum]).toPrecision(6))}`] : [],
  );
  study.messages.notes.push(`${isAnnualised(study) ? "Per year" : "Per period"}: ${figures.join(", ")}.`);
  const columns = Object.entries({ weight: weights, contribution: totals.contributions as Float64Array });
  return {
    key: "asset",
    labels: study.assets,
    columns: columns.map(([name, values]) => ({ path: [name], heading: [name], values, isRate: true })),
    total: {
      label: PORTFOLIO,
      values: [sumOf(weights), Number(totals.downsideDeviation)],
    },
    caption: ["The contributions add up to the portfolio's downside deviation."],
  };
}

function frontierOf(names: readonly string[], points: Optimum[]): ResultTable {
  const column = (path: string[], heading: string[], of: (point: Optimum) => unknown): ResultColumn => ({
    path,
    heading,
    isRate: path[0] !== "sortinoRatio",
    values: Float64Array.from(points, (point) => Number(of(point))),
  });
  const totals = Object.entries(TOTALS).map(([field, heading]) =>
    column([field], heading, (point) => point[field as keyof Optimum]),
  );
  const weights = names.map((name, asset) => column(["weights", name], [name], (point) => point.weights[asset]));
  return { key: "point", labels: points.map((_, i) => i + 1), columns: [...totals, ...weights] };
}

function withCaption(result: ResultTable, study: Study, times: Float64Array): ResultTable {
  const units = `Risk and return are ${isAnnualised(study) ? "per year" : "per period"}.`;
  return { ...result, caption: [...(result.caption ?? []), units, captionOf(study, "0", { times })] };
}

/** The current weights, in the order of the assets. Each holding must be among them, since selling it is turnover. */
function currentOf(held: Map<string, number>, { assets }: Study): number[] {
  const known = new Set(assets);
  for (const [name, weight] of held) if (weight !== 0 && !known.has(name)) throw unknownAsset(name, assets);
  return assets.map((name) => held.get(name) ?? 0);
}

export const optimizeCommand: Command = async (settings, _, opener) => {
  const { frontier, minReturn, maxRisk, riskFree, budget, maxTurnover, maxGross } = settings;
  const goal = {
    objective: settings.objective ?? (maxRisk === undefined ? undefined : "maxReturn"),
    minReturn,
    maxRisk,
  };
  readGoal(goal);
  const rows = settings.bounds === undefined ? [] : await readSmallTable("bounds", BOUND_COLUMNS, settings, opener);
  const held = settings.current === undefined ? undefined : await readWeightTable("current", settings, opener);

  async function work(study: Study): Promise<ResultTable> {
    const current = held && currentOf(keyedAs(study.assets, held), study);
    const { bounds, groups } = boundsOf(rows, study);
    const { panel, mar, periodsPerYear, times } = completePeriods(study);
    const options = { ...bounds, mar, periodsPerYear, riskFree, budget, current, maxTurnover, maxGross };
    const solve = async (): Promise<Optimum[]> =>
      frontier
        ? callOnPool(study, 20 * frontier, efficientFrontier, panel, { ...options, points: frontier })
        : [await callOnPool<Optimum>(study, 20, optimalPortfolio, panel, { ...options, ...goal })];
    const found = await solve().catch((error) => {
      if (!(error instanceof DownsideRiskError) || error.code !== "INFEASIBLE") throw error;
      const groupOf = ({ index }: Mention): string | undefined =>
        index === undefined ? undefined : `the group ${quote(groups[index])}`;
      throw infeasible(wordingOf(error).reworded(groupOf));
    });
    if (found[0].downsideDeviation === 0)
      study.messages.warn(
        "RISKLESS",
        `The ${frontier ? "first" : "best"} portfolio never falls short in these ${times.length} periods. Unless it is cash, that is an artefact of a short sample, and it will have risk in the next. Use a longer history, fewer assets or narrower bounds.`,
      );
    const result = frontier ? frontierOf(panel.names, found) : holdingsOf(study, found[0].weights, found[0]);
    return withCaption(result, study, times);
  }
  return { work };
};

export const portfolioCommand: Command = async (settings, given, opener) => {
  if (settings.weights === undefined) throw badOption("weights", undefined, "a file, or a record by name");
  if (given.columns)
    throw invalidOption(msg`${asOption("columns")} does not go with portfolio: the weights name the assets.`);
  const held = await readHeld(settings, opener);
  const weights = Float64Array.from(held.values());

  async function work(study: Study): Promise<ResultTable> {
    const { panel, mar, periodsPerYear, times } = completePeriods(study);
    const totals = portfolioDownside(panel, weights, { mar, periodsPerYear });
    settings.onProgress?.({ done: 1, total: 1 });
    return withCaption(holdingsOf(study, weights, totals), study, times);
  }
  return { columns: [...held.keys()], work };
};
