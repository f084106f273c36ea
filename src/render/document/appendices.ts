// The text of the appendices and the errata.
import { capitalize, withCommas } from "../../base/words.js";
import type { Measure } from "../../measures/measure.js";
import { BLANKS } from "../../report/label.js";
import type { Quality, Report } from "../../report/model.js";
import { formatNumber } from "../../stats/rounding.js";

/** Text by field name. An undefined field is left empty. */
type Texts<Names extends string> = Readonly<Record<Names, string | undefined>>;

interface PrintedFormula extends Texts<"name" | "definition" | "unit" | "before" | "numerator" | "denominator" | "times"> {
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
  readonly quality?: Appendix<PrintedQuality>;
  readonly omitted?: Appendix<{ items: Report["omitted"] }>;
};

export interface Errata {
  readonly id: string;
  readonly title: string;
  /** The number of the release that is corrected. */
  readonly since: number;
  readonly changes: readonly Texts<"label" | "old" | "new" | "reason">[];
  /** True if a public edition suppresses one of the figures. */
  readonly hidden: boolean;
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

function printQuality({ files, shares }: Quality): PrintedQuality {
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
      reasons: ledger?.leftOut.map(({ reason, rows }) => `${reason}: ${withCommas(rows)}`).join("; "),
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

export function appendicesOf(report: Report): Appendices {
  let number = 0;
  const appendix = <T>(id: string, title: string, items: readonly unknown[], content: T): Appendix<T> | undefined =>
    items.length === 0 ? undefined : { id: `appendix_${id}`, letter: String(++number), title, ...content };
  const { measures, technicalNotes, quality, omitted } = report;
  return {
    formulae: appendix("formulae", "Rates and formulae", measures, { measures: measures.map(printFormula) }),
    technicalNotes: appendix("notes", "Technical notes", technicalNotes, { notes: technicalNotes }),
    quality: appendix("quality", "Sources and data quality", [...quality.files, ...quality.shares], printQuality(quality)),
    omitted: appendix("omitted", "What this report leaves out", omitted, { items: omitted }),
  };
}

export function errataOf({ approval: { errata } }: Report): Errata | undefined {
  if (!errata?.entries.length) return undefined;
  const changes = errata.entries.map((entry) => ({
    label: entry.label,
    old: entry.old ?? BLANKS.suppressed,
    new: entry.new ?? BLANKS.suppressed,
    reason: capitalize(entry.reason.replaceAll("+", " and ")),
  }));
  const hidden = errata.entries.some((entry) => entry.old === undefined || entry.new === undefined);
  return { id: "part_errata", title: "Errata", since: errata.since, changes, hidden };
}
