import { remembered } from "../base/memo.js";
import { type Count, isUsable } from "../counts/count.js";
import type { Counts } from "../counts/counts.js";
import { type Band, bandLabel, contains } from "../model/band.js";
import { type Filter, inJurisdiction, narrowed } from "../model/filter.js";
import { findStandard, type Standard } from "../model/reference.js";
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
import type { Line } from "./cell.js";
import { filterFor, GroupLine, NO_TERMS, termsOf, type Worksheet } from "./lines.js";
import type { Measure } from "./measure.js";

/** A life table on wider groups than these would be a guess. */
const WIDEST_IN_LIFE_TABLE = 10;
const YOUNGEST_OPEN_GROUP = 65;

export const MOTHERS_STANDARD = "us2000-million-19";
let mothersStandard: Standard | undefined;

const YPLL_GROUPS = YPLL_AGES.map(({ band }) => bandLabel(band));
const WOMENS_AGES = MOTHERS_AGES.map((age) => childbearing(age).women);

const groupLabels = new WeakMap<readonly Band[], readonly string[]>();

/** Gathers the counts behind a figure that is built up from age groups. */
export function worksheetByAge(measure: Measure, filter: Filter, counts: Counts, standard: Standard): Worksheet {
  const counted = measure.numerator[0]!;
  const eventsIn = (within: Filter): ((age: Band) => Count) => counts.byAge(counted.subject, filterFor(counted, within));
  const peopleIn = (within: Filter): Filter => filterFor(measure.denominator[0]!, within);
  const events = eventsIn(filter);
  const canForm = (within: Filter): ((ages: readonly Band[]) => boolean) => {
    const own = within === filter ? events : eventsIn(within);
    const canGive = counts.populations.canGive(peopleIn(within));
    return (ages) => ages.every((age) => isUsable(own(age))) && canGive(ages);
  };
  const linesFor = (ages: readonly Band[], weights?: readonly number[], eventsAt = events, least: number = 2): Line[] => {
    const people = ages.length >= least ? counts.populations.byAge(peopleIn(filter), ages) : undefined;
    if (!people) return [];
    const groups = remembered(groupLabels, ages, () => ages.map(bandLabel));
    return ages.map((age, i) => new GroupLine(groups[i]!, eventsAt(age), people[i], weights?.[i]));
  };

  switch (measure.formula) {
    case "adjusted": {
      if (hasMothersStandard(measure)) {
        mothersStandard ??= findStandard(MOTHERS_STANDARD)!;
        return { lines: linesFor(STANDARDIZED_MOTHERS_AGES, weightsOf(mothersStandard, STANDARDIZED_MOTHERS_AGES)) };
      }
      const wanted = groupsWithin(standard, filterFor(counted, filter).age as Band | undefined);
      if (wanted.length === 0) return { lines: [] };
      const ages = mergeToFit(wanted, canForm(filter));
      const lines = linesFor(ages, weightsOf(standard, ages), events, Math.min(2, wanted.length));
      return { lines, merged: ages.length < wanted.length };
    }
    case "total-fertility": {
      const widths = WOMENS_AGES.map(({ from, to }) => to - from);
      return { lines: linesFor(WOMENS_AGES, widths, (age) => events(childbearing(age).mothers)) };
    }
    case "indirect": {
      const whole = inJurisdiction(filter, counts.schema);
      const [here, everywhere] = [canForm(filter), canForm(whole)];
      const ages = mergeToFit(STANDARD_AGES, (groups) => here(groups) && everywhere(groups));
      const [deaths, people] = [eventsIn(whole), counts.populations.byAge(peopleIn(whole), ages)];
      const lines = linesFor(ages).map(({ group, numerator, denominator }, i) => ({
        group,
        numerator,
        denominator,
        reference: { deaths: deaths(ages[i]!), population: people![i]! },
      }));
      return { lines, merged: ages.length < STANDARD_AGES.length };
    }
    case "years-lost": {
      const age = { from: 0, to: YPLL_LIMIT };
      const lost = YPLL_AGES.map(
        ({ band, midpoint }, i) => new GroupLine(YPLL_GROUPS[i]!, events(band), undefined, YPLL_LIMIT - midpoint),
      );
      const denominator = termsOf(measure.denominator, narrowed(filter, { age }), counts);
      return { lines: [...lost, { group: bandLabel(age), numerator: NO_TERMS, denominator }] };
    }
    default:
      return { lines: linesFor(lifeTableAges(filter, counts)) };
  }
}

const weights = new WeakMap<Standard, WeakMap<readonly Band[], readonly number[]>>();

function weightsOf(standard: Standard, ages: readonly Band[]): readonly number[] {
  const weightOf = (age: Band): number =>
    standard.groups.reduce((sum, group) => sum + (contains(age, group) ? group.population : 0), 0);
  return remembered(
    remembered(weights, standard, () => new WeakMap()),
    ages,
    () => ages.map(weightOf),
  );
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

/** The finest groups that deaths and population share, or none if they are too coarse for a life table. */
export function lifeTableAges(filter: Filter, counts: Counts): readonly Band[] {
  const deaths = counts.byAge("deaths", filter);
  const canGive = counts.populations.canGive(filter);
  const ages = mergeToFit(LIFE_TABLE_AGES, (groups) => groups.every((age) => isUsable(deaths(age))) && canGive(groups));
  const fine = ages.every(({ from, to }) => (to === Infinity ? from >= YOUNGEST_OPEN_GROUP : to - from <= WIDEST_IN_LIFE_TABLE));
  return fine ? ages : [];
}
