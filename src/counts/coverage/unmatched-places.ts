// A city of the population that never has an event is more often spelled otherwise in the records than it is empty.
import type { Dataset } from "../../model/dataset.js";
import type { Field } from "../../model/dimension.js";
import { oneYear } from "../../model/filter.js";
import type { Schema } from "../../model/schema.js";
import { questionOf } from "../query/stratum.js";
import type { Register } from "../query/register.js";
import { LEAST_EXPECTED_IN_CATEGORY } from "./thresholds.js";

/** A place's name, and those of whatever it lies within. */
export type Place = Readonly<Record<Field, string>>;

interface CountSource {
  readonly schema: Schema;
  register(kind: Dataset): Register;
  has(kind: Dataset, field: Field): boolean;
  nested(kinds: readonly Dataset[], field: Field, years: readonly number[]): readonly Place[];
}

export function peopleIn(counts: CountSource, place: Place, year: number): number | undefined {
  return counts.register("population").ask(year, place.area, questionOf({ period: oneYear(year), ...place }, counts.schema))
    .value;
}

/** The places with no row of a kind in any year, where their area's rate would give them more events than chance can leave out. */
export function unmatchedPlaces(counts: CountSource, kind: Dataset, field: Field): Place[] {
  if (!counts.has(kind, field) || !counts.has("population", field)) return [];
  const [events, people] = [counts.register(kind), counts.register("population")];
  const parents = [field, ...counts.schema.parentsOf(field)];
  const keyOf = (place: Place): string => JSON.stringify(parents.map((id) => place[id]));
  const withEvents = new Set(counts.nested([kind], field, events.years).map(keyOf));
  const expected = (place: Place, year: number): number => {
    const [all, everyone] = [events.ask(year, place.area, []).value, people.ask(year, place.area, []).value];
    return all && everyone ? (all * (peopleIn(counts, place, year) ?? 0)) / everyone : 0;
  };
  return counts
    .nested(["population"], field, events.years)
    .filter((place) => !withEvents.has(keyOf(place)))
    .filter((place) => events.years.reduce((sum, year) => sum + expected(place, year), 0) >= LEAST_EXPECTED_IN_CATEGORY);
}
