import uPlot from "uplot";
import { byId } from "./dom.js";

const [BLUE, RED, INK] = ["#1f5fa8", "#b3392f", "#1c2733"];
const HEIGHT = 220;
const AXIS: uPlot.Axis = {
  stroke: "#566473",
  font: "12px system-ui, sans-serif",
  grid: { stroke: "#eef1f4" },
  ticks: { show: false },
};
const PERCENT_AXIS: uPlot.Axis = {
  ...AXIS,
  values: (_, ticks) => ticks.map((tick) => `${Number((100 * tick).toPrecision(3))}%`),
};

const plots = new Map<Element, uPlot>();
const resizer = new ResizeObserver((entries) => {
  for (const { target } of entries) plots.get(target)?.setSize({ width: target.clientWidth, height: HEIGHT });
});

function draw(id: string, options: Omit<uPlot.Options, "width" | "height">, data: uPlot.AlignedData): void {
  const box = byId(id);
  plots.get(box)?.destroy();
  plots.set(
    box,
    new uPlot(
      { ...options, width: box.clientWidth, height: HEIGHT, legend: { show: false }, cursor: { show: false } },
      data,
      box,
    ),
  );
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
  const curve = xs.map((x) => pdf(x) * width).map((share) => (Number.isFinite(share) ? share : null));
  const paths = uPlot.paths.bars?.({ size: [0.92, Infinity] });
  const bar = (fill: string): uPlot.Series => ({ paths, fill, width: 0, points: { show: false } });
  draw(
    "histogram",
    {
      scales: { x: { time: false }, y: { range: (_, __, most) => [0, 1.05 * (most || 1)] } },
      axes: [{ ...PERCENT_AXIS, size: 30 }, PERCENT_AXIS],
      series: [{}, bar(`${RED}cc`), bar("#b4c3d4"), { stroke: INK, width: 1.5, points: { show: false } }],
    },
    [xs, bars(true), bars(false), curve],
  );
}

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
      series: [{}, { stroke: BLUE, fill: `${BLUE}18`, width: 1.75, points: { show: values.length < 30 } }],
    },
    [xs, Array.from(values, (value) => (Number.isNaN(value) ? null : value))],
  );
}
