// What the workbench needs to know of a report, beside its page.
import { relative } from "node:path";
import { TEXT_FOLDER } from "../../config/config.js";
import { textFiles } from "../../config/text-files.js";
import { slashed } from "../../io/files.js";
import type { Report } from "../../report/model.js";
import type { Words } from "../../store/words.js";
import { isTypedInto } from "../editing/text.js";
import type { ListedTable } from "../notes.js";

/** A place for the agency's own paragraphs. */
export interface TextPlace {
  readonly title: string;
  /** Its file, which need not exist yet. Undefined for a foreword that is not in a Markdown file of the project. */
  readonly file?: string;
  /** The id in the page of what it belongs to. */
  readonly anchor: string;
  readonly isWritten: boolean;
  /** For a table's text, the table's chapter. */
  readonly chapter?: string;
}

const FOREWORD = "foreword.md";

function forewordPlace(project: string, { appearance: { foreword } }: Report): TextPlace {
  const file = !foreword ? FOREWORD : "file" in foreword ? slashed(relative(project, foreword.file)) : "";
  const isEditable = isTypedInto(file) && !file.startsWith("../");
  return { title: "Foreword", file: isEditable ? file : undefined, anchor: "part_foreword", isWritten: foreword !== undefined };
}

export function textPlaces(project: string, report: Report, tables: readonly ListedTable[]): TextPlace[] {
  const written = textFiles(report.appearance);
  const folder = report.appearance.text ? relative(project, report.appearance.text) : TEXT_FOLDER;
  const place = (id: string, title: string, anchor: string, chapter?: string): TextPlace => {
    const path = written.get(id)?.path;
    const file = path ? slashed(relative(project, path)) : `${folder}/${id}.md`;
    return { title, file, anchor, isWritten: path !== undefined, chapter };
  };
  // A name that is both a chapter's and a table's means the chapter.
  const own = tables.filter(({ id }) => id !== "highlights" && !report.chapters.some((chapter) => chapter.id === id));
  return [
    place("highlights", "Highlights", "part_highlights"),
    forewordPlace(project, report),
    ...report.chapters.map(({ id, title }) => place(id, title, `chapter_${id}`)),
    ...own.map(({ id, number, title, chapter }) => place(id, `${number}. ${title}`, id, chapter)),
  ];
}

/** "One" is left out, as it is seldom a count. */
const NUMBER_WORDS = ["two", "three", "four", "five", "six", "seven", "eight", "nine"];
/** A whole number that is no part of a decimal, a date, a range, a code or a list's numbering. */
const NUMBER = new RegExp(
  `(?<![\\w.,/:–-])(?:\\d+|${NUMBER_WORDS.join("|")})(?![\\w%/:–-]|[.,]\\d| (?:percent|per|years?|months?|weeks?|days?)\\b)`,
  "gi",
);

/** The agency's sentences that have a small number typed into them. No audit can tell whether it counts people. */
export function typedCounts(words: Words, threshold: number): string[] {
  const texts = words.flatMap(({ name, text }) => (text === undefined || name.startsWith("templates/") ? [] : text));
  const isSmall = (number: string): boolean => {
    const value = /\d/.test(number) ? Number(number) : NUMBER_WORDS.indexOf(number.toLowerCase()) + 2;
    return value > 0 && value < threshold;
  };
  return texts
    .flatMap((text) =>
      text
        .replace(/\{\{[^}]*\}\}/g, "…")
        .replace(/^\s*\d+[.)] /gm, "")
        .split(/(?<=[.!?])\s+|\n\s*\n/),
    )
    .filter((sentence) => sentence.match(NUMBER)?.some(isSmall));
}
