// Which data were revised, for which years and places. It is read off the corrected figures, so it tells nothing that they do not.
import { capitalize } from "../../../base/words.js";
import { isTrend, measureBehind } from "../../../measures/catalog/index.js";
import { firstAndLastYear, type Key } from "../../../measures/cell.js";
import { isByAge, subjectsOf } from "../../../measures/measure.js";
import { datasetOf } from "../../../model/dataset.js";
import { ALL, UNKNOWN } from "../../../model/dimension.js";
import type { Erratum, Report } from "../../../report/model.js";
import { nameInSentence } from "../wording.js";

/** No dataset's id has a space. */
const SOME_EVENTS = "some events";
const METHOD = "the method";

const NAMES: ReadonlyMap<string, string> = new Map([
  ["population", "population estimates"],
  ["births", "birth records"],
  ["deaths", "death records"],
  ["fetal-deaths", "fetal death records"],
  ["marriages", "marriage records"],
  ["divorces", "divorce records"],
  [SOME_EVENTS, "records of events"],
  [METHOD, "methods or definitions"],
]);

export interface RevisedData {
  /** As in a sentence: "death records". */
  readonly name: string;
  /** Runs of years, such as "2019 to 2021". */
  readonly years: readonly string[];
  /** The jurisdiction's own figures show the revision. */
  readonly whole: boolean;
  /** The areas whose figures show it, in printing order, or else the regions. */
  readonly places: readonly string[];
}

/**
 * The data that a corrected figure shows to have been revised in its own years and place. Many figures do not: a death rate by age
 * moves with births and with other areas, through the population under 1, and so does an area's mortality ratio.
 */
function dataShownBy({ key, reason }: Erratum, { schema }: Report): string[] {
  const reasons = reason.split("+");
  const shown = reasons.includes("method") ? [METHOD] : [];
  const measure = measureBehind(key, schema);
  if (!measure || isTrend(key) || measure.formula === "indirect") return shown;
  const datasets = new Set(subjectsOf(measure).map(datasetOf));
  const mayBeDerived = datasets.delete("population") && (isByAge(measure) || /^[0-4]( |$)/.test(key.age));
  if (mayBeDerived) return shown;
  if (reasons.includes("population")) shown.push("population");
  if (reasons.includes("events") && datasets.size === 1) shown.push(...datasets);
  return shown;
}

/** Pooled years are named only where none of them shows the revision by itself. */
function yearsOf(keys: readonly Key[]): string[] {
  const periods = [...new Map(keys.map((key) => [key.period, firstAndLastYear(key)])).values()].sort((a, b) => a[0] - b[0]);
  const single = periods.flatMap(([first, last]) => (first === last ? first : []));
  const starts = single.filter((year) => !single.includes(year - 1));
  const ends = single.filter((year) => !single.includes(year + 1));
  const pooled = periods.filter(([first, last]) => !single.some((year) => year >= first && year <= last));
  return [
    ...starts.flatMap((first, at) =>
      ends[at]! - first > 1 ? `${first} to ${ends[at]}` : [...new Set([first, ends[at]])].map(String),
    ),
    ...pooled.map(([first, last]) => `${first} to ${last} combined`),
  ];
}

function placesOf(keys: readonly Key[], { areas, regions, areaNoun }: Report): string[] {
  const [inAreas, inRegions] = [new Set(keys.map(({ area }) => area)), new Set(keys.map(({ region }) => region))];
  const named = areas.filter((area) => inAreas.has(area));
  return [
    ...(named.length > 0 ? named : Object.keys(regions).filter((region) => inRegions.has(region))),
    ...(inAreas.has(UNKNOWN) ? [`unknown ${areaNoun}`] : []),
  ];
}

/** In the order of the datasets, and then the methods. */
export function revisedData(entries: readonly Erratum[], report: Report): RevisedData[] {
  const { datasets, events, declared } = report.schema;
  const keysOf = new Map([...datasets, SOME_EVENTS, METHOD].map((kind): [string, Key[]] => [kind, []]));
  for (const entry of entries) for (const kind of dataShownBy(entry, report)) keysOf.get(kind)?.push(entry.key);
  // Failing such figures, any with the reason will do.
  const keysWith = (factor: string): Key[] => entries.flatMap(({ key, reason }) => (reason.includes(factor) ? key : []));
  const isUnseen = (kind: string): boolean => keysOf.get(kind)!.length === 0;
  if (isUnseen("population")) keysOf.set("population", keysWith("population"));
  if (events.every(isUnseen)) keysOf.set(SOME_EVENTS, keysWith("events"));
  const titleOf = (kind: string): string => declared.datasets.find(({ id }) => id === kind)?.title ?? capitalize(kind);
  return [...keysOf]
    .filter(([, keys]) => keys.length > 0)
    .map(([kind, keys]) => ({
      name: NAMES.get(kind) ?? `records of ${nameInSentence(titleOf(kind))}`,
      years: yearsOf(keys),
      whole: keys.some(({ area, region }) => area === ALL && region === ALL),
      places: placesOf(keys, report),
    }));
}
