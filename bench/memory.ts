/** Prints the megabytes that a first `downsideSummary` adds to the peak, less its results. */
import { downsideSummary, Panel } from "downside-risk";
import { makeReturns } from "./data.js";
import { peakMegabytes } from "./peak.js";

const size = { assets: Number(process.argv[2]), periods: Number(process.argv[3]) };
const panel = Panel.wrap(makeReturns(size), { ...size, layout: process.argv[4] as Panel["layout"] });
const before = process.memoryUsage.rss() / 1e6;
const results = Object.values(downsideSummary(panel)).reduce((bytes, field) => bytes + field.byteLength, 0);
console.log(peakMegabytes() - before - results / 1e6);
