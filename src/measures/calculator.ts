import { remembered } from "../base/memo.js";
import type { Methods } from "../config/config.js";
import { type Count, isUsable, restsOnEvenShares } from "../counts/count.js";
import type { Counts } from "../counts/counts.js";
import { contains } from "../model/band.js";
import type { Subject } from "../model/dataset.js";
import { UNKNOWN } from "../model/dimension.js";
import { type Filter, filterLabels, narrowed } from "../model/filter.js";
import type { Standard } from "../model/reference.js";
import { childbearing } from "./age-groups.js";
import { boundOf } from "./bounds.js";
import { noteUnshared } from "./category-mismatch.js";
import { type Cell, cellId, cellOf, type Flag, type Key, keyOf, type Line, type Term, type Working } from "./cell.js";
import { isUnreliable, plainLine, solve, totalOf } from "./formulas.js";
import { hasLimits, isInGroups, type Measure, splitsFor, subjectsOf } from "./measure.js";
import { hasMothersStandard, MOTHERS_STANDARD } from "./worksheet-by-age.js";
import { worksheetOf } from "./worksheet.js";

export function countsIn(lines: readonly Line[]): Count[] {
  const counts: Count[] = [];
  for (const { numerator, denominator, reference } of lines) {
    for (const term of numerator) counts.push(term.count);
    for (const term of denominator) counts.push(term.count);
    if (reference) counts.push(reference.deaths, reference.population);
  }
  return counts;
}

/** Whether any count of some lines passes a test. It makes no list, since whole reports are searched this way. */
export function someCount(lines: readonly Line[], test: (count: Count) => boolean): boolean {
  for (let at = 0; at < lines.length; at++) {
    const { numerator, denominator, reference } = lines[at]!;
    for (let i = 0; i < numerator.length; i++) if (test(numerator[i]!.count)) return true;
    for (let i = 0; i < denominator.length; i++) if (test(denominator[i]!.count)) return true;
    if (reference && (test(reference.deaths) || test(reference.population))) return true;
  }
  return false;
}

const hasValue = ({ count }: Term): boolean => count.value !== undefined;
const lacksValue = ({ value }: Count): boolean => value === undefined;
const isIncomplete = ({ incomplete }: Count): boolean => incomplete;
const hasZeroDenominator = ({ denominator }: Line): boolean =>
  denominator.length > 0 && denominator.every(({ count }) => count.value === 0);
const NO_NUMBERS = {};

/** The events that a figure rests on. */
export function eventsIn(lines: readonly Line[]): number {
  return lines.reduce((sum, line) => sum + totalOf(line.numerator), 0);
}

/** What is the same for all of a measure's figures. */
interface MeasureTraits {
  readonly splits: readonly string[];
  readonly subjects: readonly Subject[];
  readonly settings: Record<string, string>;
  /** A figure built from groups is only incomplete if one is withheld. A simple figure then has no value at all. */
  readonly inGroups: boolean;
}

/** Works out figures on demand, and keeps those that are available. */
export class Calculator {
  private readonly cells = new Map<string, Cell>();
  private readonly traits = new Map<Measure, MeasureTraits>();

  constructor(
    readonly counts: Counts,
    readonly methods: Methods,
    readonly standard: Standard,
  ) {}

  /** Undefined where the measure makes no sense, as a fertility rate for men, or a rate for people of unknown age. */
  cell(measure: Measure, asked: Filter): Cell | undefined {
    const filter = withinMeasure(measure, this.traitsOf(measure).splits, asked);
    if (!filter) return undefined;
    const labels = filterLabels(filter);
    labels.measure = measure.id;
    if (measure.over) labels.of = measure.over;
    const id = cellId(labels);
    let cell = this.cells.get(id);
    if (cell) return cell;
    cell = this.compute(measure, filter, keyOf(labels, this.counts.schema), id);
    // Most of these are of tables that the data cannot feed, and nothing asks for them again.
    if (cell.status !== "not-available") this.cells.set(id, cell);
    return cell;
  }

