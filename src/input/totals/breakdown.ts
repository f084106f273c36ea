// A table's figures by the labels of one column, and the test of whether some of those labels count the same people as others.
import { remembered } from "../../base/memo.js";
import { cellKey, isTotal, isUnknown } from "../../model/labels.js";
import { translator, valueMap } from "../decoding/column-reader.js";
import { firstAlike, labelColumns, type LabelledTable, type TableColumn } from "../tables/table.js";
import { amountsOf, LEAST_PROVING_SUM, sizesOf } from "./sums.js";

/** One label of a column. */
export interface Entry {
  readonly text: string;
  readonly rows: readonly number[];
  /** The sum of its figures. */
  readonly size: number;
  /** It is already known to be a total. */
  readonly stated: boolean;
  /** It is an unknown, or report.yaml says what it is. So it is not a total, whatever its numbers. */
  readonly settled: boolean;
}

/** How far a total may be above its parts: by rounding alone, by events of unknown place, or by a great many of those. */
export const MISS = { exact: 0, near: 0.02, wide: 0.06 } as const;
/** A total is seldom below its parts, and a population has nobody of unknown place. They get this share of a near miss. */
const SLIGHT = 0.1;
/** Two places can be of nearly one size in every group, so a miss tells this many times less than its size suggests. */
const COST_OF_MISS = 4;
/** Agencies round each figure, at random too, to a multiple of 3 or 5. */
const ROUNDING = 2.5;
/** The most that a withheld figure is taken to hide. */
const WITHHELD_MOST = 10;
/** The share of the figures that must agree. A few may be misprinted, or lack a part. */
const LEAST_AGREEING = 0.9;
/** Figures that are shared out in fixed proportions agree everywhere if they agree once, and round shares do so often. */
const CHANCE_OF_SHARES = 0.15;

/** The figures of one year, sex and so on: those of a supposed whole, then those of its parts. */
interface Stratum {
  whole: number;
  sum: number;
  readonly parts: Map<Entry, number>;
  figures: number;
  withheld: number;
  /** The largest number that divides all the figures. */
  unit: number;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** Whether each label of `child` always has the same label of `parent` beside it. */
export function nestsIn(child: TableColumn, parent: TableColumn, rows: readonly number[]): boolean {
  const parents = new Int32Array(child.texts.length).fill(-1);
  return rows.every((row) => {
    if (parents[child.codes[row]!]! < 0) parents[child.codes[row]!] = parent.codes[row]!;
    return parents[child.codes[row]!] === parent.codes[row];
  });
}

export function isPlace({ role }: TableColumn): boolean {
  return /^(area|state)(_code)?$/.test(role ?? "");
}

export class Breakdown {
  /** In the order of their first rows. */
  readonly entries: readonly Entry[];
  /** For each row, the first that has the same labels in the other columns. */
  readonly strata: Int32Array;
  private readonly amounts: readonly (readonly number[])[];
  private readonly sizes: Float64Array;
  /** How many columns of figures have a withheld one. */
  private readonly withheldColumns: number;
  /** The same, split by the unread columns too. */
  private finer?: Breakdown;
  /** For `sums`, by stratum: the whole's figures, and how many rows they are in. That is negative once a part is met there. */
  private readonly wholeSizes: Float64Array;
  private readonly wholeRows: Int32Array;

