import { type Finding, warning } from "../../base/finding.js";
import { listOf, withCommas } from "../../base/words.js";
import { type Band, bandLabel, decodeBand, overlaps } from "../../model/band.js";
import { OLDEST } from "../../model/built-in-dimensions.js";
import { type Dataset, datasetInWords } from "../../model/dataset.js";
import { type Dimension, type Field, UNKNOWN, type UsualShare } from "../../model/dimension.js";
import { oneYear } from "../../model/filter.js";
import { sharesCodes, unionOf } from "../../model/icd10.js";
import type { Counts } from "../counts.js";
import {
  LEAST_EVENTS_IN_TABLE,
  LEAST_EXPECTED_IN_AREA,
  LEAST_EXPECTED_IN_CLASSES,
  LEAST_IN_ADJACENT_YEAR,
  LEAST_RELATIVE_RATE,
} from "../coverage/thresholds.js";
import { addUp } from "../query/match.js";
import { codesOf } from "../sources/causes.js";
import { knownIn } from "../sources/selections.js";
import type { View } from "../sources/view.js";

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
      const busy = near.find((other) => had(other) >= LEAST_IN_ADJACENT_YEAR);
      // A few events in an adjacent year show that the area's own rate is low.
      if (busy === undefined && (near.some(had) || rate * size(area) < LEAST_EXPECTED_IN_AREA)) continue;
      const against = busy === undefined ? `${withCommas(Math.round(size(area)))} people` : `${withCommas(had(busy))} in ${busy}`;
      seen.push({ text: `${area} in ${year} (it has ${against})`, file: register.ask(year, area, []).files[0] });
    }
  }
  if (seen.length === 0) return [];
  const texts = seen.map(({ text }) => text);
  const places = listOf(texts, 3);
  const effect = "That is read as zero, so the area's rates are 0 and the totals may be low.";
  const remedy = "Add the missing rows or file. In a table of counts, a row with 0 says that there were none.";
  return [warning(`There is no row of ${datasetInWords(kind)} for ${places}. ${effect} ${remedy}`, { file: seen[0]!.file })];
}

function nameOf(usual: UsualShare): string {
  return "category" in usual ? usual.category : "band" in usual ? bandLabel(usual.band) : usual.name;
}

function reaches(value: string, usual: UsualShare): boolean {
  if ("category" in usual) return value === usual.category;
  return "band" in usual ? overlaps(usual.band, decodeBand(value)) : sharesCodes(codesOf(usual.icd10), codesOf(value));
}

/** A count table that supplies the total is taken to hold every event. Warns where it has no row for a large class of them. */
export function emptyCategories(counts: Counts, kind: Dataset, years: readonly number[]): Finding[] {
  const register = counts.register(kind);
  return register.views.flatMap((view) => {
    if (view.traits.records || view.traits.totals || view.traits.hidesRows || register.universe(view) === "selection") return [];
    // Another file that is about everyone either confirms this one's sum, or shows that it falls short.
    const isSecondSource = (other: View): boolean =>
      register.universe(other) !== "selection" && other.parts[0]!.file !== view.parts[0]!.file;
    const year = years.findLast((each) => view.years.has(each) && !register.viewsAt(each, undefined).some(isSecondSource));
    if (year === undefined) return [];
    return view.fields.flatMap((field) => {
      const values = view.values(field).slice(1);
      const dimension = view.dimension(field);
      const { title, usualShares = declaredShares(dimension) ?? sharesOfPopulation(counts, kind, field, year) } = dimension;
      const lacking = usualShares.filter((usual) => !values.some((value) => reaches(value, usual)));
      const events = lacking.length > 0 ? knownIn(view, field) : 0;
      const expected = events * lacking.reduce((sum, { share }) => sum + share, 0);
      if (events < LEAST_EVENTS_IN_TABLE || expected < LEAST_EXPECTED_IN_CLASSES) return [];
      const names = listOf(lacking.map(nameOf), 6, "or");
      const seen = `Its ${withCommas(events)} ${datasetInWords(kind)} have no row ${counts.schema.isBanded(field) ? "with" : "for"} ${title} ${names}.`;
      const effect =
        "They are taken to be all that there were, so if the table is a selection, the totals and rates are too low.";
      const remedy = "Add a file with the totals, or rows with 0 for what is absent.";
      return [warning(`${seen} ${effect} ${remedy}`, { file: view.files(year)[0], column: field })];
    });
  });
}

/** Warns of a count table whose ages skip a stretch, although those on both sides of it have many events. */
export function skippedAges(counts: Counts, kind: Dataset): Finding[] {
  return counts.register(kind).views.flatMap((view) => {
    const { records, totals, hidesRows, selected } = view.traits;
    if (records || totals || hidesRows || selected.includes("age") || !view.fields.includes("age")) return [];
    const bands = view.bands("age").toSorted((a, b) => a.from - b.from);
    const perYearOfAge = (band: Band): number =>
      [...view.years].reduce((sum, year) => sum + addUp(view, year, undefined, [["age", band]]).count, 0) /
      (Math.min(band.to, OLDEST) - band.from);
    const stretches = unionOf(bands);
    const gaps = stretches.slice(1).map(({ from }, i) => ({ from: stretches[i]!.to, to: from }));
    const skipped = gaps.filter(({ from, to }) => {
      const sides = [bands.find((band) => band.to === from)!, bands.find((band) => band.from === to)!];
      return from >= 1 && LEAST_RELATIVE_RATE * Math.min(...sides.map(perYearOfAge)) * (to - from) >= LEAST_EXPECTED_IN_CLASSES;
    });
    if (skipped.length === 0 || knownIn(view, "age") < LEAST_EVENTS_IN_TABLE) return [];
    const seen = `It has no row for the ages ${listOf(skipped.map(bandLabel), 4)}, but many ${datasetInWords(kind)} on either side.`;
    const remedy = "If they were left out of the export, its figures for all ages are too low. Add them, or rows with 0.";
    return [warning(`${seen} ${remedy}`, { file: view.parts[0]!.file, column: "age" })];
  });
}

/** With nothing better to go on, each declared category or band is taken to have a low part of an even share. */
function declaredShares({ categories, bands }: Dimension): UsualShare[] | undefined {
  const classes = categories?.map((category) => ({ category })) ?? bands?.map((band) => ({ band }));
  return classes?.map((one) => ({ ...one, share: LEAST_RELATIVE_RATE / classes.length }));
}

/** The population's races and ethnicities, where the events are taken to have the same ones. */
function sharesOfPopulation(counts: Counts, kind: Dataset, field: Field, year: number): UsualShare[] {
  if (!counts.schema.openEnded.includes(field) || !counts.agree([kind, "population"], field, oneYear(year))) return [];
  const { sizes } = counts.categories("population", field, year);
  const people = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  return [...sizes].map(([category, size]) => ({ category, share: (LEAST_RELATIVE_RATE * size) / Math.max(1, people) }));
}
