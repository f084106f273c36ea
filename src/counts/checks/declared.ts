// What shows about a declared dimension when its files, years and population are seen together.
import { type Finding, warning } from "../../base/finding.js";
import { didYouMean, listOf, withCommas } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { type Dataset, datasetInWords } from "../../model/dataset.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import type { Counts } from "../counts.js";
import { LEAST_EXPECTED_IN_CLASSES, LEAST_UNKNOWN, VINTAGE_SHARE } from "../coverage/thresholds.js";
import { peopleIn, type Place } from "../coverage/unmatched-places.js";

export function checkDeclared(counts: Counts, years: readonly number[]): Finding[] {
  const { schema } = counts;
  return schema.splits
    .filter((field) => schema.dimension(field).declared)
    .flatMap((field) => {
      const kinds = schema.events.filter((kind) => counts.has(kind, field));
      if (!schema.dimension(field).within) return kinds.flatMap((kind) => newSpellings(counts, kind, field, years));
      return [
        ...kinds.flatMap((kind) => [
          ...withoutColumn(counts, kind, field),
          ...withoutEvents(counts, kind, field, years),
          ...populationElsewhere(counts, kind, field, years),
        ]),
        ...largerThanArea(counts, field, years),
      ];
    });
}

/** A blank city is no cause for a warning, so a file with no such column would go unnoticed. */
function withoutColumn(counts: Counts, kind: Dataset, field: Field): Finding[] {
  const views = counts.register(kind).views.filter(({ fields }) => fields.includes(field));
  const files = views.flatMap((view) => {
    const silent = view.without(field);
    // A whole year without it has its warning of unknowns.
    const years = [...(silent?.years ?? [])].filter((year) => silent!.files(year).length < view.files(year).length);
    return [...new Set(years.flatMap((year) => silent!.files(year)))];
  });
  const remedy = `Add it, or name it with "columns: { ${field}: ITS HEADER }" ${IN_SOURCES}.`;
  const effect = `so the figures by ${field} that need its ${datasetInWords(kind)} are incomplete or not available`;
  return files.map((file) => warning(`Unlike other files, it has no column for ${field}, ${effect}. ${remedy}`, { file }));
}

function withoutEvents(counts: Counts, kind: Dataset, field: Field, years: readonly number[]): Finding[] {
  const names = counts.unmatched(kind, field).map((place) => place[field]!);
  if (names.length === 0) return [];
  const known = new Set(counts.nested(["population"], field, years).map((place) => place[field]));
  const others = counts.nested([kind], field, years).flatMap((place) => (known.has(place[field]) ? [] : place[field]!));
  const seen = `The population has ${listOf(
    names.map((name) => `"${name}"`),
    6,
  )}, and the ${datasetInWords(kind)} never do.`;
  const remedy = `Match the names with "values: { ${field}: { theirs: ours } }" ${IN_SOURCES}, or remove those rows of the population.`;
  const message = `${seen}${didYouMean(names[0]!, others)} Their ${datasetInWords(kind)} are not available, and not zero. ${remedy}`;
  return [warning(message, { file: fileWith(counts, field), column: field })];
}

/** A city across a county line often has its whole population under one county, whose part then has too low a rate. */
function populationElsewhere(counts: Counts, kind: Dataset, field: Field, years: readonly number[]): Finding[] {
  const areasOf = new Map<string, string[]>();
  for (const { area, [field]: name } of counts.nested(["population"], field, years))
    if (area) areasOf.set(name!, [...(areasOf.get(name!) ?? []), area]);
  const events = ({ area, [field]: name }: Place, year: number): number =>
    counts.register(kind).ask(year, area, [[field, name]]).value ?? 0;
  const parts = counts
    .nested([kind], field, years)
    .filter(({ area, [field]: name }) => area && area !== UNKNOWN && areasOf.get(name!)?.includes(area) === false)
    .filter((place) => years.some((year) => events(place, year) >= LEAST_UNKNOWN))
    .map(
      ({ area, [field]: name }) =>
        `"${name}" has ${datasetInWords(kind)} in ${area}, and a population only in ${listOf(areasOf.get(name!)!)}`,
    );
  if (parts.length === 0) return [];
  const remedy =
    "If it is one place across the line, give each part its own population: the whole would make one part's rates too low.";
  return [warning(`${parts.slice(0, 3).join("; ")}. ${remedy}`, { file: fileWith(counts, field), column: field })];
}

function largerThanArea(counts: Counts, field: Field, years: readonly number[]): Finding[] {
  for (const year of years.toReversed())
    for (const place of counts.nested(["population"], field, [year])) {
      const [part = 0, whole] = [peopleIn(counts, place, year), counts.register("population").ask(year, place.area, []).value];
      if (!place.area || !whole || part <= (1 + VINTAGE_SHARE) * whole) continue;
      const seen = `"${place[field]}" has ${withCommas(Math.round(part))} people in ${year}`;
      const remedy = "Correct it. A place that lies in several areas needs a row for its part in each.";
      const message = `${seen}, and ${place.area}, where it lies, only ${withCommas(Math.round(whole))}. ${remedy}`;
      return [warning(message, { file: fileWith(counts, field), column: field })];
    }
  return [];
}

function fileWith(counts: Counts, field: Field): string | undefined {
  return counts.register("population").views.find(({ fields }) => fields.includes(field))?.parts[0]!.file;
}

/** Hospitals come and go, but when most events move to new categories at once, the codes have changed. */
function newSpellings(counts: Counts, kind: Dataset, field: Field, years: readonly number[]): Finding[] {
  const { namedByFiles, openEnded } = counts.schema;
  if (!namedByFiles.includes(field) || openEnded.includes(field)) return [];
  const onlyIn = (year: number, other: number): string[] => {
    const [own, theirs] = [[...counts.categories(kind, field, year).sizes], counts.categories(kind, field, other).sizes];
    const total = (sizes: typeof own): number => sizes.reduce((sum, [, size]) => sum + size, 0);
    const lone = own.filter(([name]) => !theirs.get(name));
    return total(lone) >= Math.max(LEAST_EXPECTED_IN_CLASSES, total(own) / 2) ? lone.map(([name]) => `"${name}"`) : [];
  };
  const year = years.findLast((each) => onlyIn(each, each - 1).length > 0 && onlyIn(each - 1, each).length > 0);
  if (year === undefined) return [];
  const change = `from ${listOf(onlyIn(year - 1, year), 4)} to ${listOf(onlyIn(year, year - 1), 4)}`;
  const remedy = `If they mean the same, join them with "categories" under "dimensions" in report.yaml, or its trends will be false.`;
  const file = counts.register(kind).ask(year, undefined, []).files[0];
  return [warning(`Most values of ${field} change in ${year}, ${change}. ${remedy}`, { file, column: field })];
}