  /** Figures are added up over the columns in `over`, and over the unread ones that are not `splitting`. */
  constructor(
    private readonly table: LabelledTable,
    readonly column: TableColumn,
    private readonly rows: readonly number[],
    readonly over: readonly TableColumn[] = [],
    splitting: readonly TableColumn[] = [],
  ) {
    this.amounts = table.figures.map(amountsOf);
    this.withheldColumns = this.amounts.filter((amounts) => amounts.includes(NaN)).length;
    this.sizes = sizesOf(table);
    [this.wholeSizes, this.wholeRows] = [new Float64Array(table.size), new Int32Array(table.size)];
    const byCode = column.texts.map((): number[] => []);
    const met = rows.filter((row) => byCode[column.codes[row]!]!.push(row) === 1).map((row) => column.codes[row]!);
    const [own, translate] = [valueMap(table.mapping, column.role, column.header), translator(table.mapping, column)];
    this.entries = met.map((code): Entry => {
      const [text, ownRows] = [column.texts[code]!, byCode[code]!];
      const size = ownRows.reduce((sum, row) => sum + this.sizes[row]!, 0);
      const stated = Boolean(column.totals?.has(text)) || isTotal(translate(text));
      return { text, rows: ownRows, size, stated, settled: isUnknown(text) || own.has(cellKey(text)) };
    });
    // A code beside a name, or the counties of a region, change with the label and make no stratum.
    const isTied = (other: TableColumn): boolean =>
      column.role ? isPlace(column) && isPlace(other) : (!other.role || isPlace(other)) && nestsIn(other, column, rows);
    // Sums hold over an unread column, whose flags and notes would only break them up. But its totals must be kept apart.
    const key = labelColumns(table)
      .filter((other) => other !== column && !over.includes(other) && !isTied(other))
      .map((other) => {
        const totals = other.texts.map((text) => Number(isTotal(text)));
        return other.role || splitting.includes(other) ? other : { codes: other.codes.map((code) => totals[code]!) };
      });
    this.strata = new Int32Array(table.size);
    firstAlike(key, rows).forEach((first, i) => (this.strata[rows[i]!] = first));
  }

  /**
   * How likely it is that the figures of `whole` would be as close as they are to those of `parts`, if they counted other people.
   * Undefined if they do not agree. `miss` is one of MISS.
   */
  chance(whole: readonly Entry[], parts: readonly Entry[], miss: number = MISS.near): number | undefined {
    // Most comparisons fail by far, which their sums show at a fraction of the cost.
    const [ours, theirs, rows] = this.sums(whole, parts);
    const hidden = this.withheldColumns * rows * WITHHELD_MOST;
    if (Math.min(ours, theirs) + hidden < Math.max(ours, theirs) / 2) return undefined;
    const allowed = { above: this.table.mapping.job.kind === "population" ? miss * SLIGHT : miss, below: miss * SLIGHT };
    const strata = this.compare(whole, parts);
    const agreeing = strata.filter((stratum) => agrees(stratum, allowed) && !(whole.length === 1 && isNearerOnePart(stratum)));
    const weight = (some: readonly Stratum[]): number => some.reduce((all, one) => all + Math.max(one.whole, one.sum), 0);
    if (weight(agreeing) < Math.max(LEAST_PROVING_SUM, LEAST_AGREEING * weight(strata))) return undefined;
    const telling = agreeing.filter(({ withheld, parts: own }) => withheld === 0 && own.size >= Math.min(2, parts.length));
    const shares = parts.length > 1 ? fixedShares(telling, parts) : undefined;
    if (shares === "round") return CHANCE_OF_SHARES;
    // A difference between two counts varies by the root of their sum. Round figures have only so many ways to differ.
    const chances = new Map<string, number>();
    for (const { whole: size, sum, unit, parts: own } of telling) {
      const chance = (COST_OF_MISS * 2 * Math.abs(size - sum) + unit) / Math.sqrt(2 * Math.PI * (size + sum) * unit);
      chances.set([size, ...own.values()].map((figure) => figure / unit).join(), Math.min(1, chance));
    }
    if (shares) return Math.min(...chances.values());
    return [...chances.values()].reduce((all, chance) => all * chance, 1);
  }

  /** The ways in which an entry could be set against the others, with the most strata first. */
  *waysToCompare({ rows: own }: Entry): Generator<Breakdown> {
    const { table, column, rows } = this;
    const crosses = (other: TableColumn): boolean =>
      other !== column && !nestsIn(other, column, rows) && !nestsIn(column, other, rows);
    const splitting = table.others.filter(crosses);
    if (splitting.length > 0) this.finer ??= new Breakdown(table, column, rows, [], splitting);
    if (this.finer) yield this.finer;
    yield this;
    // A total need not be split as its parts are: it may have just one label, or a blank, in another column.
    const isConstant = ({ codes }: TableColumn, some: readonly number[]): boolean =>
      some.every((row) => codes[row] === codes[some[0]!]);
    const over = labelColumns(table).filter((other) => other !== column && isConstant(other, own) && !isConstant(other, rows));
    if (over.length === 0) return;
    const totals = over.map(({ texts, totals: named }) => texts.map((text) => isTotal(text) || named?.has(text)));
    const isKept = (row: number): boolean =>
      column.codes[row] === column.codes[own[0]!] || !over.some(({ codes }, i) => totals[i]![codes[row]!]);
    if (splitting.length > 0) yield new Breakdown(table, column, rows.filter(isKept), over, splitting);
    yield new Breakdown(table, column, rows.filter(isKept), over);
  }

