/** Reads files, or generates and times a universe, away from the page's thread. */
import { Panel } from "downside-risk";
import type { ReadOptions } from "downside-risk/io";
import { DAILY, MONTHLY, makeMarket, makeReturns } from "../../bench/data.js";
import { race, type Timings } from "./race.js";

export type Request = { kind: "read"; files: Blob[]; options: ReadOptions } | { kind: "race" } | { kind: "market" };

export type Message =
  | { kind: "progress"; done: number; total: number }
  | { kind: "failed"; message: string }
  | {
      kind: "done";
      data: Float64Array;
      frame: Parameters<typeof Panel.wrap>[1];
      warnings: string[];
      timings: Timings[];
    };

const progress = (done: number, total: number): void =>
  postMessage({ kind: "progress", done, total } satisfies Message);

/** In shared memory, the pool's workers can read the returns without a copy each. */
function send({ data, assets, periods, names, dates }: Panel, warnings: string[], timings: Timings[]): void {
  const sent = crossOriginIsolated ? new Float64Array(new SharedArrayBuffer(data.byteLength)) : data;
  if (sent !== data) sent.set(data);
  const message: Message = { kind: "done", data: sent, frame: { assets, periods, names, dates }, warnings, timings };
  postMessage(message, { transfer: sent === data ? [data.buffer as ArrayBuffer] : [] });
}

/** A Blob is read by ranges, so of a Parquet file only the columns that matter are touched. */
async function read(files: Blob[], options: ReadOptions): Promise<void> {
  const { readReturns } = await import("downside-risk/io");
  const warnings: string[] = [];
  const panel = await readReturns(files.length > 1 ? { files } : files[0], {
    ...options,
    onWarning: ({ message }) => warnings.push(message),
  });
  send(panel, warnings, []);
}

const namesOf = (assets: number): string[] => Array.from({ length: assets }, (_, asset) => `Asset ${asset + 1}`);

function generateMarket(): void {
  const size = { assets: 500, periods: 2520 };
  const dates = Array.from(
    { length: size.periods },
    (_, t) => new Date(Date.UTC(2016, 0, 4 + t + 2 * Math.floor(t / 5))),
  );
  send(Panel.wrap(makeMarket(size), { ...size, names: namesOf(size.assets), dates }), [], []);
}

function generate(): void {
  const monthly = race(makeReturns(MONTHLY), MONTHLY, (share) => progress(share, 2));
  const data = makeReturns(DAILY);
  const daily = race(data, DAILY, (share) => progress(1 + share, 2));
  send(Panel.wrap(data, { ...DAILY, names: namesOf(DAILY.assets) }), [], [daily, monthly]);
}

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.kind === "read") await read(request.files, request.options);
    else if (request.kind === "market") generateMarket();
    else generate();
  } catch (error) {
    postMessage({ kind: "failed", message: (error as Error).message } satisfies Message);
  }
});
