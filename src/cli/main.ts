#!/usr/bin/env node
import { constants } from "node:os";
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

await run(process.argv.slice(2));
