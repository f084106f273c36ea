import { findMeasure, measureBehind } from "../../measures/catalog/index.js";
import { type Unshared, unsharedEntry, unsharedIn } from "../../measures/category-mismatch.js";
import { type Cell, firstAndLastYear, type Flag, splitsIn } from "../../measures/cell.js";
import { subjectsOf } from "../../measures/measure.js";
import { ALL } from "../../model/dimension.js";
import { yearsIn } from "../../model/filter.js";
import { dimensionsOfMeasure } from "../../model/quantity.js";
import type { Schema } from "../../model/schema.js";
import { countKey, type StoredCount } from "../../store/read/workings.js";
import type { Workings } from "../../store/read/worksheets.js";
import type { SourceChanges } from "../compare/inputs.js";
import { type Movement, movementOf, sameNumber } from "./movement.js";

export const FACTORS = ["events", "population", "method"] as const;
export type Factor = (typeof FACTORS)[number];

/** Settings that decide what is counted, and so can move a count while every file stays as it was. */
const COUNTING = ["unmatched_areas", "area_names", "complete_years", "vitalbook version"];

export function factorOf(subject: string): Factor {
  return subject === "population" ? "population" : "events";
}

/** The figure's region, its group of causes, a dimension of its counts or its measure is now declared otherwise. */
export function redefined({ key }: Cell, sources: SourceChanges, schema: Schema): boolean {
  const { id, numerator = [], denominator = [], mean } = measureBehind(key, schema) ?? {};
  const limits = [...numerator, ...denominator].map(({ only = {} }) => only);
  const dimensions = [...splitsIn(key), ...dimensionsOfMeasure({ numerator, denominator, mean })];
  const causes = [key.cause, ...limits.flatMap(({ cause }) => (typeof cause === "object" ? cause.id.split(" or ") : []))];
  return sources.setting(
    ...(key.region === ALL ? [] : [`regions.${key.region}`]),
    ...causes.map((cause) => `causes.${cause}`),
    ...dimensions.map((dimension) => `dimensions.${dimension}`),
    `measures.${id}`,
  );
}

export function inOrder(found: ReadonlySet<Factor>): Factor[] {
  return FACTORS.filter((factor) => found.has(factor));
}

/** Where only one build derived a population: whether the births or infant deaths that it used differ between the builds. */
function derivationMoved({ unpaired }: Movement, sources: SourceChanges, old: Workings, next: Workings): boolean {
  return [...unpaired].some((count) => {
    const [before, after] = [old.counts.find(countKey(count)), next.counts.find(countKey(count))];
    return before && after && (before.value !== after.value || before.status !== after.status) && sources.differ(count.subject);
  });
}

/** Whether the population aged 0 to 4, from which the younger groups are derived, moved for the same people. */
function under5Moved(derived: StoredCount, old: Workings, next: Workings): boolean {
  const whole = { ...countKey(derived), age: "0 to 4" };
  const [before, after] = [old.counts.find(whole), next.counts.find(whole)];
  return before && after ? !sameNumber(before.value, after.value) : old.counts.couldGive(whole) !== next.counts.couldGive(whole);
}

/** The subjects that gained or lost a category, such as a race, and so made the categories of a rate start or stop matching. */
function regrouped({ id, key }: Cell, schema: Schema, old: Workings, next: Workings): string[] {
  const measure = findMeasure(key.measure, schema);
  if (!measure) return [];
  const [from, to] = firstAndLastYear(key);
  return schema.openEnded
    .filter((field) => key[field] !== ALL)
    .flatMap((field) => {
      const [before, after] = [unsharedIn(old.of(id)?.method, field), unsharedIn(next.of(id)?.method, field)];
      const moved = (subject: string, year: number, name: string): boolean => {
        const count = { subject, period: String(year), [field]: name };
        const has = (noted: Unshared, build: Workings): boolean =>
          noted[name]?.includes(`${subject} ${year}`) ?? Boolean(build.counts.find(count)?.value);
        return has(before, old) !== has(after, next);
      };
      return Object.keys({ ...before, ...after }).flatMap((name) =>
        subjectsOf(measure).filter((subject) => yearsIn({ from, to }).some((year) => moved(subject, year, name))),
      );
    });
}

/** With no count to point to, the reason is whichever of the figure's own inputs changed, or failing that any input. */
function byElimination({ key }: Cell, sources: SourceChanges, schema: Schema): Factor[] {
  const measure = measureBehind(key, schema);
  const own = measure?.formula === "model" ? ["deliveries"] : measure ? subjectsOf(measure) : [];
  for (const subjects of [own, schema.datasets]) {
    const changed = subjects.filter((subject) => sources.differ(subject));
    if (changed.length > 0) return inOrder(new Set(changed.map(factorOf)));
    if (sources.setting(...COUNTING)) break;
  }
  return ["method"];
}

/** Why a figure changed, from what moved in its working. */
export function factorsOf(
  old: Cell,
  next: Cell,
  sources: SourceChanges,
  before: Workings,
  after: Workings,
  schema: Schema,
): Factor[] {
  const recoded = regrouped(next, schema, before, after).filter((subject) => sources.differ(subject));
  if (recoded.length > 0) return inOrder(new Set(recoded.map(factorOf)));
  const movement = movementOf(next.id, next.key.age, before, after);
  for (const field of schema.openEnded) movement.settings.delete(unsharedEntry(field));
  const found = new Set<Factor>();
  const flagMoved = (flag: Flag): boolean => old.flags.includes(flag) !== next.flags.includes(flag);
  if (!flagMoved("unreliable")) movement.settings.delete("reliability");
  if (movement.settings.size > 0 || redefined(next, sources, schema)) found.add("method");
  if (flagMoved("partial")) found.add(sources.setting("complete_years") ? "method" : "events");
  const byEvents = derivationMoved(movement, sources, before, after);
  if (byEvents) found.add("events");
  for (const count of movement.rederived) if (!byEvents || under5Moved(count, before, after)) movement.subjects.add("population");
  // A model has no counts to compare, only its file.
  if (after.of(next.id)?.formula === "model" && sources.differ("deliveries")) found.add("events");
  // Another standard brings its own age groups.
  if (!movement.settings.has("standard")) for (const subject of movement.coarsened) movement.subjects.add(subject);
  for (const subject of movement.subjects) {
    if (sources.differ(subject)) found.add(factorOf(subject));
    else if (sources.setting(...COUNTING)) found.add("method");
  }
  return found.size > 0 ? inOrder(found) : byElimination(next, sources, schema);
}
