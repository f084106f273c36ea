#!/usr/bin/env node
import { constants } from "node:os";
import { setFlagsFromString } from "node:v8";
import { explainFailure, run } from "./program.js";

// Left to itself Node would die on a signal without running the "exit" listeners that stop the browser and remove temporary files.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
// A reader such as `head` may close the pipe early. The work should still be finished.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = 2;
  });
}
process.on("uncaughtException", (error) => process.exit(explainFailure(error)));

// A build runs hundreds of functions for a moment each. With less inlining, V8 compiles them sooner and leaves the cores to the work.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
// V8 lets a heap grow to four times what is in use before it collects, and two builds of 3,000 areas use 450 MB.
if (process.argv[2] === "diff") setFlagsFromString("--heap-growing-percent=30");

await run(process.argv.slice(2));
