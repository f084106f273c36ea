// From the dimensions that report.yaml and the topics write to those of the schema.
import { didYouMean, inMidSentence, listOf, MONTHS } from "../base/words.js";
import { LIMITS } from "../io/tabular/limits.js";
import { type Band, overlaps, parseBandLabel } from "../model/band.js";
import { ageIn, BUILT_IN_DIMENSIONS } from "../model/built-in-dimensions.js";
import { type Dataset, DATASETS, type DeclaredDataset } from "../model/dataset.js";
import { type Dimension, type HeaderCodes, type Recode, UNKNOWN } from "../model/dimension.js";
import { cellKey } from "../model/labels.js";
import { isWrittenAs, spellingKey } from "../model/recode.js";
import { Schema } from "../model/schema.js";
import { datasetsNamed } from "./datasets.js";
import { type DeclaringFile, entriesOf, type Entry, latestEntries, type WrittenDimension } from "./declarations.js";
import { WHEN_AND_HOW_MANY, WHERE } from "./source.js";

type Written = Entry<WrittenDimension>;

/** Columns of the stored files, and the words of report.yaml, that a key column would clash with. */
const RESERVED = [
  ...WHEN_AND_HOW_MANY.filter((name) => name !== "month"),
  ...WHERE,
  ..."id time mother_age multiple_causes measure period of numerator denominator value lower upper display status flags".split(
    " ",
  ),
  ..."subject derivation from old new change reason note label release same_events alternative events".split(" "),
];

/** The built-in dimensions, in whichever further datasets are declared for them, and then the declared ones. */
export function dimensionsOf(files: readonly DeclaringFile[], declared: readonly DeclaredDataset[]): Dimension[] {
  const datasets = [...DATASETS, ...declared.map(({ id }) => id)];
  const entries = merged(files.flatMap((file) => entriesOf(file, "dimensions")));
  const means = latestEntries(files, "measures").map(({ written }) => written.mean);
  const builtIn = BUILT_IN_DIMENSIONS.map((dimension) =>
    entries
      .filter(({ id }) => id === dimension.id)
      .reduce((own, entry) => extended(own, entry, datasets), inDatasets(dimension, declared)),
  );
  const own = entries.filter(({ id }) => !isBuiltIn(id));
  const all = [...builtIn, ...own.map((entry) => dimensionOf(entry, datasets, means.includes(entry.id)))];
  for (const entry of own) checkParent(entry, all);
  return all;
}

function isBuiltIn(id: string): boolean {
  return BUILT_IN_DIMENSIONS.some((dimension) => dimension.id === id);
}

/** report.yaml changes only what it says of a topic's dimension. Other categories than the topic's leave its codes behind. */
function merged(entries: readonly Written[]): Written[] {
  const byId = new Map<string, Written>();
  for (const entry of entries.filter(({ id }) => !isBuiltIn(id))) {
    const { categories, bands, codes, unknown, ...rest } = byId.get(entry.id)?.written ?? {};
    const own = inOrderWritten(entry);
    const values = own.categories ? {} : own.bands ? { codes: bands && codes, unknown } : { categories, bands, codes, unknown };
    const of = (rest.of ?? own.of) && [...(rest.of ?? []), ...(own.of ?? [])];
    byId.set(entry.id, { ...entry, written: { ...rest, ...values, ...own, of } });
  }
  return [...entries.filter(({ id }) => isBuiltIn(id)), ...byId.values()];
}

/** An object puts keys such as "1" before the others, so each name is kept behind a mark. */
const MARK = "=";

function inOrderWritten({ id, written, file }: Written): WrittenDimension {
  const { categories } = written;
  if (!categories) return written;
  const order = file.keysAt("dimensions", id, "categories").map(cellKey);
  const entries = Object.entries(categories).sort(([a], [b]) => order.indexOf(cellKey(a)) - order.indexOf(cellKey(b)));
  return { ...written, categories: Object.fromEntries(entries.map(([name, theirs]) => [MARK + name, theirs])) };
}

