/** From files to the returns or prices that they stand for. */
import { DAY } from "../data/dates.js";
import { lookLikePeriods } from "./detect/periodHeadings.js";
import { Assembler } from "./fill/assembler.js";
import type { Collection } from "./fill/collection.js";
import type { ReadSettings } from "./options.js";
import { someNames } from "./problems.js";
import { readFiles } from "./readFiles.js";
import type { Files } from "./sources.js";
import { isAccount, settleAccounts } from "./values/accounts.js";

/** Warns if the assets' names look like periods, which means that the table's layout was not recognised. */
function warnIfTurned({ names, times }: Assembler, { warn, columns }: ReadSettings): void {
  const hasDates = times !== undefined && times[1] - times[0] < 360 * DAY;
  if (columns || !lookLikePeriods(names, hasDates)) return;
  warn(
    "NAMES",
    `The assets are called ${someNames(names)}, which look like dates, months or years. If the table is the wrong way round, put its dates down the first column, or write them as 2025-01-31.`,
    names,
  );
}

/** Reads the files into a collection. `read` may use several threads, but an account's file is read on one. */
export async function collect(
  files: Files,
  settings: ReadSettings,
  read = readFiles,
): Promise<{ collection: Collection; assembler: Assembler }> {
  const asValues = {
    ...settings,
    forAnalysis: true,
    defersValues: false,
    prices: settings.prices || settings.flowColumn !== undefined,
  };
  const collection = isAccount(settings)
    ? settleAccounts(await readFiles(files, asValues), settings)
    : await read(files, settings);
  const assembler = new Assembler(collection, settings);
  warnIfTurned(assembler, settings);
  return { collection, assembler };
}
