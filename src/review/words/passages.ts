// A report's running text as plain paragraphs, from the very HTML that it prints.
import { Parser } from "htmlparser2";
import { TEXT_FOLDER } from "../../config/config.js";
import * as charts from "../../render/charts/index.js";
import { writtenDocumentOf } from "../../render/html/prose.js";
import type { Report } from "../../report/model.js";
import type { Passage } from "../../store/sentences.js";

const BLOCK = /^(p|li|h\d|div|dl|ul|ol|tr|blockquote|pre|section|br)$/;
const CELL = /^(dt|dd|th|td)$/;
const NO_FIGURES: typeof charts = { ...charts, chapterFigures: () => [], profileFigure: () => undefined };

/** The agency's text in it makes a passage of its own, under its name among the words. */
function passagesIn(html: string, id: string, title: string): Passage[] {
  const rest: Passage = { id, title, paragraphs: [] };
  const own: Passage[] = [];
  const open: { passage: Passage; silent: boolean }[] = [{ passage: rest, silent: false }];
  let text = "";
  const endParagraph = (): void => {
    const paragraph = text.replace(/\s+/g, " ").replace(/ \.$/, ".").trim();
    if (paragraph) open.at(-1)!.passage.paragraphs.push(paragraph);
    text = "";
  };
  new Parser({
    onopentag(name, { id: anchor = "", class: classes = "" }) {
      if (BLOCK.test(name)) endParagraph();
      if (CELL.test(name)) text += " ";
      const { passage, silent } = open.at(-1)!;
      const isOwn = classes.includes("agency-text");
      if (isOwn) own.push({ id: `${TEXT_FOLDER}/${anchor.replace(/^text_/, "")}.md`, title, paragraphs: [] });
      // A table's number moves whenever another is added before it, and that is no change of words.
      open.push({ passage: isOwn ? own.at(-1)! : passage, silent: silent || classes === "see" || /^(script|style)$/.test(name) });
    },
    ontext(piece) {
      if (open.at(-1)!.silent) text = text.trimEnd();
      else text += piece;
    },
    onclosetag(name) {
      if (BLOCK.test(name)) endParagraph();
      if (open.length > 1) open.pop();
    },
  }).end(html);
  endParagraph();
  return [...own, rest];
}

/** In reading order: the foreword, the highlights, each chapter's opening, its tables' text and notes, and the technical notes. */
export async function passagesOf(report: Report): Promise<Passage[]> {
  const { foreword, highlights, chapters } = await writtenDocumentOf(report, NO_FIGURES);
  const passages = [
    ...(foreword ? passagesIn(foreword.html, "foreword", foreword.title) : []),
    ...(highlights ? passagesIn(highlights.html, "part/highlights", highlights.title) : []),
    ...chapters.flatMap(({ id, letter, title, opening, sections }) => [
      ...passagesIn(opening, `part/${id.replace(/^chapter_/, "")}`, `${letter}. ${title}`),
      ...sections.flatMap(({ text, table }) => {
        const about = { id: `table/${table.id}`, title: `Table ${table.number}. ${table.title}` };
        return [...passagesIn(text, about.id, about.title), { ...about, paragraphs: [...table.notes] }];
      }),
    ]),
    {
      id: "part/technical-notes",
      title: "Technical notes",
      paragraphs: report.technicalNotes.flatMap(({ heading, paragraphs }) => [heading, ...paragraphs]),
    },
  ];
  return passages.filter(({ paragraphs }) => paragraphs.length > 0);
}
