// The editions that release e85c3e1 published. The README beside them says how they were made.
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import Papa from "papaparse";
import { project } from "../../support/project.js";
import { parseCsv, readEdition } from "./files.js";
import { trueCounts } from "./score.js";

const stored = (name) => new URL(`e85c3e1/${name}`, import.meta.url);
const textOf = (name) => String(name.endsWith(".gz") ? gunzipSync(readFileSync(stored(name))) : readFileSync(stored(name)));

export const oldPopulation = () => parseCsv(textOf("population.csv.gz"));

/** A year's public edition and true counts. `change(rows, layout)` may edit the edition first. */
export function oldEdition(year, change = () => {}) {
  const files = Object.fromEntries(
    readdirSync(stored(year)).map((name) => [name.replace(/\.gz$/, ""), textOf(`${year}/${name}`)]),
  );
  const [rows, layout] = [parseCsv(files["results.csv"]), JSON.parse(files["layout.json"])];
  change(rows, layout);
  const folder = project({ ...files, "results.csv": Papa.unparse(rows), "layout.json": JSON.stringify(layout) });
  return { edition: readEdition(folder), truth: trueCounts(folder) };
}
