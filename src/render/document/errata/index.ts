// The errata as they are printed: what was revised and why, and then the headline figures. errata.csv has the full list.
import { capitalize, dateInWords, listOf, plural, withCommas } from "../../../base/words.js";
import { findMeasure } from "../../../measures/catalog/index.js";
import { ALL } from "../../../model/dimension.js";
import { describeKey } from "../../../report/label.js";
import type { Corrections, Erratum, Report } from "../../../report/model.js";
import { ERRATA } from "../../../store/format.js";
import { numberColumn, plainCells, type TextTable, wordColumn } from "../appendices.js";
import { areaPlural, placeInSentence } from "../wording.js";
import { fittingRows, shortened, shortList } from "./fit.js";
import { broadestFirst, headlineErrata } from "./headlines.js";
import { type RevisedData, revisedData } from "./revised-data.js";

/** With every one of these used up, the errata still fit two pages of the smallest paper, in the PDF and in Word. */
const MOST = { figures: 20, kinds: 7, earlierNotes: 2 };
const ROOM = {
  note: 600,
  earlierNote: 200,
  name: 50,
  kinds: 150,
  years: 40,
  places: 120,
  subject: 60,
  place: 35,
  figures: 3000,
  unit: 40,
};

export interface Errata {
  readonly id: string;
  readonly title: string;
  /** The number of the earliest release that is corrected. */
  readonly since: number;
  /** Every correction, for a project's own template. */
  readonly changes: readonly Readonly<Record<"label" | "old" | "new" | "reason", string>>[];
  /** Always false, since the errata list no suppressed figure. A project's own template may ask. */
  readonly hidden: boolean;
  /** The paragraphs but for the approvers' notes, as one. */
  readonly introduction: string;
  readonly paragraphs: readonly string[];
  readonly tables: readonly TextTable[];
}

const REASONS: Readonly<Record<string, string>> = { events: "records", population: "population", method: "method" };

function reasonInWords(reason: string): string {
  return capitalize(listOf(reason.split("+").map((part) => REASONS[part] ?? "not stated")));
}

function isOfOneRelease({ since, entries }: Corrections): boolean {
  return entries.every(({ release }) => release === since);
}

function summaryOf(errata: Corrections, revised: readonly RevisedData[], { disclosure }: Report): string {
  const { since, entries, oneSided } = errata;
  if (entries.length === 0) {
    return oneSided
      ? `This report replaces release ${since}. The figures that both print are the same.`
      : `This report replaces release ${since}, and has revised figures. No earlier public edition of it is on record, ` +
          "so the earlier figures are treated as not published, and are not shown. Use the figures in this report.";
  }
  const earlier = isOfOneRelease(errata)
    ? `${disclosure ? "the public edition of " : ""}release ${since}`
    : `earlier ${disclosure ? "public editions" : "releases"}, from release ${since} on`;
  const names = revised.map(({ name }) => shortened(name, ROOM.name));
  const why = names.length > 0 ? `, because ${shortList(names, ROOM.kinds)} were revised` : "";
  return (
    `This report corrects ${plural(entries.length, "figure")} in ${earlier}${why}. Its tables and charts show the corrected figures. ` +
    `The full list, with each old and new figure, is in the spreadsheet file ${ERRATA} that comes with this report.`
  );
}

function notesOf({ between = [] }: Corrections, { approval: { release } }: Report): string[] {
  const earlier = between.filter(({ note }) => note);
  const notes = [...(release?.note ? [release] : []), ...earlier.slice(0, MOST.earlierNotes)].map((one) => {
    const note = shortened(one.note!, one === release ? ROOM.note : ROOM.earlierNote);
    return `Release ${one.number} was approved by ${shortened(one.by, ROOM.name)} on ${dateInWords(one.date)}, with this note: “${note}”`;
  });
  const more = earlier.length - MOST.earlierNotes;
  return more > 0
    ? [...notes, `${plural(more, "earlier release has a note on its cover", "earlier releases have notes on their covers")} too.`]
    : notes;
}