  private compute(measure: Measure, filter: Filter, key: Key, id: string): Cell {
    const { counts, methods } = this;
    const { formula, per } = measure;
    const { subjects, settings, inGroups } = this.traitsOf(measure);
    const { lines, merged } = worksheetOf(measure, filter, counts, this.standard);
    const comparable = counts.comparable(subjects, measure.declared ? withLimitsOf(measure, filter) : filter);
    const method = comparable ? settings : { ...settings, ...noteUnshared(counts, subjects, filter) };
    const working: Working = { formula, per, method, lines };
    const flags: Flag[] = [];
    if (subjects.some((subject) => counts.isProvisional(subject, filter.period))) flags.push("provisional");
    const partial = subjects.some((subject) => counts.isPartial(subject, filter.period));
    if (partial) flags.push("partial");
    const base = { id, key, decimals: measure.decimals, flags, working };

    // In a partial year, the numerator and the denominator must cover the same months.
    if (lines.length === 0 || !comparable || (partial && !counts.sameMonths(subjects, filter.period)))
      return cellOf(base, NO_NUMBERS, "not-available");
    if (!inGroups && lines.some(hasZeroDenominator)) {
      const given = lines.every(({ numerator }) => numerator.every(hasValue)) ? eventsIn(lines) : undefined;
      return cellOf(base, { numerator: given, denominator: 0 }, "not-applicable");
    }
    const lacksValues = someCount(lines, lacksValue);
    if (lacksValues) {
      const own = formula === "rank" ? lines.slice(0, 1) : lines;
      if (!inGroups || someCount(lines, (count) => !isUsable(count)) || !own.some(({ numerator }) => numerator.some(hasValue)))
        return cellOf(base, NO_NUMBERS, "not-available");
    }

    const plain = lines.map(plainLine);
    const options = { per, methods, age: key.age };
    const solution = solve(formula, plain, options);
    if (!solution) {
      if (formula === "rank") return cellOf(base, { numerator: 0 }, "not-applicable");
      const empty = formula === "indirect" || formula === "mean" || lines.some(hasZeroDenominator);
      if (!empty) return cellOf(base, NO_NUMBERS, "not-available");
      const denominator = totalOf(lines.flatMap((line) => line.denominator));
      return cellOf(base, { numerator: eventsIn(lines), denominator }, "not-applicable");
    }
    if (isUnreliable(formula, plain, solution, options)) flags.push("unreliable");
    if (lacksValues || someCount(lines, isIncomplete)) flags.push("incomplete");
    if (someCount(lines, restsOnEvenShares)) flags.push("derived");
    if (merged) flags.push("merged");
    const cell = cellOf(base, solution);
    return flags.includes("incomplete") ? { ...cell, bound: boundOf(cell, cell.decimals, methods) } : cell;
  }

  /** The settings that bear on a measure, so that a review can tell which figures a changed setting explains. */
  settingsOf(measure: Measure): Record<string, string> {
    return this.traitsOf(measure).settings;
  }

  private traitsOf(measure: Measure): MeasureTraits {
    return remembered(this.traits, measure, () => {
      const { method, confidence, interval, reliability } = this.methods;
      const { formula } = measure;
      const standard = hasMothersStandard(measure) ? MOTHERS_STANDARD : this.standard.id;
      const settings = {
        ...(hasLimits(measure) && { confidence: String(confidence), reliability }),
        ...((formula === "rate" || formula === "adjusted" || formula === "total-fertility") && { method }),
        ...(formula === "adjusted" && { standard, interval }),
      };
      const inGroups = isInGroups(measure) || formula === "rank";
      return { splits: splitsFor(measure, this.counts.schema), subjects: subjectsOf(measure), settings, inGroups };
    });
  }
}

/** The filter with the categories that the measure itself is limited to, which must mean the same in all its counts too. */
function withLimitsOf({ numerator, denominator }: Measure, filter: Filter): Filter {
  return [...numerator, ...denominator].reduce((all, { only = {} }) => narrowed(all, only), filter);
}

/** The filter as the measure's key spells it, or undefined if the measure cannot be split that way. */
function withinMeasure(measure: Measure, splits: readonly string[], asked: Filter): Filter | undefined {
  let filter = asked;
  if (typeof asked.age === "object") {
    const own = measure.numerator.length === 1 ? measure.numerator[0]!.only?.age : undefined;
    // Infant deaths among those under 1 are just infant deaths.
    if (typeof own === "object" && contains(asked.age, own)) filter = { ...asked, age: undefined };
    if (measure.ofWomen) filter = { ...asked, age: childbearing(asked.age).women };
  }
  if (measure.requires && filter[measure.requires] === undefined) return undefined;
  for (const split in filter) {
    if (split === "period" || filter[split] === undefined) continue;
    if (!splits.includes(split) || (filter[split] === UNKNOWN && measure.formula !== "count")) return undefined;
  }
  return filter;
}
