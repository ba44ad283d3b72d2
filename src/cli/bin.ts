import { main } from "./main.js";
import { note, WriteFailure } from "./notes.js";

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
