import type { SeriesKernel } from "../generated/kernels.js";
import { binary } from "../generated/series.js";
import { arenaFor } from "./arena.js";

export const openSeries = /* @__PURE__ */ arenaFor<SeriesKernel>(binary);
