// Runs programs without a shell, so that the scripts work alike on Windows and in folders with spaces.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CLI = join(ROOT, "dist", "cli", "main.js");

/** Runs a program in the project's folder, and stops this script if it fails. */
export function run(program, words, options = {}) {
  const { status, error } = spawnSync(program, words, { cwd: ROOT, stdio: ["ignore", "inherit", "inherit"], ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

export function node(words, options) {
  run(process.execPath, words, options);
}

/** On Windows `npm` is a batch file, which needs a shell. The script behind it does not. */
export function npm(words, options) {
  const places = [process.env.npm_execpath, join(dirname(process.execPath), "node_modules", "npm", "bin", "npm-cli.js")];
  const script = places.find((place) => place?.endsWith("npm-cli.js") && existsSync(place));
  if (script) node([script, ...words], options);
  else run("npm", words, options);
}
