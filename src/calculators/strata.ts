// The rows of a standardization: each area's age groups, with their standard population and reference rates.
import { stopOnError } from "../base/finding.js";
import type { ColumnAliases, TableReader } from "../input/table-reader.js";
import type { TextRow } from "../io/tabular/row.js";
import { type Band, bandLabel, contains } from "../model/band.js";
import { areaKey } from "../model/geography/area-name.js";
import { isTotal, plainKey, quoted } from "../model/labels.js";
import type { Standard } from "../model/reference.js";
import { sum } from "../stats/numbers.js";
import { shortNumber } from "../stats/rounding.js";
import { AGE_HEADERS, type AgeRow, checkTotal, closeOpenGroups, readAges, warnOfGaps } from "./ages.js";
import { type CalculatorOptions, optionError } from "./options.js";
import type { FigureReader } from "./reading/figure-reader.js";
import type { TableForm } from "./reading/table-form.js";

export const STRATA_COLUMNS: ColumnAliases = {
  age: AGE_HEADERS,
  events: ["births", "live births", "deaths", "cases", "count", "number of births", "number of deaths"],
  population: ["women", "female population", "person-years", "pop", "number of women"],
  standard: ["standard population", "standard pop", "standard women", "weight", "standard weight"],
  reference_rate: ["ref rate", "standard rate"],
  area: ["county", "region", "district", "place"],
};

export function strataForm({ standard, method }: CalculatorOptions): TableForm {
  const indirect = method === "indirect";
  const orders = [
    ["events", "population", ...(indirect ? ["reference_rate"] : standard ? [] : ["standard"])],
    ...(indirect && !standard ? [["events", "population", "standard", "reference_rate"]] : []),
  ];
  return {
    columns: STRATA_COLUMNS,
    label: "age",
    usualOrder: (figures) => orders.find(({ length }) => length === figures.length),
  };
}

const NEEDS = 'Standardizing needs "age", "births" (or "deaths" or "events") and "women" (or "population").';

interface Stratum extends AgeRow {
  readonly events: number;
  readonly population: number;
  readonly standard?: number;
  readonly referenceRate?: number;
}

export interface AreaStrata {
  /** Undefined without an `area` column. */
  readonly name?: string;
  readonly strata: readonly Stratum[];
  /** Events of unknown age, which count in the crude rate alone. */
  readonly unknown: number;
  /** The reference rate of its total row, if it has one. */
  readonly referenceCrudeRate?: number;
}

interface StrataOptions {
  readonly indirect: boolean;
  /** One standard population, in each of the groupings that it is published in. */
  readonly standards?: readonly Standard[];
}

/** What the direct and indirect methods both need to calculate and word their results. */
export interface RateSettings {
  readonly reader: TableReader;
  readonly per: number;
  readonly decimals: number;
  readonly confidence: number;
  readonly noun: string;
  readonly people: "women" | "people";
  /** The name of a built-in standard, if one was used. */
  readonly standard?: string;
}

/** What the events are called: births, deaths or events. */
export function eventNoun(header: string): string {
  return /births|deaths/.exec(plainKey(header))?.[0] ?? "events";
}

function rowsByArea(reader: TableReader): TextRow[][] {
  if (!reader.has("area")) return [[...reader.rows]];
  const areas = new Map<string, TextRow[]>();
  const rows = reader.rows.filter((row) => !isTotal(reader.text(row, "area")) || reader.text(row, "age") !== "");
  const written = rows.map((row) => areaKey(reader.text(row, "area"))).filter(Boolean);
  // If each area is named only once, its name applies to the rows below it. Otherwise a blank is an error.
  const once = new Set(written).size === written.length;
  let key = "";
  for (const row of rows) {
    key = areaKey(reader.text(row, "area")) || (once ? key : "");
    if (key === "") reader.error("This is blank. Name the area on every row.", row, "area");
    else areas.set(key, [...(areas.get(key) ?? []), row]);
  }
  if (areas.size === 0) reader.error("No row has an area and an age group. Give a row for each.");
  stopOnError(reader.findings);
  return [...areas.values()];
}

