/** How one file is cut into parts, and whether their results add up to what one thread would have read. */
import { sumOf } from "../../lists.js";
import { NARROW } from "../decode/typed/typedFile.js";
import type { Detected } from "../detect/detect.js";
import type { ReadPlan } from "../detect/plan.js";
import { Labels } from "../fill/labels.js";
import { requireRoomForDates } from "../heapLimit.js";
import type { ReadSettings } from "../options.js";
import type { FilePart, PartResult } from "./tasks.js";

/** A wide table that stores its columns apart is cut between columns, and any other between rows. */
export function filePartsOf({ decoder, plan }: Detected, count: number): FilePart[] | undefined {
  const { form, dates, values, headings, assets, mark } = plan;
  // In the other layouts, the meaning of a row depends on those before it.
  const rowsStandAlone = dates.length > 0 && (form === "wide" || form === "long");
  if (!decoder.lastLine || !mark || !rowsStandAlone || plan.statement) return undefined;
  const areNamed = !assets && new Set(["", ...values.map((column) => headings[column])]).size > values.length;
  const isByColumns = decoder.names && areNamed && values.length > NARROW * count;
  return Array.from({ length: count }, (_, index) => {
    if (!isByColumns) return { plan, share: { index, count, lineBefore: plan.firstLine } };
    const [from, to] = [index, index + 1].map((each) => Math.round((values.length * each) / count));
    return { plan: { ...plan, values: values.slice(from, to) } };
  });
}

/** The codes of warnings that state a count, which parts cannot give separately. */
const COUNTING = ["SKIPPED_LINES", "DUPLICATES", "ERROR_CELLS"];

type Results = [first: PartResult, ...later: PartResult[]];

function datesAgree(results: Results, plan: ReadPlan, settings: ReadSettings): boolean {
  const parts = results.map(({ packed }) => packed.labels);
  if (parts.every(({ standAlone }) => standAlone)) return true;
  // A part whose own dates left their order open has dropped them.
  if (parts.some(({ areDates }) => !areDates)) return false;
  const all = new Labels({ ...settings, joins: true });
  all.startFile(plan);
  const labels = parts.map(({ spellings }) =>
    spellings.map((spelling) => all.labelOf(spelling ?? Number.NaN, 0) as number),
  );
  all.endFile();
  return parts.every(({ times }, part) => times.every((time, i) => time === all.times[labels[part][i]]));
}

function datesRepeat(results: Results): boolean {
  const times = results.flatMap(({ packed }) => packed.labels.times);
  return new Set(times).size < times.length;
}

/** Whether the parts' results add up to what one thread would read. If not, one thread reads the file again. */
export function addUp(results: Results, { plan, share }: FilePart, settings: ReadSettings): boolean {
  const [first, ...later] = results;
  requireRoomForDates(sumOf(results, ({ packed }) => packed.labels.times.length));
  const isNew = ({ code, message }: PartResult["warnings"][number]): boolean =>
    COUNTING.includes(code) || !first.warnings.some((each) => each.message === message);
  if (first.needsNextRow || later.some(({ warnings }) => warnings.some(isNew))) return false;
  if (!share) return true;
  const kindOf = ({ traits, packed }: PartResult): string =>
    JSON.stringify([traits, plan.form === "wide" && packed.slots.names]);
  const areAlike = later.every((each) => kindOf(each) === kindOf(first));
  const rowsRepeat = plan.form === "wide" && datesRepeat(results);
  return areAlike && !rowsRepeat && datesAgree(results, plan, settings);
}
