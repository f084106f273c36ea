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

const rankable = new Map<boolean, readonly Cause[]>();

export function isUsable(count: Count): boolean {
  return count.value !== undefined || count.withheld === true;
}

/** The causes that compete with each other for rank: infants have a list of their own. */
export function rankableCauses(infants: boolean): readonly Cause[] {
  return remembered(rankable, infants, () => causeList(infants ? "130-infant" : "113").filter((cause) => cause.rankable));
}

function filterFor({ only, ignores }: Quantity, filter: Filter): Filter {
  let kept = only ? narrowed(filter, only) : filter;
  if (ignores) for (const split of ignores) if (kept[split] !== undefined) kept = narrowed(kept, { [split]: undefined });
  return kept;
}

const NO_TERMS: readonly Term[] = [];

/** The line of one age group or cause. These are most of a report's lines, so they keep their counts without the lists. */
class GroupLine implements Line {
  constructor(
    readonly group: string,
    private readonly events: Count,
    private readonly people?: Count,
    readonly weight?: number,
  ) {}

  get numerator(): readonly Term[] {
    return [this.events];
  }

  get denominator(): readonly Term[] {
    return this.people ? [this.people] : NO_TERMS;
  }
}

function termsOf(quantities: readonly Quantity[], within: Filter, counts: Counts): readonly Term[] {
  if (quantities.length === 0) return NO_TERMS;
  return quantities.map((quantity) => {
    const count = counts.count(quantity.subject, filterFor(quantity, within));
    return quantity.sign ? { count, sign: quantity.sign } : count;
  });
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

const YPLL_GROUPS = YPLL_AGES.map(({ band }) => bandLabel(band));
const WOMENS_AGES = MOTHERS_AGES.map((age) => childbearing(age).women);

const groupLabels = new WeakMap<readonly Band[], readonly string[]>();

function worksheetByAge(measure: Measure, filter: Filter, counts: Counts, standard: Standard): Worksheet {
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
      numerator: [counts.count(subject, narrowed(filter, { [field]: band }))],
      denominator: [],
      weight: band.from,
    };
  });
  const known = counts.count(subject, narrowed(filter, { [field]: asked }));
  if (known.value === undefined) return [{ group: bandLabel(asked), numerator: [known], denominator: [], weight: asked.from }];
  return lines.reduce((sum, { numerator }) => sum + (numerator[0]!.count.value ?? 0), 0) === known.value ? lines : [];
}

/** The finest groups that deaths and population share, or none if they are too coarse for a life table. */
export function lifeTableAges(filter: Filter, counts: Counts): readonly Band[] {
  const deaths = counts.byAge("deaths", filter);
  const canGive = counts.populations.canGive(filter);
  const ages = mergeToFit(LIFE_TABLE_AGES, (groups) => groups.every((age) => isUsable(deaths(age))) && canGive(groups));
  const fine = ages.every(({ from, to }) => (to === Infinity ? from >= YOUNGEST_OPEN_GROUP : to - from <= WIDEST_IN_LIFE_TABLE));
  return fine ? ages : [];
}
