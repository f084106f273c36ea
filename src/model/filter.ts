import { type Band, bandLabel } from "./band.js";
import { type Dimension, UNKNOWN } from "./dimension.js";
import { EVERY_CODE } from "./icd10.js";
import type { Cause } from "./reference.js";

/** Whole years, both ends included. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

interface Region {
  readonly name: string;
  readonly areas: readonly string[];
}

/** Several categories taken together. */
export interface CategorySet {
  readonly name: string;
  readonly categories: readonly string[] | "known";
}

/** What a filter asks of one dimension: an area, a category or UNKNOWN by name, or a band, a cause, a region or a set. */
export type Restriction = string | Band | Cause | Region | CategorySet;

const KNOWN: Readonly<Record<string, Restriction>> = {
  categories: { name: "known", categories: "known" },
  bands: { from: 0, to: Infinity },
  codes: { id: "known", title: "Known causes", codes: EVERY_CODE },
};

/** Every value of a dimension but the unknown. */
export function knownValues({ kind }: Dimension): Restriction {
  return KNOWN[kind]!;
}

/** The categories that a restriction names one by one. */
export function categoriesNamed(value: Restriction | undefined): readonly string[] {
  if (typeof value !== "object") return value === undefined ? [] : [value];
  return "categories" in value && value.categories !== "known" ? value.categories : [];
}

/** By dimension. One that is absent is not restricted, and so takes in its unknowns. Those named here have arithmetic of their own. */
export interface Restrictions {
  readonly period?: Period;
  readonly area?: string;
  readonly region?: Region;
  readonly age?: Band | typeof UNKNOWN;
  readonly cause?: Cause | typeof UNKNOWN;
  readonly [dimension: string]: Restriction | undefined;
}

/** Which people or events. */
export interface Filter extends Restrictions {
  readonly period: Period;
}

/** A copy with some restrictions changed. */
export function narrowed(filter: Filter, changes: Restrictions): Filter {
  return Object.assign({}, filter, changes);
}

/** The same people or events, in the whole jurisdiction. */
export function inJurisdiction(filter: Filter, { places }: { readonly places: readonly string[] }): Filter {
  return narrowed(filter, Object.fromEntries(places.map((place) => [place, undefined])));
}

/** `2019`, `2017-2019` or `2017 to 2019`. */
export function parsePeriod(text: string): Period | undefined {
  const [, from, to = from] = /^(\d{4})(?:\s*(?:to|-|–)\s*(\d{4}))?$/.exec(text.trim()) ?? [];
  return from && to! >= from ? { from: Number(from), to: Number(to) } : undefined;
}

export function periodLabel({ from, to }: Period): string {
  return from === to ? `${from}` : `${from} to ${to}`;
}

/** As results.csv spells it. */
export function restrictionLabel(value: Restriction): string {
  return typeof value === "string" ? value : "from" in value ? bandLabel(value) : "id" in value ? value.id : value.name;
}

/** A filter's period and restrictions, as results.csv spells them. */
export function filterLabels(filter: Filter): Record<string, string> {
  const labels: Record<string, string> = { period: periodLabel(filter.period) };
  for (const dimension in filter) {
    const value = filter[dimension];
    if (value !== undefined && dimension !== "period") labels[dimension] = restrictionLabel(value);
  }
  return labels;
}

/** Equal for equal filters. */
export function filterKey(filter: Filter, { splits }: { readonly splits: readonly string[] }): string {
  const labels = filterLabels(filter);
  return [labels.period, ...splits.map((dimension) => labels[dimension])].join("\u001f");
}

export function yearsIn({ from, to }: Period): number[] {
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

export function oneYear(year: number): Period {
  return { from: year, to: year };
}
