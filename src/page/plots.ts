/** Keeps each chart in its box: at the box's width, in the page's colours, and on paper. */
import uPlot from "uplot";
import { byId, element, isPrinting, onPrinting } from "./dom.js";

/** `describe` gives the text under the chart for the point at the cursor. */
type Chart = [
  options: Omit<uPlot.Options, "width" | "height"> & { height?: number },
  data: uPlot.AlignedData,
  describe: (index: number, plot: uPlot) => string,
];

export const HEIGHT = 220;
/** A chart's width on paper, which has no layout yet when it must be drawn. */
const PRINTED = { wide: 680, half: 330 };

const plots = new Map<Element, uPlot>();
/** Asking a box for its width makes the browser lay out the whole page, so each is asked once, and then observed. */
const widths = new Map<Element, number>();
const widthOf = (box: Element): number =>
  isPrinting() ? PRINTED[box.classList.contains("wide") ? "wide" : "half"] : widths.get(box) || box.clientWidth;
/** On paper a chart is this much lower, so that an asset's sheet fills two pages. */
const PRINTED_HEIGHT = 0.74;
const heights = new Map<Element, number>();

function fitWidth(box: Element): void {
  const plot = plots.get(box);
  const size = {
    width: widthOf(box),
    height: Math.round((heights.get(box) ?? HEIGHT) * (isPrinting() ? PRINTED_HEIGHT : 1)),
  };
  if (plot && (plot.width !== size.width || plot.height !== size.height)) plot.setSize(size);
}
const resizer = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    widths.set(target, Math.floor(contentRect.width));
    fitWidth(target);
  }
});

/** A chart that is out of sight is drawn again only when it comes near, which keeps a slider quick. */
const outOfSight = new Set<Element>();
const waiting = new Map<Element, () => void>();
const watcher = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      outOfSight[isIntersecting ? "delete" : "add"](target);
      if (isIntersecting) waiting.get(target)?.();
    }
  },
  { rootMargin: "200px" },
);

onPrinting(() => {
  for (const drawNow of waiting.values()) drawNow();
  for (const [box, plot] of plots) {
    fitWidth(box);
    plot.redraw(true, true);
  }
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const plot of plots.values()) plot.redraw();
});

function drawIn(box: HTMLElement, ...[options, data, describe]: Chart): void {
  const readout = element("p", "", "readout");
  waiting.delete(box);
  heights.set(box, options.height ?? HEIGHT);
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
        height: HEIGHT,
        ...options,
        width: widthOf(box),
        legend: { show: false },
        cursor,
        hooks: { ...options.hooks, setCursor: [setCursor] },
      },
      data,
      box,
    ),
  );
  box.append(readout);
  resizer.observe(box);
  watcher.observe(box);
}

export function draw(id: string, ...chart: Chart): void {
  const box = byId(id);
  if (outOfSight.has(box)) waiting.set(box, () => drawIn(box, ...chart));
  else drawIn(box, ...chart);
}
