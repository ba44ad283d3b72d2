/** No job and no file may be more than a tenth slower than in the last release. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as ours from "downside-risk";
import { makeReturns, random, transpose } from "./data.js";
import { agree, heading, inTempFolder, race, report } from "./harness.js";
import { JOBS, SIZE, weekdays } from "./jobs.js";
import { inTurns, timeCommand } from "./processes.js";
import { builtRelease, LAST_RELEASE, releasedLibrary } from "./releases.js";
import { withTables } from "./tables.js";

const AT_MOST = { most: 1.1 };
const isWanted = (name: string): boolean => new RegExp(process.env.JOBS ?? "").test(name);

async function jobs(release: typeof ours): Promise<void> {
  heading(`Jobs: time over ${LAST_RELEASE}`);
  const returns = makeReturns(SIZE);
  for (const layout of ["asset-major", "period-major"] as const) {
    const laidOut = layout === "asset-major" ? returns : transpose(returns, SIZE);
    const prices = laidOut.map(Math.exp);
    for (const [job, run] of JOBS) {
      const name = layout === "asset-major" ? job : `${job}, rows`;
      if (!isWanted(name)) continue;
      const [now, before] = [ours, release].map((library) => {
        const panel = library.Panel.wrap(job.includes("Prices") ? prices : laidOut, {
          ...SIZE,
          layout,
          dates: weekdays,
        });
        return () => run(library, panel);
      });
      const t = await race({ now, before }, 15);
      report(`${name}, ${t.now.toFixed(1)} ms`, t.now / t.before, AT_MOST);
    }
  }
}

/** The downside deviations that a summary in CSV holds. */
const deviationsIn = (csv: string): number[] =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",")[3]));

function compare(name: string, args: string[], release: string): void {
  if (!isWanted(name)) return;
  const runs = ["dist", release].map(
    (dist) => () => timeCommand(args.includes("--output") ? args : [...args, "--format", "csv"], dist),
  );
  agree(name, ...(runs.map((run) => deviationsIn(run().stdout)) as [number[], number[]]));
  const [now, before] = inTurns(runs);
  report(`${name}, ${now.ms.toFixed(0)} ms, ${now.peak.toFixed(0)} MB`, now.ms / before.ms, AT_MOST);
}

function files(release: string): Promise<void> {
  heading(`The command, start-up included: time over ${LAST_RELEASE}`);
  return withTables((folder) => {
    for (const name of [
      "wide.csv",
      "long.csv",
      "wide.arrow",
      "long.arrow",
      "wide.parquet",
      "long.parquet",
      "by-date.parquet",
    ])
      compare(name, [join(folder, name)], release);
    const wide = join(folder, "wide.parquet");
    const output = ["--output", join(folder, "out.parquet")];
    compare("--annualize", [wide, "--annualize", "--annual-mar", "4%"], release);
    compare("--resample month", [wide, "--resample", "month"], release);
    compare("--mar-column", [wide, "--mar-column", "A00000"], release);
    compare("--prices", [join(folder, "bars.parquet"), "--prices"], release);
    compare("rolling", ["rolling", wide, "--window", "252", ...output], release);
    compare("periodic", ["periodic", wide, "--by", "year", ...output], release);
  });
}

/** Time and memory must follow the returns, and not assets × dates. */
function shortLives(): Promise<void> {
  heading("The command on 40,000 assets of four returns each, over 20,000 dates");
  const { uniform, normal } = random(1);
  const dateOf = (day: number): string => new Date(864e5 * day).toISOString().slice(0, 10);
  const lives = { "on four days in a row": 1, "thousands of days apart": 4999 };
  return inTempFolder((folder) => {
    for (const [title, step] of Object.entries(lives)) {
      const assets = Array.from({ length: 40_000 }, () => ({
        first: Math.floor(uniform() * (20_000 - 3 * step)),
        returns: Array.from({ length: 4 }, () => Math.round(1e4 * normal()) / 1e6),
      }));
      const lines = assets.flatMap(({ first, returns }, asset) =>
        returns.map((value, t) => `${dateOf(first + t * step)},A${asset},${value}`),
      );
      const file = join(folder, "lives.csv");
      writeFileSync(file, `date,ticker,return\n${lines.join("\n")}\n`);
      const run = (): ReturnType<typeof timeCommand> => timeCommand([file, "--format", "csv"]);
      const expected = assets.map(({ returns }) => Math.hypot(...returns.map((value) => Math.min(value, 0))) / 2);
      agree(title, deviationsIn(run().stdout), expected);
      const [{ ms, peak }] = inTurns([run]);
      report(title, ms / 1000, undefined, " s");
      report("peak memory of the process", peak, undefined, " MB");
    }
  });
}

export async function run(): Promise<void> {
  if (isWanted("short lives")) await shortLives();
  const dist = builtRelease(LAST_RELEASE);
  const library = await releasedLibrary(LAST_RELEASE);
  if (!dist || !library) return heading(`The release ${LAST_RELEASE} is absent: it is built from the git history.`);
  await jobs(library);
  await files(dist);
}
