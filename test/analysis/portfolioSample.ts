import { alignedPanel } from "../../src/analysis/commands/jointPanel.js";
import { load } from "../../src/analysis/input/load.js";
import { readEach } from "../../src/analysis/options/settings.js";
import { ALL_OPTIONS } from "../../src/analysis/options/table.js";
import { NODE } from "../../src/analysis/runtime/nodePlatform.js";
import { Study } from "../../src/analysis/study.js";

/** The returns of all assets, lined up as the portfolio commands get them. */
export async function portfolioSample(input, options) {
  const settings = readEach(options, ALL_OPTIONS, "analyze");
  return alignedPanel(new Study(await load(input, settings, NODE), settings));
}
