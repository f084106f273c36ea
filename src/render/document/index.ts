// The report's order, numbering and text, in no format. A renderer only has to set it.
import { capitalize, dateInWords, listOf, plural } from "../../base/words.js";
import type { Chapter, Profile, Report, Table } from "../../report/model.js";
import { inPrintingOrder } from "../../report/table-order.js";
import { type AgencyText, type AgencyTexts, agencyTextsOf } from "./agency/text.js";
import { type Appendices, appendicesOf } from "./appendices.js";
import { notesOf } from "./bounds.js";
import { type Errata, errataOf } from "./errata/index.js";
import { chartedFacts } from "./facts/charted-tables.js";
import { factsOf, highlightFacts } from "./facts/index.js";
import type { Facts } from "./facts/quote.js";
import { type Foreword, forewordOf } from "./agency/foreword.js";
import { asGrid } from "./grid.js";
import { type PrintedTable, printTable } from "./table.js";

/** A line of the table of contents. Our own ids have an underscore, so they never clash with a table's id. */
export interface ContentsEntry {
  readonly id: string;
  /** "Table D-3", or a chapter's letter. */
  readonly label?: string;
  readonly title: string;
  readonly entries?: readonly ContentsEntry[];
  /** Shown when the entries are folded away: "12 tables and 3 figures". */
  readonly summary?: string;
}

/** The text of a chart or a map. A renderer's own type of figure adds the picture. */
export interface FigureText {
  /** The same in every build, and safe as an anchor. */
  readonly id: string;
  readonly title: string;
  /** Such as "Per 1,000 population". It may be empty. */
  readonly units: string;
  /** What the picture shows, for those who cannot see it. */
  readonly alt: string;
  /** The table that holds its numbers. */
  readonly tableId: string;
  readonly notes: readonly string[];
}

/** Draws the figures that the data allows. The document then places and numbers them. */
interface Illustrator<F> {
  chapterFigures(report: Report, chapter: Chapter): F[];
  profileFigure(report: Report, profile: Profile): F | undefined;
}

type Numbered<F> = F & { readonly number: string; readonly tableNumber?: string };

export interface DocumentChapter<F> extends ContentsEntry {
  readonly letter: string;
  /** The agency's own paragraphs, which go before `opening`. */
  readonly text?: AgencyText;
  /** The sentences that open the chapter: for each run of them, the name of its template in templates/prose/, and its facts. */
  readonly opening: readonly { readonly template: string; readonly facts: Facts }[];
  /** Each table, with what goes just before it: its figures, and then the agency's text, which stays on its page. */
  readonly sections: readonly {
    readonly figures: readonly Numbered<F>[];
    readonly text?: AgencyText;
    readonly table: PrintedTable;
  }[];
}

/** One page. Each table has its own key and notes under it, as in a chapter. */
interface DocumentProfile<F> extends ContentsEntry {
  readonly tables: readonly PrintedTable[];
  readonly figure?: Numbered<F>;
}

/** What the cover and the running header and footer say. */
export interface FrontMatter extends Pick<Report, "title" | "place" | "year" | "fictional"> {
  /** The title with the year. */
  readonly fullTitle: string;
  readonly trendYears?: string;
  /** In one area's own report, the jurisdiction. */
  readonly partOf?: string;
  readonly agency?: string;
  /** Its `date` is written out: "March 1, 2021". */
  readonly release?: Report["approval"]["release"];
  /** "Draft", or "Release 2". */
  readonly status: string;
  /** For a draft that differs from a release only in its words: that release's number. */
  readonly sameFiguresAs?: number;
  readonly publicEdition: boolean;
  readonly footer: string;
}

/** A part with nothing in it is undefined. `inReadingOrder` gives the order of the parts. */
export interface ReportDocument<F> {
  readonly front: FrontMatter;
  readonly foreword?: Foreword;
  readonly highlights: ContentsEntry & { readonly text?: AgencyText; readonly facts: Facts };
  readonly chapters: readonly DocumentChapter<F>[];
  readonly profiles?: Omit<ContentsEntry, "entries"> & { readonly entries: readonly DocumentProfile<F>[] };
  readonly appendices?: ContentsEntry & Appendices;
  readonly errata?: Errata;
}

export const CONTENTS: ContentsEntry = { id: "part_contents", title: "Contents" };

export function tableEntry({ id, number, title }: Table): ContentsEntry {
  return { id, label: `Table ${number}`, title };
}

/** "Table D-3. Deaths by county". */
export function headingOf({ label, title }: ContentsEntry): string {
  return label ? `${label}. ${title}` : title;
}

export function profilesTitle(report: Report): string {
  return `${capitalize(report.areaNoun)} profiles`;
}

export function printWithNotes(report: Report, table: Table): PrintedTable {
  return { ...printTable(report, table), notes: notesOf(report, table) };
}

