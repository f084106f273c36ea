// From the measures that report.yaml and the topics write to those of the schema.
import { capitalize, didYouMean, listOf } from "../base/words.js";
import { type Band, contains, parseBandLabel } from "../model/band.js";
import type { Dataset } from "../model/dataset.js";
import { ALL, type Dimension, UNKNOWN } from "../model/dimension.js";
import { categoriesNamed, knownValues, type Restriction, restrictionLabel, type Restrictions } from "../model/filter.js";
import { containsCodes, EVERY_CODE, unionOf } from "../model/icd10.js";
import type { DeclaredMeasure, Quantity } from "../model/quantity.js";
import { spellingKey } from "../model/recode.js";
import type { Cause } from "../model/reference.js";
import type { Schema } from "../model/schema.js";
import { allCauses, findCause } from "./causes.js";
import { datasetsNamed } from "./datasets.js";
import { type DeclaringFile, type Entry, latestEntries, type WrittenMeasure, type WrittenQuantity } from "./declarations.js";

type Fail = Entry<WrittenMeasure>["fail"];

/** What a measure's filters are checked against. */
interface Known {
  readonly schema: Schema;
  readonly causes: readonly Cause[];
}

export function declaredMeasures(files: readonly DeclaringFile[], known: Known): DeclaredMeasure[] {
  const own = files.at(-1)!;
  return latestEntries(files, "measures").map((entry) => {
    const { topic } = entry.file;
    if (!topic) return measureOf(entry, known);
    // A topic's measure can fail only on a dimension that report.yaml has declared otherwise.
    const fail: Fail = (message, ...path) => {
      const id = String(path.find((key) => Object.hasOwn(own.settings.dimensions ?? {}, key)) ?? "");
      const remedy = "Give your dimension another name, or the topic's categories.";
      return own.fail(
        ["dimensions", id],
        `The topic "${topic}" cannot work out ${entry.id}. ${message.split(/(?<=\.) /)[0]} ${remedy}`,
      );
    };
    return measureOf({ ...entry, fail }, known);
  });
}

function measureOf(entry: Entry<WrittenMeasure>, known: Known): DeclaredMeasure {
  const { id, written, fail } = entry;
  if (!/^[a-z][a-z0-9_-]{0,49}$/.test(id) || id === ALL)
    fail(`"${id}" cannot name a measure. Use up to 50 lower-case letters, digits and hyphens, and put its name under "title".`);
  const { title = capitalize(id.replace(/[_-]/g, " ")), heading, definition, note, unit, decimals } = written;
  const words = { id, title, heading, definition, note, unit, decimals };
  const stray = (keys: readonly (keyof WrittenMeasure)[], why: string): void => {
    const key = keys.find((each) => written[each] !== undefined);
    if (key) fail(`"${key}" has no place in ${why}`, key);
  };
  if (written.mean !== undefined) {
    stray(["numerator", "denominator", "per", "adjusted"], 'a mean, which takes "of", "mean" and perhaps "where". Remove it.');
    return { ...words, ...declaredMean(entry, known) };
  }
  stray(["of", "where"], 'a measure that is not a mean. Put it inside "numerator", as in numerator: { of: births }.');
  const side = (key: "numerator" | "denominator"): Quantity[] =>
    (written[key] ?? []).flatMap((quantity, i, all) =>
      quantitiesOf(quantity, known, (message, ...path) => fail(message, key, ...(all.length > 1 ? [i] : []), ...path)),
    );
  const [numerator, below] = [side("numerator"), side("denominator")];
  if (numerator.length === 0) fail(`The measure "${id}" counts nothing. Give it a "numerator", or "of" and "mean".`);
  if (below.length === 0) {
    stray(["per", "adjusted"], 'a count. Add a "denominator", or remove it.');
    return { ...words, numerator, denominator: [], per: 1 };
  }
  // Deaths from a cause go over all the people or births.
  const denominator = below.map((each) =>
    each.subject === "deaths" ? each : { ...each, ignores: ["cause", ...(each.ignores ?? [])] },
  );
  const isShare = numerator.every((part) => denominator.some((whole) => isInside(part, whole)));
  const per =
    written.per ?? (isShare ? 100 : fail(`The measure "${id}" does not say per how many it is. Add "per", as in "per: 1000".`));
  if (!written.adjusted) return { ...words, numerator, denominator, per, isShare };
  if (
    numerator.length > 1 ||
    numerator[0]!.subject === "population" ||
    denominator.length > 1 ||
    denominator[0]!.subject !== "population"
  )
    fail(
      'An adjusted rate has one kind of event, in one range of ages, over the population. Change it, or remove "adjusted".',
      "adjusted",
    );
  const [ages, ofPeople] = [numerator[0]!.only?.age, denominator[0]!.only?.age];
  if (ages === UNKNOWN || (ofPeople && (!ages || restrictionLabel(ages) !== restrictionLabel(ofPeople))))
    fail(
      "An adjusted rate is for one range of ages. Give it in the numerator, and the same or none in the denominator.",
      "adjusted",
    );
  return { ...words, numerator, denominator, per, adjusted: true };
}

function declaredMean(
  { written, fail }: Entry<WrittenMeasure>,
  known: Known,
): Pick<DeclaredMeasure, "numerator" | "denominator" | "per" | "mean"> {
  const { of = fail('A mean must say whose it is. Add "of", as in "of: births".', "mean"), where } = written;
  const numerator = quantitiesOf({ of, where }, known, fail);
  if (numerator.length > 1 || numerator[0]!.subject === "population")
    fail("A mean is of one kind of event, with one range for each band. Name just one.", "of");
  const mean = dimensionIn(written.mean!, numerator[0]!.subject, known, (message) => fail(message, "mean"));
  if (mean.kind !== "bands")
    fail(`"${mean.id}" has categories, and a mean needs numbers. Declare its column again with "bands".`, "mean");
  return { numerator, denominator: [], per: 1, mean: mean.id };
}

