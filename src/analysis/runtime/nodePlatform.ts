import { openPaths } from "../input/paths.js";
import type { Platform } from "./platform.js";

export const NODE: Platform = {
  openPaths,
  threads: () => import("../../parallel/nodeThreads.js"),
};