function readArea(reader: FigureReader, rows: readonly TextRow[], { indirect, standards }: StrataOptions): AreaStrata {
  const noun = eventNoun(reader.header("events"));
  const ages = readAges(reader, rows);
  // Mothers aged "45+" must not take the weight of everyone in the standard who is over 45.
  const groups = standards && noun === "births" ? closeOpenGroups(reader, ages.groups) : ages.groups;
  warnOfGaps(reader, groups, "the result leaves them out");
  const strata = groups.map(({ row, band }) => {
    const [events, population] = [reader.events(row, "events"), reader.number(row, "population")];
    const excess = `There are more ${noun} (${shortNumber(events || 0)}) than people (${shortNumber(population || 0)}). Check both.`;
    if (population === 0 && (!indirect || events > 0)) {
      reader.error("A group with no population has no rate. Merge it with the next.", row, "population");
    } else if (events > population) reader[noun === "births" ? "error" : "warn"](excess, row, "events");
    return { row, band, events, population };
  });
  for (const row of ages.unknown)
    reader.warn(`These ${noun} are of unknown age, so they count in the crude rate only.`, row, "age");
  checkTotal(reader, ages, ["events", "population"]);
  const { total } = ages;
  const name = reader.text(rows[0]!, "area").normalize();
  return {
    name: name.replace(/[\s\p{Cc}]+/gu, " ").trim() || undefined,
    strata,
    unknown: sum(ages.unknown, (row) => reader.events(row, "events")),
    referenceCrudeRate:
      indirect && total && reader.text(total, "reference_rate") ? reader.number(total, "reference_rate") : undefined,
  };
}

/** Every area must have the same age groups, or their standardized rates could not be compared. */
function requireSameAges(reader: TableReader, areas: readonly AreaStrata[]): void {
  const ages = areas.map(({ strata }) => new Set(strata.map(({ band }) => bandLabel(band))));
  for (const at of areas.keys()) {
    const [has, lacks] = [...ages[0]!].every((age) => ages[at]!.has(age)) ? [at, 0] : [0, at];
    const odd = areas[has]!.strata.find(({ band }) => !ages[lacks]!.has(bandLabel(band)));
    if (!odd) continue;
    const names = `${quoted(areas[has]!.name!)} has ages ${bandLabel(odd.band)} and ${quoted(areas[lacks]!.name!)} does not`;
    reader.error(`${names}. Give every area the same groups, even those with no events.`, odd.row, "age");
  }
}

/** A column's number for each area and age group. A blank takes the number of the first area that has one. */
function sharedColumn(reader: TableReader, areas: readonly AreaStrata[], name: string): number[][] {
  const read = (row: TextRow): number => reader.number(row, name, name === "standard");
  const filled = areas[0]!.strata.map(
    (first, at) => areas.map(({ strata }) => strata[at]!.row).find((row) => reader.text(row, name)) ?? first.row,
  );
  const shared = filled.map(read);
  return areas.map(({ strata }) =>
    strata.map(({ row }, at) => (row === filled[at] || !reader.text(row, name) ? shared[at]! : read(row))),
  );
}

function withStandardColumn(reader: TableReader, areas: readonly AreaStrata[]): AreaStrata[] {
  const columns = sharedColumn(reader, areas, "standard");
  const [first, total] = [columns[0]!, sum(columns[0]!, (weight) => weight)];
  if (total === 0)
    reader.error("The standard is zero at every age. Give its counts or proportions.", areas[0]!.strata[0]!.row, "standard");
  else if (first.every((weight) => weight < 1) && Math.abs(total - 1) > 0.005) {
    reader.warn(`The standard's proportions add up to ${shortNumber(total, 4)}, and were scaled to add up to 1.`);
  }
  return areas.map((area, at) => {
    const odd = columns[at]!.findIndex((weight, group) => Math.abs(weight - first[group]!) > 0);
    if (odd >= 0) {
      const there = `${quoted(areas[0]!.name!)} has ${shortNumber(first[odd]!)} at these ages`;
      const message = `${there}. Areas can be compared only on one standard: make them the same.`;
      reader.error(message, area.strata[odd]!.row, "standard");
    }
    return { ...area, strata: area.strata.map((stratum, group) => ({ ...stratum, standard: columns[at]![group] })) };
  });
}

