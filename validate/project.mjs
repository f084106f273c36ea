// Runs the built command on official files where they lie, and reads tables back.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { stringify } from "yaml";

const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

export function vitalbook(args, expected = 0) {
  const run = spawnSync(process.execPath, [COMMAND, ...args], { encoding: "utf8" });
  if (run.status !== expected) throw new Error(`vitalbook ${args[0]} exited with ${run.status}:\n${run.stderr}`);
}

/** A delimited file's rows. Published tables are read here, and not by the product's own reader. */
export function rowsOf(path) {
  const text = readFileSync(path, "utf8")
    .replace(/^\ufeff/, "")
    .split(/^"?---/m)[0];
  return Papa.parse(text, { header: true, skipEmptyLines: true, delimiter: path.endsWith(".txt") ? "\t" : "," }).data;
}

const FIGURE_COLUMNS = ["numerator", "denominator", "value", "lower", "upper", "display", "status", "flags"];

/** A key's text, from the columns that are not `all`. */
function keyText(row, skip = FIGURE_COLUMNS) {
  return JSON.stringify(
    Object.entries(row)
      .filter(([column, value]) => value !== "all" && !skip.includes(column))
      .sort(),
  );
}

/** Builds a project with these settings. Returns its output folder, and a way to look a figure up by its key. */
export function build(folder, settings) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "report.yaml"), stringify({ profiles: false, ...settings }));
  vitalbook(["build", folder, "--format", "csv", "--no-cache"]);
  const output = join(folder, "output");
  const results = new Map(rowsOf(join(output, "results.csv")).map((row) => [keyText(row), row]));
  return { output, figure: (measure, period, key = {}) => results.get(keyText({ measure, period: String(period), ...key })) };
}

const number = (text) => Number(text.replaceAll(",", ""));

/** Each case is [label, ours, published]. `size` guards against a comparison that silently finds nothing to compare. */
export function compare(title, size, cases, { required = true } = {}) {
  const misses = cases.filter(([, ours, theirs]) => ours === undefined || ours === "" || number(ours) !== number(theirs));
  const gap = Math.max(0, ...misses.map(([, ours, theirs]) => (ours ? Math.abs(number(ours) - number(theirs)) : 0)));
  const largest = gap > 0 ? ` (largest gap ${Number(gap.toPrecision(3))})` : "";
  console.log(`${String(cases.length - misses.length).padStart(5)} of ${String(cases.length).padEnd(5)} ${title}${largest}`);
  if (cases.length === size && !(required && misses.length > 0)) return;
  process.exitCode = 1;
  if (cases.length !== size) console.log(`      FAILED: there should be ${size} figures to compare`);
  for (const [label, ours, theirs] of misses.slice(0, 5))
    console.log(`      FAILED: ${label}: ours ${ours}, published ${theirs}`);
}
