import { binary } from "../generated/inference.js";
import type { InferenceKernel } from "../generated/kernels.js";
import { arenaFor } from "./arena.js";

export const openInference = /* @__PURE__ */ arenaFor<InferenceKernel>(binary);
