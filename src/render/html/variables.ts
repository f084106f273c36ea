// Turns the document into the templates' variables, which docs/customizing.md lists. Projects rely on their names.
import type { Report } from "../../report/model.js";
import type { AgencyText } from "../document/agency/text.js";
import * as screenCharts from "../charts/for-screens.js";
import { CONTENTS, type ContentsEntry, inReadingOrder } from "../document/index.js";
import type { PrintedTable } from "../document/table.js";
import { type Charts, type WrittenChapter, writtenDocumentOf } from "./prose.js";
import { tableVariables, type TableVariables } from "./table.js";

export interface TemplateVariables extends Record<string, unknown> {
  readonly fullTitle: string;
  readonly footer: string;
  readonly contents: readonly ContentsEntry[];
  /** All the text from text/ that the templates were given. */
  readonly agencyTexts: readonly AgencyText[];
  /** The runs of pages that each have a running header of their own. */
  readonly parts: readonly { readonly id: string; readonly header: string }[];
}

type PartVariables = ContentsEntry & Record<string, unknown>;

/** Our profile.hbs prints `keyedTables`. A project's may print `tables`, and then one `key` and one set of `notes` for them all. */
function profileTables(keyedTables: readonly TableVariables[]): Record<string, unknown> {
  const key = new Map(keyedTables.flatMap((table) => table.key).map((entry) => [entry.symbol, entry]));
  // An entry without a symbol is about one whole table, and stays under it.
  key.delete("");
  return {
    keyedTables,
    tables: keyedTables.map((table) => ({ ...table, key: table.key.filter(({ symbol }) => !symbol), notes: [] })),
    key: [...key.values()],
    notes: [...new Set(keyedTables.flatMap((table) => table.notes))],
  };
}

export async function variablesOf(report: Report, forPdf: boolean, charts: Charts = screenCharts): Promise<TemplateVariables> {
  const { front, chapters, profiles, ...rest } = await writtenDocumentOf(report, forPdf ? undefined : charts);
  const panels = (table: PrintedTable): TableVariables[] => tableVariables(report, table, forPdf);
  const chapterVariables = ({ sections, ...chapter }: WrittenChapter): PartVariables => ({
    ...chapter,
    items: sections.flatMap(({ figures, text, table }) => [
      ...figures.map((figure) => ({ figure })),
      ...panels(table).map((panel, at) => ({ table: { ...panel, agencyText: at === 0 ? text : "" } })),
    ]),
  });
  const areas = profiles?.entries.map((profile) => ({ ...profile, ...profileTables(profile.tables.flatMap(panels)) }));
  const parts = {
    ...rest,
    chapters: chapters.map(chapterVariables),
    profiles: profiles && { ...profiles, entries: areas, compact: true },
  };
  const contents = inReadingOrder(parts);
  return {
    ...front,
    ...parts,
    forPdf,
    longTitle: front.title.length > 60,
    contents,
    parts: [CONTENTS, ...contents].map(({ id, title: header }) => ({ id, header })),
  };
}
