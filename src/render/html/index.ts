import { VitalbookError } from "../../base/finding.js";
import type { Report } from "../../report/model.js";
import { printCell } from "../document/marks.js";
import { quotedCell } from "../document/agency/value.js";
import { linkOf, withLink } from "../document/working-links.js";
import { fontFaces } from "../theme/fonts.js";
import { pageRules } from "./paper.js";
import type { Charts } from "./prose.js";
import { reportStyle } from "./style.js";
import { readTemplate, templateFiles } from "./template-files.js";
import { type Helpers, templateRenderer } from "./templates.js";
import { type TemplateVariables, variablesOf } from "./variables.js";

/** A placeholder for the fonts, which go in last because the page's text decides which alphabets it needs. */
const FONTS = "/*<fonts>*/";

/** `{{value "births" area="Alder"}}` prints one of the report's cells, so a project's own wording is never out of date. */
function helpersFor(report: Report): Helpers {
  return {
    value(measure: unknown, options?: { hash?: Record<string, unknown> }): string {
      const cell = quotedCell(report, measure, options?.hash ?? {});
      const { text, marks } = printCell(cell);
      return withLink(linkOf(report, cell), text) + marks;
    },
  };
}

/** The text travels inside what older templates already print. Only one that leaves that out, or sets the tables itself, can lose it. */
function assertTextPrinted(html: string, { agencyTexts }: TemplateVariables): void {
  const lost = agencyTexts.find(({ id }) => !html.includes(` id="${id}"`));
  if (!lost) return;
  const places =
    "{{{highlights.html}}} for the highlights, {{{opening}}} for a chapter, and {{> table}} or {{{agencyText}}} for a table";
  throw new VitalbookError(`The project's templates leave this text out. Remove the file, or have them print ${places}.`, {
    file: lost.file,
  });
}

/** The whole document, for the web or for the PDF, which has no navigation, downloads or script. */
export async function renderDocument(
  report: Report,
  forPdf: boolean,
  charts?: Charts,
): Promise<{ html: string; variables: TemplateVariables }> {
  const { color, paper, templates } = report.appearance;
  const variables = await variablesOf(report, forPdf, charts);
  const style =
    FONTS +
    pageRules(paper, { header: variables.fullTitle, footer: variables.footer }, variables.parts) +
    reportStyle(color, templates);
  const script = readTemplate(templateFiles(templates).named.get("report.js")!);
  const html = templateRenderer(templates)("report", { ...variables, style, script }, helpersFor(report));
  assertTextPrinted(html, variables);
  return { html: html.replace(FONTS, () => fontFaces(html)), variables };
}

/** report.html: one file that needs no other, no network and no JavaScript. */
export async function renderHtml(report: Report): Promise<string> {
  return (await renderDocument(report, false)).html;
}
