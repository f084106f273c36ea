// A table with one number in each cell, as its CSV and its sheet of the workbook both need it.
import { type CsvValue, toCsv } from "../../io/csv.js";
import type { Cell } from "../../measures/cell.js";
import { printedLimits } from "../../report/label.js";
import type { Report, Row, Table } from "../../report/model.js";
import { isOutside } from "../../report/outside/lookup.js";
import { confidenceLevel } from "../document/wording.js";

/** A column of a spreadsheet. A printed column of limits becomes two, so that each holds one number. */
export interface FlatColumn {
  readonly label: string;
  readonly spanner?: string;
  /** The whole heading on one line. */
  readonly name: string;
  readonly part: "value" | "lower" | "upper";
  /** The printed column that it comes from. */
  readonly at: number;
}

export function flatColumns(report: Report, table: Table): FlatColumn[] {
  const level = confidenceLevel(report);
  const nameOf = (at: number): string => {
    const { spanner, label } = table.columns[at]!;
    // "Birth rate: Rate" says no more than "Birth rate".
    return !spanner ? label : spanner.endsWith(` ${label.toLowerCase()}`) ? spanner : `${spanner}: ${label}`;
  };
  return table.columns.flatMap(({ label, spanner, shows }, at): FlatColumn[] => {
    if (shows === "value") return [{ label, spanner, name: nameOf(at), part: "value", at }];
    // Limits follow their figure, and are named after it: "95% CI" alone would be the name of several columns.
    const figure = nameOf(table.columns[at - 1]?.shows === "value" ? at - 1 : at);
    return [
      { label: `Lower ${level} limit`, spanner, name: `${figure}, lower ${level} limit`, part: "lower", at },
      { label: `Upper ${level} limit`, spanner, name: `${figure}, upper ${level} limit`, part: "upper", at },
    ];
  });
}

export function cellIn(report: Report, row: Row, column: FlatColumn): Cell | undefined {
  const id = row.cells[column.at];
  return id === undefined ? undefined : report.cells.get(id);
}

/** The digits that the report prints, without separators: `225022`, `671.0`. Empty when there are none. */
export function digitsOf(cell: Cell, part: FlatColumn["part"]): string {
  if (cell.value === undefined) return "";
  const printed = part === "value" ? cell.display : (printedLimits(cell).split(/–| to /)[part === "lower" ? 0 : 1] ?? "");
  return printed.replace("−", "-").replace(/[^\d.-]/g, "");
}

/** A row's marks in words, for programs that read only values: `unreliable (Birth rate; Death rate) | suppressed (Deaths)`. */
export function marksInWords(report: Report, row: Row, columns: readonly FlatColumn[]): string {
  const marked = new Map<string, string>();
  const mark = (word: string, { name }: FlatColumn): unknown =>
    marked.set(word, marked.has(word) ? `${marked.get(word)}; ${name}` : name);
  for (const column of columns) {
    const cell = column.part === "value" ? cellIn(report, row, column) : undefined;
    if (!cell) continue;
    // A blank carries no flags: "unreliable" beside a suppressed rate would say something about its count.
    if (cell.status !== "ok") mark(cell.status, column);
    if (cell.value !== undefined) for (const flag of cell.flags) if (flag !== cell.status) mark(flag, column);
  }
  return Array.from(marked, ([word, names]) => `${word} (${names})`).join(" | ");
}

const hasOutsideValue = (cell: Cell | undefined): boolean => isOutside(cell) && cell.value !== undefined;

/** A CSV has no footnotes, so each row says where its outside figures come from. */
function outsideSources(cells: readonly (Cell | undefined)[]): string {
  const sources = cells
    .filter(isOutside)
    .filter(({ value }) => value !== undefined)
    .map(({ comparison = "History", source }) => `${comparison}: ${source}`);
  return [...new Set(sources)].join(" | ");
}

/** One table as a plain rectangle: one header row, bare numbers, and the marks in words in the last column. */
export function tableCsv(report: Report, table: Table): string {
  const columns = flatColumns(report, table);
  const grouped = table.rows.some((row) => row.role === "heading");
  const detailed = table.rows.some((row) => row.detail);
  const stub = (group: string, label: string, detail: string): string[] => [
    ...(grouped ? [group] : []),
    label,
    ...(detailed ? [detail] : []),
  ];
  const cellsOf = table.rows.map(({ cells }) => cells.map((id) => report.cells.get(id ?? "")));
  const sourced = cellsOf.some((cells) => cells.some(hasOutsideValue));
  const ending = (sources: string, marks: string): string[] => (sourced ? [sources, marks] : [marks]);
  const names = columns.map((column) => column.name);
  const lines: CsvValue[][] = [[...stub("Group", table.stub, "Detail"), ...names, ...ending("Outside source", "Marks")]];
  let group = "";
  for (const [at, row] of table.rows.entries()) {
    const cells = cellsOf[at]!;
    if (row.role === "heading") {
      group = row.label;
      continue;
    }
    const figures = columns.map((column) => {
      const cell = cells[column.at];
      return cell && digitsOf(cell, column.part);
    });
    const last = ending(sourced ? outsideSources(cells) : "", marksInWords(report, row, columns));
    lines.push([...stub(group, row.label, row.detail ?? ""), ...figures, ...last]);
  }
  return toCsv(lines, true);
}
