// How charts, maps and sentences find their cells. A cell without a value never gets past `shown`.
import { byName, uncapitalize } from "../../base/words.js";
import type { ChapterId } from "../../config/table.js";
import { type Cell, cellId, type Key } from "../../measures/cell.js";
import type { Measure } from "../../measures/measure.js";
import { type Band, overlaps, parseBandLabel } from "../../model/band.js";
import { ALL, UNKNOWN } from "../../model/dimension.js";
import type { Report, Table } from "../../report/model.js";

export type Shown = Cell & { readonly value: number };

/** The cell, if it has a figure for a whole year. */
export function shown(cell: Cell | undefined): Shown | undefined {
  return cell?.value === undefined || cell.flags.includes("partial") ? undefined : (cell as Shown);
}

export function onlyShown(cells: readonly (Cell | undefined)[]): Shown[] {
  return cells.flatMap((cell) => shown(cell) ?? []);
}

export function isReliable(cell: Cell): boolean {
  return cell.status === "ok";
}

/** Unless `key` says otherwise, the jurisdiction's figure for the report year. */
export function cellAt(report: Report, key: Partial<Key>): Cell | undefined {
  return report.cells.get(cellId({ period: String(report.year), ...key }));
}

/** The jurisdiction's annual percent change in a measure, whichever years it covers. */
export function trendOf(report: Report, of: string): Shown | undefined {
  const measure = "annual-percent-change";
  const periods = report.years.flatMap((from) => report.years.map((to) => `${from} to ${to}`).reverse());
  return onlyShown(periods.map((period) => cellAt(report, { measure, period, of })))[0];
}

export function measureOf(report: Report, id: string): Measure {
  return report.measures.find((measure) => measure.id === id)!;
}

export function cellsOf(report: Report, table: Table): Cell[] {
  const ids = new Set(table.rows.flatMap((row) => row.cells));
  return [...ids].flatMap((id) => (id && report.cells.get(id)) || []);
}

/** The first of the tables that hold the most of these cells, if any holds one. */
export function tableHolding(tables: readonly Table[], cells: readonly Cell[]): Table | undefined {
  const wanted = new Set(cells.map((cell) => cell.id));
  const held = tables.map((table) => new Set(table.rows.flatMap((row) => row.cells.filter((id) => wanted.has(id!)))).size);
  const most = Math.max(0, ...held);
  return most === 0 ? undefined : tables[held.indexOf(most)];
}

/** A table's cells that match `key` and are split by `axis` alone, leaving out the total and the unknowns. */
export function cellsAlong(report: Report, table: Table, key: Partial<Key>, axis: string): Cell[] {
  const base = { period: String(report.year), ...key };
  return cellsOf(report, table).filter(({ id, key: own }) => {
    const category = own[axis];
    return (
      own.measure === key.measure && category !== ALL && category !== UNKNOWN && id === cellId({ ...base, [axis]: category })
    );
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

/** "Under 1", "1–4", "85+". */
export function ageName({ from, to }: Band): string {
  if (to === Infinity) return `${from}+`;
  if (from === 0 && to === 1) return "Under 1";
  return to === from + 1 ? `${from}` : `${from}–${to - 1}`;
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
  const cells = tables
    .flatMap((table) => cellsOf(report, table))
    .filter(({ key }) => key.measure === measure && key.area !== ALL);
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
  const reliable = (rates: AreaRates): number => rates.ranked.filter(isReliable).length;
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

/** The rate by which each chapter compares the areas, and what stands in when the data cannot give it. */
export const AREA_MEASURES: Readonly<Record<ChapterId, readonly string[]>> = {
  population: [],
  births: ["fertility-rate", "crude-birth-rate"],
  deaths: ["age-adjusted-death-rate", "crude-death-rate"],
  infant: ["infant-mortality-rate"],
  marriages: [],
};

/** The reliable rates at each end, with all that tie as printed. Undefined unless the two ends differ. */
export function extremesOf({ ranked }: AreaRates): { highest: Shown[]; lowest: Shown[] } | undefined {
  const reliable = ranked.filter(isReliable);
  const tied = (end: Shown | undefined): Shown[] => reliable.filter((cell) => cell.display === end?.display);
  const [highest, lowest] = [tied(reliable[0]), tied(reliable.at(-1))];
  return highest[0] === lowest[0] ? undefined : { highest, lowest };
}

/** "counties", "states", "areas". */
export function areaPlural({ areaNoun }: Report): string {
  return /[^aeiou]y$/.test(areaNoun)
    ? `${areaNoun.slice(0, -1)}ies`
    : /(s|sh|ch)$/.test(areaNoun)
      ? `${areaNoun}es`
      : `${areaNoun}s`;
}

export function lowerFirst(text: string): string {
  return /^.[A-Z]/.test(text) ? text : uncapitalize(text);
}

/** A place as it reads in a sentence: "Florida", but "the United States". */
export function inSentence(place: string): string {
  return /^(united (states|kingdom)|district of|(state|commonwealth|city|county) of|netherlands$|us$|usa$)/i.test(place)
    ? `the ${place}`
    : place;
}

/** A jurisdiction with no name heads its tables as "All areas", which will not do in a sentence. */
export function placeInSentence({ jurisdiction, place }: Report): string {
  return jurisdiction === undefined ? "the jurisdiction" : inSentence(place);
}

/** "95%". */
export function confidenceLevel(report: Report): string {
  return `${Number((report.methods.confidence * 100).toFixed(4))}%`;
}
