import { isTotal, quoted } from "../../model/labels.js";
import { range } from "../cube.js";
import type { Pass } from "../job.js";
import { cellOf, firstAlike, type Grid, type GridColumn } from "./grid.js";

/**
 * Spells out what a printed table's row labels leave to the eye: a label written once for the rows below it, and the blanks
 * beside "Total". Any other blank stays unknown.
 */
export function completeLabels(pass: Pass, grid: Grid): void {
  const columns = [...grid.labels, ...grid.others].toSorted((a, b) => a.index - b.index);
  const marks = columns.map((column) => column.texts.map((text) => isTotal(text) || subtotalOf(column, text) !== undefined));
  /** For each row, the first column that calls it a total, or Infinity. */
  const markedAt = new Float32Array(grid.size).fill(Infinity);
  columns.forEach(({ codes }, place) => {
    if (marks[place]!.includes(true))
      for (let row = 0; row < grid.size; row++) if (marks[place]![codes[row]!]) markedAt[row] = Math.min(markedAt[row]!, place);
  });
  const plain = range(grid.size).filter((row) => markedAt[row] === Infinity && !grid.headings.has(row));
  const blankIn = (column: GridColumn): boolean => column.texts.includes("") && plain.some((row) => cellOf(column, row) === "");
  const gapped = grid.labels.length > 0 ? columns.filter(blankIn) : [];
  const filled = pass.job.source.fill_down === false ? [] : fillDown(pass, grid, columns, gapped, plain, markedAt);
  if (filled.length > 0)
    pass.given["blank labels"] = `the label above, in ${filled.map(({ header }) => quoted(header)).join(", ")}`;
  columns.forEach((column, place) => {
    if (plain.length === grid.size) return;
    const total = column.dictionary.codeOf("Total");
    const blankMeansUnknown = gapped.includes(column) && !filled.includes(column);
    for (let row = 0; row < grid.size; row++) {
      if (markedAt[row] === Infinity) continue;
      const text = cellOf(column, row);
      const name = subtotalOf(column, text);
      if (name !== undefined) {
        const group = column.texts.includes(name) && place < columns.length - 1;
        column.codes[row] = group
          ? column.dictionary.codeOf(name)
          : column.dictionary.codeOf(column.texts.includes(name) ? "Subtotal" : "Total");
      } else if (text === "" && (!blankMeansUnknown || (column.role && isTotal(cellOf(columns[0]!, row)) && !columns[0]!.role)))
        column.codes[row] = total;
    }
  });
}

/** The "Alachua" of a pivot table's "Alachua Total". Outside places it must be a label too: a cause may start with "Total". */
function subtotalOf({ role, texts }: GridColumn, text: string): string | undefined {
  const match = /^(.+?),? \(?(?:sub-?)?total\)?$|^(?:sub-?)?total,? (?:for )?(.+)$/i.exec(text);
  const name = match && !isTotal(text) ? (match[1] ?? match[2]!) : undefined;
  return name !== undefined && (role === "area" || role === "state" || texts.includes(name)) ? name : undefined;
}

/** Whether rows with the same cells in these columns are always next to each other. */
function inRuns(columns: readonly { codes: Int32Array }[], rows: readonly number[]): boolean {
  return firstAlike(columns, rows).every((first, i, firsts) => first === rows[i] || first === firsts[i - 1]);
}

/**
 * Blanks repeat the label above only in a table that is laid out so: its rows are in groups, each group's label is written
 * once, and filling the blanks makes no two rows alike.
 */
function fillDown(
  pass: Pass,
  grid: Grid,
  columns: readonly GridColumn[],
  gapped: readonly GridColumn[],
  plain: readonly number[],
  markedAt: Float32Array,
): GridColumn[] {
  const asked = pass.job.source.fill_down === true;
  const trial = new Map<GridColumn, Int32Array>();
  const doubtful: GridColumn[] = [];
  const tried = (column: GridColumn): { codes: Int32Array } => ({ codes: trial.get(column) ?? column.codes });
  for (const column of gapped.filter((one) => one.index < grid.labels.at(-1)!.index || (asked && one.role))) {
    const place = columns.indexOf(column);
    const codes = column.codes.slice();
    let above = codes[0]!;
    for (let row = 0; row < grid.size; row++) {
      if (cellOf(column, row) !== "") above = codes[row]!;
      else if (place < markedAt[row]!) codes[row] = above;
    }
    const left = columns.slice(0, place).filter(({ role }) => role);
    const blanks = plain.filter((row) => cellOf(column, row) === "");
    const groups = firstAlike([...left.map(tried), { codes }], plain);
    const writtenOnce = plain.every((row, i) => cellOf(column, row) === "" || groups[i] === row);
    const laidOut =
      writtenOnce &&
      column.texts[codes[plain[0]!]!] !== "" &&
      inRuns([...left.map(tried), { codes }], plain) &&
      inRuns(left.map(tried), plain);
    // A table that leaves one label blank leaves those to its left blank too.
    const inStyle = left.length > 0 && blanks.every((row) => left.every((other) => cellOf(other, row) === ""));
    const common = blanks.length * 2 >= plain.length;
    if (!asked && !(laidOut && (inStyle || column.role === "year" || blanks.length * (left.length > 0 ? 2 : 3) >= plain.length)))
      continue;
    trial.set(column, codes);
    if (!asked && !inStyle && column.role && column.role !== "year" && !(common && blanks.length > 1 && left.length === 0))
      doubtful.push(column);
  }
  if (trial.size === 0 || (!asked && firstAlike(columns.map(tried), plain).some((first, i) => first !== plain[i]))) return [];
  for (const column of doubtful) {
    const remedy =
      'Under "sources" in report.yaml, say "fill_down: true" if that is right, or "fill_down: false" if they are unknown.';
    const line = grid.lines[plain.find((row) => cellOf(column, row) === "")!];
    pass.problems.warn(`The blanks in ${quoted(column.header)} are taken to repeat the label above them. ${remedy}`, {
      line,
      column: column.header,
    });
  }
  for (const [column, codes] of trial) column.codes = codes;
  return [...trial.keys()].filter(({ role }) => role);
}
