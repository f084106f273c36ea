import { VitalbookError } from "../../base/finding.js";
import { cellId, type Key } from "../../measures/cell.js";
import type { Report } from "../../report/model.js";
import { printCell } from "../document/marks.js";
import { readUserText } from "../document/user-files.js";
import { fontFaces } from "../theme/fonts.js";
import { pageRules } from "./paper.js";
import { reportStyle } from "./style.js";
import { templateFiles } from "./template-files.js";
import { type Helpers, templateRenderer } from "./templates.js";
import { type TemplateVariables, variablesOf } from "./variables.js";

/** A placeholder for the fonts, which go in last because the page's text decides which alphabets it needs. */
const FONTS = "/*<fonts>*/";

/** `{{value "births" area="Alder"}}` prints one of the report's cells, so a project's own wording is never out of date. */
function helpersFor(report: Report): Helpers {
  return {
    value(measure: unknown, options?: { hash?: Record<string, unknown> }): string {
      const { year = report.year, ...splits } = options?.hash ?? {};
      const key = Object.entries({ measure, period: year, ...splits }).map(([column, value]) => [column, String(value)] as const);
      const known = key.every(([column]) => report.schema.keyColumns.includes(column));
      const cell = known ? report.cells.get(cellId(Object.fromEntries(key) as Partial<Key>)) : undefined;
      if (cell) return Object.values(printCell(cell)).join("");
      const asked = key.map(([column, value]) => `${column} "${value}"`).join(", ");
      throw new VitalbookError(`The report has no figure with ${asked}. Spell each part as results.csv does.`);
    },
  };
}

/** The whole document, for the web or for the PDF, which has no navigation, downloads or script. */
export async function renderDocument(report: Report, forPdf: boolean): Promise<{ html: string; variables: TemplateVariables }> {
  const { color, paper, templates } = report.appearance;
  const variables = await variablesOf(report, forPdf);
  const style =
    FONTS +
    pageRules(paper, { header: variables.fullTitle, footer: variables.footer }, variables.parts) +
    reportStyle(color, templates);
  const script = readUserText(templateFiles(templates).named.get("report.js")!);
  const html = templateRenderer(templates)("report", { ...variables, style, script }, helpersFor(report));
  return { html: html.replace(FONTS, () => fontFaces(html)), variables };
}

/** report.html: one file that needs no other, no network and no JavaScript. */
export async function renderHtml(report: Report): Promise<string> {
  return (await renderDocument(report, false)).html;
}
