/** Runs apart from the other suites: it needs about 8 GB of memory. */
import { DownsideAccumulator, downsideDeviation, Panel } from "downside-risk";
import { plainLoop } from "./baselines.js";
import { DAILY, fillReturns, makeReturns } from "./data.js";
import { agree, heading, peakMegabytes, printTimes, race, report } from "./harness.js";

function stream(): void {
  heading("A billion returns through the accumulator, in blocks of 1,000 assets × 1,000 periods");
  const size = { assets: 1000, periods: 1000 };
  const block = Panel.wrap(makeReturns(size), size);
  const state = new DownsideAccumulator({ assets: size.assets });
  const start = performance.now();
  for (let i = 0; i < 100; i++) state.push(block);
  const early = peakMegabytes();
  for (let i = 100; i < 1000; i++) state.push(block);
  printTimes({ push: performance.now() - start }, 1e9, "return");
  agree("accumulator", state.summary().downsideDeviation, plainLoop(block.data, size, 0), 1e-13);
  report("growth of peak memory after the first tenth", peakMegabytes() - early, { most: 16 }, " MB");
}

async function tenfold(): Promise<void> {
  heading("100,000 against 10,000 assets × 2,520 periods");
  const size = { ...DAILY, assets: 100_000 };
  const resident = Panel.allocate(size);
  fillReturns(resident.data, size);
  const expected = plainLoop(resident.data, size, 0);
  for (const [name, data] of Object.entries({
    "resident panel": resident.data,
    "caller's array": resident.data.slice(),
  })) {
    const [small, large] = [DAILY, size].map((each) => Panel.wrap(data.subarray(0, each.assets * each.periods), each));
    agree(name, downsideDeviation(large), expected);
    const t = await race({ small: () => downsideDeviation(small), large: () => downsideDeviation(large) }, 15);
    report(`${name}: time per return, large over small`, t.large / 10 / t.small, { most: 1.2 });
  }
}

function beyondFourGibibytes(): void {
  const size = { assets: 1, periods: 2_500_000 };
  const columns = Array.from({ length: 240 }, (_, seed) => makeReturns(size, seed));
  heading(`${((columns.length * size.periods * 8) / 2 ** 30).toFixed(2)} GiB of caller-owned columns`);
  const start = performance.now();
  const result = downsideDeviation(Object.fromEntries(columns.entries()));
  printTimes({ downsideDeviation: performance.now() - start }, columns.length * size.periods, "return");
  agree(
    "columns",
    Object.values(result),
    columns.map((column) => plainLoop(column, size, 0)[0]),
  );
  console.log("  every column agrees with the plain loop");
}

export async function run(): Promise<void> {
  stream();
  await tenfold();
  beyondFourGibibytes();
}
