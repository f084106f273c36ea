import { changesCsv } from "../../review/changes-csv.js";
import { reviewHtml } from "../../review/page/index.js";
import { layOut } from "../../review/page/tables.js";
import type { Words } from "../../store/words.js";
import type { Compiled } from "../compile.js";
import { asString } from "../../store/text-bytes.js";
import { type DiffResult, resultOf } from "../diff.js";
import { compareWithRelease } from "../review.js";

/** A review that is written to no folder. */
export interface Changes extends Pick<DiffResult, "changed" | "years" | "summary" | "findings" | "tables"> {
  readonly release: number;
  readonly html: string;
  readonly csv: string;
}

export async function changesOf(compiled: Compiled, words: Words, asked: number | undefined): Promise<Changes | undefined> {
  const compared = await compareWithRelease(compiled, words, asked);
  if (!compared) return undefined;
  const { release, comparison } = compared;
  const laidOut = layOut(comparison);
  const { changed, years, summary, findings, tables } = resultOf(comparison, laidOut);
  const html = asString(reviewHtml(comparison, laidOut));
  const csv = asString(changesCsv(comparison.changes, comparison.new.schema));
  return { release: release.number, changed, years, summary, findings, tables, html, csv };
}
