/** Generates and times a universe, away from the page's thread. */
import { Panel } from "downside-risk";
import { DAILY, MONTHLY, makeMarket, makeReturns } from "../../bench/data.js";
import { race, type Timings } from "./race.js";

export type Request = { kind: "race" | "market" };

export type Message =
  | { kind: "progress"; done: number; total: number }
  | { kind: "failed"; message: string }
  | {
      kind: "done";
      data: Float64Array;
      frame: Parameters<typeof Panel.wrap>[1];
      timings: Timings[];
    };

const progress = (done: number, total: number): void =>
  postMessage({ kind: "progress", done, total } satisfies Message);

function send({ data, assets, periods, names, dates }: Panel, timings: Timings[]): void {
  const message: Message = { kind: "done", data, frame: { assets, periods, names, dates }, timings };
  postMessage(message, { transfer: [data.buffer as ArrayBuffer] });
}

const namesOf = (assets: number): string[] => Array.from({ length: assets }, (_, asset) => `Asset ${asset + 1}`);

function generateMarket(): void {
  const size = { assets: 500, periods: 2520 };
  const dates = Array.from(
    { length: size.periods },
    (_, t) => new Date(Date.UTC(2016, 0, 4 + t + 2 * Math.floor(t / 5))),
  );
  send(Panel.wrap(makeMarket(size), { ...size, names: namesOf(size.assets), dates }), []);
}

function generate(): void {
  const monthly = race(makeReturns(MONTHLY), MONTHLY, (share) => progress(share, 2));
  const data = makeReturns(DAILY);
  const daily = race(data, DAILY, (share) => progress(1 + share, 2));
  send(Panel.wrap(data, { ...DAILY, names: namesOf(DAILY.assets) }), [daily, monthly]);
}

addEventListener("message", ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.kind === "market") generateMarket();
    else generate();
  } catch (error) {
    postMessage({ kind: "failed", message: (error as Error).message } satisfies Message);
  }
});
