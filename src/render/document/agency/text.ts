// The agency's own paragraphs, from text/: for the highlights, a chapter or a table.
import { type Finding, VitalbookError, warning } from "../../../base/finding.js";
import { listOf, nearest } from "../../../base/words.js";
import type { Config } from "../../../config/config.js";
import { CHAPTER_IDS } from "../../../config/table.js";
import { type TextFile, textFiles } from "../../../config/text-files.js";
import type { Report } from "../../../report/model.js";
import { tableIds, WHERE_TABLE_IDS_ARE } from "../../../report/plan/table-ids.js";
import { forewordOf } from "./foreword.js";
import { type Markdown, markdownOf, nestHeadings } from "./markdown.js";
import { readUserText } from "./user-files.js";

export interface AgencyText extends Markdown {
  /** An anchor: `text_deaths`. */
  readonly id: string;
  readonly file: string;
}

/** Each goes before what it is about: the report's own sentences, or the table. A table's comes after its figures. */
export interface AgencyTexts {
  readonly highlights?: AgencyText;
  readonly chapters: ReadonlyMap<string, AgencyText>;
  readonly tables: ReadonlyMap<string, AgencyText>;
}

const PARTS: readonly string[] = ["highlights", ...CHAPTER_IDS];

/** A name that is both a chapter's and a table's means the chapter. */
function isPrinted({ chapters }: Report, name: string): boolean {
  if (PARTS.includes(name)) return name === "highlights" || chapters.some(({ id, tables }) => id === name && tables.length > 0);
  return chapters.some(({ tables }) => tables.some(({ id }) => id === name));
}

async function agencyText(report: Report, name: string, source: TextFile): Promise<AgencyText | undefined> {
  const markdown = await markdownOf(report, { ...source, text: readUserText(source) });
  nestHeadings(markdown.tokens, 3);
  return markdown.tokens.length > 0 ? { ...markdown, id: `text_${name}`, file: source.file } : undefined;
}

/** The text of the parts and tables that this report has. */
export async function agencyTextsOf(report: Report): Promise<AgencyTexts> {
  const [parts, tables] = [new Map<string, AgencyText>(), new Map<string, AgencyText>()];
  for (const [name, source] of textFiles(report.appearance)) {
    const text = isPrinted(report, name) && (await agencyText(report, name, source));
    if (text) (PARTS.includes(name) ? parts : tables).set(name, text);
  }
  return { highlights: parts.get("highlights"), chapters: parts, tables };
}

/** A slip in a name stops the build. A name that is like none may be somebody's notes. */
function misnamed(report: Report, name: string, ids: readonly string[]): Pick<Finding, "severity" | "message"> {
  if (name === "foreword")
    return { severity: "error", message: 'To print this as the foreword, write "foreword: text/foreword.md" in report.yaml.' };
  const tables = report.chapters.flatMap((chapter) => chapter.tables);
  const numbered = tables.find(({ number }) => number.toLowerCase() === name.replace(/^table-/, ""));
  if (numbered)
    return { severity: "error", message: `A table's number can change. Name the file by its id: "${numbered.id}.md".` };
  const near = nearest(name, [...PARTS, ...ids]);
  const guess = near ? ` Did you mean "${near}.md"?` : "";
  const remedy = `To print it, name the file for ${listOf([...PARTS, "a table's id"], Infinity, "or")}. ${WHERE_TABLE_IDS_ARE}`;
  return { severity: guess ? "error" : "warning", message: `No chapter or table is called "${name}".${guess} ${remedy}` };
}

/** What is wrong with the foreword and the files in text/, and which of them this report has no place for. */
export async function textFindings(config: Config, report: Report): Promise<Finding[]> {
  const findings: Finding[] = [];
  const attempt = (read: () => Promise<unknown>): Promise<unknown> =>
    read().catch((error: unknown) => {
      if (!(error instanceof VitalbookError)) throw error;
      findings.push(...error.findings);
    });
  await attempt(() => forewordOf(report));
  await attempt(async () => {
    for (const [name, source] of textFiles(report.appearance)) {
      const { file } = source;
      if (isPrinted(report, name)) await attempt(() => agencyText(report, name, source));
      else if (PARTS.includes(name) || tableIds(config).includes(name)) {
        const what = `${PARTS.includes(name) ? "chapter" : "table"} "${name}"`;
        const whole = report.disclosure ? "public edition" : "report";
        findings.push(
          warning(
            `This text is not printed, because the ${what} is left out of the ${whole}. To print it, move it to another's file.`,
            { file },
          ),
        );
      } else findings.push({ file, ...misnamed(report, name, tableIds(config)) });
    }
  });
  return findings;
}
