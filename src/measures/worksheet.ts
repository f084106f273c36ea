import { remembered } from "../base/memo.js";
import type { Count } from "../counts/count.js";
import type { Counts } from "../counts/counts.js";
import { type Band, bandLabel, contains } from "../model/band.js";
import { ALL } from "../model/dimension.js";
import { type Filter, filterKey, narrowed } from "../model/filter.js";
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
} from "./age-groups.js";
import type { Line, Term } from "./cell.js";
import { isByAge, type Measure, type Quantity } from "./measure.js";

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
  const eventsIn = (within: Filter): ((age: Band) => Count) => counts.byAge(measure.numerator[0]!.subject, within);
  const events = isByAge(measure) ? eventsIn(filter) : undefined!;
  const people = (within: Filter, ages: readonly Band[]): Count[] | undefined =>
    counts.populations.byAge(filterFor(measure.denominator[0]!, within), ages, false);
  const canForm = (within: Filter, ages: readonly Band[]): boolean =>
    ages.map(eventsIn(within)).every(isUsable) && people(within, ages) !== undefined;
  const linesFor = (ages: readonly Band[], more: (age: Band, i: number) => Partial<Line>): Line[] => {
    const populations = ages.length > 1 ? people(filter, ages) : undefined;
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
      if (measure.numerator[0]!.subject === "births") {
        mothersStandard ??= findStandard(MOTHERS_STANDARD)!;
        return { lines: linesFor(STANDARDIZED_MOTHERS_AGES, (age) => weighted(mothersStandard!, age)) };
      }
      const ages = mergeToFit(standard.groups, (groups) => canForm(filter, groups));
      return { lines: linesFor(ages, (age) => weighted(standard, age)), merged: ages.length < standard.groups.length };
    }
    case "total-fertility": {
      const ages = MOTHERS_AGES.map((age) => childbearing(age).women);
      return {
        lines: linesFor(ages, (age) => ({ numerator: plus(events(childbearing(age).mothers)), weight: age.to - age.from })),
      };
    }
    case "indirect": {
      const whole = narrowed(filter, { area: undefined, region: undefined });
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
    case "count":
    case "rate":
    case "percent": {
      const ends = measure.id === "age-specific-birth-rate" ? childbearing(filter.age as Band) : undefined;
      const numerator = terms(measure.numerator, ends ? narrowed(filter, { age: ends.mothers }) : filter);
      return { lines: [{ group: ALL, numerator, denominator: terms(measure.denominator, filter) }] };
    }
    default:
      return { lines: linesFor(lifeTableAges(filter, counts), () => ({})) };
  }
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
