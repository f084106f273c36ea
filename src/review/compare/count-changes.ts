import { VitalbookError } from "../../base/finding.js";
import { isSystemError } from "../../io/files.js";
import type { Report } from "../../report/model.js";
import { RESULTS } from "../../store/format.js";
import { type Manifest, readManifest } from "../../store/manifest.js";
import { cellReader, openResults, readResults } from "../../store/read/results.js";
import { resultsCsv } from "../../store/results.js";
import { readText, type StoredBuild, storedIn } from "../../store/stored-files.js";
import { schemaIn } from "../../store/stored-schema.js";
import { differ, pairFigures } from "./pairs.js";

/**
 * How many of a report's figures differ from those of a stored build, or with `stopAtFirst`, some number above zero if any do.
 * Every build asks this, so it reads no workings, and parses only the rows that the report does not have word for word.
 */
export function countChanges(stored: StoredBuild, manifest: Manifest, report: Report, stopAtFirst: boolean = false): number {
  const { text, intact } = readText(stored, RESULTS, manifest.files);
  const current = resultsCsv(report);
  if (text === current) return 0;
  const schema = report.schema.joinedWith(schemaIn(manifest));
  const csv = openResults(stored, text);
  if (!intact || manifest.year !== report.year) {
    const cells = readResults(csv, schema, { repairs: intact ? undefined : report, like: report });
    return pairFigures({ ...manifest, cells }, report).changed.length;
  }
  const own = openResults(stored, current);
  const ownRows = new Set(own.header.join() === csv.header.join() ? own.rowTexts() : []);
  const cellOf = cellReader(csv, schema);
  let [kept, changed, removed] = [0, 0, 0];
  for (const row of csv.rowTexts()) {
    if (ownRows.has(row)) kept++;
    else {
      const before = cellOf(csv.parse(row));
      const after = report.cells.get(before.id);
      if (!after) removed++;
      else if (differ(before, after)) changed++;
      else kept++;
    }
    if (stopAtFirst && changed + removed > 0) return 1;
  }
  const added = report.cells.size - kept - changed;
  return changed + removed + added;
}

/** How many figures differ from those of the build that is in a folder. Undefined if it holds none of the same place that can be read. */
export function changesSince(outFolder: string, report: Report): number | undefined {
  const stored = storedIn(outFolder, outFolder);
  try {
    const manifest = readManifest(stored);
    return manifest.area === report.area ? countChanges(stored, manifest, report) : undefined;
  } catch (error) {
    // The folder is about to be replaced, so whatever is wrong with it must not stop the build.
    if (error instanceof VitalbookError || isSystemError(error)) return undefined;
    throw error;
  }
}
