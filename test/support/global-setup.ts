import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { npm, ROOT } from "../../scripts/run.mjs";

const modified = (...path) => statSync(join(ROOT, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Compiles the source if it has changed, since the tests run what is in dist/. Gives the run a temporary folder. */
export default function setup(run) {
  const built = modified("dist/workbench/client.bundle.js");
  if (readdirSync(join(ROOT, "src"), { recursive: true }).some((name) => modified("src", name) > built))
    npm(["run", "--silent", "build"]);
  const folder = mkdtempSync(join(tmpdir(), "vitalbook-test-"));
  run.provide("temporaryFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
