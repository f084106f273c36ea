import { VitalbookError } from "../base/finding.js";
import { type Manifest, resultsText } from "../render/manifest.js";
import { RESULTS } from "../render/stored.js";
import type { Report } from "../report/model.js";
import { readFigures, unsharedRows } from "./figures.js";
import { pairFigures } from "./pairs.js";
import { folderShelf, readManifest, readText, type Shelf } from "./shelf.js";

/** How many of a report's figures differ from those on a shelf. It reads no workings, and as few rows as it can. */
export function countChanges(shelf: Shelf, manifest: Manifest, report: Report): number {
  const { text, intact } = readText(shelf, RESULTS, manifest.files);
  const current = resultsText(report);
  if (text === current) return 0;
  if (intact && manifest.year === report.year) {
    const [old, next] = unsharedRows(text, current).map((rows) => ({ ...manifest, cells: readFigures(shelf, rows) }));
    return pairFigures(old!, next!).changed.length;
  }
  const repairs = { decimals: new Map(report.measures.map(({ id, decimals }) => [id, decimals])), areas: report.areas };
  return pairFigures({ ...manifest, cells: readFigures(shelf, text, intact ? undefined : repairs) }, report).changed.length;
}

/** How many figures differ from those of the build that is in a folder. Undefined if it holds none that can be read. */
export function changesSince(outFolder: string, report: Report): number | undefined {
  const shelf = folderShelf(outFolder, outFolder);
  try {
    return countChanges(shelf, readManifest(shelf), report);
  } catch (error) {
    // The folder is about to be replaced, so whatever is wrong with it must not stop the build.
    if (error instanceof VitalbookError || (error instanceof Error && "syscall" in error)) return undefined;
    throw error;
  }
}
