import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { filesUnder } from "../../src/io/files.js";

/** An empty folder that lasts for one test. */
export function scratch() {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "vb-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Name -> bytes, for every file that is not hidden. */
export function contents(folder) {
  const names = [...filesUnder(folder)].filter((name) => !name.startsWith("."));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}
