import { remembered } from "../base/memo.js";
import type { Counts } from "../counts/counts.js";
import { type Band, bandLabel, contains } from "../model/band.js";
import { range } from "../model/counter.js";
import type { Subject } from "../model/dataset.js";
import { ALL, type Field } from "../model/dimension.js";
import { type Filter, filterKey, inJurisdiction, knownValues, narrowed, periodLabel, yearsIn } from "../model/filter.js";
import { type Cause, causeList, type Standard } from "../model/reference.js";
import { childbearing, womenIn } from "./age-groups.js";
import type { Line } from "./cell.js";
import { filterFor, GroupLine, termsOf, type Worksheet } from "./lines.js";
import { isByAge, type Measure } from "./measure.js";
import { worksheetByAge } from "./worksheet-by-age.js";

/** The lines of all the rankable causes, which every rank in one group of people shares. */
const rankings = new WeakMap<Counts, Map<string, Line[]>>();

const rankable = new Map<boolean, readonly Cause[]>();

/** The causes that compete with each other for rank: infants have a list of their own. */
export function rankableCauses(infants: boolean): readonly Cause[] {
  return remembered(rankable, infants, () => causeList(infants ? "130-infant" : "113").filter((cause) => cause.rankable));
}

/** Gathers the counts behind one figure. */
export function worksheetOf(measure: Measure, filter: Filter, counts: Counts, standard: Standard): Worksheet {
  if (isByAge(measure)) return worksheetByAge(measure, filter, counts, standard);
  const counted = measure.numerator[0]!;
  if (measure.formula === "rank") return { lines: linesOfRank(counted.subject, filterFor(counted, filter), counts) };
  if (measure.formula === "mean")
    return { lines: linesOfMean(counted.subject, measure.mean!, filterFor(counted, filter), counts) };
  const ends = measure.ofWomen && typeof filter.age === "object" ? childbearing(filter.age) : undefined;
  const numerator = termsOf(measure.numerator, ends ? narrowed(filter, { age: ends.mothers }) : filter, counts);
  const base = measure.over ? baseOver(measure.over, counted.subject, filter, counts) : filter;
  const denominator = termsOf(measure.denominator, ends ? narrowed(base, { age: womenIn(ends.women) }) : base, counts);
  return { lines: [{ group: ALL, numerator, denominator }] };
}

function linesOfRank(subject: Subject, filter: Filter, counts: Counts): Line[] {
  const cause = filter.cause as Cause;
  if (!cause.rankable) return [];
  const infants = cause.id.startsWith("GR130");
  const lineOf = (each: Cause): Line => new GroupLine(each.id, counts.count(subject, narrowed(filter, { cause: each })));
  const lines = remembered(
    rankings.get(counts) ?? rankings.set(counts, new Map()).get(counts)!,
    `${infants}${filterKey(narrowed(filter, { cause: undefined }), counts.schema)}`,
    () => rankableCauses(infants).map(lineOf),
  );
  return [lineOf(cause)].concat(lines.filter(({ group }) => group !== cause.id));
}

/** The base of a percent distribution. Along the areas, a city's is every event whose city is known. */
function baseOver(over: string, subject: Subject, filter: Filter, counts: Counts): Filter {
  const { schema } = counts;
  const inner = schema.splits.filter((id) => filter[id] !== undefined && schema.parentsOf(id).includes(over));
  if (inner.length === 0) return over === "area" || over === "region" ? inKnownAreas(subject, filter, counts) : filter;
  return narrowed(filter, {
    [over]: undefined,
    ...Object.fromEntries(inner.map((id) => [id, knownValues(schema.dimension(id))])),
  });
}

const knownAreas = new WeakMap<Counts, Map<string, Filter["region"]>>();

/** The same events in every named area together, as a region of them all. */
function inKnownAreas(subject: Subject, filter: Filter, counts: Counts): Filter {
  const regions = knownAreas.get(counts) ?? knownAreas.set(counts, new Map()).get(counts)!;
  const region = remembered(regions, `${subject} ${periodLabel(filter.period)}`, () => ({
    name: "all known areas",
    areas: counts.areas([subject], yearsIn(filter.period)),
  }));
  return narrowed(inJurisdiction(filter, counts.schema), { region });
}

/** A line for each whole value from the least in the files to the greatest. None if some events are known only by a wider band. */
function linesOfMean(subject: Subject, field: Field, filter: Filter, counts: Counts): Line[] {
  const asked = typeof filter[field] === "object" ? (filter[field] as Band) : { from: 0, to: Infinity };
  const single = counts.bands(subject, field).filter((band) => band.to - band.from <= 1 && contains(asked, band));
  const values = single.map(({ from }) => Math.floor(from)).sort((a, b) => a - b);
  const lines = range(values.length > 0 ? values.at(-1)! - values[0]! + 1 : 0).map((step): Line => {
    const band = { from: values[0]! + step, to: values[0]! + step + 1 };
    return {
      group: bandLabel(band),
      numerator: [counts.count(subject, narrowed(filter, { [field]: band }))],
      denominator: [],
      weight: band.from,
    };
  });
  const known = counts.count(subject, narrowed(filter, { [field]: asked }));
  if (known.value === undefined) return [{ group: bandLabel(asked), numerator: [known], denominator: [], weight: asked.from }];
  return lines.reduce((sum, { numerator }) => sum + (numerator[0]!.count.value ?? 0), 0) === known.value ? lines : [];
}
