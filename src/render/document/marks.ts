import { listOf } from "../../base/words.js";
import { DEFAULT_DISCLOSURE } from "../../config/config.js";
import { smallCountsInWords } from "../../disclosure/small-counts.js";
import { isTrend } from "../../measures/catalog/index.js";
import type { Cell, Flag } from "../../measures/cell.js";
import { type Blank, BLANKS, isBlank, printedLimits } from "../../report/label.js";
import type { Column, Report } from "../../report/model.js";
import { decimalsOfStep, formatNumber } from "../../stats/rounding.js";
import { inSentence } from "./wording.js";

/** The marks that can follow a figure, in printing order. Each is one character that the embedded font has. */
export const MARKS: Readonly<Record<Flag, string>> = {
  unreliable: "*",
  incomplete: "†",
  higher: "H",
  lower: "L",
  rose: "↑",
  fell: "↓",
  nonlinear: "n",
  provisional: "p",
  partial: "§",
  derived: "d",
  merged: "m",
  estimated: "e",
  rounded: "r",
  historical: "‡",
};

const FLAGS = Object.keys(MARKS) as Flag[];

const YEARLY = "since the year before";
const COARSELY = "more coarsely than usual";

export interface Printed {
  /** The figure, its limits, or the symbol for a missing figure. */
  readonly text: string;
  /** A character for each mark. */
  readonly marks: string;
  /** Places to leave blank after a rounded figure, so that its units stand under those of the others. */
  readonly pad?: string;
  /** In a preview, the name by which it leads to its working. */
  readonly link?: string;
}

/** A line of the key under a table. */
export interface KeyEntry {
  /** Empty when the meaning holds for the whole table, so that no figure is marked. */
  readonly symbol: string;
  readonly meaning: string;
}

/** The figure without marks, or the sign that stands in its place. */
function printedValue(cell: Cell): string {
  return isBlank(cell.status) ? BLANKS[cell.status] : cell.display;
}

/** A blank carries no marks: "unreliable" beside a suppressed rate would say something about its count. */
export function flagsOf(cell: Cell): Flag[] {
  if (isBlank(cell.status) || (cell.status === "ok" && cell.flags.length === 0)) return [];
  return FLAGS.filter((flag) => cell.status === flag || cell.flags.includes(flag));
}

export function symbols(flags: readonly Flag[]): string {
  return flags.map((flag) => MARKS[flag]).join("");
}

/** One cell on its own, with every mark that it has. Limits take no marks, since their figure stands beside them. */
export function printCell(cell: Cell, shows: Column["shows"] = "value"): Printed {
  return shows === "limits"
    ? { text: printedLimits(cell), marks: "" }
    : { text: printedValue(cell), marks: symbols(flagsOf(cell)) };
}

/** For each cell of a column, the places that a rounded figure lacks beside the others of its measure, such as `.0`. */
export function missingPlaces(column: readonly (Cell | undefined)[]): string[] {
  if (!column.some((cell) => cell?.step !== undefined)) return column.map(() => "");
  const most = new Map<string, number>();
  for (const cell of column)
    if (cell?.value !== undefined) most.set(cell.key.measure, Math.max(cell.decimals, most.get(cell.key.measure) ?? 0));
  return column.map((cell) => {
    const lacking = cell?.step === undefined || cell.value === undefined ? 0 : most.get(cell.key.measure)! - cell.decimals;
    return (lacking > 0 && cell!.decimals === 0 ? "." : "") + "0".repeat(lacking);
  });
}

/** What a mark or a blank means in this report, as a sentence. */
export function meaningOf(
  what: Flag | Blank,
  report: Pick<Report, "place" | "area" | "jurisdiction" | "methods" | "disclosure">,
): string {
  const rule = report.disclosure ?? DEFAULT_DISCLOSURE;
  const meanings: Record<Flag | Blank, string> = {
    unreliable:
      report.methods.reliability === "under-20"
        ? "Unreliable: based on fewer than 20 events."
        : "Unreliable: based on fewer than 10 events, or its confidence interval is more than 1.6 times the rate.",
    incomplete: "Incomplete: some of the events behind it are withheld or unknown.",
    higher: `Significantly higher than ${inSentence(report.jurisdiction ?? report.place)}.`,
    lower: `Significantly lower than ${inSentence(report.jurisdiction ?? report.place)}.`,
    rose: `Significant rise ${YEARLY}.`,
    fell: `Significant fall ${YEARLY}.`,
    nonlinear: "No steady trend: no one slope fits the yearly figures, so do not read this as the change in a typical year.",
    provisional: "Provisional: figures may change as late records arrive.",
    partial: "Covers only part of the year.",
    derived: "Based on a population derived for ages that the estimates do not give separately.",
    merged: "Age groups were merged to match the data.",
    estimated: "Estimated from a model.",
    historical: "Historical figure, not calculated from this report's data.",
    rounded: `Rounded ${COARSELY}, with any limits, to protect confidentiality.`,
    suppressed:
      `Suppressed to protect confidentiality. Counts ${smallCountsInWords(rule)} are hidden, ` +
      `and so are some larger ones${report.area === undefined ? "" : " and some zeros"}, ` +
      "so that the small cannot be worked out from this report." +
      (rule.unknowns === "show" ? " Counts of unknowns are exempt." : ""),
    "not-available": "Not available.",
    "not-applicable": "Not applicable.",
  };
  return meanings[what];
}

/** The key for cells that were printed one by one with `printCell`: every mark and blank among them. */
export function keyToMarks(
  report: Pick<Report, "place" | "area" | "jurisdiction" | "methods" | "disclosure">,
  cells: Iterable<Cell | undefined>,
): KeyEntry[] {
  const used = new Set<string>();
  // An arrow on an annual percent change speaks of the whole trend.
  const spans = new Map(["rose", "fell"].map((flag) => [flag, new Set<string>()]));
  const steps = new Set<number>();
  for (const cell of cells) {
    if (!cell) continue;
    if (cell.step !== undefined) steps.add(cell.step);
    for (const what of isBlank(cell.status) ? [cell.status] : flagsOf(cell)) {
      used.add(what);
      spans.get(what)?.add(isTrend(cell.key) ? "over the period" : YEARLY);
    }
  }
  const nearest = [...steps].sort((a, b) => a - b).map((step) => formatNumber(step, decimalsOfStep(step)));
  const coarsely = steps.size > 0 ? `to the nearest ${listOf(nearest, Infinity, "or")}` : COARSELY;
  return (Object.entries({ ...MARKS, ...BLANKS }) as [Flag | Blank, string][])
    .filter(([what]) => used.has(what))
    .map(([what, symbol]) => {
      const span = [...(spans.get(what) ?? [])].sort().reverse().join(", or ");
      return { symbol, meaning: meaningOf(what, report).replace(YEARLY, span).replace(COARSELY, coarsely) };
    });
}
