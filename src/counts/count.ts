import { type Band, bandKey, bandLabel } from "../model/band.js";
import { BAND_FIELDS, type Kind, NAMED_FIELDS, UNKNOWN } from "../model/fields.js";
import type { Cause } from "../model/reference.js";

/** What can be counted. The plain kinds are of residents; `fetal-deaths` leaves out those under 20 weeks. */
export type Subject = Kind | "births-recorded" | "deaths-recorded";

/** Whole years, both ends included. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

/** Which people or events. A field that is absent is not restricted, and so takes in the unknowns. */
export interface Filter {
  readonly period: Period;
  /** An area's name, or UNKNOWN. */
  readonly area?: string;
  readonly region?: { readonly name: string; readonly areas: readonly string[] };
  readonly sex?: string;
  readonly race?: string;
  readonly ethnicity?: string;
  readonly marital_status?: string;
  readonly age?: Band | typeof UNKNOWN;
  readonly birth_weight?: Band | typeof UNKNOWN;
  readonly gestation?: Band | typeof UNKNOWN;
  readonly plurality?: Band | typeof UNKNOWN;
  readonly cause?: Cause | typeof UNKNOWN;
}

/** How a count was made from others. */
export interface Derivation {
  /**
   * - `sum`: the years of a pooled period, the areas of a region, or the pieces of an age band.
   * - `under-1`: `from` is [births, infant deaths], and the second is taken from the first.
   * - `shared-out`: `from` is [a wider group's under-1 population, this group's 0-4, the wider group's 0-4].
   * - `1-to-4`: `from` is [population 0-4, population under 1], and the second is taken from the first.
   * - `single-years`: `from` is [an age group], of which this is an even share.
   */
  readonly how: "sum" | "under-1" | "shared-out" | "1-to-4" | "single-years";
  readonly from: readonly Count[];
}

/** The answer to "how many, for this filter?". */
export interface Count {
  readonly subject: Subject;
  readonly filter: Filter;
  /** Undefined when the data cannot say. Whole, unless it is a population. */
  readonly value: number | undefined;
  /** Some of its events are withheld or unknown, so it may be low. */
  readonly incomplete: boolean;
  /** It has no value because its source withheld it, and not for want of a column or a file. */
  readonly withheld?: boolean;
  readonly files: readonly string[];
  readonly derivation?: Derivation;
}

export type Answer = Pick<Count, "value" | "incomplete" | "withheld" | "files">;

export function periodLabel({ from, to }: Period): string {
  return from === to ? `${from}` : `${from} to ${to}`;
}

/** A filter's restrictions, spelled as in results.csv. */
export function filterLabels(filter: Filter): Record<string, string> {
  const labels: Record<string, string> = { period: periodLabel(filter.period) };
  if (filter.area !== undefined) labels.area = filter.area;
  if (filter.region) labels.region = filter.region.name;
  for (const field of NAMED_FIELDS) if (filter[field] !== undefined) labels[field] = filter[field];
  for (const field of BAND_FIELDS) {
    const band = filter[field];
    if (band) labels[field] = band === UNKNOWN ? band : bandLabel(band);
  }
  if (filter.cause) labels.cause = filter.cause === UNKNOWN ? UNKNOWN : filter.cause.id;
  return labels;
}

/** A copy with some restrictions changed. Every filter made here has one shape, which keeps the many look-ups fast. */
export function narrowed(filter: Filter, changes: Partial<Filter>): Filter {
  const { period, area, region, sex, race, ethnicity, marital_status, age, birth_weight, gestation, plurality, cause } = filter;
  return Object.assign(
    { period, area, region, sex, race, ethnicity, marital_status, age, birth_weight, gestation, plurality, cause },
    changes,
  );
}

/** Equal for filters that are equal in all but age and cause. */
export function groupKey(filter: Filter): string {
  const {
    period,
    area = "",
    region,
    sex = "",
    race = "",
    ethnicity = "",
    marital_status = "",
    birth_weight,
    gestation,
    plurality,
  } = filter;
  const bands = birth_weight || gestation || plurality ? [birth_weight, gestation, plurality].map(ageKey).join() : "";
  return `${period.from}-${period.to}\u001f${area}\u001f${region?.name ?? ""}\u001f${sex}\u001f${race}\u001f${ethnicity}\u001f${marital_status}${bands}`;
}

/** Equal for equal filters. */
export function filterKey(filter: Filter): string {
  return `${groupKey(filter)}\u001f${ageKey(filter.age)}\u001f${typeof filter.cause === "object" ? filter.cause.id : filter.cause}`;
}

export function ageKey(age: Filter["age"]): number {
  return age === undefined ? -1 : age === UNKNOWN ? -2 : bandKey(age);
}

export function yearsIn({ from, to }: Period): number[] {
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

export function oneYear(year: number): Period {
  return { from: year, to: year };
}

/** A pooled period's single years, or a region's areas. Undefined for a filter that is already one year and one place. */
export function piecesOf(filter: Filter): Filter[] | undefined {
  if (filter.period.from !== filter.period.to)
    return yearsIn(filter.period).map((year) => narrowed(filter, { period: oneYear(year) }));
  return filter.region?.areas.map((area) => narrowed(filter, { region: undefined, area }));
}

export function countOf(subject: Subject, filter: Filter, answer: Answer, derivation?: Derivation): Count {
  const { value, incomplete, withheld, files } = answer;
  return { subject, filter, value, incomplete, withheld, files, derivation };
}

/** The files behind some counts, each once. */
export function filesOf(counts: readonly Pick<Count, "files">[]): readonly string[] {
  const first = counts[0]?.files ?? [];
  return counts.every(({ files }) => files === first) ? first : [...new Set(counts.flatMap(({ files }) => files))];
}

/** Adds counts up. Withheld events leave the sum incomplete; anything else that is missing leaves it without a value. */
export function sumOf(subject: Subject, filter: Filter, from: readonly Count[]): Count {
  const known = from.filter((count) => count.value !== undefined);
  const usable = from.every((count) => count.value !== undefined || count.withheld);
  const value = usable && known.length > 0 ? known.reduce((sum, count) => sum + count.value!, 0) : undefined;
  const incomplete = value !== undefined && (known.length < from.length || known.some((count) => count.incomplete));
  return countOf(
    subject,
    filter,
    { value, incomplete, withheld: usable && value === undefined, files: filesOf(from) },
    { how: "sum", from },
  );
}

/** Whether a population was divided evenly among single years of age. */
export function restsOnEvenShares({ derivation }: Count): boolean {
  return derivation?.how === "single-years" || (derivation?.how === "sum" && derivation.from.some(restsOnEvenShares));
}

/** Whether a population rests on the under-1 derivation. */
export function restsOnUnder1({ derivation }: Count): boolean {
  return derivation !== undefined && (derivation.how === "under-1" || derivation.from.some(restsOnUnder1));
}
