// Builds the two examples into output/.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { remove } from "../dist/io/files.js";
import { CLI, node, ROOT } from "./run.mjs";

const records = mkdtempSync(join(tmpdir(), "vitalbook-sample-"));
process.on("exit", () => remove(records));
process.on("SIGINT", () => process.exit(130));

console.log("\nFlorida, from its official counts:");
node([CLI, "build", join("data", "florida"), "--out", join("output", "florida")]);
console.log("\nA fictional state, from birth and death records:");
node([CLI, "sample", records], { stdio: ["ignore", "ignore", "inherit"] });
node([CLI, "build", records, "--out", join("output", "sample")]);

console.log("\nOpen report.html or report.pdf in:");
for (const example of ["florida", "sample"]) console.log(`  ${join(ROOT, "output", example)}`);
console.log("\nTo work on a report in your browser, with your own files or the sample:");
console.log("  npm run open -- ../my-report");