function dimensionIn(name: string, dataset: Dataset, { schema }: Known, fail: (message: string) => never): Dimension {
  if (/^(area|region|year)$/.test(name)) fail(`A measure holds for any ${name}. Choose that in the table that shows it.`);
  const own = schema.dimensionsOf(dataset).filter(({ keyless }) => !keyless);
  const found = own.find(({ id, column }) => id === name || column === name);
  if (found) return found;
  const ids = own.map(({ id }) => id);
  if (schema.splits.includes(name))
    fail(`"${name}" is not a dimension of ${dataset}. Under "dimensions", add ${dataset} to its "of".`);
  return fail(
    `"${name}" is not a dimension.${didYouMean(name, ids)} Declare it under "dimensions", or use ${listOf(ids, 20, "or")}.`,
  );
}

/** One quantity for each dataset, and for each range where the bands that are asked for do not join. */
function quantitiesOf({ of, where = {}, known: stated = [], ignore }: WrittenQuantity, known: Known, fail: Fail): Quantity[] {
  return datasetsNamed(of, known.schema.datasets, (message) => fail(message, "of")).flatMap((subject) => {
    let filters: Restrictions[] = [{}];
    const restrict = (id: string, choices: readonly Restriction[]): void => {
      filters = filters.flatMap((filter) => choices.map((choice) => ({ ...filter, [id]: choice })));
    };
    for (const name of stated) {
      const dimension = dimensionIn(name, subject, known, (message) => fail(message, "known", name));
      restrict(dimension.id, [knownValues(dimension)]);
    }
    for (const [name, values] of Object.entries(where)) {
      const here = (message: string): never => fail(message, "where", name);
      const dimension = dimensionIn(name, subject, known, here);
      if (values.length === 0 || values.includes("")) here(`"${name}" has no value. Give it one, or a list, or remove it.`);
      restrict(dimension.id, restrictionsOf(dimension, values, known, here));
    }
    const odd = ignore?.find((name) => !known.schema.splits.includes(name));
    if (odd) fail(`"${odd}" is not a dimension.${didYouMean(odd, known.schema.splits)} Correct it, or remove it.`, "ignore");
    return filters.map((only) => ({
      subject,
      ...(Object.keys(only).length > 0 && { only }),
      ...(ignore && { ignores: ignore }),
    }));
  });
}

function restrictionsOf(
  dimension: Dimension,
  values: readonly string[],
  known: Known,
  fail: (message: string) => never,
): Restriction[] {
  const { id, kind, categories } = dimension;
  const named = values.filter((value) => value.toLowerCase() !== UNKNOWN);
  const unknown = named.length < values.length ? [UNKNOWN] : [];
  if (kind === "bands") {
    const remedy = 'Write it like "15 to 19", "85+" or "under 15".';
    return [
      ...unionOf(named.map((label) => parseBandLabel(label) ?? fail(`"${label}" is not a band of ${id}. ${remedy}`))),
      ...unknown,
    ];
  }
  if (kind === "codes") return [...(named.length > 0 ? [causeOf(named, known, fail)] : []), ...unknown];
  const found = named.map((name) => {
    const category = categories ? categories.find((each) => spellingKey(each) === spellingKey(name)) : name;
    return (
      category ??
      fail(`"${name}" is not a category of ${id}.${didYouMean(name, categories!)} Use ${listOf(categories!, 12, "or")}.`)
    );
  });
  return [categorySet([...found, ...unknown])];
}

/** One category, or several taken together. */
export function categorySet(names: readonly string[]): Restriction {
  const categories = [...new Set(names)];
  return categories.length === 1 ? categories[0]! : { name: categories.join(" or "), categories };
}

function causeOf(names: readonly string[], known: Known, fail: (message: string) => never): Cause {
  const ids = allCauses(known).map(({ id }) => id);
  const causes = names.map(
    (name) =>
      findCause(name, known) ??
      fail(`"${name}" is not a cause.${didYouMean(name, ids)} Use an id from data/reference, or declare it under "causes".`),
  );
  if (causes.length === 1) return causes[0]!;
  if (causes.some(({ mentions }) => mentions))
    fail('Causes with "mentions" overlap, so they cannot be listed together. Declare one cause with all their codes.');
  const joined = (part: "id" | "title"): string => causes.map((cause) => cause[part]).join(" or ");
  return { id: joined("id"), title: joined("title"), codes: unionOf(causes.flatMap(({ codes }) => codes)) };
}

/** Whether all that one quantity counts, another counts too. */
function isInside(part: Quantity, whole: Quantity): boolean {
  const kept = (part.ignores ?? []).every((id) => whole.ignores?.includes(id));
  return (
    part.subject === whole.subject &&
    kept &&
    Object.entries(whole.only ?? {}).every(([id, outer]) => isWithin(part.only?.[id], outer!))
  );
}

function isWithin(inner: Restriction | undefined, outer: Restriction): boolean {
  if (inner === undefined) return false;
  const names = categoriesNamed(inner);
  if (typeof outer === "string") return inner === outer;
  if ("categories" in outer) {
    if (outer.categories === "known") return !names.includes(UNKNOWN);
    return names.length > 0 && names.every((name) => outer.categories.includes(name));
  }
  if (typeof inner === "string") return false;
  if ("from" in outer) return contains(outer, inner as Band);
  const [narrow, wide] = [inner as Cause, outer as Cause];
  return (
    containsCodes(wide.codes, narrow.codes) && (!wide.mentions || containsCodes(wide.mentions, narrow.mentions ?? EVERY_CODE))
  );
}
