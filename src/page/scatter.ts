/** Return against downside deviation, with a name at each point that has room for one. */

import uPlot from "uplot";
import { axisLabel, colour, dots, labelFont, PERCENT_AXIS, SOFT, write } from "./charts.js";
import { percent } from "./dom.js";
import { draw } from "./plots.js";

export interface Spot {
  name: string;
  risk: number;
  mean: number;
  isBenchmark?: boolean;
}

/** Of more assets than this, only those furthest out get their names on the chart. */
const MOST_NAMED = 30;

/** Where a name may stand, in lines above its point, the best first. */
const LIFTS = [0, 0.9, -0.9, 1.9, -1.9, 2.9, -2.9];
const LINE_HEIGHT = 12;

function nameSpots(plot: uPlot, named: Spot[], all: Spot[]): void {
  const { ctx, bbox } = plot;
  const unit = uPlot.pxRatio;
  const height = LINE_HEIGHT * unit;
  const placeOf = ({ risk, mean }: Spot): number[] => [plot.valToPos(risk, "x", true), plot.valToPos(mean, "y", true)];
  const taken = all.map(placeOf).map(([x, y]) => new DOMRect(x - 3 * unit, y - 3 * unit, 6 * unit, 6 * unit));
  const isFree = (box: DOMRect): boolean =>
    box.left >= bbox.left &&
    box.right <= ctx.canvas.width &&
    box.top >= 0 &&
    box.bottom <= bbox.top + bbox.height &&
    !taken.some(
      (other) => other.left < box.right && box.left < other.right && other.top < box.bottom && box.top < other.bottom,
    );
  ctx.font = labelFont();
  for (const spot of named) {
    const [x, y] = placeOf(spot);
    const { width } = ctx.measureText(spot.name);
    const lefts = [x + 6 * unit, x - 6 * unit - width];
    const box = LIFTS.flatMap((lift) =>
      lefts.map((left) => new DOMRect(left, y - (lift + 0.5) * height, width, height)),
    ).find(isFree);
    if (!box) continue;
    const side = box.left > x ? "left" : "right";
    const middle = box.top + height / 2;
    taken.push(box);
    write(plot, spot.name, x, middle, side);
    Object.assign(ctx, { strokeStyle: SOFT(), lineWidth: unit / 2 });
    if (Math.abs(middle - y) > 1) ctx.stroke(new Path2D(`M${x} ${y} L${box[side]} ${middle}`));
  }
}

/** All of a few assets, or of many, those with the most and the least risk and return. */
function worthNaming(assets: Spot[]): Spot[] {
  if (assets.length <= MOST_NAMED) return assets;
  const orders = (["risk", "mean"] as const).map((key) => assets.toSorted((a, b) => a[key] - b[key]));
  return orders.flatMap((order) => [...order.slice(0, 3), ...order.slice(-3)]);
}

/** The assets, their benchmark, one chosen spot, and perhaps a frontier. `labels` are those of the axes. */
export function drawSpots(
  id: string,
  labels: [risk: string, mean: string],
  given: Spot[],
  chosen: Spot,
  frontier: Spot[] = [],
): void {
  const isDrawn = ({ risk, mean }: Spot): boolean => Number.isFinite(risk + mean);
  const kinds = [
    given.filter((spot) => !spot.isBenchmark),
    frontier,
    given.filter((spot) => spot.isBenchmark),
    [chosen],
  ];
  const groups = kinds.map((group) => group.filter(isDrawn));
  const [assets, , benchmarks, picked] = groups;
  // uPlot's series share their x values, which must ascend.
  const all = groups
    .flatMap((group, series) => group.map((spot) => ({ ...spot, series })))
    .sort((a, b) => a.risk - b.risk);
  const named = [...new Set([...picked, ...benchmarks, ...worthNaming(assets)])];
  draw(
    id,
    {
      height: 300,
      scales: { x: { time: false, range: (_, __, most) => [0, 1.08 * (most || 0.01)] } },
      axes: [
        { ...PERCENT_AXIS, size: 30, ...axisLabel(labels[0]) },
        { ...PERCENT_AXIS, ...axisLabel(labels[1]) },
      ],
      series: [
        {},
        dots(assets.length > 100 ? 4 : 7, colour("blue", "aa")),
        { stroke: colour("blue"), width: 2, spanGaps: true, points: { show: false } },
        dots(9, colour("ink")),
        dots(11, colour("red")),
      ],
      hooks: { draw: [(plot) => nameSpots(plot, named, assets.length > MOST_NAMED ? named : all)] },
    },
    [all.map(({ risk }) => risk), ...groups.map((_, i) => all.map(({ series, mean }) => (series === i ? mean : null)))],
    (_, plot) => {
      const { left = 0, top = 0 } = plot.cursor;
      const distance = ({ risk, mean }: Spot): number =>
        Math.hypot(plot.valToPos(risk, "x") - left, plot.valToPos(mean, "y") - top);
      const { name, risk, mean } = all.reduce((nearest, spot) =>
        distance(spot) <= distance(nearest) ? spot : nearest,
      );
      return `${name}: return ${percent(mean, 3)}, downside deviation ${percent(risk)}`;
    },
  );
}
