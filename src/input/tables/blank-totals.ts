// Subtotals that have no label, as SQL's ROLLUP and SAS's PROC SUMMARY write them.
import { listOf } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { cellKey, isTotal } from "../../model/labels.js";
import { valueMap } from "../columns/column.js";
import { range } from "../cube.js";
import type { Pass } from "../job.js";
import { cellOf, firstAlike, type Grid, type GridColumn } from "./grid.js";
import { addsUp, sizesOf, TELLING_SUM } from "./sizes.js";

/** What programs write for no value. A person who writes "Unknown" means it. */
const BLANK = /^(|\.|null|\\n|na|<na>|nan|none)$/i;
/** A full cube of six columns has this many levels. */
const MOST_LEVELS = 64;

/** A table's rows, each with a bit for each of `columns` in which it is blank. */
interface Blanks {
  readonly pass: Pass;
  readonly grid: Grid;
  readonly columns: readonly GridColumn[];
  readonly masks: Int32Array;
  readonly sizes: Float64Array;
}

/** Labels "Total" the blanks of rows that are the sum of the rows beside them. Any other blank stays unknown. */
export function nameBlankTotals(pass: Pass, grid: Grid): void {
  const all = [...grid.labels, ...grid.others];
  if (!all.some(({ texts }) => texts.some((text) => BLANK.test(text)))) return;
  const masks = new Int32Array(grid.size);
  const isNamed = new Uint8Array(grid.size);
  const columns: GridColumn[] = [];
  for (const column of all) {
    const own = valueMap(pass, column.role, column.header);
    const blank = column.texts.map((text) => BLANK.test(text) && !own.has(cellKey(text)));
    const total = column.texts.map((text) => isTotal((own.size > 0 && own.get(cellKey(text))) || text));
    let blanks = 0;
    for (let row = 0; row < grid.size; row++) {
      if (blank[column.codes[row]!]) blanks++;
      if (total[column.codes[row]!]) isNamed[row] = 1;
    }
    // An unread column that is mostly blank holds notes or flags.
    if (blanks === 0 || (!column.role && blanks * 2 > grid.size) || columns.length === 30) continue;
    for (let row = 0; row < grid.size; row++) if (blank[column.codes[row]!]) masks[row]! |= 1 << columns.length;
    columns.push(column);
  }
  if (columns.length === 0) return;
  const table = { pass, grid, columns, masks, sizes: sizesOf(grid) };
  let rows = range(grid.size).filter((row) => !grid.headings.has(row) && !isNamed[row]);
  if (endsWithTotal(table, rows)) nameTotal(grid.labels, rows.pop()!);

  const named = new Map<GridColumn, string>();
  let first = Infinity;
  for (const level of levelsOf(table, rows)) {
    const blank = columns.filter((_, i) => level & (1 << i));
    const totals = new Set(totalsAt(table, rows, level, blank));
    for (const row of totals) {
      if (row < first || blank.some((column) => !named.has(column)))
        for (const column of blank) named.set(column, cellOf(column, row));
      first = Math.min(first, row);
      nameTotal(blank, row);
    }
    if (totals.size > 0) rows = rows.filter((row) => !totals.has(row));
  }
  if (named.size === 0) return;
  pass.problems.warn(
    `Rows with no ${namesOf(pass, [...named.keys()])} equal the sum of the rows beside them, so they are taken as totals. ${remedy(pass, named)}`,
    { line: grid.lines[first], column: [...named.keys()][0]!.header },
  );
}

function nameTotal(columns: readonly GridColumn[], row: number): void {
  for (const column of columns) column.codes[row] = column.dictionary.codeOf("Total");
}

function nameOf({ plan }: Pass, { role, header }: GridColumn): string {
  return role ? plan.roles.name(role) : header;
}

function namesOf(pass: Pass, columns: readonly GridColumn[]): string {
  const names = columns.map((column) => nameOf(pass, column));
  return listOf(names, Infinity, "or");
}

function remedy(pass: Pass, blanks: ReadonlyMap<GridColumn, string>): string {
  const settings = [...blanks].map(([column, text]) => `${nameOf(pass, column)}: { ${JSON.stringify(text)}: total }`);
  return `To settle it, say values: { ${settings.join(", ")} } ${IN_SOURCES}, or "unknown" in place of "total".`;
}

/** Whether the last row is a spreadsheet's bare sum of the column above it. */
function endsWithTotal({ pass, grid, sizes }: Blanks, rows: readonly number[]): boolean {
  const last = rows.at(-1)!;
  return (
    rows.length > 2 &&
    grid.labels.every((column) => cellOf(column, last) === "") &&
    sizes[last]! * 2 === rows.reduce((sum, row) => sum + sizes[row]!, 0) &&
    (sizes[last]! >= TELLING_SUM || pass.plan.labels.has("year"))
  );
}