/** What the list leaves out. */
function limitsOf({ entries, oneSided, coversArea }: Corrections, { area }: Report): string {
  const { newlyPrinted = 0, nowSuppressed = 0 } = oneSided ?? {};
  const sentences = [
    area !== undefined &&
      entries.length > 0 &&
      !coversArea &&
      "The list goes by the figures that the jurisdiction's report has too, and others may have changed with them.",
    oneSided && "To protect privacy, a figure that is suppressed now, or was then, is not listed, whether or not it changed.",
    newlyPrinted > 0 && `This edition has ${plural(newlyPrinted, "figure")} that the last one did not publish.`,
    nowSuppressed > 0 && `The last edition printed ${plural(nowSuppressed, "figure")} that this one suppresses.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function placesInWords({ whole, places }: RevisedData, report: Report): string {
  const { areas } = report;
  const listed = new Set(places);
  const isEvery = areas.length > 2 && areas.every((area) => listed.has(area));
  const parts = isEvery ? `All ${withCommas(areas.length)} ${areaPlural(report)}` : shortList(places, ROOM.places);
  const name = shortened(placeInSentence(report), ROOM.place);
  return places.length === 0 ? `The totals for ${name}` : whole ? `${parts}, and the totals for ${name}` : parts;
}

function revisedTable(revised: readonly RevisedData[], report: Report): TextTable {
  const byPlace = report.areas.length > 1;
  const shown = revised.length > MOST.kinds ? revised.slice(0, MOST.kinds - 1) : revised;
  const row = (what: string, years: string, places: string): TextTable["rows"][number] =>
    plainCells(what, years, ...(byPlace ? [places] : []));
  const rows = shown.map((data) =>
    row(capitalize(shortened(data.name, ROOM.name)), shortList(data.years, ROOM.years), placesInWords(data, report)),
  );
  if (shown !== revised) rows.push(row(`${revised.length - shown.length} other kinds of data`, `See ${ERRATA}`, ""));
  const columns = ["Data", "Years", ...(byPlace ? ["Where the revision shows"] : [])].map(wordColumn);
  return { id: "errata_revised", title: "What was revised", columns, rows, hidden: false };
}

/** A long name is cut short part by part, so that the place and the years always show. */
function shortLabel({ key }: Erratum, report: Report): string {
  const label = describeKey(key, report);
  const subject = describeKey({ ...key, area: ALL, region: ALL }, { ...report, place: "" }).slice(0, -`, , ${key.period}`.length);
  const place = shortened(label.slice(subject.length + 2, -`, ${key.period}`.length), ROOM.place);
  return [shortened(subject, ROOM.subject + ROOM.place - place.length), place, key.period].join(", ");
}

function unitOf({ key }: Erratum, { schema }: Report): string {
  return shortened(findMeasure(key.measure, schema)?.unit ?? "", ROOM.unit);
}

/** A figure is never cut short. What follows it in brackets goes below it, so that the digits line up. */
function figureCell(printed: string, release?: number): TextTable["rows"][number][number] {
  const [text, more] = printed.replace(/\)$/, "").split(" (");
  return {
    text,
    detail: [more?.replace(/^(?=-?\d)/, "limits "), release && `in release ${release}`].filter(Boolean).join(", ") || undefined,
  };
}

function figuresTable(errata: Corrections, report: Report): TextTable {
  const headlines = headlineErrata(errata.entries, report);
  const all = headlines.length > 0 ? headlines : broadestFirst(errata.entries);
  const ofOne = isOfOneRelease(errata);
  const rowOf = (entry: Erratum): TextTable["rows"][number] => [
    { text: shortLabel(entry, report) },
    figureCell(entry.old, ofOne ? undefined : entry.release),
    figureCell(entry.new),
    ...plainCells(unitOf(entry, report), reasonInWords(entry.reason)),
  ];
  const rows = fittingRows(all.slice(0, MOST.figures).map(rowOf), ROOM.figures);
  const what = headlines.length > 0 ? "Headline figures" : "Figures";
  const part = rows.length < all.length ? ` (${rows.length} of ${withCommas(all.length)})` : "";
  return {
    id: "errata",
    title: `${what} corrected since release ${errata.since}${part}`,
    columns: [wordColumn("Figure"), ...["Was", "Is now"].map(numberColumn), ...["Unit", "Revised data"].map(wordColumn)],
    rows,
    hidden: false,
  };
}

export function errataOf(report: Report): Errata | undefined {
  const { errata } = report.approval;
  if (!errata || (errata.entries.length === 0 && !report.disclosure)) return undefined;
  const revised = revisedData(errata.entries, report);
  const [summary, limits] = [summaryOf(errata, revised, report), limitsOf(errata, report)];
  return {
    id: "part_errata",
    title: "Errata",
    since: errata.since,
    changes: errata.entries.map(({ label, old, new: next, reason }) => ({
      label,
      old,
      new: next,
      reason: capitalize(reason.replaceAll("+", " and ")),
    })),
    hidden: false,
    introduction: `${summary} ${limits}`.trim(),
    paragraphs: [summary, ...notesOf(errata, report), limits].filter(Boolean),
    tables: [revisedTable(revised, report), figuresTable(errata, report)].filter(({ rows }) => rows.length > 0),
  };
}