/** Whatever every built-in dataset has, a declared one may have too. */
function inDatasets(dimension: Dimension, declared: readonly DeclaredDataset[]): Dimension {
  if (declared.length === 0 || dimension.datasets !== DATASETS) return dimension;
  const ages = dimension.id === "age" ? declared.map((dataset) => [dataset.id, ageIn(dataset)]) : [];
  const datasets = [...DATASETS, ...declared.map(({ id }) => id)];
  return { ...dimension, datasets, in: { ...dimension.in, ...Object.fromEntries(ages) } };
}

function datasetsIn({ id, written, fail }: Written, all: readonly Dataset[]): Dataset[] {
  if (!written.of)
    fail(`The dimension "${id}" does not say whose it is. Add "of: births", or a list such as "of: [deaths, population]".`);
  return datasetsNamed(written.of!, all, (message) => fail(message, "of"));
}

/** A built-in dimension keeps its categories. A declaration can only have it read from more files. */
function extended(dimension: Dimension, entry: Written, all: readonly Dataset[]): Dimension {
  const { id, written, fail, file } = entry;
  const other = Object.keys(written).find((key) => !["of", "column", "codes", "unknown"].includes(key));
  if (other || dimension.kind === "places" || dimension.kind === "codes") {
    const limit = other ? `it takes only "of", "column", "codes" and "unknown", and not "${other}"` : "it cannot be declared";
    fail(
      `"${id}" is built in, so ${limit}. For a dimension of your own, choose another name, and add "column: ${id}".`,
      other ?? "of",
    );
  }
  const datasets = datasetsIn(entry, all);
  const reading = readingOf(entry, dimension, [], []);
  const changed = datasets.map((dataset) => {
    const declared = dimension.in?.[dataset]?.declared ?? !dimension.datasets.includes(dataset);
    // A topic adds a dataset, and leaves those that were read already as they were.
    return [dataset, { ...dimension.in?.[dataset], ...((declared || !file.topic) && reading), declared }];
  });
  return {
    ...dimension,
    datasets: [...new Set([...dimension.datasets, ...datasets])],
    in: { ...dimension.in, ...Object.fromEntries(changed) },
  };
}

function dimensionOf(entry: Written, all: readonly Dataset[], averaged: boolean): Dimension {
  const { id, written, fail } = entry;
  const datasets = datasetsIn(entry, all);
  checkName(entry, datasets);
  if (written.categories && written.bands) fail('A dimension has "categories" or "bands", but not both. Remove one.', "bands");
  const banded = written.bands !== undefined || (averaged && !written.categories);
  if (written.since && !banded) fail('"since" gives a number of years. Add "bands", as in [under 5, 5 to 9, 10+].', "since");
  if (written.among && !datasets.includes("deaths"))
    fail('"among" is for death records. Add deaths to "of", or remove it.', "among");
  const ofMonth =
    (written.column ?? [id]).some((name) => /^(month|date)$/i.test(name)) && (id === "month" || written.column?.length === 1);
  if (ofMonth && datasets.includes("population")) fail('A population has no month. Take it out of "of".', "of");
  const recode = categoriesOf(entry);
  const listed = recode?.map(([name]) => name).filter((name) => name !== UNKNOWN);
  const values = banded
    ? { bands: bandsOf(entry), unit: written.unit }
    : { categories: listed ?? (ofMonth ? MONTHS : undefined) };
  const headers = id === "month" && written.column ? [] : [id];
  return {
    id,
    kind: banded ? "bands" : "categories",
    datasets,
    title: written.title ? inMidSentence(written.title) : id.replace(/[_-]/g, " "),
    declared: true,
    headers: [],
    ...values,
    ...readingOf(entry, values, recode ?? [], headers),
    ...(!banded && !listed && !ofMonth && { size: 20 }),
    ...(ofMonth && { ofMonth, usualShares: [] }),
    ...(averaged && { averaged }),
    ...(written.within && { within: written.within, usualShares: [] }),
    ...(written.since && { since: written.since, otherColumns: [`${id}_since`] }),
    ...(written.among && { in: { deaths: { ofInfants: true } } }),
  };
}