/** The sets of columns that are blank together in rows large enough to be totals. Each comes after those that it could sum. */
function levelsOf({ masks, sizes }: Blanks, rows: readonly number[]): number[] {
  const levels = new Map<number, { sum: number; count: number }>();
  for (const row of rows) {
    const level = levels.get(masks[row]!) ?? levels.set(masks[row]!, { sum: 0, count: 0 }).get(masks[row]!)!;
    level.sum += sizes[row]!;
    level.count++;
  }
  const { sum: detail, count: details } = levels.get(0) ?? { sum: 0, count: 1 };
  return [...levels]
    .filter(([level, { sum, count }]) => level > 0 && sum >= TELLING_SUM && (sum / count) * 4 >= detail / details)
    .toSorted((a, b) => b[1].sum - a[1].sum)
    .slice(0, MOST_LEVELS)
    .map(([level]) => level)
    .toSorted((a, b) => a - b);
}

/** The rows that total the `blank` columns. One such row could be chance, so all that are blank in those columns must agree. */
function totalsAt(table: Blanks, rows: readonly number[], level: number, blank: readonly GridColumn[]): number[] {
  const { pass, grid, masks } = table;
  const labels = grid.labels.filter((column) => !blank.includes(column));
  const others = grid.others.filter((column) => !blank.includes(column));
  // An unread column may split the totals too, or only say which rows they are, as SAS's _TYPE_ does.
  const splitting = others.filter(({ codes }) => {
    const inDetail = new Set(rows.filter((row) => (masks[row]! & level) !== level).map((row) => codes[row]));
    return rows.every((row) => masks[row] !== level || inDetail.has(codes[row]));
  });
  const attempts = (splitting.length > 0 ? [[...labels, ...splitting], labels] : [labels]).map((key) =>
    compare(table, rows, level, key),
  );
  const sure = attempts.find(({ proofs, misses }) => proofs > 0 && misses.length === 0);
  if (sure) return sure.totals;
  const mixed = attempts.find(({ proofs, misses }) => proofs > 1 && proofs > misses.length);
  if (mixed) {
    const row = mixed.misses[0]!;
    const seen = `Most rows with no ${namesOf(pass, blank)} equal the sum of the rows beside them, but this one does not`;
    const blanks = new Map(blank.map((column) => [column, cellOf(column, row)]));
    const message = `${seen}, so they may be totals or unknowns. ${remedy(pass, blanks)}`;
    pass.problems.of("blank totals", "error", blank[0]!.header, () => message).seen(grid.lines[row]!);
  }
  return [];
}

/** In each group of rows alike in `key`, looks for a blank row that is the sum of the rest. `proofs` counts those that are not chance. */
function compare(
  { pass, grid, masks, sizes }: Blanks,
  rows: readonly number[],
  level: number,
  key: readonly GridColumn[],
): { totals: number[]; proofs: number; misses: number[] } {
  const firsts = firstAlike(key, rows);
  const [sums, parts, withheld] = [new Float64Array(grid.size), new Int32Array(grid.size), new Uint8Array(grid.size)];
  const unread = grid.figures.map(({ texts }) => texts.map((text) => !/^\d[\d.,\s]*$/.test(text)));
  const groups = new Map<number, number[]>();
  rows.forEach((row, i) => {
    const group = firsts[i]!;
    if (grid.figures.some(({ codes }, figure) => unread[figure]![codes[row]!])) withheld[group] = 1;
    if ((masks[row]! & level) === level) return void (groups.get(group) ?? groups.set(group, []).get(group)!).push(row);
    sums[group]! += sizes[row]!;
    parts[group]!++;
  });
  const [totals, misses]: [number[], number[]] = [[], []];
  let [several, severalSum, single] = [0, 0, 0];
  for (const [group, blanks] of groups) {
    let [sum, count] = [sums[group]!, parts[group]!];
    // A true unknown is as blank as the total that holds it, and smaller.
    const total = blanks
      .toSorted((a, b) => sizes[a]! - sizes[b]!)
      .find((row) => (count > 0 && addsUp(pass, sizes[row]!, sum, count)) || void ((sum += sizes[row]!), count++));
    const own = blanks.filter((row) => masks[row] === level).toSorted((a, b) => sizes[b]! - sizes[a]!)[0];
    if (total !== undefined) {
      totals.push(total);
      if (parts[group] === 0) continue;
      if (count > 1 && sum > count) [several, severalSum] = [several + 1, severalSum + sum];
      else if (sum >= TELLING_SUM) single++;
    } else if (own !== undefined && parts[group]! > 0) {
      // Beside a withheld figure, a total can only be seen to be large enough.
      const maybe = withheld[group] && (sizes[own]! >= sums[group]! || sizes[own] === 0);
      (maybe ? totals : misses).push(own);
    }
  }
  return { totals, misses, proofs: (severalSum >= TELLING_SUM ? several : 0) + (single > 2 ? single : 0) };
}
