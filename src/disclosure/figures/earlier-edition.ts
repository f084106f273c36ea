import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import { allCauses } from "../../config/causes.js";
import type { DisclosureRule, Methods } from "../../config/config.js";
import { sharesOf } from "../../counts/checks/unknowns.js";
import type { Count } from "../../counts/count.js";
import { Calculator, countsIn } from "../../measures/calculator.js";
import { isTrend, measureBehind } from "../../measures/catalog/index.js";
import { ANNUAL_PERCENT_CHANGE } from "../../measures/catalog/trends.js";
import { type Cell, firstAndLastYear, type Key, splitsIn } from "../../measures/cell.js";
import { subjectsOf } from "../../measures/measure.js";
import { averagesIn, seriesId } from "../../measures/segments.js";
import { withSignificance } from "../../measures/significance.js";
import { joinpointCell, trendCell } from "../../measures/trend.js";
import { type Band, parseBandLabel } from "../../model/band.js";
import { ALL, MULTIPLE_CAUSES, UNKNOWN } from "../../model/dimension.js";
import { categoriesNamed, type Filter, oneYear, type Restriction, yearsIn } from "../../model/filter.js";
import { formatCodes } from "../../model/icd10.js";
import { type Cause, findStandard } from "../../model/reference.js";
import type { Schema } from "../../model/schema.js";
import type { Contents } from "./edition.js";
import { printedCounts, printsNumbers } from "./figure.js";

export type Codings = Readonly<Record<string, Readonly<Record<string, unknown>>>>;

/** What an earlier public edition printed, and the settings that it was made with. */
export interface EarlierEdition {
  readonly name: string;
  readonly year: number;
  /** Set if it was one area's own report. Its cells are under the jurisdiction's keys all the same. */
  readonly area?: string;
  readonly rule: DisclosureRule;
  readonly methods: Methods;
  readonly regions: Readonly<Record<string, readonly string[]>>;
  readonly causes: readonly Cause[];
  /** Its own declarations. Without them, today's. */
  readonly schema?: Schema;
  /** How it read each declared dimension, as a manifest's settings have it. */
  readonly codings?: Codings;
  readonly cells: ReadonlyMap<string, Cell>;
  /** The rows of its appendix on data quality that it hid. */
  readonly hiddenShares: readonly (readonly [kind: string, what: string])[];
  /** The hash of results.csv in the release that it was made from, if the project has that release. */
  readonly results?: string;
  /** It was made from today's very figures, by today's rule. */
  readonly isOfSameFigures?: boolean;
  /** A count as it was in the release that the edition was made from, if the project has that release. */
  readonly countThen?: (count: Count) => number | undefined;
}

/** The bands that earlier editions' figures are by, which today's files must be tallied by too. */
export function bandsIn(editions: readonly Pick<EarlierEdition, "cells" | "methods">[], schema: Schema): Map<string, Band[]> {
  const keys = editions.flatMap(({ cells }) =>
    [...cells.values()].flatMap(({ key }) => (key.measure === "population" ? [] : [key])),
  );
  const standards = editions.flatMap(({ methods }) => findStandard(methods.standard)?.groups ?? []);
  return new Map(
    schema.ofKind("bands").map((field) => {
      const bands = [...new Set(keys.map((key) => key[field] ?? ALL))].flatMap((label) => parseBandLabel(label) ?? []);
      return [field, field === "age" ? [...bands, ...standards] : bands];
    }),
  );
}

/** An earlier edition, with the workings that today's files give for its cells. */
export async function contentsOfEarlier(
  edition: EarlierEdition,
  today: Calculator,
  regionsToday: EarlierEdition["regions"],
): Promise<{ contents: Contents; unworkable: Key[] }> {
  const { name, year, area, rule, methods, hiddenShares, countThen } = edition;
  // An edition does not store the counts in its appendix, so each is taken as printed unless it says otherwise.
  const shares = today.counts.schema.events.flatMap((kind) =>
    sharesOf(today.counts, kind, year, area).filter(
      ({ what, events }) => couldHave(edition, events) && !hiddenShares.some((share) => share[0] === kind && share[1] === what),
    ),
  );
  const cells = await workedAgain(edition, today, regionsToday);
  const worked = new Set([...cells].flatMap(([cell, printed]) => (printsNumbers(cell) ? printed : [])));
  const followed = new Set(cells.values());
  // A hidden figure that cannot be followed might now be printed under another name.
  const isLost = (cell: Cell): boolean =>
    printsNumbers(cell) ? !worked.has(cell) : cell.status === "suppressed" && !followed.has(cell);
  const unworkable = [...edition.cells.values()].filter((cell) => isLost(cell) && isDeclared(cell.key, edition));
  const contents = { name, year, area, rule, methods, cells, lists: [], shares: shares.map(({ events }) => events), countThen };
  return { contents, unworkable: unworkable.filter(({ key }) => key.measure !== "population").map(({ key }) => key) };
}

/** False for a count by something that has been declared since. */
function couldHave({ schema, causes }: EarlierEdition, { subject, filter }: Count): boolean {
  if (!schema) return true;
  const has = (id: string): boolean => (id === MULTIPLE_CAUSES ? causes.some(({ mentions }) => mentions) : schema.has(id));
  return schema.subjects.includes(subject) && Object.keys(filter).every((id) => id === "period" || has(id));
}

