import uPlot from "uplot";
import { normalQuantile } from "../distributions/normal.js";
import { greatestOf, leastOf } from "../lists.js";
import { count, percent, share } from "./dom.js";
import { draw, HEIGHT } from "./plots.js";

/** Returns a function that reads a colour. uPlot calls it at each redraw, so the charts follow dark mode. */
export const colour =
  (name: string, alpha = "") =>
  (): string =>
    getComputedStyle(document.documentElement)
      .getPropertyValue(`--${name}`)
      .trim()
      .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3") + alpha;
const INK = colour("ink");
export const SOFT = colour("soft");

const AXIS: uPlot.Axis = {
  stroke: colour("soft"),
  font: "12px system-ui, sans-serif",
  grid: { stroke: colour("line", "80") },
  ticks: { show: false },
};
export const PERCENT_AXIS: uPlot.Axis = {
  ...AXIS,
  size: 56,
  values: (_, ticks, __, ___, step) => {
    const decimals = (String(Number((100 * step).toPrecision(3))).split(".")[1] ?? "").length;
    return ticks.map((tick) => percent(tick, decimals));
  },
};

export const axisLabel = (label: string): uPlot.Axis => ({ label, labelSize: 18, labelFont: AXIS.font });

const LOG_TICKS: uPlot.Axis = {
  splits: (_, __, least, most) => {
    const [first, last] = [least, most].map((value) => Math.floor(Math.log10(value)));
    const powers = Array.from({ length: last - first + 1 }, (_, i) => 10 ** (first + i));
    const ticks = powers.flatMap((power) => (powers.length > 4 ? [power] : [power, 2 * power, 5 * power]));
    return ticks.filter((tick) => tick >= least && tick <= most);
  },
  filter: (_, ticks) => ticks,
  values: (_, ticks) => ticks.map((tick) => (tick < 1 ? String(tick) : count(tick))),
  ...axisLabel("log scale"),
};

export const labelFont = (): string => `${11 * uPlot.pxRatio}px system-ui, sans-serif`;

/** Writes some words on a chart, at a place in its canvas. */
export function write({ ctx }: uPlot, text: string, x: number, y: number, align: CanvasTextAlign): void {
  Object.assign(ctx, {
    font: labelFont(),
    fillStyle: INK(),
    textAlign: align,
    textBaseline: "middle",
  });
  ctx.fillText(text, x + (align === "left" ? 6 : -6) * uPlot.pxRatio, y);
}

/** A dashed upright line with its name, in row number `row` from the top. */
function mark(plot: uPlot, name: string, value: number, row: number): void {
  const { ctx, bbox } = plot;
  const x = plot.valToPos(value, "x", true);
  if (!(x >= bbox.left && x <= bbox.left + bbox.width)) return;
  ctx.save();
  Object.assign(ctx, { strokeStyle: INK(), lineWidth: uPlot.pxRatio });
  ctx.setLineDash([4 * uPlot.pxRatio]);
  ctx.stroke(new Path2D(`M${x} ${bbox.top} v${bbox.height}`));
  write(
    plot,
    name,
    x,
    bbox.top + (6 + 14 * row) * uPlot.pxRatio,
    x - bbox.left > 55 * uPlot.pxRatio && row > 0 ? "right" : "left",
  );
  ctx.restore();
}

/** Draws the histogram. The target is the edge of a bin, so no bar straddles it. */
export function drawHistogram(
  returns: Float64Array,
  target: number,
  valueAtRisk: number,
  pdf: (x: number) => number,
): void {
  const low = leastOf(returns);
  const high = greatestOf(returns);
  const width = (high - low || 0.01) / Math.min(40, Math.ceil(2 * Math.sqrt(returns.length)));
  const binOf = (value: number): number => Math.floor((value - target) / width);
  const first = binOf(low) - 2;
  const shares = new Array<number>(returns.length > 0 ? binOf(high) - first + 3 : 0).fill(0);
  for (const value of returns) shares[binOf(value) - first] += 1 / returns.length;

  // uPlot's series share their x values. Nine points per bin draw the curve, and the middle one carries the bar.
  const xs = Array.from({ length: 9 * shares.length }, (_, i) => target + (first + (i + 0.5) / 9) * width);
  const bars = (below: boolean): (number | undefined)[] =>
    xs.map((x, i) => (i % 9 === 4 ? shares[(i - 4) / 9] * +(x < target === below) : undefined));
  const curve = xs.map((x) => pdf(x) * width).map((height) => (Number.isFinite(height) ? height : null));
  const paths = uPlot.paths.bars?.({ size: [0.92, Infinity] });
  const bar = (fill: () => string): uPlot.Series => ({ paths, fill, width: 0, points: { show: false } });
  draw(
    "histogram",
    {
      scales: { x: { time: false }, y: { range: (_, __, most) => [0, 1.18 * (most || 1)] } },
      axes: [{ ...PERCENT_AXIS, size: 30 }, PERCENT_AXIS],
      series: [{}, bar(colour("red", "cc")), bar(colour("edge")), { stroke: INK, width: 1.5, points: { show: false } }],
      hooks: {
        draw: [(plot) => mark(plot, "target", target, 0), (plot) => mark(plot, "value at risk", -valueAtRisk, 1)],
      },
    },
    [xs, bars(true), bars(false), curve],
    (i) => {
      const bin = Math.floor(i / 9);
      const from = target + (first + bin) * width;
      return `${percent(from)} to ${percent(from + width)}: ${share(shares[bin])} of the returns`;
    },
  );
}

