// The document with its sentences written out. Prose templates and Markdown give HTML, which the page holds and the Word copy reads.
import { basename, dirname } from "node:path";
import { BLANKS } from "../../report/label.js";
import type { Report } from "../../report/model.js";
import type { Figure } from "../charts/figure.js";
import * as charts from "../charts/index.js";
import type { AgencyText } from "../document/agency/text.js";
import { comparisonFacts } from "../document/facts/comparisons.js";
import { type Cover, coverOf } from "../document/cover.js";
import { type ContentsEntry, type DocumentChapter, documentOf, type ReportDocument } from "../document/index.js";
import { type KeyEntry, meaningOf } from "../document/marks.js";
import { embedFile } from "../document/agency/user-files.js";
import { markdownHtml } from "./markdown.js";
import { proseHtml } from "./templates.js";

/** What draws the charts and maps. */
export type Charts = Pick<typeof charts, "chapterFigures" | "profileFigure">;

type Section = DocumentChapter<Figure>["sections"][number];

export interface WrittenChapter extends Omit<DocumentChapter<Figure>, "text" | "opening" | "sections"> {
  readonly opening: string;
  /** `text` is empty where the agency has none for the table. */
  readonly sections: readonly (Omit<Section, "text"> & { readonly text: string })[];
}

export interface WrittenDocument extends Omit<ReportDocument<Figure>, "foreword" | "highlights" | "chapters"> {
  readonly foreword?: ContentsEntry & { readonly html: string };
  /** Undefined if there is nothing to say. */
  readonly highlights?: ContentsEntry & { readonly html: string };
  readonly chapters: readonly WrittenChapter[];
  readonly cover: Cover;
  /** A `data:` address. */
  readonly logo?: string;
  readonly suppressed: KeyEntry;
  /** All the text from text/ that went in. */
  readonly agencyTexts: readonly AgencyText[];
}

export async function writtenDocumentOf(report: Report, illustrator: Charts = charts): Promise<WrittenDocument> {
  const { logo, templates } = report.appearance;
  const { foreword, highlights, chapters, ...rest } = await documentOf(report, illustrator);
  const agencyTexts: AgencyText[] = [];
  const textHtml = (text: AgencyText | undefined, classes: string = "prose agency-text"): string => {
    if (!text) return "";
    agencyTexts.push(text);
    return `<div class="${classes}" id="${text.id}">\n${markdownHtml(text)}</div>\n`;
  };
  const written = ({ text, opening, sections, ...chapter }: DocumentChapter<Figure>): WrittenChapter => ({
    ...chapter,
    opening: textHtml(text) + opening.map(({ template, facts }) => proseHtml(template, facts, templates)).join(""),
    sections: sections.map((section) => ({ ...section, text: textHtml(section.text, "prose agency-text keep") })),
  });
  const html =
    textHtml(highlights.text) +
    proseHtml("highlights", highlights.facts, templates) +
    proseHtml("comparisons", comparisonFacts(report), templates);
  return {
    ...rest,
    foreword: foreword && { id: foreword.id, title: foreword.title, html: markdownHtml(foreword) },
    highlights: html ? { id: highlights.id, title: highlights.title, html } : undefined,
    chapters: chapters.map(written),
    cover: coverOf(rest.front, rest.errata),
    logo: logo && embedFile(dirname(logo), basename(logo), { file: "report.yaml" }, "image"),
    suppressed: { symbol: BLANKS.suppressed, meaning: meaningOf("suppressed", report) },
    agencyTexts,
  };
}
