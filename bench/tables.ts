/** The files of the whole jobs, which python/tables.py writes. */
import { spawnSync } from "node:child_process";
import { heading, inTempFolder } from "./harness.js";
import { PYTHON, timePythonScript } from "./processes.js";

/** Runs `work` in a folder of the files. They take 3 GB, and stay for the next run if `TABLES` names the folder. */
export async function withTables(work: (folder: string) => unknown): Promise<void> {
  if (spawnSync(PYTHON, ["-c", "import numpy, polars"]).status !== 0)
    return heading("Polars for Python is absent, and it writes the files. Name an interpreter that has it in PYTHON.");
  const inFolder = (folder: string): unknown => {
    timePythonScript("tables.py", [folder]);
    return work(folder);
  };
  await (process.env.TABLES ? inFolder(process.env.TABLES) : inTempFolder(inFolder));
}