function checkName({ id, fail }: Written, datasets: readonly Dataset[]): void {
  if (!/^[a-z][\w-]{0,39}$/i.test(id))
    fail(
      `"${id}" cannot name a dimension. Use up to 40 letters, digits, hyphens and underscores, and put its header under "column".`,
    );
  const schema = new Schema(BUILT_IN_DIMENSIONS);
  const others = datasets.flatMap((dataset) => schema.dimensionsOf(dataset).flatMap(({ otherColumns = [] }) => otherColumns));
  if ([...RESERVED, ...others, ...schema.splits].includes(id.toLowerCase()) || id in {})
    fail(`vitalbook uses the name "${id}" for something else. Choose another, and add "column: ${id}" if that is its header.`);
}

function categoriesOf({ written: { categories }, fail }: Written): Recode | undefined {
  if (!categories) return undefined;
  const entries = Object.entries(categories).map(([marked, theirs]) => [marked.slice(MARK.length).trim(), theirs] as const);
  const known = entries.filter(([name]) => name.toLowerCase() !== UNKNOWN).map(([name]) => name);
  if (known.length === 0)
    fail('"categories" names none. List them, as in { Day: [1, 2], Night: [3] }, or remove it.', "categories");
  if (known.length > LIMITS.categories)
    fail(`There are over ${LIMITS.categories} categories, which is the limit. Join some of them.`, "categories");
  const odd = known.find((name) => /^(all|skip|known|)$/i.test(name));
  if (odd !== undefined) fail(`A category cannot be called "${odd}". Choose another name.`, "categories", odd);
  const twice = known.find((name, i) => known.slice(0, i).some((other) => spellingKey(other) === spellingKey(name)));
  if (twice) fail(`The category "${twice}" is there twice. Keep one.`, "categories", twice);
  return entries.map(([name, theirs]) => [known.includes(name) ? name : UNKNOWN, theirs]);
}

function bandsOf({ written: { bands: labels = ["0+"] }, fail }: Written): Band[] {
  if (labels.length === 0 || labels.length > LIMITS.categories)
    fail(`"bands" takes from 1 to ${LIMITS.categories} bands, as in [0, 1 to 4, 5+].`, "bands");
  const bands = labels.map((label, i) => {
    const band = /days/i.test(label) ? undefined : parseBandLabel(label);
    const remedy = /\d\.\d/.test(label)
      ? 'Bands are of whole numbers. For others, use "categories", as in { Low: [under 18.5], High: [18.5+] }.'
      : 'Write it like "0", "1 to 4", "10+" or "under 15".';
    return band ?? fail(`"${label}" is not a band. ${remedy}`, "bands", i);
  });
  bands.forEach((band, i) => {
    const other = bands.findIndex((earlier) => overlaps(earlier, band));
    if (other < i)
      fail(
        `The bands "${labels[other]}" and "${labels[i]}" overlap. Both ends are inside a band, as in [1 to 4, 5 to 9].`,
        "bands",
        i,
      );
  });
  return bands.toSorted((a, b) => a.from - b.from);
}

