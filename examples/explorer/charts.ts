import uPlot from "uplot";
import { byId, element, percent, share } from "./dom.js";

const HEIGHT = 220;

/** uPlot asks again at each redraw, so the charts follow the page into dark mode. */
const colour =
  (name: string, alpha = "") =>
  (): string =>
    getComputedStyle(document.documentElement)
      .getPropertyValue(`--${name}`)
      .trim()
      .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3") + alpha;
const [BLUE, INK] = [colour("blue"), colour("ink")];

const AXIS: uPlot.Axis = {
  stroke: colour("soft"),
  font: "12px system-ui, sans-serif",
  grid: { stroke: colour("line", "80") },
  ticks: { show: false },
};
const PERCENT_AXIS: uPlot.Axis = {
  ...AXIS,
  size: 56,
  values: (_, ticks, __, ___, step) => {
    const decimals = (String(Number((100 * step).toPrecision(3))).split(".")[1] ?? "").length;
    return ticks.map((tick) => percent(tick, decimals));
  },
};

const plots = new Map<Element, uPlot>();
const resizer = new ResizeObserver((entries) => {
  for (const { target } of entries) plots.get(target)?.setSize({ width: target.clientWidth, height: HEIGHT });
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const plot of plots.values()) plot.redraw();
});

/** `describe` gives the text under the chart for the point at the cursor. */
function draw(
  id: string,
  options: Omit<uPlot.Options, "width" | "height">,
  data: uPlot.AlignedData,
  describe: (index: number, plot: uPlot) => string,
): void {
  const [box, readout] = [byId(id), element("p", "", "readout")];
  plots.get(box)?.destroy();
  box.replaceChildren();
  const setCursor = (plot: uPlot): void => {
    readout.textContent = typeof plot.cursor.idx === "number" ? describe(plot.cursor.idx, plot) : "";
  };
  const cursor = { y: false, points: { show: false }, drag: { x: false } };
  plots.set(
    box,
    new uPlot(
      {
        ...options,
        width: box.clientWidth,
        height: HEIGHT,
        legend: { show: false },
        cursor,
        hooks: { setCursor: [setCursor] },
      },
      data,
      box,
    ),
  );
  box.append(readout);
  resizer.observe(box);
}

/** The target is the edge of a bin, so each bar is wholly below it or wholly not. */
export function drawHistogram(returns: Float64Array, target: number, pdf: (x: number) => number): void {
  const low = returns.reduce((a, b) => Math.min(a, b), Infinity);
  const high = returns.reduce((a, b) => Math.max(a, b), -Infinity);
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
      scales: { x: { time: false }, y: { range: (_, __, most) => [0, 1.05 * (most || 1)] } },
      axes: [{ ...PERCENT_AXIS, size: 30 }, PERCENT_AXIS],
      series: [{}, bar(colour("red", "cc")), bar(colour("edge")), { stroke: INK, width: 1.5, points: { show: false } }],
    },
    [xs, bars(true), bars(false), curve],
    (i) => {
      const bin = Math.floor(i / 9);
      const from = target + (first + bin) * width;
      return `${percent(from)} to ${percent(from + width)}: ${share(shares[bin])} of the returns`;
    },
  );
}

/** The values start at period `start`. */
export function drawRolling(values: Float64Array, dates: readonly string[] | undefined): void {
  const xs = Array.from(values, (_, period) => (dates ? Date.parse(dates[period]) / 1000 : period + 1));
  draw(
    "rolling",
    {
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
      scales: { x: { time: Boolean(dates) }, y: { range: (_, __, most) => [0, 1.1 * (most || 0.01)] } },
      axes: [
        dates
          ? { ...AXIS, size: 40 }
          : { ...AXIS, size: 30, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 1e4, 1e5, 1e6, 1e7] },
        PERCENT_AXIS,
      ],
      series: [
        {},
        { stroke: BLUE, fill: colour("blue", "18"), width: 1.75, spanGaps: true, points: { show: values.length < 30 } },
      ],
    },
    [xs, Array.from(values, (value) => (Number.isNaN(value) ? null : value))],
    (i) => `${dates?.[i] ?? `Period ${xs[i]}`}: ${percent(values[i])}`,
  );
}

interface Spot {
  name: string;
  risk: number;
  mean: number;
}

export function drawFrontier(assets: Spot[], frontier: Spot[], chosen: Spot): void {
  // uPlot's series share their x values, which must ascend.
  const groups = [assets, frontier, [chosen]];
  const all = groups
    .flatMap((group, series) => group.map((spot) => ({ ...spot, series })))
    .sort((a, b) => a.risk - b.risk);
  const dots = (size: number, fill: () => string): uPlot.Series => ({
    paths: () => null,
    points: { show: true, size, width: 0, fill },
  });
  draw(
    "frontier",
    {
      scales: { x: { time: false, range: (_, __, most) => [0, 1.05 * (most || 0.01)] } },
      axes: [{ ...PERCENT_AXIS, size: 30 }, PERCENT_AXIS],
      series: [
        {},
        dots(assets.length > 100 ? 4 : 7, colour("soft", "aa")),
        { stroke: BLUE, width: 2, spanGaps: true, points: { show: false } },
        dots(11, colour("red")),
      ],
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
