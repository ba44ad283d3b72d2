/** How the page names an option in a message: by its control. */
import { wordingOf } from "../message.js";

/** The label of the option's control, and the flag that the label shows, if it does. Without a control, its plain words. */
function controlOf(option: string): string {
  const label = document.querySelector(`[name="${CSS.escape(option)}"]`)?.closest("label");
  if (!label) return `the setting "${option.replace(/[A-Z]/g, " $&").toLowerCase()}"`;
  const texts = Array.from(label.childNodes, (node) => (node instanceof Text ? node.data : ""));
  const flag = label.querySelector("code")?.textContent;
  return `"${texts.join("").trim()}"${flag ? ` (${flag})` : ""}`;
}

export const inControls = (said: { message: string }): string =>
  String(wordingOf(said).reworded(({ option }) => controlOf(option)));
