import { existsSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeFolder } from "../../../src/io/folder/write.js";
import { scratch } from "../support.js";

export const WRITER = fileURLToPath(new URL("writer.mjs", import.meta.url));

export const build = (folder, files, options = {}) =>
  writeFolder(folder, new Map(Object.entries(files)), { owner: "build", ...options });

/** The files that writer.mjs writes. */
export const edition = (name) => ({ "manifest.json": name, "results.csv": name, [`tables/${name}.csv`]: name });

// A folder of our files alone is swapped whole. With a file of the user's in it, files move one by one.
export const KINDS = [
  ["our files alone", {}],
  ["a file of the user's", { "notes.txt": "mine" }],
];

/** An output folder with the edition "old", and the user's own files. */
export async function earlier(own) {
  const out = join(scratch(), "output");
  await build(out, edition("old"));
  for (const [name, text] of Object.entries(own)) writeFileSync(join(out, name), text);
  return out;
}

/** The locks and work folders in a folder and beside it. */
export function leftovers(out) {
  return [out, dirname(out)]
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => path.includes(".vitalbook-work-"));
}

/** Spares a test the wait for a lock to go stale. */
export function ageLock(out, seconds = 3600) {
  const then = Date.now() / 1000 - seconds;
  for (const lock of leftovers(out).filter((path) => path.endsWith(".lock"))) utimesSync(lock, then, then);
}
