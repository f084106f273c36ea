// The text of the appendices.
import { capitalize, withCommas } from "../../base/words.js";
import { reasonForReaders } from "../../input/ledger.js";
import type { Measure } from "../../measures/measure.js";
import { BLANKS } from "../../report/label.js";
import type { Quality, Report } from "../../report/model.js";
import { formatNumber } from "../../stats/rounding.js";

/** Text by field name. An undefined field is left empty. */
type Texts<Names extends string> = Readonly<Record<Names, string | undefined>>;

interface TextCell {
  readonly text: string | undefined;
  /** Smaller print, on a line of its own. */
  readonly detail?: string;
}

/** A table of the appendices or the errata. Its first column names the rows. */
export interface TextTable {
  readonly id: string;
  readonly title: string;
  /** A column of `words` is set flush left. The others hold numbers. */
  readonly columns: readonly { readonly label: string; readonly words: boolean }[];
  readonly rows: readonly (readonly TextCell[])[];
  /** A public edition suppresses one of its numbers. */
  readonly hidden: boolean;
  /** Every cell is a phrase or a sentence. */
  readonly sentences?: boolean;
}

export interface PrintedFormula extends Texts<"name" | "definition" | "unit" | "before" | "numerator" | "denominator" | "times"> {
  /** False for a plain count, which its definition explains well enough. */
  readonly worked: boolean;
}

/** `filesHidden` and `sharesHidden` are true where a public edition suppresses a number in that table. */
interface PrintedQuality {
  readonly files: readonly Texts<"file" | "holds" | "layout" | "read" | "counted" | "leftOut" | "reasons">[];
  readonly filesHidden: boolean;
  readonly shares: readonly Texts<"kind" | "what" | "events" | "total" | "percent">[];
  readonly sharesHidden: boolean;
}

/** `letter` is the appendix's number. */
type Appendix<Content> = Content & Readonly<Record<"id" | "letter" | "title", string>>;

/** In printing order. An appendix with nothing in it is undefined, and takes no number. */
export type Appendices = {
  readonly formulae?: Appendix<{ measures: readonly PrintedFormula[] }>;
  readonly technicalNotes?: Appendix<{ notes: Report["technicalNotes"] }>;
  readonly quality?: Appendix<PrintedQuality & { tables: readonly TextTable[] }>;
  readonly omitted?: Appendix<{ items: Report["omitted"]; tables: readonly TextTable[] }>;
};

export function wordColumn(label: string): TextTable["columns"][number] {
  return { label, words: true };
}

export function numberColumn(label: string): TextTable["columns"][number] {
  return { label, words: false };
}

export function plainCells(...texts: (string | undefined)[]): TextCell[] {
  return texts.map((text) => ({ text }));
}

function kindName(kind: string): string {
  return capitalize(kind.replaceAll("-", " "));
}

/** A number that a public edition has taken out is undefined. */
function count(value: number | undefined): string {
  return value === undefined ? BLANKS.suppressed : withCommas(value);
}

function printFormula({
  name,
  definition,
  unit,
  words: { before, numerator, denominator },
  per,
  formula,
}: Measure): PrintedFormula {
  const times = denominator && per !== 1 ? withCommas(per) : undefined;
  const worked = formula !== "count" || /[−+]/.test(numerator);
  return { name, definition, unit, worked, before, numerator, denominator, times };
}

function printQuality({ files, shares }: Quality, forAnalyst: boolean): PrintedQuality {
  const percent = (events?: number, total?: number): string => {
    if (events === undefined || total === undefined) return BLANKS.suppressed;
    return total === 0 ? BLANKS["not-applicable"] : formatNumber((100 * events) / total, 1);
  };
  return {
    files: files.map(({ file, kind, form, layout, ledger }) => ({
      file,
      holds: `${kindName(kind)}, ${form}`,
      layout,
      read: count(ledger?.read),
      counted: count(ledger?.counted),
      leftOut: count(ledger && ledger.read - ledger.counted),
      reasons: ledger?.leftOut
        .map(({ reason, rows }) => `${forAnalyst ? reason : reasonForReaders(reason)}: ${withCommas(rows)}`)
        .join("; "),
    })),
    filesHidden: files.some(({ ledger }) => !ledger),
    shares: shares.map(({ kind, what, events, total }) => ({
      kind: kindName(kind),
      what,
      events: count(events),
      total: count(total),
      percent: percent(events, total),
    })),
    sharesHidden: shares.some(({ events, total }) => events === undefined || total === undefined),
  };
}

function qualityTables({ place, year }: Report, { files, filesHidden, shares, sharesHidden }: PrintedQuality): TextTable[] {
  const ofFiles: TextTable = {
    id: "files",
    title: "The files behind this report, and where their rows went",
    columns: [...["File", "Holds"].map(wordColumn), ...["Rows read", "Counted", "Left out"].map(numberColumn)],
    rows: files.map(({ file, reasons, holds, layout, read, counted, leftOut }) => [
      { text: file, detail: reasons && `Left out: ${reasons}` },
      { text: holds, detail: layout },
      ...plainCells(read, counted, leftOut),
    ]),
    hidden: filesHidden,
  };
  const ofShares: TextTable = {
    id: "shares",
    title: `Unknown and ill-defined values: ${place}, ${year}`,
    columns: [wordColumn("Item"), ...["Events", "Out of", "Percent"].map(numberColumn)],
    rows: shares.map(({ kind, what, events, total, percent }) => plainCells(`${kind}: ${what}`, events, total, percent)),
    hidden: sharesHidden,
  };
  return [ofFiles, ofShares].filter(({ rows }) => rows.length > 0);
}

/** Only a draft is read by those who can change the files and the settings. Otherwise `check` has the advice. */
function isForAnalyst({ approval, disclosure }: Report): boolean {
  return approval.release === undefined && disclosure === undefined;
}

function omittedOf(report: Report): { items: Report["omitted"]; tables: TextTable[] } {
  const advises = isForAnalyst(report);
  // A project's own omitted.hbs may print `needs` whatever the edition.
  const items = report.omitted.map(({ what, needs }) => ({ what, needs: advises ? needs : "" }));
  const table: TextTable = {
    id: "omitted",
    title: `What the data could not give${advises ? ", and what would bring it back" : ""}`,
    columns: ["Left out", ...(advises ? ["What it needs"] : [])].map(wordColumn),
    rows: items.map(({ what, needs }) => plainCells(what, ...(advises ? [needs] : []))),
    hidden: false,
    sentences: true,
  };
  return { items, tables: [table] };
}

export function appendicesOf(report: Report): Appendices {
  let number = 0;
  const appendix = <T>(id: string, title: string, items: readonly unknown[], content: T): Appendix<T> | undefined =>
    items.length === 0 ? undefined : { id: `appendix_${id}`, letter: String(++number), title, ...content };
  const { measures, technicalNotes, quality, omitted } = report;
  const printed = printQuality(quality, isForAnalyst(report));
  return {
    formulae: appendix("formulae", "Rates and formulae", measures, { measures: measures.map(printFormula) }),
    technicalNotes: appendix("notes", "Technical notes", technicalNotes, { notes: technicalNotes }),
    quality: appendix("quality", "Sources and data quality", [...quality.files, ...quality.shares], {
      ...printed,
      tables: qualityTables(report, printed),
    }),
    omitted: appendix("omitted", "What this report leaves out", omitted, omittedOf(report)),
  };
}
