import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { OPTIMIZE_LATE } from "../support/node-flags.js";

export const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Starts a program. `done` gives its exit status and what it printed. */
export function start([program, ...words], { env = {}, ...options } = {}) {
  const flags = program === process.execPath ? OPTIMIZE_LATE : [];
  const child = spawn(program, [...flags, ...words], { ...options, env: { ...process.env, ...env } });
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (printed[stream] += text));
  const done = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, ...printed })));
  return { child, done };
}

export function vitalbook(words, options) {
  return start([process.execPath, CLI, ...words], options).done;
}