function chapterOf<F extends FigureText>(
  report: Report,
  chapter: Chapter,
  drawn: readonly F[],
  texts: AgencyTexts,
): DocumentChapter<F> {
  const { id, letter, title } = chapter;
  const tables = inPrintingOrder(chapter);
  let count = 0;
  const sections = tables.map((table) => ({
    figures: drawn
      .filter(({ tableId }) => tableId === table.id)
      .map((figure) => ({ ...figure, id: `figure_${figure.id}`, number: `${letter}-${++count}`, tableNumber: table.number })),
    text: texts.tables.get(table.id),
    table: printWithNotes(report, asGrid(table)),
  }));
  const figures = sections.flatMap((section) => section.figures);
  const entries = [
    ...tables.map(tableEntry),
    ...figures.map((one) => ({ id: one.id, label: `Figure ${one.number}`, title: one.title })),
  ];
  const summary = listOf([plural(tables.length, "table"), ...(count > 0 ? [plural(count, "figure")] : [])]);
  const [facts, paragraphs] = [factsOf(report, chapter), chartedFacts(report, chapter)];
  const ofTables = paragraphs.length > 0 ? [{ template: "charted-tables", facts: { ...facts, paragraphs } }] : [];
  const opening = [{ template: id, facts }, ...ofTables];
  return { id: `chapter_${id}`, letter, label: letter, title, text: texts.chapters.get(id), opening, sections, entries, summary };
}

function profileOf<F extends FigureText>(report: Report, profile: Profile, id: string, figure?: F): DocumentProfile<F> {
  return {
    id,
    title: profile.area,
    tables: profile.tables.map((table) => printWithNotes(report, table)),
    figure: figure && { ...figure, id: `${id}_figure`, number: "", tableNumber: undefined },
  };
}

/** Ids that stay the same from year to year, so that a link to an area's profile lasts. */
function profileIds(profiles: readonly Profile[]): string[] {
  const seen = new Map<string, number>();
  return profiles.map(({ area }) => {
    const slug =
      area
        .normalize("NFD")
        .toLowerCase()
        .match(/[a-z0-9\p{M}]+/gu)
        ?.join("-")
        .replace(/\p{M}/gu, "")
        .slice(0, 60) ?? "area";
    seen.set(slug, (seen.get(slug) ?? 0) + 1);
    return `profile_${slug}${seen.get(slug)! > 1 ? `_${seen.get(slug)}` : ""}`;
  });
}

export function frontMatterOf(report: Report): FrontMatter {
  const { title, place, year, years, fictional, approval } = report;
  const { agency } = report.appearance;
  // `note` is set even when it is undefined, since a template fails on a name that is absent.
  const release = approval.release && {
    ...approval.release,
    note: approval.release.note,
    date: dateInWords(approval.release.date),
  };
  const status = release ? `Release ${release.number}` : "Draft";
  const publicEdition = report.disclosure !== undefined;
  const fullTitle = title.includes(String(year)) ? title : `${title}, ${year}`;
  const trendYears = years.length > 1 ? `${years[0]} to ${years.at(-1)}` : undefined;
  const footer = [agency, fictional && "Fictional data", status, publicEdition && "Public edition"].filter(Boolean).join("  ·  ");
  const partOf = report.area === undefined ? undefined : report.jurisdiction;
  const signOff = { release, status, sameFiguresAs: approval.sameFiguresAs };
  return { title, fullTitle, place, partOf, year, trendYears, agency, fictional, ...signOff, publicEdition, footer };
}

export async function documentOf<F extends FigureText>(report: Report, illustrator: Illustrator<F>): Promise<ReportDocument<F>> {
  const profiles = profileIds(report.profiles).map((id, at) =>
    profileOf(report, report.profiles[at]!, id, illustrator.profileFigure(report, report.profiles[at]!)),
  );
  const texts = await agencyTextsOf(report);
  const appendices = appendicesOf(report);
  const entries = Object.values(appendices).flatMap((one) =>
    one ? { id: one.id, label: `Appendix ${one.letter}`, title: one.title } : [],
  );
  const summary = plural(entries.length, "appendix", "appendices");
  return {
    front: frontMatterOf(report),
    foreword: await forewordOf(report),
    highlights: { id: "part_highlights", title: "Highlights", text: texts.highlights, facts: highlightFacts(report) },
    chapters: report.chapters
      .filter(({ tables }) => tables.length > 0)
      .map((chapter) => chapterOf(report, chapter, illustrator.chapterFigures(report, chapter), texts)),
    profiles: profiles.length
      ? { id: "part_profiles", title: profilesTitle(report), entries: profiles, summary: plural(profiles.length, "profile") }
      : undefined,
    appendices: entries.length ? { id: "part_appendices", title: "Appendices", entries, summary, ...appendices } : undefined,
    errata: errataOf(report),
  };
}

type SingleParts = Partial<Record<"foreword" | "highlights" | "profiles" | "appendices" | "errata", ContentsEntry>>;

/** The parts that follow the table of contents. */
export function inReadingOrder(parts: SingleParts & { chapters: readonly ContentsEntry[] }): ContentsEntry[] {
  const { foreword, highlights, chapters, profiles, appendices, errata } = parts;
  return [foreword, highlights, ...chapters, profiles, appendices, errata].filter((part) => part !== undefined);
}
