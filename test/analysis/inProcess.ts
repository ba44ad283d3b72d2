import { createRequire } from "node:module";
import { serve } from "../../src/analysis/runtime/helperScript.js";
import { NODE } from "../../src/analysis/runtime/nodePlatform.js";

export const platformWith = (start) => ({ ...NODE, threads: async () => ({ spawn: start, cores: () => 2 }) });

/** The worker's own code behind a structured clone, since thousands of real workers would take minutes to start. */
export function startInProcess(_source, onReply) {
  let listener = (_event) => {};
  const port = {
    addEventListener: (_type, each) => (listener = each),
    postMessage: (reply, transfer) => onReply(structuredClone(reply, { transfer })),
  };
  serve(port, createRequire(import.meta.url));
  return { post: (task) => listener({ data: structuredClone(task) }), hold() {}, stop() {} };
}

export const IN_PROCESS = platformWith(startInProcess);
