import { DEFAULT_DISCLOSURE } from "../../config/config.js";
import type { Cell, Flag } from "../../measures/cell.js";
import { type Blank, BLANKS, isBlank, printedLimits } from "../../report/label.js";
import type { Column, Report, Table } from "../../report/model.js";
import { inSentence } from "./lookup.js";

/** What follows a figure, in the order in which marks are printed. Each is one character that the embedded font has. */
export const MARKS: Readonly<Record<Flag, string>> = {
  unreliable: "*",
  incomplete: "†",
  higher: "H",
  lower: "L",
  rose: "↑",
  fell: "↓",
  provisional: "p",
  partial: "§",
  derived: "d",
  merged: "m",
  estimated: "e",
};

const FLAGS = Object.keys(MARKS) as Flag[];

/** Marks about a year or a method, not about one figure: said once for a row, a column or a table that has them throughout. */
const SHAREABLE: readonly Flag[] = ["provisional", "partial", "derived", "merged", "estimated"];

const YEARLY = "since the year before";

export interface Printed {
  /** The figure, its limits, or the sign for a blank. */
  readonly text: string;
  /** A character for each mark. */
  readonly marks: string;
}

export interface KeyEntry {
  /** Empty when the meaning holds for the whole table, so that no figure is marked. */
  readonly symbol: string;
  readonly meaning: string;
}

/** A table as it is printed. `columns` has the marks that follow each column's label. */
export interface PrintedTable {
  readonly columns: readonly string[];
  readonly rows: readonly { readonly marks: string; readonly cells: readonly (Printed | undefined)[] }[];
  readonly key: readonly KeyEntry[];
}

/** The figure without marks, or the sign that stands in its place. */
function printedValue(cell: Cell): string {
  return isBlank(cell.status) ? BLANKS[cell.status] : cell.display;
}

/** A blank carries no marks: "unreliable" beside a suppressed rate would say something about its count. */
function flagsOf(cell: Cell): Flag[] {
  if (isBlank(cell.status)) return [];
  return FLAGS.filter((flag) => cell.status === flag || cell.flags.includes(flag));
}

function symbols(flags: readonly Flag[]): string {
  return flags.map((flag) => MARKS[flag]).join("");
}

/** One cell on its own, with every mark that it has. Limits take no marks, since their figure stands beside them. */
export function printCell(cell: Cell, shows: Column["shows"] = "value"): Printed {
  return shows === "limits"
    ? { text: printedLimits(cell), marks: "" }
    : { text: printedValue(cell), marks: symbols(flagsOf(cell)) };
}

/** What a mark or a blank means in this report, as a sentence. */
export function meaningOf(what: Flag | Blank, report: Pick<Report, "place" | "methods" | "disclosure">): string {
  const { threshold, zeros } = report.disclosure ?? DEFAULT_DISCLOSURE;
  const small = zeros === "hide" ? `under ${threshold}` : threshold === 2 ? "of 1" : `of 1 to ${threshold - 1}`;
  const meanings: Record<Flag | Blank, string> = {
    unreliable:
      report.methods.reliability === "under-20"
        ? "Unreliable: based on fewer than 20 events."
        : "Unreliable: based on fewer than 10 events, or its confidence interval is more than 1.6 times the rate.",
    incomplete: "Incomplete: some of the events behind it are withheld or unknown.",
    higher: `Significantly higher than ${inSentence(report.place)}.`,
    lower: `Significantly lower than ${inSentence(report.place)}.`,
    rose: `Significant rise ${YEARLY}.`,
    fell: `Significant fall ${YEARLY}.`,
    provisional: "Provisional: figures may change as late records arrive.",
    partial: "Covers only part of the year.",
    derived: "Based on a population derived for ages that the estimates do not give separately.",
    merged: "Age groups were merged to match the data.",
    estimated: "Estimated from a model.",
    suppressed: `Suppressed to protect confidentiality, so that no count ${small} can be read or worked out.`,
    "not-available": "Not available.",
    "not-applicable": "Not applicable.",
  };
  return meanings[what];
}

/** The shareable flags that every one of two or more figures has. */
function sharedFlags(figures: readonly (readonly Flag[] | undefined)[]): Flag[] {
  const present = figures.filter((flags) => flags !== undefined);
  return present.length < 2 ? [] : SHAREABLE.filter((flag) => present.every((flags) => flags.includes(flag)));
}

/** Every cell's text and marks, with a mark that holds for a whole row or column moved to its label, and the key to them. */
export function printTable(report: Pick<Report, "cells" | "place" | "methods" | "disclosure">, table: Table): PrintedTable {
  const cells = table.rows.map((row) => row.cells.map((id) => (id === undefined ? undefined : report.cells.get(id))));
  const flags = cells.map((row) =>
    row.map((cell, at) => (cell && !isBlank(cell.status) && table.columns[at]?.shows === "value" ? flagsOf(cell) : undefined)),
  );
  const ofTable = sharedFlags(flags.flat());
  const ofRows = flags.map((row) => sharedFlags(row).filter((flag) => !ofTable.includes(flag)));
  const left = (own: readonly Flag[], row: number): Flag[] =>
    own.filter((flag) => !ofTable.includes(flag) && !ofRows[row]!.includes(flag));
  const ofColumns = table.columns.map((_, at) =>
    sharedFlags(flags.map((row) => row[at])).filter((flag) =>
      flags.some((row, index) => left(row[at] ?? [], index).includes(flag)),
    ),
  );
  const rows = cells.map((row, index) => ({
    marks: symbols(ofRows[index]!),
    cells: row.map((cell, at): Printed | undefined => {
      if (!cell || table.columns[at]?.shows === "limits") return cell && printCell(cell, "limits");
      const own = left(flags[index]![at] ?? [], index).filter((flag) => !ofColumns[at]?.includes(flag));
      return { text: printedValue(cell), marks: symbols(own) };
    }),
  }));
  const key = keyToMarks(report, cells.flat()).map((entry) =>
    symbols(ofTable).includes(entry.symbol)
      ? { symbol: "", meaning: `${entry.meaning} This applies to the whole table.` }
      : entry,
  );
  return { columns: ofColumns.map(symbols), rows, key };
}

/** The key for cells that were printed one by one with `printCell`: every mark and blank among them. */
export function keyToMarks(
  report: Pick<Report, "place" | "methods" | "disclosure">,
  cells: Iterable<Cell | undefined>,
): KeyEntry[] {
  const used = new Set<string>();
  // An arrow on an annual percent change speaks of the whole trend.
  const spans = new Map<string, Set<string>>([
    ["rose", new Set()],
    ["fell", new Set()],
  ]);
  for (const cell of cells) {
    if (!cell) continue;
    for (const what of isBlank(cell.status) ? [cell.status] : flagsOf(cell)) {
      used.add(what);
      spans.get(what)?.add(cell.key.measure === "annual-percent-change" ? "over the period" : YEARLY);
    }
  }
  return (Object.entries({ ...MARKS, ...BLANKS }) as [Flag | Blank, string][])
    .filter(([what]) => used.has(what))
    .map(([what, symbol]) => {
      const span = [...(spans.get(what) ?? [])].sort().reverse().join(", or ");
      return { symbol, meaning: meaningOf(what, report).replace(YEARLY, span) };
    });
}
