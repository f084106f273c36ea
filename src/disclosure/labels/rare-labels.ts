// A label is a record's own words, such as an address typed as a county. Hiding its count is not enough: its row would print
// the words, and the row's zeros would describe the person. So a rare label that no list has joins "unknown".
import { type Finding, VitalbookError, warning } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { byName } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import type { Counts } from "../../counts/counts.js";
import type { Inputs, Tally } from "../../input/tally.js";
import { type Cube, renameValues, valuesOf } from "../../model/cube.js";
import { datasetInWords, RECORDED, type Subject } from "../../model/dataset.js";
import { type Field, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { oneYear, yearsIn } from "../../model/filter.js";
import { quoted, quotedList } from "../../model/labels.js";
import type { Context } from "../../report/context.js";
import type { Scope } from "../../report/scope.js";
import { listedLabels } from "./listed-labels.js";

/** A dimension -> its labels that may not be published. Places of record are under `area`. */
export type RareLabels = ReadonlyMap<string, ReadonlySet<string>>;

const LISTED_IN_WARNING = 10;

function subjectsOfEvents({ schema }: Counts): Subject[] {
  return [...schema.events, ...RECORDED];
}

function dimensionOf(field: Field): string {
  return field === "area_recorded" ? "area" : field;
}

function cubesOf({ cubes, totals }: Tally): Cube[] {
  return [...cubes, ...totals];
}

function coveredYears({ years, pooled }: Scope): number[] {
  return [...new Set([...years, ...(pooled ? yearsIn(pooled) : [])])];
}

/** A field's labels that have a row in some of the years. No table can print the others. */
function labelsIn(cube: Cube, field: Field, years: readonly number[]): string[] {
  const codes = cube.codes[cube.fields.indexOf(field)];
  if (!codes) return [];
  const covered = valuesOf(cube, "year").map((year) => years.includes(Number(year)));
  const yearCodes = cube.codes[cube.fields.indexOf("year")];
  const present = new Uint8Array(valuesOf(cube, field).length);
  codes.forEach((code: number, row: number) => (present[code] ||= Number(!yearCodes || covered[yearCodes[row]!])));
  return valuesOf(cube, field).filter((label, code) => present[code] && label !== UNKNOWN && label !== NON_RESIDENT);
}

/**
 * Subjects are never added together, since one infant may be a birth and a death, and a resident's death a recorded one too.
 * The counts take two files of the same events as one, and leave out whoever the report does.
 */
function hasEvents(counts: Counts, dimension: string, label: string, years: readonly number[], least: number): boolean {
  const events = (subject: Subject): number =>
    years.reduce((sum, year) => sum + (counts.count(subject, { period: oneYear(year), [dimension]: label }).value ?? 0), 0);
  // Recorded events are tallied by place alone.
  return (dimension === "area" ? subjectsOfEvents(counts) : counts.schema.events).some(
    (subject) => counts.has(subject, dimension) && events(subject) >= least,
  );
}

/** The labels of the event files that no list has, and that have fewer than `threshold` events. */
export function rareLabels(
  inputs: Inputs,
  { config, scope, calculator: { counts } }: Context,
  threshold: number,
  shapeNames: () => readonly string[],
): RareLabels {
  const spans = config.tables.flatMap(({ period }) => (typeof period === "object" ? yearsIn(period) : []));
  const years = [...new Set([...coveredYears(scope), ...spans])];
  const isListed = listedLabels(config, inputs, shapeNames);
  const cubes = inputs.tallies.filter(({ kind }) => kind !== "population").flatMap(cubesOf);
  const rare = new Map<string, Set<string>>();
  for (const field of [
    "area",
    "area_recorded",
    ...config.schema.namedByFiles.filter((id) => config.schema.splits.includes(id)),
  ]) {
    const dimension = dimensionOf(field);
    for (const label of new Set(cubes.flatMap((cube) => labelsIn(cube, field, years)))) {
      if (isListed(dimension, label)) continue;
      // One record's words can name a whole area, if they came with its code.
      const borrowed = dimension === "area" && (inputs.eventsOfName.get(label) ?? Infinity) < threshold;
      if (borrowed || !hasEvents(counts, dimension, label, years, threshold))
        remembered(rare, dimension, () => new Set()).add(label);
    }
  }
  return rare;
}

/** The inputs with the rare labels taken as unknown. */
export function foldLabels(inputs: Inputs, rare: RareLabels): Inputs {
  const fold = ({ selected }: Tally, whole: Cube): Cube =>
    whole.fields.reduce((cube, field) => {
      const labels = rare.get(dimensionOf(field));
      // A file of only some categories gives no totals, and must not pass for a file of the unknowns.
      const other = selected.includes(field) ? undefined : UNKNOWN;
      return labels ? renameValues(cube, field, (label) => (labels.has(label) ? other : label)) : cube;
    }, whole);
  const tallies = inputs.tallies.map((tally) => ({
    ...tally,
    cubes: tally.cubes.map((cube) => fold(tally, cube)),
    totals: tally.totals.map((cube) => fold(tally, cube)),
  }));
  // A query's one category is named in place of a column, as "(Hmong, from the file's notes)".
  const words = [...rare.values()].flatMap((labels) => [...labels].map((label) => `(${label}, `));
  const unnamed = (header: string): string => {
    const start = words.find((each) => header.startsWith(each));
    return start ? `(${header.slice(start.length)}` : header;
  };
  return {
    ...inputs,
    tallies: tallies.filter(({ cubes }) => cubes[0]!.counts.length > 0),
    files: inputs.files.map((file) => ({
      ...file,
      columns: Object.fromEntries(Object.entries(file.columns).map(([name, header]) => [name, unnamed(header)])),
    })),
    areaCodes: Object.fromEntries(Object.entries(inputs.areaCodes).filter(([area]) => !rare.get("area")?.has(area))),
  };
}

/** The report is about the same place and years, unless it was named after its only area and that is rare. */
export function scopeWithout(scope: Scope, rare: RareLabels): Scope {
  const isRare = (area: string): boolean => rare.get("area")?.has(area) ?? false;
  const areas = scope.areas.filter((area) => !isRare(area));
  return { ...scope, areas, ...(isRare(scope.place) && { jurisdiction: undefined, place: "Total" }) };
}

/** Files are told to be parts or views of each other by their labels, so folding could change which are added up. */
export function assertSameTotals(before: Counts, after: Counts, scope: Scope): void {
  for (const subject of subjectsOfEvents(before)) {
    for (const year of coveredYears(scope)) {
      const [was, is] = [before, after].map((counts) => counts.count(subject, { period: oneYear(year) }));
      if (was!.value === is!.value) continue;
      const seen = `No public edition was written: with the rare labels taken as unknown, the ${datasetInWords(subject)} of ${year} add up differently.`;
      const remedy = `Give each of their files "role: part" or "role: view" ${IN_SOURCES}.`;
      throw new VitalbookError(`${seen} ${remedy}`, { file: was!.files[0] });
    }
  }
}

/** A warning for each file and column that has rare labels. They are for the analyst, and reach no file. */
export function labelFindings({ tallies, files }: Inputs, rare: RareLabels, threshold: number): Finding[] {
  return tallies.flatMap((tally) => {
    const { file, kind } = tally;
    const fields = new Set(cubesOf(tally).flatMap((cube) => cube.fields));
    return [...fields].flatMap((field) => {
      const own = new Set(cubesOf(tally).flatMap((cube) => valuesOf(cube, field)));
      const labels = [...(rare.get(dimensionOf(field)) ?? [])].filter((label) => own.has(label)).sort(byName);
      if (labels.length === 0) return [];
      const [has, it] = labels.length === 1 ? ["has", "it"] : ["each have", "them"];
      const seen =
        `${quotedList(labels, LISTED_IN_WARNING)} ${has} fewer than ${threshold} events, and neither the population nor ` +
        `report.yaml has ${it}. The public edition counts ${it} as unknown, since the words could identify someone.`;
      const example = `values: { ${field}: { ${quoted(labels[0]!)}: NAME } }`;
      const remedy = `Correct the file, or give the name to print ${IN_SOURCES}, as in ${example}.`;
      const column = files.find((summary) => summary.file === file && summary.kind === kind)?.columns[field];
      return warning(`${seen} ${remedy}`, { file, column });
    });
  });
}