/** Where a dimension is in the files, and what their values mean. */
function readingOf(
  entry: Written,
  values: Pick<Dimension, "categories" | "bands">,
  categories: Recode,
  usual: string[],
): Partial<Dimension> {
  const { column = [], unknown = [], codes = {} } = entry.written;
  const recode = distinct([[UNKNOWN, unknown], ...categories], entry, categories.length > 0 ? "categories" : "unknown");
  const byHeader = Object.entries(codes).map(([header, { from_year: from, only_in: layout, ...meanings }]): HeaderCodes => {
    if (from && !/^\d{4}$/.test(from.join()))
      entry.fail('"from_year" takes one year, such as 2003.', "codes", header, "from_year");
    if (layout && layout.join() !== "nchs")
      entry.fail('"only_in" takes nchs, for NCHS\'s own record files.', "codes", header, "only_in");
    const named = Object.entries(meanings).map(([name, theirs]) => [valueNamed(name, values, entry, header), theirs] as const);
    return {
      header,
      recode: distinct(named, entry, "codes", header),
      fromYear: from && Number(from[0]),
      nchsOnly: layout && true,
    };
  });
  // A header that report.yaml names is the only one. A topic's are only the usual ones.
  const others = entry.file.topic || column.length === 0 ? usual : [];
  return { writtenHeaders: [...column, ...others, ...Object.keys(codes)], recode, codes: byHeader };
}

function valueNamed(name: string, values: Pick<Dimension, "categories" | "bands">, { fail }: Written, header: string): string {
  const { categories, bands } = values;
  if (name.toLowerCase() === UNKNOWN) return UNKNOWN;
  if (bands && !parseBandLabel(name))
    fail(`"${name}" is not a number or a band. Our value comes first, as in { 8+: 8, unknown: 9 }.`, "codes", header, name);
  const found = categories ? categories.find((category) => spellingKey(category) === spellingKey(name)) : name;
  return (
    found ??
    fail(
      `"${name}" is not a category. The category comes first, then its codes. Use ${listOf(categories!, 12, "or")}.`,
      "codes",
      header,
      name,
    )
  );
}

/** Refuses a value that two categories claim. A single value may be an exception to another's range. */
function distinct(recode: Recode, { fail }: Written, ...path: string[]): Recode {
  const owners = new Map<string, string>();
  const ranges: [owner: string, range: string][] = [];
  for (const [ours, theirs] of recode) {
    for (const value of theirs) {
      const ends = (range: string): string[] => range.match(/(?<![\d.])-?\d+(\.\d+)?/g) ?? [];
      const isRange =
        Number.isNaN(Number(value)) && ends(value).some((end) => [end, `${Number(end) - 1}`].some((n) => isWrittenAs(n, value)));
      const shares = (range: string): boolean =>
        [...ends(range), ...ends(value)].some((end) => isWrittenAs(end, range) && isWrittenAs(end, value));
      const other =
        owners.get(spellingKey(value)) ??
        (isRange ? ranges.find(([owner, range]) => owner !== ours && owner !== UNKNOWN && shares(range))?.[0] : undefined);
      if (other !== undefined && other !== ours)
        fail(`"${value}" falls under both "${other}" and "${ours}". Keep each value in one of them.`, ...path, ours);
      owners.set(spellingKey(value), ours);
      if (isRange) ranges.push([ours, value]);
    }
  }
  return recode.filter(([, theirs]) => theirs.length > 0);
}

function checkParent({ id, written: { within }, fail }: Written, all: readonly Dimension[]): void {
  if (within === undefined) return;
  const own = all.find((dimension) => dimension.id === id)!;
  const parents = all.filter((other) => other.id === "area" || (other.kind === "categories" && other !== own));
  const names = parents.map((other) => other.id);
  const parent = parents.find((other) => other.id === within);
  if (!parent)
    fail(`"within" cannot be "${within}".${didYouMean(within, names)} Use area, or another dimension of categories.`, "within");
  if (own.kind !== "categories") fail('Only categories lie within others. Remove "within" or "bands".', "within");
  const lacking = own.datasets.find((dataset) => !parent!.datasets.includes(dataset));
  if (lacking) fail(`"${id}" lies within "${within}", which is not of ${lacking}. Add ${lacking} to its "of".`, "within");
  for (let above = parent, steps = 0; above; above = all.find((other) => other.id === above!.within))
    if (++steps > all.length) fail(`"${id}" lies within something that lies within it. Remove one "within".`, "within");
}
