import { openPaths } from "./paths.js";
import type { Platform } from "./platform.js";

export const NODE: Platform = {
  openPaths,
  createPool: async (options) => (await import("../parallel/node.js")).createPool(options),
};
