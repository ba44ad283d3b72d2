/** The commands that choose a portfolio, and that measure one. */
import { formatTime } from "../../data/dates.js";
import { toTable } from "../../data/input.js";
import { unknownAsset } from "../../data/names.js";
import { DownsideRiskError } from "../../errors.js";
import { someNames } from "../../io/problems.js";
import type { Report, ReportColumn } from "../../io/write/report.js";
import type { OptimalPortfolio } from "../../optimiser/optimalPortfolio.js";
import { type ProblemOptions, readGoal } from "../../optimiser/problem.js";
import { portfolioDownside } from "../../portfolio/portfolioDownside.js";
import { grouped, quote } from "../../text.js";
import { captionOf } from "../caption.js";
import { withEngine } from "../engine.js";
import { load } from "../load.js";
import { note, usage, warn } from "../notes.js";
import type { Part, Parts } from "../parts.js";
import type { Command, Flags } from "../program.js";
import { readSmallTable, type SmallRow } from "../smallTable.js";

type Optimum = OptimalPortfolio<Float64Array>;

const TOTALS = {
  expectedReturn: ["expected", "return"],
  downsideDeviation: ["downside", "deviation"],
  sortinoRatio: ["Sortino", "ratio"],
};

/** Says how many periods all assets have, and which asset lacks the most. */
function notePeriods({ panel, mar }: Part): void {
  const { times } = toTable(panel).frame;
  const isKept = Array.from(
    { length: panel.periods },
    (_, period) => typeof mar !== "object" || !Number.isNaN(mar[period]),
  );
  let shortest = { name: "the target", lacks: isKept.filter((kept) => !kept).length };
  for (const name of panel.names) {
    let lacks = 0;
    for (let period = 0, returns = panel.column(name); period < returns.length; period++) {
      if (!Number.isNaN(returns[period])) continue;
      isKept[period] = false;
      lacks++;
    }
    if (lacks > shortest.lacks) shortest = { name: quote(name), lacks };
  }
  const used = isKept.filter(Boolean).length;
  const cut =
    shortest.lacks > 0 ? ` Most of all, ${shortest.name} cuts them short: it lacks ${grouped(shortest.lacks)}.` : "";
  if (used === 0)
    throw new DownsideRiskError(
      "MISSING_VALUE",
      `No period has a return of every asset.${cut} Leave assets out with --columns, or use --resample.`,
    );
  const span = times
    ? `, from ${formatTime(times[isKept.indexOf(true)])} to ${formatTime(times[isKept.lastIndexOf(true)])}`
    : "";
  note(`note: Used ${grouped(used)} of ${grouped(panel.periods)} periods${span}.${cut}`);
}

/** A row that names an asset bounds its weight. One that names a group bounds the sum of its members' weights. */
function boundsOf(
  rows: SmallRow[],
  assets: readonly string[],
  { minWeight = 0, maxWeight = 1 }: Flags,
): { bounds: ProblemOptions; groups: string[] } {
  const [known, byName] = [new Set(assets), new Map(rows.map((row) => [row.name, row]))];
  const groupsOf = (name: string): string[] =>
    (byName.get(name)?.text("group") ?? "").split("+").map((group) => group.trim());
  const groups = new Set(assets.flatMap(groupsOf).filter(Boolean));
  const stray = rows.find(
    ({ name, text }) => !known.has(name) && (!groups.has(name) || text("group") || text("expected")),
  );
  if (stray) throw unknownAsset(stray.name, assets);
  const twice = assets.find((name) => groups.has(name));
  if (twice !== undefined)
    throw new DownsideRiskError("MISMATCH", `${quote(twice)} is an asset and a group. Give the group another name.`);
  const limited = rows.filter(({ name, text }) => groups.has(name) && (text("min") || text("max")));
  const free = [...groups].filter((group) => !limited.some(({ name }) => name === group));
  if (free.length > 0) warn(`No row bounds the groups ${someNames(free)}.`);
  const each = (column: string, absent: number): number[] =>
    assets.map((name) => byName.get(name)?.number(column) ?? absent);
  const bounds = {
    minWeight: each("min", minWeight),
    maxWeight: each("max", maxWeight),
    expectedReturns: rows.some(({ text }) => text("expected")) ? each("expected", Number.NaN) : undefined,
    constraints: limited.map(({ name, number }) => ({
      weights: assets.map((asset) => +groupsOf(asset).includes(name)),
      min: number("min"),
      max: number("max"),
    })),
  };
  return { bounds, groups: limited.map(({ name }) => name) };
}