/** Whether a figure rests on something that its edition's report.yaml declared. */
function isDeclared(key: Key, { schema, causes }: EarlierEdition): boolean {
  if (!schema) return false;
  const bySplit = splitsIn(key).some((split) => schema.has(split) && schema.dimension(split).declared);
  return (
    bySplit || measureBehind(key, schema)?.declared === true || causes.some(({ id, mentions }) => mentions && id === key.cause)
  );
}

/** Whether today's files are tallied so that they can give a count again. */
function isTallied(id: string, value: Restriction | undefined, schema: Schema): boolean {
  if (value === undefined || !schema.splits.includes(id)) return false;
  const { categories } = schema.dimension(id);
  if (categories) return categoriesNamed(value).every((name) => name === UNKNOWN || categories.includes(name));
  const list = typeof value === "object" && "codes" in value ? value.mentions : undefined;
  const lists = schema.has(MULTIPLE_CAUSES) ? schema.dimension(MULTIPLE_CAUSES).mentioned! : [];
  return !list || lists.some((own) => formatCodes(own) === formatCodes(list));
}

/** The dimensions that split a count which is not what it was. Without the edition's release, only its printed counts can tell. */
export function dimensionsOfChanges({ cells, countThen }: Contents): Set<string> {
  const changed = [...cells].flatMap(([cell, { numerator }]) => {
    const counts = countsIn(cell.working!.lines).filter(({ subject }) => subject !== "population");
    if (numerator !== undefined && Math.round(cell.numerator ?? numerator) !== numerator) return counts;
    return counts.filter((count) => (countThen?.(count) ?? count.value) !== count.value);
  });
  return new Set(changed.flatMap(({ filter }) => Object.keys(filter).filter((id) => filter[id] !== undefined)));
}

/** The counts that an edition had as a figure or as a numerator, and hid there. */
export function hiddenCountsIn({ cells }: Contents): Count[] {
  return [...cells].flatMap(([cell, { status }]) => {
    const isOneCount = cell.key.measure !== "population" && cell.working!.lines[0]?.numerator.length === 1;
    return status === "suppressed" && isOneCount ? printedCounts(cell).slice(0, 1) : [];
  });
}

async function workedAgain(
  edition: EarlierEdition,
  today: Calculator,
  regionsToday: EarlierEdition["regions"],
): Promise<Map<Cell, Cell>> {
  const { counts } = today;
  const calculator = new Calculator(counts, edition.methods, findStandard(edition.methods.standard) ?? today.standard);
  const causes = new Map(allCauses(edition).map((cause) => [cause.id, cause]));
  const regions = new Map<string, Restriction>();
  const restriction = (dimension: string, label: string): Restriction | undefined => {
    if (label === UNKNOWN) return label;
    if (dimension === "cause") return causes.get(label);
    if (dimension !== "region") return counts.schema.isBanded(dimension) ? parseBandLabel(label) : label;
    // Counts are kept by a region's name, and today's region of that name may have other areas.
    const areas = edition.regions[label];
    const name = String(areas) === String(regionsToday[label]) ? label : `${label} (${areas?.join(", ")})`;
    return areas && remembered(regions, label, () => ({ name, areas }));
  };
  const averages = averagesIn(edition.cells);
  const cellFor = (key: Key): Cell | undefined => {
    const [from, to] = firstAndLastYear(key);
    const restrictions = splitsIn(key).flatMap((split) =>
      split === "of" ? [] : [[split, restriction(split, key[split]!)] as const],
    );
    const measure = measureBehind(key, edition.schema ?? counts.schema);
    if (
      !measure ||
      measure.formula === "model" ||
      !subjectsOf(measure).every((subject) => counts.schema.subjects.includes(subject))
    )
      return undefined;
    const limits = [...measure.numerator, ...measure.denominator].flatMap(({ only = {} }) => Object.entries(only));
    const mean = measure.mean ? [[measure.mean, UNKNOWN] as const] : [];
    if (![...restrictions, ...limits, ...mean].every(([id, value]) => isTallied(id, value, counts.schema))) return undefined;
    const filter: Filter = { period: { from, to }, ...Object.fromEntries(restrictions) };
    if (!isTrend(key)) return calculator.cell(measure, filter);
    if (key.measure === ANNUAL_PERCENT_CHANGE.id) return trendCell(calculator, measure, filter, yearsIn(filter.period));
    // A segment is fitted with all the years of its average.
    const [first, last] = firstAndLastYear(averages.get(seriesId(key))?.key ?? key);
    const line = trendCell(calculator, measure, filter, yearsIn({ from: first, to: last }));
    const yearly = line?.working!.lines.map(({ group }) =>
      calculator.cell(measure, { ...filter, period: oneYear(Number(group)) })!,
    );
    return line && joinpointCell({ ...line.key, measure: key.measure, period: key.period }, line, yearly!, edition.methods);
  };
  const pairs: [cell: Cell, printed: Cell][] = [];
  for (const printed of edition.cells.values()) {
    const cell = cellFor(printed.key);
    if (cell) pairs.push([cell, printed]);
    await pause();
  }
  const cells = new Map(pairs.map(([cell]) => [cell.id, cell]));
  return new Map(pairs.map(([cell, printed]) => [withSignificance(cell, cells, calculator), printed]));
}
