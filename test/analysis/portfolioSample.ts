import { load } from "../../src/analysis/input/load.js";
import { OpenStudy } from "../../src/analysis/openStudy.js";
import { ALL_OPTIONS, readEach } from "../../src/analysis/options/settings.js";
import { NODE } from "../../src/analysis/runtime/nodePlatform.js";
import { jointSample } from "../../src/analysis/samples/sample.js";

/** The returns of all assets, lined up as the portfolio commands get them. */
export async function portfolioSample(input, options) {
  const settings = readEach(options, ALL_OPTIONS, "analyze");
  const study = new OpenStudy(await load(input, settings, NODE), settings);
  return jointSample(study, study.cohorts(), study.assets);
}
