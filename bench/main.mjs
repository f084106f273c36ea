// Measures vitalbook against its goals for speed and memory. docs/performance.md gives the method.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { InvalidArgumentError, program } from "commander";
import { rowsFor } from "./rows.mjs";

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

const names = Object.keys(rowsFor({ folder: "" }));
program
  .name("npm run bench --")
  .argument("[rows...]", `any of ${names.join(", ")} (default: all)`)
  .option("--records <n>", "records in each of the 20 yearly files", count, 220_000)
  .option("--counties <n>", "counties in the large state; below 67, in every row", count, 254)
  .option("--runs <n>", "runs of each side; the slow rows stop at 3", count, 5)
  .option("--folder <dir>", "keep the inputs here, and use them again next time")
  .parse();
const unknown = program.args.find((name) => !names.includes(name));
if (unknown) program.error(`There is no row "${unknown}". Use ${names.join(", ")}.`);

const options = program.opts();
const folder = options.folder ? resolve(options.folder) : mkdtempSync(join(tmpdir(), "vitalbook-bench-"));
mkdirSync(folder, { recursive: true });
if (!options.folder) process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`;
console.log(`${machine}; ${(options.records * 20).toLocaleString("en-US")} records.\n`);
console.log("| Row | Work | Measured | Goal | Met |\n|---|---|---|---|---|");
const rows = rowsFor({ ...options, folder });
for (const name of program.args.length > 0 ? program.args : names) {
  try {
    for (const { what, measured, goal, met, mustHold } of await rows[name]()) {
      console.log(`| ${name} | ${what} | ${measured} | ${goal} | ${met ? "yes" : "NO"} |`);
      // A slow run is a figure to report. A wrong answer is a failure.
      if (mustHold && !met) process.exitCode = 1;
    }
  } catch (error) {
    console.error(`${name}: ${error.message}`);
    process.exitCode = 1;
  }
}
