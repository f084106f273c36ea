// How charts, maps and sentences find their cells. They go through `shown`, so they never use a suppressed or partial figure.
import { remembered } from "../../base/memo.js";
import { byName } from "../../base/words.js";
import type { ChapterId } from "../../config/table.js";
import { ANNUAL_PERCENT_CHANGE, AVERAGE_CHANGE } from "../../measures/catalog/trends.js";
import { type Cell, cellId, firstAndLastYear, type Key, type Status } from "../../measures/cell.js";
import type { Measure } from "../../measures/measure.js";
import { cannotOrder, printedRange } from "../../measures/printed-range.js";
import { type Band, overlaps, parseBandLabel } from "../../model/band.js";
import { ALL, UNKNOWN } from "../../model/dimension.js";
import { yearsIn } from "../../model/filter.js";
import type { Report, Table } from "../../report/model.js";

export type Shown = Cell & { readonly value: number };

/** The cell, if it has a figure for a whole year. */
export function shown(cell: Cell | undefined): Shown | undefined {
  return cell?.value === undefined || cell.flags.includes("partial") ? undefined : (cell as Shown);
}

export function onlyShown(cells: readonly (Cell | undefined)[]): Shown[] {
  return cells.flatMap((cell) => shown(cell) ?? []);
}

/** Why a sentence, a chart or a map must not lean on a figure. One that is incomplete within a slight bound counts as complete. */
export function caveatOf({ status, bound, flags }: Cell): Exclude<Status, "ok"> | undefined {
  if (status === "incomplete" && bound?.slight) return flags.includes("unreliable") ? "unreliable" : undefined;
  return status === "ok" ? undefined : status;
}

export function isStatusOk(cell: Cell): boolean {
  return caveatOf(cell) === undefined;
}

/** The figure for each year of a trend's period, where the report has one. */
export function yearsOfTrend(report: Report, { key }: Cell): (Cell | undefined)[] {
  const [from, to] = firstAndLastYear(key);
  return yearsIn({ from, to }).map((year) => cellAt(report, { ...key, measure: key.of, of: ALL, period: String(year) }));
}

/** Whether a trend's slope may be quoted: its years are complete, or nearly so, and the unknowns do not explain it. */
export function isQuotable(report: Report, trend: Cell): boolean {
  return !trend.inconclusive && yearsOfTrend(report, trend).every((cell) => !cell || caveatOf(cell) !== "incomplete");
}

/** The cell with this key. The area defaults to the jurisdiction, and the period to the report year. */
export function cellAt(report: Report, key: Partial<Key>): Cell | undefined {
  return report.cells.get(cellId({ period: String(report.year), ...key }));
}

const trendsOfReports = new WeakMap<Report["cells"], Cell[]>();

/** The jurisdiction's annual percent change in a measure, over the most years that it has. Of a joinpoint trend, the average. */
export function trendOf(report: Report, of: string): Shown | undefined {
  const measures = [AVERAGE_CHANGE.id, ANNUAL_PERCENT_CHANGE.id];
  const trends = remembered(trendsOfReports, report.cells, () => {
    const all = [...report.cells.values()].filter(({ key }) => measures.includes(key.measure));
    const [first, last] = [
      (cell: Cell): number => firstAndLastYear(cell.key)[0],
      (cell: Cell): number => firstAndLastYear(cell.key)[1],
    ];
    return all
      .filter(({ id, key }) => id === cellId({ measure: key.measure, period: key.period, of: key.of }))
      .sort(
        (a, b) => first(a) - first(b) || last(b) - last(a) || measures.indexOf(a.key.measure) - measures.indexOf(b.key.measure),
      );
  });
  const isCovered = ({ key }: Cell): boolean => firstAndLastYear(key).every((year) => report.years.includes(year));
  return onlyShown(trends.filter((cell) => cell.key.of === of && isCovered(cell)))[0];
}

export function measureOf(report: Report, id: string): Measure {
  return report.measures.find((measure) => measure.id === id)!;
}

const idsOfTables = new WeakMap<Table, ReadonlySet<string | undefined>>();

/** Every sentence looks through every table, so each one's ids are gathered once. */
function idsIn(table: Table): ReadonlySet<string | undefined> {
  return remembered(idsOfTables, table, () => new Set(table.rows.flatMap((row) => row.cells)));
}

export function cellsOf(report: Report, table: Table): Cell[] {
  return Array.from(idsIn(table), (id) => report.cells.get(id ?? "")).filter((cell) => cell !== undefined);
}

const measuresOfTables = new WeakMap<Report["cells"], WeakMap<Table, ReadonlyMap<string, Cell[]>>>();

/** A table's cells of one measure. Two editions can share a table, so they are gathered once for each. */
function cellsOfMeasure(report: Report, table: Table, measure: string | undefined): readonly Cell[] {
  const ofEdition = remembered(measuresOfTables, report.cells, () => new WeakMap());
  const byMeasure = remembered(ofEdition, table, () => {
    const lists = new Map<string, Cell[]>();
    for (const cell of cellsOf(report, table)) remembered(lists, cell.key.measure, () => []).push(cell);
    return lists;
  });
  return byMeasure.get(measure ?? "") ?? [];
}

/** The table that holds the most of these cells (the first, in a tie). Undefined if no table holds any. */
export function tableHolding(tables: readonly Table[], cells: readonly Cell[]): Table | undefined {
  const wanted = [...new Set(cells.map((cell) => cell.id))];
  const held = tables.map((table) => wanted.filter((id) => idsIn(table).has(id)).length);
  const most = Math.max(0, ...held);
  return most === 0 ? undefined : tables[held.indexOf(most)];
}