  /** The sums of both in the strata that have both, and how many rows went into them. */
  sums(whole: readonly Entry[], parts: readonly Entry[]): [whole: number, parts: number, rows: number] {
    const { strata, sizes, wholeSizes, wholeRows } = this;
    for (const entry of whole) {
      for (const row of entry.rows) {
        wholeSizes[strata[row]!]! += sizes[row]!;
        wholeRows[strata[row]!]!++;
      }
    }
    let [ours, theirs, rows] = [0, 0, 0];
    for (const entry of parts) {
      for (const row of entry.rows) {
        const stratum = strata[row]!;
        if (wholeRows[stratum] === 0) continue;
        if (wholeRows[stratum]! > 0) {
          ours += wholeSizes[stratum]!;
          rows += wholeRows[stratum]!;
          wholeRows[stratum] = -1;
        }
        theirs += sizes[row]!;
        rows++;
      }
    }
    for (const entry of whole) for (const row of entry.rows) wholeSizes[strata[row]!] = wholeRows[strata[row]!] = 0;
    return [ours, theirs, rows];
  }

  private amount(row: number, figure: number): number {
    return this.amounts[figure]![this.table.figures[figure]!.codes[row]!]!;
  }

  private compare(whole: readonly Entry[], parts: readonly Entry[]): Stratum[] {
    const width = this.amounts.length;
    const strata = new Map<number, Stratum[]>();
    const empty = (): Stratum => ({ whole: 0, sum: 0, parts: new Map(), figures: 0, withheld: 0, unit: 0 });
    const add = (entry: Entry, isWhole: boolean): void => {
      for (const row of entry.rows) {
        const own = isWhole
          ? remembered(strata, this.strata[row]!, () => this.amounts.map(empty))
          : strata.get(this.strata[row]!);
        for (let figure = 0; own && figure < width; figure++) {
          const [stratum, amount] = [own[figure]!, this.amount(row, figure)];
          if (!isWhole) stratum.figures++;
          if (Number.isNaN(amount)) stratum.withheld++;
          if (!(amount > 0)) continue;
          stratum.unit = gcd(Math.round(amount), stratum.unit) || 1;
          stratum[isWhole ? "whole" : "sum"] += amount;
          if (!isWhole) stratum.parts.set(entry, (stratum.parts.get(entry) ?? 0) + amount);
        }
      }
    };
    for (const entry of whole) add(entry, true);
    for (const entry of parts) add(entry, false);
    return [...strata.values()].flat().filter((stratum) => stratum.figures > 0 && stratum.whole + stratum.sum > 0);
  }
}

function agrees({ whole, sum, figures, withheld, unit }: Stratum, { above, below }: { above: number; below: number }): boolean {
  const exact = above === 0;
  const rounding = Math.min((figures + 1) * Math.max(unit / 2, exact ? 0.5 : ROUNDING), whole * (exact ? 0.0005 : 0.01));
  const slack = rounding + withheld * WITHHELD_MOST;
  return whole - sum <= Math.max(slack, above * whole) && sum - whole <= Math.max(slack, below * whole);
}

/** Two places of one size are not a whole and its parts because a few small ones stand beside them. */
function isNearerOnePart({ whole, sum, parts }: Stratum): boolean {
  return [...parts.values()].some((part) => Math.abs(whole - part) < Math.abs(whole - sum));
}

/** Whether each part has the same share of every stratum, and if so whether those are such as halves, thirds and tenths. */
function fixedShares(strata: readonly Stratum[], parts: readonly Entry[]): "round" | "any" | undefined {
  const all = strata.reduce((sum, one) => sum + one.sum, 0);
  const fits = (part: Entry, share: number): boolean =>
    strata.every((one) => Math.abs((one.parts.get(part) ?? 0) - share * one.sum) < 1);
  const shareOf = (part: Entry): number => strata.reduce((sum, one) => sum + (one.parts.get(part) ?? 0), 0) / all;
  if (strata.length < 2 || !parts.every((part) => fits(part, shareOf(part)))) return undefined;
  return parts.every((part) => fits(part, Math.round(shareOf(part) * 60) / 60)) ? "round" : "any";
}
