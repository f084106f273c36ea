// Ticking tables off, and commenting on them.
import { formatISO } from "date-fns/formatISO";
import { z } from "zod";
import { type Finding, VitalbookError } from "../base/finding.js";
import type { Progress } from "../base/progress.js";
import { didYouMean, plural } from "../base/words.js";
import { notesOf } from "../render/document/bounds.js";
import { printTable } from "../render/document/table.js";
import type { Report } from "../report/model.js";
import { WHERE_TABLE_IDS_ARE } from "../report/plan/table-ids.js";
import { inPrintingOrder } from "../report/table-order.js";
import { textHash } from "../store/format.js";
import { openComments, type TableNotes, tickOf, WHOLE_REPORT } from "../store/note-status.js";
import { notesPath, readNotes, readTableNotes, writeTableNotes } from "../store/review-notes.js";
import { compile } from "./compile.js";
import { Conflict, insideProject } from "./editing/own-files.js";

export interface ListedTable {
  readonly id: string;
  readonly number: string;
  readonly title: string;
  readonly chapter: string;
  /** Of all that the table prints but its number. A tick holds while this stays the same. */
  readonly hash: string;
}

/** Of the report without its comparisons and history, which no release or review has. */
export function listedTables(report: Report): ListedTable[] {
  return report.chapters.flatMap((chapter) =>
    inPrintingOrder(chapter).map((table) => {
      const { title, units, columns, rows } = printTable(report, table);
      const heads = columns.map(({ label, spanner, marks }) => [label, spanner, marks]);
      const lines = rows.map(({ label, marks, cells }) => [label, marks, ...cells.map((cell) => cell && cell.text + cell.marks)]);
      const hash = textHash(JSON.stringify([title, units, heads, lines, notesOf(report, table)])).slice(0, 16);
      return { id: table.id, number: table.number, title, chapter: chapter.title, hash };
    }),
  );
}

export const noteShape = z.intersection(
  z.object({ table: z.string(), by: z.string() }),
  z.discriminatedUnion("action", [
    z.object({ action: z.literal("tick"), hash: z.string() }),
    z.object({ action: z.literal("untick") }),
    z.object({ action: z.literal("comment"), text: z.string() }),
    /** `number` counts the table's comments from 1. */
    z.object({ action: z.enum(["resolve", "reopen"]), number: z.number().int() }),
  ]),
);
export type Note = z.output<typeof noteShape>;

function withNote(notes: TableNotes, note: Note, signed: { by: string; when: string }): TableNotes {
  const { comments } = notes;
  if (note.action === "tick") return { ...notes, ticked: { ...signed, table: note.hash } };
  if (note.action === "untick") return { comments };
  if (note.action === "comment") {
    if (note.text.trim() === "") throw new VitalbookError("The comment is empty. Write what you have to say or ask.");
    return { ...notes, comments: [...comments, { ...signed, text: note.text.trim() }] };
  }
  const comment = comments[note.number - 1];
  if (!comment) throw new Conflict(`"${note.table}" has no comment ${note.number}.`);
  const resolved = note.action === "resolve" ? signed : undefined;
  return { ...notes, comments: comments.with(note.number - 1, { ...comment, resolved }) };
}

/** Adds to a table's notes as they stand on disk, so that a colleague's are kept. */
export function addNote(project: string, note: Note, now: Date = new Date()): void {
  const by = note.by.trim();
  if (by === "") throw new VitalbookError("Give your name, so that others can see whose note this is.");
  insideProject(project, notesPath(project, note.table));
  writeTableNotes(project, note.table, withNote(readTableNotes(project, note.table), note, { by, when: formatISO(now) }));
}

export async function tablesOfProject(project: string, progress?: Progress): Promise<ListedTable[]> {
  return listedTables((await compile(project, { progress })).report);
}

/** The id that a user means. A table that has left the report can still have comments to resolve. */
export function tableAsked(project: string, typed: string | undefined, tables: readonly ListedTable[]): string {
  if (typed === undefined) return WHOLE_REPORT;
  const asked = typed.trim().toLowerCase();
  const ids = [...tables.map(({ id }) => id), ...Object.keys(readNotes(project).notes)];
  const found = tables.find(({ number }) => number.toLowerCase() === asked)?.id ?? ids.find((id) => id === asked);
  if (found === undefined)
    throw new VitalbookError(`The report has no table "${typed}".${didYouMean(asked, ids)} ${WHERE_TABLE_IDS_ARE}`);
  return found;
}

/** Every note, or those of `only` one table, and then what they come to. */
export function notesInWords(
  project: string,
  tables: readonly ListedTable[],
  only?: string,
): { lines: string[]; findings: Finding[] } {
  const { notes, findings } = readNotes(project);
  const signature = ({ by, when }: { by: string; when: string }): string => `${by} on ${when.slice(0, 10)}`;
  const ids = [...new Set([WHOLE_REPORT, ...tables.map(({ id }) => id), ...Object.keys(notes)])];
  const lines = ids.flatMap((id) => {
    const [own, table] = [Object.hasOwn(notes, id) ? notes[id] : undefined, tables.find((one) => one.id === id)];
    if (!own || (only ?? id) !== id) return [];
    const lapse = table && tickOf(own, table.hash) === "ticked" ? "" : ", and changed since";
    return [
      table
        ? `${table.number} (${id}): ${table.title}`
        : id === WHOLE_REPORT
          ? "The whole report"
          : `${id}, which is no longer in the report`,
      ...(own.ticked ? [`  Checked by ${signature(own.ticked)}${lapse}.`] : []),
      ...own.comments.map((comment, at) => {
        const status = comment.resolved ? `resolved by ${comment.resolved.by}` : "open";
        return `  ${at + 1}. ${signature(comment)} (${status}): ${comment.text.replaceAll("\n", "\n     ")}`;
      }),
    ];
  });
  const ticked = tables.filter(({ id, hash }) => tickOf(notes[id], hash) === "ticked").length;
  const summary = `${ticked} of ${plural(tables.length, "table")} checked, and ${plural(openComments(notes).length, "comment")} open.`;
  return { lines: [...lines, summary], findings };
}
