import { VitalbookError } from "../../base/finding.js";
import { isSystemError } from "../../io/files.js";
import type { Report } from "../../report/model.js";
import { RESULTS } from "../../store/format.js";
import { type Manifest, readManifest } from "../../store/manifest.js";
import { readResults } from "../../store/read/results.js";
import { resultsCsv } from "../../store/results.js";
import { readText, type StoredBuild, storedIn } from "../../store/stored-files.js";
import { schemaIn } from "../../store/stored-schema.js";
import { differ, pairFigures } from "./pairs.js";

/** Enough rows that, if the figures differ at all, one of these nearly always shows it. */
const FIRST_ROWS = 40;

/** A CSV's rows, unparsed. A name may hold a line break, between quotes. */
function rowsOf(text: string): string[] {
  const rows: string[] = [];
  let open = false;
  for (const line of text.split(text.includes("\r") ? /\r*\n/ : "\n")) {
    if (open) rows[rows.length - 1] += `\n${line}`;
    else if (line !== "") rows.push(line);
    for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) open = !open;
  }
  return rows;
}

/**
 * How many of a report's figures differ from those of a stored build, or with `stopAtFirst`, some number above zero if any do.
 * Every build asks this, so it reads no workings, and parses only the rows that the report does not have in the same place.
 */
export function countChanges(stored: StoredBuild, manifest: Manifest, report: Report, stopAtFirst: boolean = false): number {
  const { text, intact } = readText(stored, RESULTS, manifest.files);
  const current = resultsCsv(report);
  if (text === current) return 0;
  const schema = report.schema.joinedWith(schemaIn(manifest));
  if (!intact || manifest.year !== report.year) {
    const repairs = { decimals: new Map(report.measures.map(({ id, decimals }) => [id, decimals])), areas: report.areas };
    return pairFigures({ ...manifest, cells: readResults(stored, text, schema, intact ? undefined : repairs) }, report).changed
      .length;
  }
  const [[header, ...before], [ownHeader, ...own]] = [rowsOf(text), rowsOf(current)] as const;
  const moved = before.filter((row, at) => row !== own[at] || header !== ownHeader);
  const tally = (rows: readonly string[]): { changed: number; removed: number } => {
    const cells = [...readResults(stored, [header, ...rows].join("\n"), schema).values()];
    const kept = cells.filter(({ id }) => report.cells.has(id));
    const changed = kept.filter((cell) => differ(cell, report.cells.get(cell.id)!)).length;
    return { changed, removed: cells.length - kept.length };
  };
  if (stopAtFirst && (before.length !== own.length || tally(moved.slice(0, FIRST_ROWS)).changed > 0)) return 1;
  // An added or removed row shifts all those after it. They have not changed, and need no parsing.
  const shifted = new Set(header === ownHeader ? own.filter((row, at) => row !== before[at]) : []);
  const { changed, removed } = tally(moved.filter((row) => !shifted.has(row)));
  const added = own.length - (before.length - removed);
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
