import { capitalize, withCommas } from "../../base/words.js";
import type { Measure } from "../../measures/measure.js";
import { BLANKS } from "../../report/label.js";
import type { Quality, Report } from "../../report/model.js";
import { formatNumber } from "../../stats/rounding.js";

function kindName(kind: string): string {
  return capitalize(kind.replaceAll("-", " "));
}

/** A number that a public edition has taken out is undefined. */
function count(value: number | undefined): string {
  return value === undefined ? BLANKS.suppressed : withCommas(value);
}

function formulaView({ name, definition, unit, words, per, formula }: Measure): object {
  const times = words.denominator && per !== 1 ? withCommas(per) : undefined;
  // A plain count is defined well enough in words.
  const worked = formula !== "count" || /[−+]/.test(words.numerator);
  return {
    name,
    definition,
    unit,
    worked,
    before: words.before,
    numerator: words.numerator,
    denominator: words.denominator,
    times,
  };
}

function qualityView({ files, shares }: Quality): object {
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
      percent:
        events === undefined || total === undefined
          ? BLANKS.suppressed
          : total === 0
            ? BLANKS["not-applicable"]
            : formatNumber((100 * events) / total, 1),
    })),
    sharesHidden: shares.some(({ events, total }) => events === undefined || total === undefined),
  };
}

interface Appendix {
  readonly id: string;
  readonly letter: string;
  readonly title: string;
}

/** What the appendices' partials take. An appendix with nothing in it is undefined, and takes no number. */
export function appendicesOf(
  report: Report,
): Record<"formulae" | "technicalNotes" | "quality" | "omitted", Appendix | undefined> {
  let number = 0;
  const appendix = (id: string, title: string, items: readonly unknown[], more: object): Appendix | undefined =>
    items.length === 0 ? undefined : { id: `appendix_${id}`, letter: String(++number), title, ...more };
  const { measures, technicalNotes, quality, omitted } = report;
  return {
    formulae: appendix("formulae", "Rates and formulae", measures, { measures: measures.map(formulaView) }),
    technicalNotes: appendix("notes", "Technical notes", technicalNotes, { notes: technicalNotes }),
    quality: appendix("quality", "Sources and data quality", [...quality.files, ...quality.shares], qualityView(quality)),
    omitted: appendix("omitted", "What this report leaves out", omitted, { items: omitted }),
  };
}
