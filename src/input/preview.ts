// A look at the first rows of a project's files, with no cache. A build never takes it.
import type { Config } from "../config/config.js";
import { findFiles } from "../config/find-files.js";
import type { Sheet } from "../io/tabular/sheet.js";
import type { ColumnMapping } from "./columns/mapping.js";
import { type FileReading, type Job, jobFor } from "./job.js";
import type { Needs } from "./tally.js";

/** The files of one dataset share this many rows, but each has at least the smaller number. */
const ROWS_OF_DATASET = 10_000;
const ROWS_OF_FILE = 1_000;

export interface Preview {
  readonly job: Job;
  /** Its sheet ends after the first rows. Undefined if the columns could not be made out. */
  readonly mapping?: ColumnMapping;
  /** Undefined if the file cannot be tallied, or has no rows. */
  readonly tallied?: FileReading["tallied"];
}

export async function previewFiles(config: Config, needs: Needs): Promise<Preview[]> {
  const files = findFiles(config).files.filter(({ source }) => source.kind !== "deliveries");
  const previews: Preview[] = [];
  for (const file of files) {
    const job = jobFor(file, config, needs);
    const share = ROWS_OF_DATASET / files.filter((other) => other.source.kind === job.kind).length;
    previews.push(await preview(job, Math.max(ROWS_OF_FILE, share)));
  }
  return previews;
}

async function preview(job: Job, rows: number): Promise<Preview> {
  const { readFile } = await import("./read-file.js");
  let mapping: ColumnMapping | undefined;
  let isCut = false;
  const first = await readFile(
    job,
    (all) => (mapping = { ...all, sheet: upTo(all.sheet, all.line + rows, () => (isCut = true)) }),
  );
  // Part of a table of counts may not add up, where the whole does.
  const { tallied } = !first.tallied && isCut && mapping!.figures.length > 0 ? await readFile(job) : first;
  return { job, mapping, tallied: isCut || tallied?.cubes[0]?.counts.length ? tallied : undefined };
}

/** The same sheet, read no further than a line. */
function upTo(sheet: Sheet, line: number, onCut: () => void): Sheet {
  const enough = new Error("Enough rows have been read.");
  const each: Sheet["each"] = async (visit) => {
    try {
      await sheet.each((row) => {
        if (row.line > line) throw enough;
        visit(row);
      });
    } catch (error) {
      if (error !== enough) throw error;
      onCut();
    }
  };
  return { ...sheet, each };
}
