import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { publicEditionOf } from "../../src/commands/edition/compile-public.js";
import { loadConfig } from "../../src/config/load.js";
import { redact } from "../../src/disclosure/redaction/redact.js";
import { publicationOf } from "../../src/disclosure/publication.js";
import { primaryPattern } from "../../src/disclosure/suppression/primary-suppression.js";
import { fromCsv } from "../../src/io/csv.js";
import { cellId } from "../../src/measures/cell.js";
import { withEveryField } from "../../src/report/plan/needs.js";
import { compiled, project } from "../support/project.js";

export const RULE = { threshold: 10, zeros: "show" };

/** Compiles a folder, or files, as a first public build does. */
export function inDetail(files) {
  const folder = typeof files === "string" ? files : project(files);
  return compiled(folder, { widen: (needs) => withEveryField(needs, loadConfig(folder).schema, new Map()) });
}

export function recordsOf(csv) {
  const [header, ...rows] = fromCsv(csv);
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

export async function published(files, rule = RULE, approval = {}) {
  const internal = await inDetail(files);
  const edition = await publicEditionOf({ ...internal, config: { ...internal.config, disclosure: rule } }, approval, []);
  const { report } = edition;
  const cell = (measure, key = {}) => report.cells.get(cellId({ measure, period: String(report.year), ...key }));
  return {
    ...edition,
    internal,
    cell,
    hidden: (measure, key) => cell(measure, key).status === "suppressed",
    table: (id) => report.chapters.flatMap((chapter) => chapter.tables).find((table) => table.id === id),
    audited: recordsOf(edition.audit.get("counts.csv")),
  };
}

/** An edition in which only the small counts and their rates are hidden. */
export async function primaryOnly(files) {
  const { report, context } = await inDetail(files);
  const publication = await publicationOf(report, context.calculator, RULE, []);
  const pattern = await primaryPattern(report, publication);
  return { report, publication, pattern, edition: redact(report, publication, pattern) };
}

/** One year's deaths, by area, with 10,000 people in each. */
export const areas = (deaths) => ({
  "population.csv": ["year,area,population", ...Object.keys(deaths).map((area) => `2019,${area},10000`)],
  "deaths.csv": ["year,area,count", ...Object.entries(deaths).map(([area, count]) => `2019,${area},${count}`)],
});

/** The text of every file under a folder, with the workbook unpacked and the page's downloads decoded. */
export function everythingIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map(({ parentPath, name }) => {
    const bytes = readFileSync(join(parentPath, name));
    if (name.endsWith(".xlsx"))
      return [
        name,
        Object.values(unzipSync(bytes))
          .map((part) => strFromU8(part))
          .join(),
      ];
    return [name, String(bytes).replace(/;base64,([\w+/=]+)/g, (_, data) => String(Buffer.from(data, "base64")))];
  });
}
