import { invalidInput } from "../../errors.js";
import type { Platform } from "./platform.js";

export const WEB: Platform = {
  openPaths() {
    throw invalidInput("`paths` works only in Node. Here, pass a File, or { files }.");
  },
  threads: typeof Worker === "function" ? () => import("../../parallel/webThreads.js") : undefined,
};
