import { capitalize, listOf, plural } from "../../base/words.js";
import { BLANKS } from "../../report/label.js";
import type { Chapter, Profile, Report, Standing } from "../../report/model.js";
import { chapterFigures, type Figure, profileFigure } from "../charts/index.js";
import { type KeyEntry, meaningOf } from "../document/marks.js";
import { highlightsHtml, openingHtml } from "../prose/index.js";
import { appendicesOf } from "./appendices.js";
import { forewordOf } from "./foreword.js";
import { embedLogo } from "./overrides.js";
import { type TableView, tableViews } from "./table.js";

/** A line of the contents, and a bookmark. Our own ids hold an underscore, which no table's id can. */
export interface Entry {
  readonly id: string;
  /** "Table D-3", or a chapter's letter. */
  readonly label?: string;
  readonly title: string;
  readonly entries?: readonly Entry[];
  /** Stands for the entries where they are folded away: "12 tables and 3 figures". */
  readonly summary?: string;
}

interface FigureView extends Figure {
  readonly number: string;
  readonly tableNumber?: string;
}

interface ChapterView extends Entry {
  readonly letter: string;
  readonly opening: string;
  readonly items: readonly { readonly figure?: FigureView; readonly table?: TableView }[];
}

/** Everything that the templates can print. docs/customizing.md lists it. */
export interface View extends Record<string, unknown> {
  readonly fullTitle: string;
  readonly footer: string;
  readonly contents: readonly Entry[];
  /** The stretches of pages that each have a running header of their own. */
  readonly parts: readonly { readonly id: string; readonly header: string }[];
}

/** Each figure goes just before the table behind it. */
function chapterView(report: Report, chapter: Chapter, forPdf: boolean): ChapterView {
  const drawn = chapterFigures(report, chapter);
  const placeOf = ({ tableId }: Figure): number =>
    Math.max(
      0,
      chapter.tables.findIndex(({ id }) => id === tableId),
    );
  const tables = report.chapters.flatMap((other) => other.tables);
  let count = 0;
  const items: ChapterView["items"] = chapter.tables.flatMap((table, at) => [
    ...drawn
      .filter((figure) => placeOf(figure) === at)
      .map((figure) => {
        const tableNumber = tables.find(({ id }) => id === figure.tableId)?.number;
        return {
          figure: {
            ...figure,
            id: `figure_${figure.id.replace(/^figure-/, "")}`,
            number: `${chapter.letter}-${++count}`,
            tableNumber,
          },
        };
      }),
    ...tableViews(report, table, forPdf).map((view) => ({ table: view })),
  ]);
  const entries = [
    ...chapter.tables.map(({ id, number, title }) => ({ id, label: `Table ${number}`, title })),
    ...items.flatMap(({ figure }) => (figure ? [{ id: figure.id, label: `Figure ${figure.number}`, title: figure.title }] : [])),
  ];
  const summary = listOf([plural(chapter.tables.length, "table"), ...(count > 0 ? [plural(count, "figure")] : [])]);
  const { letter, title } = chapter;
  return {
    id: `chapter_${chapter.id}`,
    letter,
    label: letter,
    title,
    opening: openingHtml(report, chapter),
    items,
    entries,
    summary,
  };
}

/** A profile's tables share one set of notes, at the foot of its page. */
function profileView(report: Report, profile: Profile, id: string, forPdf: boolean): Entry & Record<string, unknown> {
  const tables = profile.tables.flatMap((table) => tableViews(report, table, forPdf));
  const figure = profileFigure(report, profile);
  const key = new Map<string, KeyEntry>(tables.flatMap((table) => table.key).map((entry) => [entry.symbol, entry]));
  key.delete("");
  return {
    id,
    title: profile.area,
    tables: tables.map((table) => ({ ...table, key: table.key.filter(({ symbol }) => !symbol), notes: [] })),
    figure: figure && { ...figure, id: `${id}_figure`, number: "", tableNumber: undefined },
    key: [...key.values()],
    notes: [...new Set(tables.flatMap((table) => table.notes))],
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

function longDate(date: string): string {
  const day = new Date(`${date.slice(0, 10)}T00:00:00Z`);
  return Number.isNaN(day.getTime()) ? date : day.toLocaleDateString("en-US", { dateStyle: "long", timeZone: "UTC" });
}

function errataView({ errata }: Standing): (Entry & Record<string, unknown>) | undefined {
  if (!errata?.entries.length) return undefined;
  const shown = (figure: string | undefined): string => figure ?? BLANKS.suppressed;
  return {
    id: "part_errata",
    title: "Errata",
    since: errata.since,
    changes: errata.entries.map((entry) => ({
      label: entry.label,
      old: shown(entry.old),
      new: shown(entry.new),
      reason: capitalize(entry.reason.replaceAll("+", " and ")),
    })),
    hidden: errata.entries.some((entry) => entry.old === undefined || entry.new === undefined),
  };
}

export async function viewOf(report: Report, forPdf: boolean): Promise<View> {
  const { title, place, year, years, fictional, appearance, standing } = report;
  const { agency, logo } = appearance;
  const release = standing.release && { ...standing.release, note: standing.release.note, date: longDate(standing.release.date) };
  const status = release ? `Release ${release.number}` : "Draft";
  const written = await forewordOf(appearance);
  const foreword = written && { id: "part_foreword", ...written };
  const html = highlightsHtml(report);
  const highlights = html.trim() ? { id: "part_highlights", title: "Highlights", html } : undefined;
  const errata = errataView(standing);
  const chapters = report.chapters
    .filter(({ tables }) => tables.length > 0)
    .map((chapter) => chapterView(report, chapter, forPdf));
  const areas = profileIds(report.profiles).map((id, at) => profileView(report, report.profiles[at]!, id, forPdf));
  const profiles = areas.length
    ? {
        id: "part_profiles",
        title: `${capitalize(report.areaNoun)} profiles`,
        entries: areas,
        summary: plural(areas.length, "profile"),
        compact: true,
      }
    : undefined;
  const appendix = appendicesOf(report);
  const listed = Object.values(appendix).flatMap((one) =>
    one ? [{ id: one.id, label: `Appendix ${one.letter}`, title: one.title }] : [],
  );
  const appendices = listed.length
    ? {
        id: "part_appendices",
        title: "Appendices",
        entries: listed,
        summary: plural(listed.length, "appendix", "appendices"),
        ...appendix,
      }
    : undefined;
  // The errata come last: after a revised population they run to dozens of pages. The cover points to them.
  const contents: Entry[] = [foreword, highlights, ...chapters, profiles, appendices, errata].filter(
    (part) => part !== undefined,
  );
  return {
    forPdf,
    title,
    longTitle: title.length > 60,
    fullTitle: title.includes(String(year)) ? title : `${title}, ${year}`,
    place,
    year,
    trendYears: years.length > 1 ? `${years[0]} to ${years.at(-1)}` : undefined,
    agency,
    logo: logo && embedLogo(logo),
    fictional,
    release,
    status,
    publicEdition: report.disclosure !== undefined,
    suppressed: { symbol: BLANKS.suppressed, meaning: meaningOf("suppressed", report) },
    footer: [agency, fictional && "Fictional data", status, report.disclosure && "Public edition"].filter(Boolean).join("  ·  "),
    foreword,
    errata,
    highlights,
    chapters,
    profiles,
    appendices,
    contents,
    parts: [{ id: "part_contents", title: "Contents" }, ...contents].map(({ id, title: header }) => ({ id, header })),
  };
}
