/** How the page names an option in a message: by its control. */
import { isMention, Message, wordingOf } from "../message.js";

/** The options that share the control of another name. */
const CONTROLS: Record<string, string | undefined> = {
  mar: "targetKind",
  annualMar: "targetKind",
  marColumn: "targetKind",
  yieldColumn: "targetKind",
  yield: "targetKind",
  annualize: "periodsPerYear",
  benchmark: "benchmarkColumn",
};

/** The label of the option's control. Without a control, its plain words. */
function controlOf(option: string): string {
  const label = document.querySelector(`[name="${CSS.escape(CONTROLS[option] ?? option)}"]`)?.closest("label");
  if (!label) return `the setting "${option.replace(/[A-Z]/g, " $&").toLowerCase()}"`;
  const texts = Array.from(label.childNodes, (node) => (node instanceof Text ? node.data : ""));
  return `"${texts.join("").trim()}"`;
}

export function inControls(said: { message: string }): string {
  // "--na=-99" becomes the control's name, and what to type there.
  const parts = wordingOf(said).parts.map((part, i, all) =>
    typeof part === "string" && i > 0 && isMention(all[i - 1]) ? part.replace(/^=/, " with ") : part,
  );
  return String(new Message(parts).reworded(({ option }) => controlOf(option)));
}
