import { setFlagsFromString } from "node:v8";
import { main } from "./main.js";
import { note, WriteFailure } from "./notes.js";

// Node 20 optimises JavaScript so eagerly that compiling takes a third of a run's processor time, on every thread. The
// hot loops are in WebAssembly, so waiting longer loses little. Later versions of V8 lack this flag.
if (process.versions.v8.startsWith("11.") && !process.versions.bun) setFlagsFromString("--interrupt-budget=3000000");

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that stops early, such as `head`, is no failure.
  if (error.code === "EPIPE") process.exit(0);
  note(`error: ${new WriteFailure("the output", error).message}`);
  process.exit(1);
});
// Ignores a failure of stderr, since it cannot be reported and the result may still get through.
process.stderr.on("error", () => {});

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