function holdings(
  labels: readonly string[],
  weights: Float64Array,
  totals: Partial<Optimum>,
  { periodsPerYear }: Part,
): Report {
  const figures = Object.entries(TOTALS).flatMap(([field, words]) =>
    field in totals ? [`${words.join(" ")} ${Number(Number(totals[field as keyof Optimum]).toPrecision(6))}`] : [],
  );
  note(`note: ${periodsPerYear ? "Per year" : "Per period"}: ${figures.join(", ")}.`);
  const columns = Object.entries({ weight: weights, contribution: totals.contributions as Float64Array });
  return {
    key: "asset",
    labels,
    columns: columns.map(([name, values]) => ({ path: [name], heading: [name], values, isRate: true })),
  };
}

function frontierReport(names: readonly string[], points: Optimum[]): Report {
  const column = (path: string[], heading: string[], of: (point: Optimum) => unknown): ReportColumn => ({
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

function captionFor(parts: Parts, flags: Flags): string[] {
  return [
    `Risk and return are ${(flags.annualize ?? flags.periodsPerYear) ? "per year" : "per period"}.`,
    captionOf(parts, flags, "0"),
  ];
}

export const optimize: Command = (flags) => {
  const { frontier, minReturn, maxRisk, riskFree, budget, threads } = flags;
  const goal = { objective: flags.objective ?? (maxRisk === undefined ? undefined : "maxReturn"), minReturn, maxRisk };
  readGoal(goal);
  const rows = flags.bounds === undefined ? [] : readSmallTable(flags.bounds, ["min", "max", "group", "expected"]);

  return async (inputs) => {
    const parts = await load(inputs, flags, false);
    const part = parts.whole(true);
    const { panel, mar, periodsPerYear } = part;
    const { bounds, groups } = boundsOf(rows, panel.names, flags);
    const options = { ...bounds, mar, periodsPerYear, riskFree, budget };
    notePeriods(part);
    parts.doubts.report();
    return withEngine(threads, panel.data.length * (frontier ?? 1) * 20, async (run) =>
      frontier
        ? frontierReport(
            panel.names,
            await run<Optimum[]>("efficientFrontier", panel, { ...options, points: frontier }, "frontier"),
          )
        : run<Optimum>("optimalPortfolio", panel, { ...options, ...goal }, "optimising").then((found) =>
            holdings(panel.names, found.weights, found, part),
          ),
    ).then(
      (report) => ({ ...report, caption: captionFor(parts, flags) }),
      (error) => {
        if (!(error instanceof DownsideRiskError) || error.code !== "INFEASIBLE") throw error;
        throw new DownsideRiskError(
          error.code,
          error.message.replace(/constraints\[(\d+)\]/g, (_, i) => `the group ${quote(groups[i])}`),
        );
      },
    );
  };
};

export const portfolio: Command = (flags) => {
  const rows = readSmallTable(flags.weights as string, ["weight", "contribution"]);
  const blank = rows.find((row) => row.number("weight") === undefined);
  if (blank)
    throw new DownsideRiskError(
      "INVALID_VALUE",
      `In ${flags.weights}, ${quote(blank.name)} has no weight. Use 0 for an asset that is not held.`,
    );
  if (flags.columns) throw usage("--columns does not go with portfolio: the weights name the assets.");
  const held = rows.filter((row) => row.number("weight") !== 0);
  if (held.length === 0) throw new DownsideRiskError("INVALID_VALUE", `In ${flags.weights}, every weight is 0.`);
  const [names, weights] = [
    held.map(({ name }) => name),
    Float64Array.from(held, (row) => row.number("weight") as number),
  ];

  return async (inputs) => {
    const parts = await load(inputs, { ...flags, columns: names }, false);
    const part = parts.whole(true);
    notePeriods(part);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const result = portfolioDownside(part.panel, weights, { mar: part.mar, periodsPerYear: part.periodsPerYear });
    if (Math.abs(total - 1) > 1e-6)
      warn(
        `The weights add up to ${Number(total.toPrecision(6))}, and were used as they are. A percentage needs its sign.`,
      );
    parts.doubts.report();
    return { ...holdings(names, weights, result, part), caption: captionFor(parts, flags) };
  };
};
