import { type Band, bandLabel } from "../base/band.js";
import { BAND_FIELDS, type Kind, NAMED_FIELDS, UNKNOWN } from "../base/fields.js";
import type { Cause } from "../base/reference.js";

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

/** Equal for equal filters. */
export function filterKey(filter: Filter): string {
  const band = (value: Band | string | undefined): string =>
    typeof value === "object" ? `${value.from}-${value.to}` : (value ?? "");
  const cause = typeof filter.cause === "object" ? filter.cause.id : filter.cause;
  return [
    filter.period.from,
    filter.period.to,
    filter.area,
    filter.region?.name,
    filter.sex,
    filter.race,
    filter.ethnicity,
    filter.marital_status,
    band(filter.age),
    band(filter.birth_weight),
    band(filter.gestation),
    band(filter.plurality),
    cause,
  ].join("\u001f");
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
    return yearsIn(filter.period).map((year) => ({ ...filter, period: oneYear(year) }));
  return filter.region?.areas.map((area) => ({ ...filter, region: undefined, area }));
}

/** Adds counts up. Withheld events leave the sum incomplete; anything else that is missing leaves it without a value. */
export function sumOf(subject: Subject, filter: Filter, from: readonly Count[]): Count {
  const known = from.filter((count) => count.value !== undefined);
  const files = [...new Set(from.flatMap((count) => count.files))];
  const derivation: Derivation = { how: "sum", from };
  const withheld = from.every((count) => count.value !== undefined || count.withheld);
  if (!withheld || known.length === 0)
    return { subject, filter, value: undefined, incomplete: false, withheld, files, derivation };
  const incomplete = known.length < from.length || known.some((count) => count.incomplete);
  return { subject, filter, value: known.reduce((sum, count) => sum + count.value!, 0), incomplete, files, derivation };
}

/** Whether a population was divided evenly among single years of age. */
export function restsOnEvenShares({ derivation }: Count): boolean {
  return derivation?.how === "single-years" || (derivation?.how === "sum" && derivation.from.some(restsOnEvenShares));
}

/** Whether a population rests on the under-1 derivation. */
export function restsOnUnder1({ derivation }: Count): boolean {
  return derivation !== undefined && (derivation.how === "under-1" || derivation.from.some(restsOnUnder1));
}
