/** Whole processes beside Polars for Python, each on its default threads, from files that Polars wrote to a result on disk. */
import { join } from "node:path";
import { heading, report } from "./harness.js";
import { inTurns, printRuns, type Run, timeCommand, timePythonScript } from "./processes.js";
import { SIX } from "./six.js";
import { withTables } from "./tables.js";

interface WholeJob {
  title: string;
  /** The job in python/whole_jobs.py, and its inputs. */
  peer: string;
  inputs: [main: string, benchmark?: string];
  /** Our command and flags. */
  ours: string[];
  output?: string;
  /** The most that our time may be over that of Polars. */
  most: number;
  /** The most megabytes that we may take. */
  mostMemory?: number;
}

const summary = (measures: string, ...flags: string[]): string[] => ["summary", "--measures", measures, ...flags];

function rolling(measure: string, output: string, most: number): WholeJob {
  const ours = ["rolling", "--window", "252", "--measure", measure];
  return { title: `rolling ${measure} to ${output}`, peer: measure, inputs: ["wide.parquet"], ours, output, most };
}

const JOBS: WholeJob[] = [
  { title: "six from long Parquet, by asset", peer: "six", inputs: ["long.parquet"], ours: summary(SIX), most: 0.5 },
  { title: "six from long Parquet, by date", peer: "six", inputs: ["by-date.parquet"], ours: summary(SIX), most: 0.5 },
  {
    title: "six from Parquet bars",
    peer: "prices",
    inputs: ["bars.parquet"],
    ours: summary(SIX, "--prices"),
    most: 0.5,
  },
  { title: "six from long CSV", peer: "six", inputs: ["long.csv"], ours: summary(SIX), most: 0.6 },
  { title: "six from a folder of bars", peer: "prices", inputs: ["bars"], ours: summary(SIX, "--prices"), most: 0.6 },
  {
    title: "six, beta and tracking error",
    peer: "benchmark",
    inputs: ["long.parquet", "index.csv"],
    ours: summary(`${SIX},beta,trackingError`),
    most: 0.55,
  },
  rolling("downsideDeviation", "out.parquet", 1),
  rolling("sharpeRatio", "out.parquet", 1),
  rolling("valueAtRisk", "out.parquet", 0.7),
  rolling("downsideDeviation", "out.csv", 1.2),
  {
    title: "one measure on 40,000 assets",
    peer: "one",
    inputs: ["market.parquet"],
    ours: summary("downsideDeviation"),
    most: 1.3,
  },
  {
    title: "six for four spans",
    peer: "trailing",
    inputs: ["long.parquet"],
    ours: summary(SIX, "--last", "1y,3y,5y,all"),
    most: 1 / 3,
  },
  {
    title: "six for the year to each month's end",
    peer: "monthly",
    inputs: ["long.parquet"],
    ours: summary(SIX, "--every", "month", "--last", "1y"),
    output: "out.parquet",
    most: 0.2,
    mostMemory: 400,
  },
];

function contest(folder: string, { title, peer, inputs, ours, output = "out.csv", most, mostMemory }: WholeJob): void {
  const [main, benchmark] = inputs.map((name) => join(folder, name as string));
  const results = ["our", "their"].map((whose) => join(folder, `${whose}-${output}`));
  const beside = benchmark ? [benchmark] : [];
  const command = (): Run =>
    timeCommand([...ours, main, "--output", results[0], ...beside.flatMap((path) => ["--benchmark", path])]);
  const polars = (engine: string) => (): Run =>
    timePythonScript("whole_jobs.py", [peer, engine, main, results[1], ...beside]);
  const [own, inMemory, streaming] = inTurns([command, polars("in-memory"), polars("streaming")]);
  timePythonScript("agree.py", results);

  heading(title);
  printRuns({ "downside-risk": own, "Polars in memory": inMemory, "Polars streaming": streaming });
  report("time over the faster engine's", own.ms / Math.min(inMemory.ms, streaming.ms), { most });
  if (mostMemory) report("peak memory", own.peak, { most: mostMemory }, " MB");
}

function againstOurselves(folder: string): void {
  const command = (file: string, args: string[]) => (): Run =>
    timeCommand([...args, join(folder, file), "--output", join(folder, "out.csv")]);
  const partners = ["--benchmark", join(folder, "levels.csv"), "--yield", join(folder, "yields.csv")];
  const [all, six] = inTurns([
    command("bars.parquet", summary("all", "--prices", "--annualize", ...partners)),
    command("bars.parquet", summary(SIX, "--prices")),
  ]);
  heading("All measures with prices, a benchmark and a yield");
  printRuns({ all, six });
  report("time over six", all.ms / six.ms, { most: 1.7 });

  const [one, two] = inTurns(["1", "2"].map((count) => command("market.parquet", summary(SIX, "--threads", count))));
  heading("Six measures on 40,000 assets");
  printRuns({ "one thread": one, "two threads": two });
  report("speed on two threads over one", one.ms / two.ms, { least: 1.7 });
  report("peak memory", Math.max(one.peak, two.peak), { most: 1000 }, " MB");
}

export function run(): Promise<void> {
  const isWanted = (title: string): boolean => new RegExp(process.env.JOBS ?? "").test(title);
  return withTables((folder) => {
    for (const job of JOBS) if (isWanted(job.title)) contest(folder, job);
    if (isWanted("ourselves")) againstOurselves(folder);
  });
}
