import type { Report } from "../../report/model.js";
import type { Figure } from "../charts/figure.js";
import { tableChart } from "../charts/index.js";
import { PHONE_WIDTH, WIDTH } from "../charts/svg.js";
import { printWithNotes } from "../document/index.js";
import { fontFaces } from "../theme/fonts.js";
import { reportStyle } from "./style.js";
import { tableVariables } from "./table.js";
import { readTemplate, templateFiles } from "./template-files.js";
import { templateRenderer } from "./templates.js";

/** A page of nothing but a report's tables and their own charts, set by the report's templates. */
export function renderTables(report: Report): { html: string; charts: Figure[] } {
  const { color, templates } = report.appearance;
  const tables = report.chapters.flatMap((chapter) => chapter.tables);
  const drawn = (width: number): Figure[] =>
    tables.flatMap((table) => tableChart({ ...report, linksWorkings: false }, table, width) ?? []);
  const [charts, small] = [drawn(WIDTH), drawn(PHONE_WIDTH)];
  const words = JSON.stringify(tables, (name, value: unknown) => (name === "rankedBy" ? undefined : value));
  const html = templateRenderer(templates)("workbench/table-page", {
    forPdf: false,
    title: tables[0]!.title,
    figures: charts.map((chart, at) => ({
      ...chart,
      id: `figure_${chart.id}`,
      number: "",
      tableNumber: "",
      phoneSvg: small[at]!.svg,
    })),
    tables: tables.flatMap((table) => tableVariables(report, printWithNotes(report, table), false)),
    style: fontFaces(words) + reportStyle(color, templates),
    script: readTemplate(templateFiles(templates).named.get("report.js")!),
  });
  return { html, charts };
}
