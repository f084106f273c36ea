import { remembered } from "../base/memo.js";
import type { Count } from "../counts/count.js";
import type { Counts } from "../counts/counts.js";
import { type Band, bandLabel, contains } from "../model/band.js";
import { range } from "../model/counter.js";
import type { Subject } from "../model/dataset.js";
import { ALL, type Field } from "../model/dimension.js";
import { type Filter, filterKey, inJurisdiction, knownValues, narrowed, periodLabel, yearsIn } from "../model/filter.js";
import type { Quantity } from "../model/quantity.js";
import { type Cause, causeList, findStandard, type Standard } from "../model/reference.js";
import {
  childbearing,
  LIFE_TABLE_AGES,
  mergeToFit,
  MOTHERS_AGES,
  STANDARD_AGES,
  STANDARDIZED_MOTHERS_AGES,
  YPLL_AGES,
  YPLL_LIMIT,
  womenIn,
} from "./age-groups.js";
import type { Line, Term } from "./cell.js";
import { isByAge, type Measure } from "./measure.js";

/** The counts that a figure is made from. With no lines, the data cannot form its age groups. */
export interface Worksheet {
  readonly lines: readonly Line[];
  /** It has fewer age groups than its method asks for. */
  readonly merged?: boolean;
}

/** A life table on wider groups than these would be a guess. */
const WIDEST_IN_LIFE_TABLE = 10;
const YOUNGEST_OPEN_GROUP = 65;

export const MOTHERS_STANDARD = "us2000-million-19";
let mothersStandard: Standard | undefined;

/** The lines of all the rankable causes, which every rank in one group of people shares. */
const rankings = new WeakMap<Counts, Map<string, Line[]>>();

export function isUsable(count: Count): boolean {
  return count.value !== undefined || count.withheld === true;
}

/** The causes that compete with each other for rank: infants have a list of their own. */
export function rankableCauses(infants: boolean): Cause[] {
  return causeList(infants ? "130-infant" : "113").filter((cause) => cause.rankable);
}

function filterFor({ only, ignores }: Quantity, filter: Filter): Filter {
  let kept = only ? narrowed(filter, only) : filter;
  for (const split of ignores ?? []) if (kept[split] !== undefined) kept = narrowed(kept, { [split]: undefined });
  return kept;
}

const plus = (count: Count): Term[] => [{ count, sign: 1 }];

