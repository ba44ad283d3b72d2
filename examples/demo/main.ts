/** The page, with an example, a generated market and a test of speed. */
import { Panel } from "../../src/index.js";
import { byId, count, element, tableRow } from "../../src/page/dom.js";
import { readText, show, startOver } from "../../src/page/main.js";
import type { Work } from "../../src/page/work.js";
import example from "../synthetic_funds.csv";
import type { Timings } from "./race.js";
import type { Message, Request } from "./worker.js";

/** The script of worker.ts, which the build fills in. */
declare const GENERATOR: string;

const generator = URL.createObjectURL(new Blob([GENERATOR], { type: "text/javascript" }));
const timings = Object.assign(element("tbody"), { id: "timings" });

function showTimings(all: Timings[]): void {
  const rows = all.flatMap(({ assets, periods, contenders }) => {
    const headings = [
      `${count(assets)} assets × ${count(periods)} periods`,
      "Time",
      "Against plain",
      "Against branch-free",
    ];
    const [[, plain], [, branchFree]] = contenders;
    const times = contenders.map(([name, ms]) =>
      tableRow([name, `${ms.toFixed(1)} ms`, `${(plain / ms).toFixed(1)}×`, `${(branchFree / ms).toFixed(1)}×`]),
    );
    return [
      element(
        "tr",
        headings.map((heading) => element("th", heading)),
      ),
      ...times,
    ];
  });
  if (rows.length > 0) timings.replaceChildren(...rows);
}

/** In a worker of its own, which an abort ends at once. */
function generate(request: Request, { signal, stage }: Work): Promise<Panel> {
  const onProgress = stage("Generating");
  const worker = new Worker(generator);
  return new Promise<Panel>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = ({ message }) => reject(new Error(message ?? "The worker could not start."));
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if (data.kind === "progress") return onProgress(data);
      if (data.kind === "failed") return reject(new Error(data.message));
      showTimings(data.timings);
      resolve(Panel.wrap(data.data, data.frame));
    };
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}

function button(id: string, label: string, content: string, load: () => void): HTMLButtonElement {
  const onclick = (): void => {
    byId<HTMLFormElement>("reading").reset();
    startOver(content, content ? "2%, -1%, 3%, -5%, 1%" : "Generated returns");
    load();
  };
  return Object.assign(element("button", label), { id, type: "button", onclick });
}

const generating = (kind: Request["kind"], label: string): HTMLElement =>
  button(kind, label, "", () => show((work) => generate({ kind }, work)));

byId("sources").append(
  button("example", "Load the example", example, readText),
  generating("market", "Generate 500 assets"),
);
byId("optimal").after(
  element(
    "section",
    [
      element(
        "div",
        [element("h2", "Speed on this machine"), generating("race", "Generate and time 10,000 × 2,520")],
        "bar",
      ),
      element(
        "p",
        "This times the SIMD kernel against JavaScript on one thread, and then opens the 10,000 assets. It needs about 1 GB.",
      ),
      element("div", [element("table", [timings])], "scroll"),
    ],
    "further on-screen",
  ),
);
byId("example").click();
