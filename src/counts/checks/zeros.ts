import { type Finding, warning } from "../../base/finding.js";
import { listOf, withCommas } from "../../base/words.js";
import { type Band, bandLabel, decodeBand, overlaps } from "../../model/band.js";
import type { Dataset } from "../../model/dataset.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { isBandField } from "../../model/fields.js";
import { oneYear } from "../../model/filter.js";
import { parseCodes, sharesCodes } from "../../model/icd10.js";
import type { Counts } from "../counts.js";
import { GROUP_FIELDS, LEAST_RELATIVE_RATE } from "../coverage/categories.js";
import { codesOf } from "../sources/causes.js";
import { CIRCULATORY, knownIn } from "../sources/selections.js";
import type { View } from "../sources/view.js";

/** An area with this many events in one year does not have none in the next. */
const LEAST_NEXT_DOOR = 20;
/** Areas' rates differ severalfold, so an estimate from the population alone needs more. */
const LEAST_BY_POPULATION = 50;

/** An area with no row has no events. Warns where it should have had many. */
export function emptyAreas(counts: Counts, kind: Dataset, years: readonly number[]): Finding[] {
  const [register, people] = [counts.register(kind), counts.register("population")];
  const seen: { text: string; file: string | undefined }[] = [];
  for (const year of years.toReversed()) {
    const present = new Set(register.areas(year));
    if (present.size === 0 || counts.isPartial(kind, oneYear(year))) continue;
    const near = [year - 1, year + 1].filter((other) => register.years.includes(other));
    // An area that has left the population too was merged or renamed.
    const known = people.areas(year).length > 0 ? people.areas(year) : counts.areas([kind], near);
    const absent = known.filter((area) => area !== UNKNOWN && !present.has(area) && register.ask(year, area, []).value === 0);
    if (absent.length === 0) continue;
    const size = (area: string): number => people.ask(year, area, []).value ?? 0;
    const others = known.reduce((sum, area) => sum + (present.has(area) ? size(area) : 0), 0);
    const rate = others > 0 ? (register.ask(year, undefined, []).value ?? 0) / others : 0;
    for (const area of absent) {
      const had = (other: number): number => register.ask(other, area, []).value ?? 0;
      const busy = near.find((other) => had(other) >= LEAST_NEXT_DOOR);
      // A few events next door show that the area's own rate is low.
      if (busy === undefined && (near.some(had) || rate * size(area) < LEAST_BY_POPULATION)) continue;
      const against = busy === undefined ? `${withCommas(Math.round(size(area)))} people` : `${withCommas(had(busy))} in ${busy}`;
      seen.push({ text: `${area} in ${year} (it has ${against})`, file: register.ask(year, area, []).files[0] });
    }
  }
  if (seen.length === 0) return [];
  const places = listOf(
    seen.map(({ text }) => text),
    3,
  );
  const effect = "That is read as zero, so the area's rates are 0 and the totals may be low.";
  const remedy = "Add the missing rows or file. In a table of counts, a row with 0 says that there were none.";
  return [warning(`There is no row of ${kind.replace("-", " ")} for ${places}. ${effect} ${remedy}`, { file: seen[0]!.file })];
}

/** A large class of events, and a low estimate of its share of them. */
interface Class {
  readonly field: Field;
  readonly name: string;
  readonly share: number;
  readonly reachedBy: (value: string) => boolean;
}

const named = (field: Field, name: string, share: number): Class => ({
  field,
  name,
  share,
  reachedBy: (value) => value === name,
});

function banded(field: Field, from: number, to: number, share: number): Class {
  const band: Band = { from, to };
  return { field, name: bandLabel(band), share, reachedBy: (value) => overlaps(band, decodeBand(value)) };
}

function caused(name: string, codes: readonly Band[], share: number): Class {
  return { field: "cause", name, share, reachedBy: (value) => sharesCodes(codes, codesOf(value)) };
}

