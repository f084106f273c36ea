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
import { AGE_HEADERS, type AgeRow, checkTotal, closeEnds, readAges, warnOfGaps } from "./ages.js";
import { optionError } from "./options.js";

export const STRATA_COLUMNS: ColumnAliases = {
  age: AGE_HEADERS,
  events: ["births", "live births", "deaths", "cases", "count"],
  population: ["women", "female population", "person-years", "pop"],
  standard: ["standard population", "standard pop", "standard women", "weight", "standard weight"],
  reference_rate: ["ref rate", "standard rate"],
  area: ["county", "region", "district", "place"],
};

const NEEDS = 'Standardizing needs "age", "births" (or "deaths" or "events") and "women" (or "population").';

interface Stratum extends AgeRow {
  readonly events: number;
  readonly population: number;
  readonly standard?: number;
  readonly referenceRate?: number;
}

export interface Area {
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

/** What both methods need to word their answers. */
export interface Basis {
  readonly sheet: TableReader;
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

function rowsByArea(sheet: TableReader): TextRow[][] {
  if (!sheet.has("area")) return [[...sheet.rows]];
  const areas = new Map<string, TextRow[]>();
  const rows = sheet.rows.filter((row) => !isTotal(sheet.text(row, "area")) || sheet.text(row, "age") !== "");
  const written = rows.map((row) => areaKey(sheet.text(row, "area"))).filter(Boolean);
  // Where each area is written once, it stands for the rows below it. Otherwise a blank is a slip.
  const once = new Set(written).size === written.length;
  let key = "";
  for (const row of rows) {
    key = areaKey(sheet.text(row, "area")) || (once ? key : "");
    if (key === "") sheet.error("This is blank. Name the area on every row.", row, "area");
    else areas.set(key, [...(areas.get(key) ?? []), row]);
  }
  if (areas.size === 0) sheet.error("No row has an area and an age group. Give a row for each.");
  stopOnError(sheet.findings);
  return [...areas.values()];
}

function readArea(sheet: TableReader, rows: readonly TextRow[], { indirect, standards }: StrataOptions): Area {
  const noun = eventNoun(sheet.header("events"));
  const ages = readAges(sheet, rows);
  // Mothers aged "45+" must not take the weight of everyone in the standard who is over 45.
  const groups = standards && noun === "births" ? closeEnds(sheet, ages.groups) : ages.groups;
  warnOfGaps(sheet, groups, "the result leaves them out");
  const strata = groups.map(({ row, band }) => {
    const [events, population] = [sheet.events(row, "events"), sheet.count(row, "population")];
    const excess = `There are more ${noun} (${shortNumber(events || 0)}) than people (${shortNumber(population || 0)}). Check both.`;
    if (population === 0 && (!indirect || events > 0)) {
      sheet.error("A group with no population has no rate. Merge it with the next.", row, "population");
    } else if (events > population) sheet[noun === "births" ? "error" : "warn"](excess, row, "events");
    return { row, band, events, population };
  });
  for (const row of ages.unknown)
    sheet.warn(`These ${noun} are of unknown age, so they count in the crude rate only.`, row, "age");
  checkTotal(sheet, ages, ["events", "population"]);
  const { total } = ages;
  return {
    name:
      sheet
        .text(rows[0]!, "area")
        .normalize()
        .replace(/[\s\p{Cc}]+/gu, " ")
        .trim() || undefined,
    strata,
    unknown: sum(ages.unknown, (row) => sheet.events(row, "events")),
    referenceCrudeRate:
      indirect && total && sheet.text(total, "reference_rate") ? sheet.number(total, "reference_rate") : undefined,
  };
}

/** Rates standardized over different ages cannot be compared. */
function requireSameAges(sheet: TableReader, areas: readonly Area[]): void {
  const ages = areas.map(({ strata }) => new Set(strata.map(({ band }) => bandLabel(band))));
  for (const at of areas.keys()) {
    const [has, lacks] = [...ages[0]!].every((age) => ages[at]!.has(age)) ? [at, 0] : [0, at];
    const odd = areas[has]!.strata.find(({ band }) => !ages[lacks]!.has(bandLabel(band)));
    if (!odd) continue;
    const names = `${quoted(areas[has]!.name!)} has ages ${bandLabel(odd.band)} and ${quoted(areas[lacks]!.name!)} does not`;
    sheet.error(`${names}. Give every area the same groups, even those with no events.`, odd.row, "age");
  }
}

/** A column's figure for each area and group. It need be filled in for one area only. */
function sharedColumn(sheet: TableReader, areas: readonly Area[], name: string): number[][] {
  const read = (row: TextRow): number => sheet.number(row, name, name === "standard");
  const filled = areas[0]!.strata.map(
    (first, at) => areas.map(({ strata }) => strata[at]!.row).find((row) => sheet.text(row, name)) ?? first.row,
  );
  const shared = filled.map(read);
  return areas.map(({ strata }) =>
    strata.map(({ row }, at) => (row === filled[at] || !sheet.text(row, name) ? shared[at]! : read(row))),
  );
}

function withStandardColumn(sheet: TableReader, areas: readonly Area[]): Area[] {
  const columns = sharedColumn(sheet, areas, "standard");
  const [first, total] = [columns[0]!, sum(columns[0]!, (weight) => weight)];
  if (total === 0)
    sheet.error("The standard is zero at every age. Give its counts or proportions.", areas[0]!.strata[0]!.row, "standard");
  else if (first.every((weight) => weight < 1) && Math.abs(total - 1) > 0.005) {
    sheet.warn(`The standard's proportions add up to ${shortNumber(total, 4)}, and were scaled to add up to 1.`);
  }
  return areas.map((area, at) => {
    const odd = columns[at]!.findIndex((weight, group) => Math.abs(weight - first[group]!) > 0);
    if (odd >= 0) {
      const there = `${quoted(areas[0]!.name!)} has ${shortNumber(first[odd]!)} at these ages`;
      sheet.error(`${there}. Areas can be compared only on one standard: make them the same.`, area.strata[odd]!.row, "standard");
    }
    return { ...area, strata: area.strata.map((stratum, group) => ({ ...stratum, standard: columns[at]![group] })) };
  });
}

/** The narrowest groups that both the rows and the standard can form. Undefined if the rows start or stop inside one of its groups. */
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
  sheet: TableReader,
  areas: readonly Area[],
  standards: readonly Standard[],
  indirect: boolean,
): Area[] {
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
    stopOnError([...sheet.findings, optionError("standard", message)]);
  }
  const within = <T>(items: readonly T[], band: Band, bandOf: (item: T) => Band): T[] =>
    items.filter((item) => contains(band, bandOf(item)));
  for (const band of bands) {
    const parts = within(given, band, (stratum) => stratum.band);
    if (parts.length > 1)
      sheet.warn(
        `The standard does not divide ages ${bandLabel(band)}, so their rows were added together.`,
        parts[0]!.row,
        "age",
      );
  }
  return areas.map((area) => ({
    ...area,
    strata: bands.map((band) => {
      const parts = within(area.strata, band, (stratum) => stratum.band);
      const weight = sum(
        within(standard.groups, band, (group) => group),
        (group) => group.population,
      );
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
export function readAreas(sheet: TableReader, options: StrataOptions): Area[] {
  const { indirect, standards } = options;
  sheet.require(["age", "events", "population"], NEEDS);
  if (indirect) sheet.require(["reference_rate"], "The indirect method needs the reference population's rate in each age group.");
  else if (!standards)
    sheet.require(["standard"], "Add one, or name a built-in standard population with --standard, such as us2000.");
  let areas = rowsByArea(sheet).map((rows) => readArea(sheet, rows, options));
  stopOnError(sheet.findings);
  requireSameAges(sheet, areas);
  stopOnError(sheet.findings);
  if (indirect) {
    const rates = sharedColumn(sheet, areas, "reference_rate");
    areas = areas.map((area, at) => ({
      ...area,
      strata: area.strata.map((stratum, group) => ({ ...stratum, referenceRate: rates[at]![group] })),
    }));
  }
  if (standards) {
    if (sheet.has("standard"))
      sheet.warn(`The ${standards[0]!.name} was used, and the column ${quoted(sheet.header("standard"))} was not.`);
    areas = withNamedStandard(sheet, areas, standards, indirect);
  } else if (!indirect || sheet.has("standard")) areas = withStandardColumn(sheet, areas);
  stopOnError(sheet.findings);
  return areas;
}
