/** `npm run bench` runs every suite, each in a process of its own. `npm run bench -- measures` runs one. */
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";

const SUITES = [
  "measures",
  "jobs",
  "risk",
  "inference",
  "portfolio",
  "optimiser",
  "batch",
  "wholeJobs",
  "inMemory",
  "report",
  "browser",
  "release",
];

const chosen = process.argv.slice(2);
if (chosen.length === 1) {
  const suite: { run(): Promise<void> } = await import(`./${chosen[0]}.js`);
  await suite.run();
} else {
  console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
  for (const suite of chosen.length > 0 ? chosen : SUITES) {
    const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], suite], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