export const dots = (size: number, fill: () => string): uPlot.Series => ({
  paths: () => null,
  points: { show: true, size, width: 0, fill },
});

/** Draws the quantile plot. The middle of a long series is thinned out, since only its tails stray from the line. */
export function drawQuantiles(returns: Float64Array, mean: number, deviation: number): void {
  const sorted = returns.toSorted();
  const every = Math.ceil(sorted.length / 300);
  const ranks = [...sorted.keys()].filter((rank) => rank % every === 0 || rank < 60 || rank >= sorted.length - 60);
  const normal = ranks.map((rank) => mean + deviation * normalQuantile((rank + 0.5) / sorted.length));
  draw(
    "quantiles",
    {
      scales: { x: { time: false, range: (_, least, most) => uPlot.rangeNum(least, most, 0.05, true) } },
      axes: [{ ...PERCENT_AXIS, size: 30 }, PERCENT_AXIS],
      series: [{}, { stroke: SOFT, width: 1, points: { show: false } }, dots(5, colour("blue", "cc"))],
    },
    [normal, normal, ranks.map((rank) => sorted[rank])],
    (i) => `A return of ${percent(sorted[ranks[i]])}, where a normal one would be ${percent(normal[i])}`,
  );
}

/** Values at ascending times, or without dates, at periods. */
export interface Line {
  times: ArrayLike<number>;
  values: Float64Array;
}

interface LineLook {
  isDated: boolean;
  format(value: number): string;
  isRate?: boolean;
  isLoss?: boolean;
  isGrowth?: boolean;
  /** Of the lines, for the text under the chart. */
  names: string[];
  /** The names of their colours in style.css. Without them, the first line is the asset's and the second its benchmark's. */
  strokes?: string[];
}

/** Each line ends where its values do. */
export function drawLines(id: string, lines: Line[], look: LineLook): void {
  const { isDated, format, isRate, isLoss, isGrowth, names, strokes = [isLoss ? "red" : "blue", "soft"] } = look;
  const tables = lines.map(
    ({ times, values }): uPlot.AlignedData => [
      Array.from(times, (time) => (isDated ? time / 1000 : time + 1)),
      Array.from(values, (value) => (Number.isFinite(value) ? value : null)),
    ],
  );
  const data = uPlot.join(tables);
  const all = lines.flatMap(({ values }) => [...values]);
  const [least, most] = [Math.min, Math.max].map((pick) => all.reduce((a, b) => pick(a, b), 100));
  // Past a tenfold rise, the early years would be a flat line.
  const isLog = isGrowth && least > 0 && most > 10 * least;
  const seriesOf = (stroke: string): uPlot.Series => ({
    stroke: colour(stroke),
    fill: isGrowth || stroke === "soft" ? undefined : colour(stroke, "22"),
    width: stroke === "soft" ? 1 : 1.75,
    spanGaps: true,
    points: { show: data[0].length < 30 },
  });
  const range: uPlot.Range.Function = (_, low, high) =>
    isGrowth
      ? [0.95 * low, 1.05 * high]
      : [1.1 * Math.min(low ?? 0, 0), 1.1 * Math.max(high ?? 0, 0) || (low ? 0 : 0.01)];
  draw(
    id,
    {
      height: isLoss ? 150 : HEIGHT,
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
      scales: { x: { time: isDated }, y: { distr: isLog ? 3 : 1, range } },
      axes: [
        isDated
          ? { ...AXIS, size: 40 }
          : { ...AXIS, size: 30, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 1e4, 1e5, 1e6, 1e7] },
        isRate ? PERCENT_AXIS : { ...AXIS, size: 56, ...(isLog && LOG_TICKS) },
      ],
      series: [{}, ...strokes.slice(0, lines.length).map(seriesOf)],
    },
    data,
    (i) => {
      const when = isDated ? new Date(1000 * data[0][i]).toISOString().slice(0, 10) : `Period ${data[0][i]}`;
      const texts = lines.map(
        (_, line) => `${lines.length > 1 ? `${names[line]} ` : ""}${format(data[line + 1][i] ?? Number.NaN)}`,
      );
      return `${when}: ${texts.join(", ")}`;
    },
  );
}
