import { countsIn } from "../../measures/calculator.js";
import type { Cell } from "../../measures/cell.js";
import type { Measure } from "../../measures/measure.js";
import { trendCell } from "../../measures/trend.js";
import { INFANT } from "../../model/band.js";
import { type Filter, narrowed, oneYear } from "../../model/filter.js";
import type { Context } from "../context.js";
import { type TablePlan, yearsOf } from "../plan/plan.js";
import { axisCategories, categoryNamed } from "./axis.js";
import type { Category } from "./category.js";

export interface GridColumn {
  readonly category?: Category;
  readonly measure: Measure;
}

interface GridRow {
  readonly category: Category;
  readonly cells: readonly (Cell | undefined)[];
}

/** The rows under one heading. A table with one axis down its rows has one section, with no heading. */
interface Section {
  readonly heading?: Category;
  readonly rows: readonly GridRow[];
}

/** A table's cells, less the rows and columns that the data cannot feed. */
export interface Grid {
  readonly plan: TablePlan;
  readonly filter: Filter;
  readonly columns: readonly GridColumn[];
  readonly sections: readonly Section[];
}

/** Whether a cell is worth printing: it has a value, a count over a zero denominator, or a count that its source withheld. */
export function informs(cell: Cell | undefined): boolean {
  if (!cell) return false;
  if (cell.value !== undefined || (cell.status === "not-applicable" && cell.numerator !== undefined)) return true;
  const counts = cell.working?.formula === "count" ? countsIn(cell.working.lines) : [];
  return counts.length > 0 && counts.every((count) => count.withheld);
}

export function cellsIn({ sections }: Grid): Cell[] {
  const found: Cell[] = [];
  for (const { rows } of sections) for (const { cells } of rows) for (const cell of cells) if (cell) found.push(cell);
  return found;
}

/** Undefined if the data cannot feed the table. */
export function gridOf(plan: TablePlan, context: Context): Grid | undefined {
  const asked = askedGrid(plan, context);
  return asked && pruned(asked, context.fewestUnknowns);
}

/** Every row and column that a table asks for, fed or not. Undefined if it is pooled, and there are no years to pool. */
export function askedGrid(plan: TablePlan, context: Context): Grid | undefined {
  const { scope, calculator } = context;
  const period = plan.period === "pooled" ? scope.pooled : typeof plan.period === "object" ? plan.period : oneYear(scope.year);
  if (!period) return undefined;
  // The widest place comes first, since it tells which of two places with one name is meant.
  const depth = (split: string): number => context.config.schema.parentsOf(split).length;
  const filter = Object.entries(plan.where ?? {})
    .sort(([a], [b]) => depth(a) - depth(b))
    .reduce(
      (within: Filter, [split, label]) => narrowed(within, categoryNamed(split, label!, plan, within, context, "where").filter),
      { period },
    );
  const across = plan.columns ? axisCategories(plan.columns, plan, filter, context) : [undefined];
  const columns = across.flatMap((category) => plan.measures.map((measure) => ({ category, measure })));

  const cellAt = (within: Filter, row: Category, { category, measure }: GridColumn, heading?: Category): Cell | undefined => {
    const at: Filter = Object.assign({}, within, row.filter, category?.filter);
    // A city and a ward that lie in different areas share nobody.
    if ((within.area ?? at.area) !== at.area || (row.filter.area ?? at.area) !== at.area) return undefined;
    if (row.role === "summary" || category?.role === "summary" || heading?.role === "summary")
      return trendCell(calculator, measure, at, yearsOf(plan, scope));
    if (category?.fallback && calculator.counts.count("population", { ...at, age: INFANT }).value !== undefined) return undefined;
    return calculator.cell(measure, at);
  };
  const headings = plan.rows.length > 1 ? axisCategories(plan.rows[0]!, plan, filter, context) : [undefined];
  const sections = headings.map((heading): Section => {
    const within = { ...filter, ...heading?.filter };
    const rows = axisCategories(plan.rows.at(-1)!, plan, within, context);
    const cellsOf = (row: Category): GridRow["cells"] => columns.map((column) => cellAt(within, row, column, heading));
    return { heading, rows: rows.map((category) => ({ category, cells: cellsOf(category) })) };
  });
  return { plan, filter, columns, sections };
}

/** Whether to keep a row or column. One for unknowns is kept only if there are some. */
function isWorthKeeping(category: Category | undefined, cells: readonly (Cell | undefined)[], fewest: number): boolean {
  return category?.role === "unknown" ? cells.some((cell) => Math.abs(cell?.value ?? 0) >= fewest) : cells.some(informs);
}

/** Drops the rows and columns that the data cannot fill. Undefined if too little is left. */
export function pruned({ plan, filter, columns, sections }: Grid, fewestUnknowns: number = 1): Grid | undefined {
  const body = sections
    .filter(({ heading }) => heading?.role !== "total" && heading?.role !== "unknown")
    .flatMap(({ rows }) => rows.filter((row) => row.category.role === "data"));
  const everyRow = sections.flatMap(({ rows }) => rows);
  let kept = columns.map(({ category }, c) => {
    const cells = (category?.role === "unknown" ? everyRow : body).map((row) => row.cells[c]);
    return isWorthKeeping(category, cells, fewestUnknowns);
  });
  // Every category keeps the same measures, so that the columns under each line up.
  const fed = (test: (column: GridColumn) => boolean): boolean => columns.some((column, c) => kept[c] && test(column));
  const anyData = fed(({ category }) => category === undefined || category.role === "data");
  kept = columns.map(({ category, measure }, c) => {
    if (category?.role !== "data") return kept[c]! && (anyData || category?.role === "total");
    const inTrend =
      plan.columns === "year" && fed((other) => other.category?.role === "data" && other.category.label <= category.label);
    return (
      (inTrend || fed((other) => other.category === category)) &&
      fed((other) => other.measure === measure && other.category?.role === "data")
    );
  });
  if (!fed(({ measure }) => plan.essential === undefined || measure.id === plan.essential)) return undefined;

  const axis = plan.rows.at(-1);
  const keptSections = sections.flatMap(({ heading, rows }) => {
    const narrowed = rows.map((row) => ({ ...row, cells: row.cells.filter((_, c) => kept[c]) }));
    const first = narrowed.findIndex((row) => row.category.role === "data" && row.cells.some(informs));
    const cells = narrowed.flatMap((row) => row.cells);
    if (first < 0 || !isWorthKeeping(heading, cells, fewestUnknowns)) return [];
    // An area, or a year inside the trend, keeps its row even with nothing to show: its absence would puzzle.
    const always = (row: GridRow, r: number): boolean =>
      row.category.role === "data" && (axis === "area" || axis === "region" || (axis === "year" && r >= first));
    return [
      { heading, rows: narrowed.filter((row, r) => always(row, r) || isWorthKeeping(row.category, row.cells, fewestUnknowns)) },
    ];
  });
  return { plan, filter, columns: columns.filter((_, c) => kept[c]), sections: keptSections };
}