/** Gathers the counts behind one figure. */
export function worksheetOf(measure: Measure, filter: Filter, counts: Counts, standard: Standard): Worksheet {
  const terms = (quantities: readonly Quantity[], within: Filter): Term[] =>
    quantities.map((quantity) => ({
      count: counts.count(quantity.subject, filterFor(quantity, within)),
      sign: quantity.sign ?? 1,
    }));
  const [counted] = measure.numerator;
  const eventsIn = (within: Filter): ((age: Band) => Count) => counts.byAge(counted!.subject, filterFor(counted!, within));
  const events = isByAge(measure) ? eventsIn(filter) : undefined!;
  const people = (within: Filter, ages: readonly Band[]): Count[] | undefined =>
    counts.populations.byAge(filterFor(measure.denominator[0]!, within), ages, false);
  const canForm = (within: Filter, ages: readonly Band[]): boolean =>
    ages.map(eventsIn(within)).every(isUsable) && people(within, ages) !== undefined;
  const linesFor = (ages: readonly Band[], more: (age: Band, i: number) => Partial<Line>, least: number = 2): Line[] => {
    const populations = ages.length >= least ? people(filter, ages) : undefined;
    return (populations ?? []).map((count, i) => ({
      group: bandLabel(ages[i]!),
      numerator: plus(events(ages[i]!)),
      denominator: plus(count),
      ...more(ages[i]!, i),
    }));
  };
  const weighted = ({ groups }: Standard, age: Band): Partial<Line> => ({
    weight: groups.filter((group) => contains(age, group)).reduce((sum, group) => sum + group.population, 0),
  });

  switch (measure.formula) {
    case "adjusted": {
      if (hasMothersStandard(measure)) {
        mothersStandard ??= findStandard(MOTHERS_STANDARD)!;
        return { lines: linesFor(STANDARDIZED_MOTHERS_AGES, (age) => weighted(mothersStandard!, age)) };
      }
      const wanted = groupsWithin(standard, filterFor(counted!, filter).age as Band | undefined);
      if (wanted.length === 0) return { lines: [] };
      const ages = mergeToFit(wanted, (groups) => canForm(filter, groups));
      const lines = linesFor(ages, (age) => weighted(standard, age), Math.min(2, wanted.length));
      return { lines, merged: ages.length < wanted.length };
    }
    case "total-fertility": {
      const ages = MOTHERS_AGES.map((age) => childbearing(age).women);
      return {
        lines: linesFor(ages, (age) => ({ numerator: plus(events(childbearing(age).mothers)), weight: age.to - age.from })),
      };
    }
    case "indirect": {
      const whole = inJurisdiction(filter, counts.schema);
      const ages = mergeToFit(STANDARD_AGES, (groups) => canForm(filter, groups) && canForm(whole, groups));
      const populations = people(whole, ages);
      const lines = linesFor(ages, (age, i) => ({
        reference: { deaths: eventsIn(whole)(age), population: populations![i]! },
      }));
      return { lines, merged: ages.length < STANDARD_AGES.length };
    }
    case "years-lost": {
      const age = { from: 0, to: YPLL_LIMIT };
      const lost = YPLL_AGES.map(({ band, midpoint }) => ({
        group: bandLabel(band),
        numerator: plus(events(band)),
        denominator: [],
        weight: YPLL_LIMIT - midpoint,
      }));
      const denominator = terms(measure.denominator, narrowed(filter, { age }));
      return { lines: [...lost, { group: bandLabel(age), numerator: [], denominator }] };
    }
    case "rank": {
      const cause = filter.cause as Cause;
      if (!cause.rankable) return { lines: [] };
      const infants = cause.id.startsWith("GR130");
      const lineOf = (each: Cause): Line => ({
        group: each.id,
        numerator: terms(measure.numerator, narrowed(filter, { cause: each })),
        denominator: [],
      });
      const rankable = remembered(
        rankings.get(counts) ?? rankings.set(counts, new Map()).get(counts)!,
        `${infants}${filterKey(narrowed(filter, { cause: undefined }), counts.schema)}`,
        () => rankableCauses(infants).map(lineOf),
      );
      return { lines: [lineOf(cause), ...rankable.filter(({ group }) => group !== cause.id)] };
    }
    case "mean":
      return { lines: linesOfMean(counted!.subject, measure.mean!, filterFor(counted!, filter), counts) };
    case "count":
    case "rate":
    case "ratio":
    case "percent": {
      const ends = measure.ofWomen && typeof filter.age === "object" ? childbearing(filter.age) : undefined;
      const numerator = terms(measure.numerator, ends ? narrowed(filter, { age: ends.mothers }) : filter);
      const base = measure.over ? baseOver(measure.over, counted!.subject, filter, counts) : filter;
      const denominator = terms(measure.denominator, ends ? narrowed(base, { age: womenIn(ends.women) }) : base);
      return { lines: [{ group: ALL, numerator, denominator }] };
    }
    default:
      return { lines: linesFor(lifeTableAges(filter, counts), () => ({})) };
  }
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

export function hasMothersStandard({ id }: Measure): boolean {
  return id === "standardized-birth-rate";
}

/** A standard's groups in a range of ages. None if the range cuts through one, since that part has no weight of its own. */
export function groupsWithin({ groups }: Standard, ages: Band | undefined): readonly Band[] {
  if (!ages) return groups;
  const inside = groups.filter((group) => contains(ages, group));
  return inside[0]?.from === ages.from && inside.at(-1)!.to === ages.to ? inside : [];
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
      numerator: plus(counts.count(subject, narrowed(filter, { [field]: band }))),
      denominator: [],
      weight: band.from,
    };
  });
  const known = counts.count(subject, narrowed(filter, { [field]: asked }));
  if (known.value === undefined)
    return [{ group: bandLabel(asked), numerator: plus(known), denominator: [], weight: asked.from }];
  return lines.reduce((sum, { numerator }) => sum + (numerator[0]!.count.value ?? 0), 0) === known.value ? lines : [];
}

/** The finest groups that deaths and population share, or none if they are too coarse for a life table. */
export function lifeTableAges(filter: Filter, counts: Counts): readonly Band[] {
  const deaths = counts.byAge("deaths", filter);
  const canForm = (ages: readonly Band[]): boolean =>
    ages.every((age) => isUsable(deaths(age))) && counts.populations.byAge(filter, ages, false) !== undefined;
  const ages = mergeToFit(LIFE_TABLE_AGES, canForm);
  const fine = ages.every(({ from, to }) => (to === Infinity ? from >= YOUNGEST_OPEN_GROUP : to - from <= WIDEST_IN_LIFE_TABLE));
  return fine ? ages : [];
}