const SEXES = [named("sex", "female", 0.4), named("sex", "male", 0.4)];
const CLASSES: Partial<Record<Dataset, readonly Class[]>> = {
  deaths: [
    ...SEXES,
    banded("age", 0, 1, 0.002),
    banded("age", 1, 45, 0.03),
    banded("age", 45, 65, 0.1),
    banded("age", 65, 85, 0.3),
    banded("age", 85, Infinity, 0.1),
    caused("circulatory diseases", CIRCULATORY, 0.2),
    caused("cancers", parseCodes("C00-C97")!, 0.15),
    caused("respiratory diseases", parseCodes("J00-J99")!, 0.05),
    caused("injuries", parseCodes("V01-Y89")!, 0.03),
  ],
  births: [
    ...SEXES,
    banded("age", 0, 20, 0.01),
    banded("age", 20, 25, 0.08),
    banded("age", 25, 30, 0.2),
    banded("age", 30, 35, 0.15),
    banded("age", 35, Infinity, 0.05),
    banded("birth_weight", 0, 2500, 0.04),
    banded("gestation", 0, 37, 0.05),
    banded("plurality", 2, Infinity, 0.015),
    named("marital_status", "married", 0.2),
    named("marital_status", "unmarried", 0.1),
  ],
};

const LEAST_EVENTS = 50;
const LEAST_EXPECTED = 20;

/** A count table that supplies the total is taken to hold every event. Warns where it has no row for a large class of them. */
export function emptyCategories(counts: Counts, kind: Dataset, years: readonly number[]): Finding[] {
  const register = counts.register(kind);
  return register.views.flatMap((view) => {
    if (view.traits.records || view.traits.totals || view.traits.hidesRows || register.coverage(view) === "selection") return [];
    // Another file that is about everyone either confirms this one's sum, or shows that it falls short.
    const rival = (other: View): boolean =>
      register.coverage(other) !== "selection" && other.parts[0]!.file !== view.parts[0]!.file;
    const year = years.findLast((each) => view.years.has(each) && !register.viewsAt(each, undefined).some(rival));
    if (year === undefined) return [];
    const classes = [...(CLASSES[kind] ?? []), ...groupsOf(counts, kind, year)];
    return view.fields.flatMap((field) => {
      const values = view.values(field).slice(1);
      const lacking = classes.filter((one) => one.field === field && !values.some(one.reachedBy));
      const events = lacking.length > 0 ? knownIn(view, field) : 0;
      if (events < LEAST_EVENTS || events * lacking.reduce((sum, { share }) => sum + share, 0) < LEAST_EXPECTED) return [];
      const what = field === "age" && kind === "births" ? "mother's age" : field.replace("_", " ");
      const names = listOf(
        lacking.map(({ name }) => name),
        6,
        "or",
      );
      const seen = `Its ${withCommas(events)} ${kind.replace("-", " ")} have no row ${isBandField(field) ? "with" : "for"} ${what} ${names}.`;
      const effect =
        "They are taken to be all that there were, so if the table is a selection, the totals and rates are too low.";
      const remedy = "Add a file with the totals, or rows with 0 for what is absent.";
      return [warning(`${seen} ${effect} ${remedy}`, { file: view.files(year)[0], column: field })];
    });
  });
}

/** The population's races and ethnicities, where the events are taken to have the same ones. */
function groupsOf(counts: Counts, kind: Dataset, year: number): Class[] {
  return GROUP_FIELDS.filter(
    (field) => counts.has(kind, field) && counts.agree([kind, "population"], field, oneYear(year)),
  ).flatMap((field) => {
    const { sizes } = counts.categories("population", field, year);
    const people = [...sizes.values()].reduce((sum, size) => sum + size, 0);
    return [...sizes].map(([name, size]) => named(field, name, (LEAST_RELATIVE_RATE * size) / Math.max(1, people)));
  });
}
