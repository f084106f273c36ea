import { VitalbookError } from "../../base/finding.js";
import { isSystemError } from "../../io/files.js";
import type { Report } from "../../report/model.js";
import { RESULTS } from "../../store/format.js";
import { type Manifest, resultsText } from "../../store/manifest.js";
import { differ, readFigures } from "../../store/read-results.js";
import { folderShelf, readManifest, readText, type Shelf } from "../../store/stored-files.js";
import { pairFigures } from "./pairs.js";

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
 * How many of a report's figures differ from those on a shelf, or with `anyWillDo`, some number above zero if any do.
 * Every build asks this, so it reads no workings, and parses only the rows that the report does not have in the same place.
 */
export function countChanges(shelf: Shelf, manifest: Manifest, report: Report, anyWillDo: boolean = false): number {
  const { text, intact } = readText(shelf, RESULTS, manifest.files);
  const current = resultsText(report);
  if (text === current) return 0;
  if (!intact || manifest.year !== report.year) {
    const repairs = { decimals: new Map(report.measures.map(({ id, decimals }) => [id, decimals])), areas: report.areas };
    return pairFigures({ ...manifest, cells: readFigures(shelf, text, report.schema, intact ? undefined : repairs) }, report)
      .changed.length;
  }
  const [[header, ...stored], [ownHeader, ...own]] = [rowsOf(text), rowsOf(current)] as const;
  const moved = stored.filter((row, at) => row !== own[at] || header !== ownHeader);
  const tally = (rows: readonly string[]): { changed: number; removed: number } => {
    const cells = [...readFigures(shelf, [header, ...rows].join("\n"), report.schema).values()];
    const kept = cells.filter(({ id }) => report.cells.has(id));
    return {
      changed: kept.filter((cell) => differ(cell, report.cells.get(cell.id)!)).length,
      removed: cells.length - kept.length,
    };
  };
  if (anyWillDo && (stored.length !== own.length || tally(moved.slice(0, FIRST_ROWS)).changed > 0)) return 1;
  // One row more or less shifts all those after it, and they are still the same rows.
  const shifted = new Set(header === ownHeader ? own.filter((row, at) => row !== stored[at]) : []);
  const { changed, removed } = tally(moved.filter((row) => !shifted.has(row)));
  const added = own.length - (stored.length - removed);
  return changed + removed + added;
}

/** How many figures differ from those of the build that is in a folder. Undefined if it holds none that can be read. */
export function changesSince(outFolder: string, report: Report): number | undefined {
  const shelf = folderShelf(outFolder, outFolder);
  try {
    return countChanges(shelf, readManifest(shelf), report);
  } catch (error) {
    // The folder is about to be replaced, so whatever is wrong with it must not stop the build.
    if (error instanceof VitalbookError || isSystemError(error)) return undefined;
    throw error;
  }
}
