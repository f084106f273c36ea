// What a report says of incomplete figures, and of tests that withheld or unknown events leave without an answer.
import { listOf } from "../../base/words.js";
import { isTrend } from "../../measures/catalog/index.js";
import { type Bound, type Cell, isLimited } from "../../measures/cell.js";
import { ALL } from "../../model/dimension.js";
import type { Report, Table } from "../../report/model.js";
import { isOutside } from "../../report/outside/lookup.js";
import { formatNumber } from "../../stats/rounding.js";
import { MARKS } from "./marks.js";
import { inSentence, nameInSentence } from "./wording.js";

type Bounded = Cell & { readonly bound: Bound };

/** More figures than this share one bound in a footnote. */
const MOST_NAMED = 4;

/** "too low", "too high", or both. Missing births make an infant mortality rate too high, and so do missing deaths a life expectancy. */
export function errorOf(bounds: readonly Bound[]): string {
  const [low, high] = [bounds.some(({ above }) => above > 0), bounds.some(({ below }) => below > 0)];
  return low === high ? "too low or too high" : low ? "too low" : "too high";
}

/** The widest of some figures' bounds, as printed. */
export function widestOf(report: Report, cells: readonly Bounded[]): string {
  const { decimals } = report.measures.find(({ id }) => id === cells[0]!.key.measure) ?? cells[0]!;
  return formatNumber(Math.max(...cells.flatMap(({ bound }) => [bound.below, bound.above])), decimals);
}

/** What such a record has: "an unknown marital status". */
export function unknownInWords({ schema }: Report, field: string): string {
  if (field === "cause") return "an unknown or ill-defined cause";
  return `an unknown ${field === "area" ? "place of residence" : schema.dimension(field).title}`;
}

/** Says in which years some figures have more unknowns, where those could explain a change. */
export function unknownsNote(report: Report, cells: Iterable<Cell>): string | undefined {
  const sentences = [...cells].flatMap(({ key, inconclusive }) => {
    const { unknown, own } = inconclusive?.yearBefore ?? {};
    if (!unknown || isTrend(key)) return [];
    const years = [Number(key.period), Number(key.period) - 1];
    const [more, fewer] = own ? years : years.reverse();
    return `A larger share of records has ${unknownInWords(report, unknown)} in ${more} than in ${fewer}.`;
  });
  return sentences.length > 0 ? `${[...new Set(sentences)].join(" ")} That could explain a change between them.` : undefined;
}

/** The other place whose figure it is, if it is not ours. */
function placeBeside(cell: Cell): string | undefined {
  return isOutside(cell) && cell.comparison ? inSentence(cell.comparison) : undefined;
}

/** Figures with one subject share a clause of the footnote. */
function subjectOf(cell: Cell): string {
  return [cell.key.measure, placeBeside(cell)].join();
}

/** Each figure of a table once, with what a footnote calls it. */
function namedCells(report: Report, { rows, axis }: Table): Map<Cell, string> {
  const named = new Map<Cell, string>();
  for (const { label, cells } of rows) {
    for (const cell of cells.map((id) => report.cells.get(id ?? ""))) {
      if (cell?.value === undefined) continue;
      const { area } = cell.key;
      const isPlace = axis === "measure" || (axis === "area" && area !== "unknown");
      const own = isPlace ? inSentence(area === ALL ? report.place : area) : axis === "year" ? label : `“${label}”`;
      named.set(cell, placeBeside(cell) ?? own);
    }
  }
  return named;
}

/** "fertility rate, too low by at most 0.1 for the United States, and 0.4 elsewhere". */
function boundsOfMeasure(report: Report, cells: readonly Bounded[], names: ReadonlyMap<Cell, string>): string {
  const { name, formula } = report.measures.find(({ id }) => id === cells[0]!.key.measure)!;
  const others = [...names].filter(([cell]) => subjectOf(cell) === subjectOf(cells[0]!)).map(([, label]) => label);
  const place = placeBeside(cells[0]!);
  const canName = !place && new Set(others).size === others.length;
  const own = (cell: Bounded): string => `${widestOf(report, [cell])} for ${names.get(cell)}`;
  const whole = cells.find((cell) => names.get(cell) === inSentence(report.place));
  const rest = cells.filter((cell) => cell !== whole);
  const limits =
    canName && cells.length <= MOST_NAMED
      ? listOf(cells.map(own))
      : canName && whole
        ? `${own(whole)}, and ${widestOf(report, rest)} elsewhere`
        : widestOf(report, cells);
  const points = formula === "percent" ? " (in percentage points)" : "";
  return `${nameInSentence(name)}${place ? ` in ${place}` : ""}${points}, ${errorOf(cells.map(({ bound }) => bound))} by at most ${limits}`;
}

function boundsNote(report: Report, names: ReadonlyMap<Cell, string>): string | undefined {
  const incomplete = [...names.keys()].filter((cell): cell is Bounded => cell.bound !== undefined);
  const limited = incomplete.filter(({ bound }) => isLimited(bound));
  if (limited.length === 0) return undefined;
  const byMeasure = [...new Set(limited.map(subjectOf))].map((subject) => limited.filter((cell) => subjectOf(cell) === subject));
  const isLastDigit = (cells: readonly Bounded[]): boolean => /^[0.]*1$/.test(widestOf(report, cells));
  const [wide, narrow] = [byMeasure.filter((cells) => !isLastDigit(cells)), byMeasure.filter(isLastDigit)];
  const [digit, ...others] = new Set(narrow.map((cells) => widestOf(report, cells)));
  const clauses = wide.map((cells) => boundsOfMeasure(report, cells, names));
  const last = others.length > 0 ? "1 in the last digit" : digit;
  // A trend has the mark of its years, and no bound of its own.
  const figure = [...names.keys()].some(({ key, status }) => isTrend(key) && status === "incomplete")
    ? "yearly figure"
    : "figure";
  const limits = [...clauses, ...(last ? [`any other, at most ${last}`] : [])].join("; ");
  const note =
    wide.length === 0
      ? `The withheld counts could change no ${figure} marked ${MARKS.incomplete} by more than ${last}.`
      : `The withheld counts are small, which limits the error in ${figure}s marked ${MARKS.incomplete}: ${limits}.`;
  // A file of ready-made figures says that one is incomplete, but not by how much.
  const isUnlimited = (cell: Cell): boolean =>
    cell.bound ? !isLimited(cell.bound) : isOutside(cell) && cell.status === "incomplete";
  const unlimited = new Set([...names.keys()].filter(isUnlimited).map((cell) => names.get(cell)!));
  return unlimited.size > 0 ? `${note} No such limit is known for some figures for ${listOf([...unlimited], 6)}.` : note;
}

/** A table's notes, with those that go by the figures it prints. So a public edition has none about a hidden figure. */
export function notesOf(report: Report, table: Table): string[] {
  const names = namedCells(report, table);
  const tests = [...names.keys()].flatMap(({ inconclusive = {} }) => Object.values(inconclusive));
  const reasons = new Set(
    tests.map(({ unknown }) =>
      unknown ? `a different share of records with ${unknownInWords(report, unknown)}` : "withheld counts",
    ),
  );
  const untested =
    reasons.size > 0 && `A difference is not marked as significant if ${listOf([...reasons], Infinity, "or")} could explain it.`;
  return [boundsNote(report, names), unknownsNote(report, names.keys()), untested, ...table.notes].filter(
    (note) => typeof note === "string",
  );
}