/** The narrowest age groups common to the rows and the standard. Undefined if the rows start or end inside a standard group. */
function commonBands(strata: readonly Stratum[], standard: Standard): Band[] | undefined {
  const edges = new Set(standard.groups.flatMap(({ from, to }) => [from, to]));
  const bands: Band[] = [];
  for (const { band } of strata) {
    if (edges.has(band.from)) bands.push(band);
    else if (bands.at(-1)?.to === band.from) bands.push({ from: bands.pop()!.from, to: band.to });
    else return undefined;
  }
  return bands.every(({ to }) => edges.has(to)) ? bands : undefined;
}

function withNamedStandard(
  reader: TableReader,
  areas: readonly AreaStrata[],
  standards: readonly Standard[],
  indirect: boolean,
): AreaStrata[] {
  const { strata: given } = areas[0]!;
  const [{ standard, bands }] = standards
    .map((one) => ({ standard: one, bands: commonBands(given, one) ?? [] }))
    .toSorted((a, b) => b.bands.length - a.bands.length) as [{ standard: Standard; bands: Band[] }];
  // Reference rates cannot be merged, since the population behind them is not known.
  if (bands.length === 0 || (indirect && bands.length < given.length)) {
    const finest = standards.reduce((a, b) => (b.groups.length > a.groups.length ? b : a));
    const groups = finest.groups.map(bandLabel);
    const listed = groups.length > 25 ? `${groups[0]}, ${groups[1]} ... ${groups.at(-1)}` : groups.join(", ");
    const message = `These age groups cannot be made from those of the ${standard.name} (${listed}). Regroup the rows, or give a "standard" column.`;
    stopOnError([...reader.findings, optionError("standard", message)]);
  }
  for (const band of bands) {
    const parts = given.filter((stratum) => contains(band, stratum.band));
    if (parts.length > 1)
      reader.warn(
        `The standard does not divide ages ${bandLabel(band)}, so their rows were added together.`,
        parts[0]!.row,
        "age",
      );
  }
  return areas.map((area) => ({
    ...area,
    strata: bands.map((band) => {
      const parts = area.strata.filter((stratum) => contains(band, stratum.band));
      const weight = sum(standard.groups, (group) => (contains(band, group) ? group.population : 0));
      return {
        ...parts[0]!,
        band,
        events: sum(parts, (part) => part.events),
        population: sum(parts, (part) => part.population),
        standard: weight,
      };
    }),
  }));
}

/** Every area, with the same age groups in the same order. */
export function readAreas(reader: FigureReader, options: StrataOptions): AreaStrata[] {
  const { indirect, standards } = options;
  reader.require(["age", "events", "population"], NEEDS);
  if (indirect)
    reader.require(["reference_rate"], "The indirect method needs the reference population's rate in each age group.");
  else if (!standards)
    reader.require(["standard"], "Add one, or name a built-in standard population with --standard, such as us2000.");
  let areas = rowsByArea(reader).map((rows) => readArea(reader, rows, options));
  stopOnError(reader.findings);
  requireSameAges(reader, areas);
  stopOnError(reader.findings);
  if (indirect) {
    const rates = sharedColumn(reader, areas, "reference_rate");
    areas = areas.map((area, at) => ({
      ...area,
      strata: area.strata.map((stratum, group) => ({ ...stratum, referenceRate: rates[at]![group] })),
    }));
  }
  if (standards) {
    if (reader.has("standard"))
      reader.warn(`The ${standards[0]!.name} was used, and the column ${quoted(reader.header("standard"))} was not.`);
    areas = withNamedStandard(reader, areas, standards, indirect);
  } else if (!indirect || reader.has("standard")) areas = withStandardColumn(reader, areas);
  stopOnError(reader.findings);
  return areas;
}