/** A table's cells that match `key` and are split by `axis` alone, leaving out the total and the unknowns. */
export function cellsAlong(report: Report, table: Table, key: Partial<Key>, axis: string): Cell[] {
  const base = { period: String(report.year), ...key };
  return cellsOfMeasure(report, table, key.measure).filter(({ id, key: own }) => {
    const category = own[axis];
    return category !== ALL && category !== UNKNOWN && id === cellId({ ...base, [axis]: category });
  });
}

export interface AgeGroup {
  readonly band: Band;
  readonly cell: Cell;
}

/** A table's age groups in order, without those that are subtotals of others. */
export function ageGroups(report: Report, table: Table, key: Partial<Key>): AgeGroup[] {
  const groups = cellsAlong(report, table, key, "age").flatMap((cell) => {
    const band = parseBandLabel(cell.key.age);
    return band ? [{ band, cell }] : [];
  });
  const kept: AgeGroup[] = [];
  for (const group of groups.sort((a, b) => a.band.to - a.band.from - (b.band.to - b.band.from))) {
    if (!kept.some((other) => overlaps(other.band, group.band))) kept.push(group);
  }
  return kept.sort((a, b) => a.band.from - b.band.from);
}

/** One measure across the areas. */
export interface AreaRates {
  readonly measure: Measure;
  readonly period: string;
  readonly table: Table;
  readonly jurisdiction?: Shown;
  /** Every area's cell, with a value or not, by the area's name. */
  readonly cells: ReadonlyMap<string, Cell>;
  /** Those with a value, highest first. */
  readonly ranked: readonly Shown[];
}

/** The report year's rates, or the pooled years' where over a fifth of the areas have no reliable rate and pooling helps. */
function areaRates(report: Report, tables: readonly Table[], measure: string): AreaRates | undefined {
  const cells = tables.flatMap((table) => cellsOfMeasure(report, table, measure)).filter(({ key }) => key.area !== ALL);
  const pooled = cells.map((cell) => cell.key.period).filter((period) => period.endsWith(` to ${report.year}`));
  const options = [...new Set([String(report.year), ...pooled])].flatMap((period): AreaRates[] => {
    const own = report.areas.flatMap((area) => cellAt(report, { measure, period, area }) ?? []);
    const table = tableHolding(tables, own);
    const ranked = onlyShown(own).sort((a, b) => b.value - a.value || byName(a.key.area, b.key.area));
    if (!table || ranked.length < 2) return [];
    const jurisdiction = shown(cellAt(report, { measure, period }));
    const byArea = new Map(own.map((cell) => [cell.key.area, cell]));
    return [{ measure: measureOf(report, measure), period, table, jurisdiction, cells: byArea, ranked }];
  });
  const reliable = (rates: AreaRates): number => rates.ranked.filter(isStatusOk).length;
  const enough = options.find((rates) => reliable(rates) >= report.areas.length * 0.8);
  return enough ?? options.sort((a, b) => reliable(b) - reliable(a))[0];
}

/** The first of `measures` that can be compared across the areas. */
export function firstAreaRates(report: Report, tables: readonly Table[], measures: readonly string[]): AreaRates | undefined {
  for (const measure of measures) {
    const rates = areaRates(report, tables, measure);
    if (rates) return rates;
  }
  return undefined;
}

/** The rate by which each chapter compares the areas, then the rate to use if the data cannot give the first. */
export const AREA_MEASURES: Readonly<Record<ChapterId, readonly string[]>> = {
  population: [],
  births: ["fertility-rate", "crude-birth-rate"],
  deaths: ["age-adjusted-death-rate", "crude-death-rate"],
  infant: ["infant-mortality-rate"],
  marriages: [],
};

/** One end of a range of rates. */
export interface Extreme {
  /** The highest or lowest as printed. It has a `step` if any of `cells` has, since it is then only near the true end. */
  readonly figure: Shown;
  /** Those that print the same, or with a step, every one that could be the true end. */
  readonly cells: readonly Shown[];
}

/** The highest and lowest reliable rates. Undefined if one rate could be both. */
export function extremesOf({ ranked }: Pick<AreaRates, "ranked">): { highest: Extreme; lowest: Extreme } | undefined {
  const reliable = ranked.filter(isStatusOk);
  if (reliable.length === 0) return undefined;
  const end = (sign: 1 | -1): Extreme => {
    // The true end lies at least as far out as the near side of every figure's range.
    const reach = (cell: Shown): number => sign * printedRange(cell)[sign === 1 ? 0 : 1];
    const surest = reliable.reduce((best, cell) => (reach(cell) > reach(best) ? cell : best));
    const cells = reliable.filter((cell) => cannotOrder(cell, surest));
    const step = cells.find((cell) => cell.step !== undefined)?.step;
    return { figure: { ...cells.at(sign === 1 ? 0 : -1)!, step }, cells };
  };
  const [highest, lowest] = [end(1), end(-1)];
  return highest.cells.some((cell) => lowest.cells.includes(cell)) ? undefined : { highest, lowest };
}

/** Whether the figure is significantly higher or lower than the jurisdiction's. */
export function higherOrLower(cell: Cell): "higher" | "lower" | undefined {
  return (["higher", "lower"] as const).find((flag) => cell.flags.includes(flag));
}
