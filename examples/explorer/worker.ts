/** Reads a file, or generates and times a universe, away from the page's thread. */
import { Panel } from "downside-risk";
import type { ReadOptions } from "downside-risk/io";
import { DAILY, MONTHLY, makeReturns } from "../../bench/data.js";
import { race, type Timings } from "./race.js";

export type Request = { kind: "read"; file: Blob; options: ReadOptions } | { kind: "race" };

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

async function read(file: Blob, options: ReadOptions): Promise<void> {
  const { readReturns } = await import("downside-risk/io");
  const warnings: string[] = [];
  let done = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      done += chunk.length;
      progress(done, file.size);
      output.enqueue(chunk);
    },
  });
  const panel = await readReturns(file.stream().pipeThrough(counter), {
    ...options,
    onWarning: ({ message }) => warnings.push(message),
  });
  send(panel, warnings, []);
}

function generate(): void {
  const monthly = race(makeReturns(MONTHLY), MONTHLY, (share) => progress(share, 2));
  const data = makeReturns(DAILY);
  const daily = race(data, DAILY, (share) => progress(1 + share, 2));
  const names = Array.from({ length: DAILY.assets }, (_, asset) => `Asset ${asset + 1}`);
  send(Panel.wrap(data, { ...DAILY, names }), [], [daily, monthly]);
}

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  try {
    await (request.kind === "read" ? read(request.file, request.options) : generate());
  } catch (error) {
    postMessage({ kind: "failed", message: (error as Error).message } satisfies Message);
  }
});
