import { type Band, bandsFrom, contains, decodeBand, INFANT } from "../../model/band.js";
import type { Subject } from "../../model/dataset.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { type Filter, narrowed, type Period } from "../../model/filter.js";
import type { Schema } from "../../model/schema.js";
import { cannotSay, type Count, countOf, type Derivation, filesOf, type KnownAnswer, type NoAnswer, sumOf } from "../count.js";
import { moreTelling } from "../coverage/reasons.js";
import type { Register } from "../query/register.js";
import type { Slice, Slices } from "../query/slice.js";
import type { Stratum } from "../query/stratum.js";
import type { View } from "../sources/view.js";

const UNDER_5: Band = { from: 0, to: 5 };
const AGES_1_TO_4: Band = { from: 1, to: 5 };
const NO_FILE = cannotSay("no-file");

/** How far to go for ages that the estimates lack. Each step is tried on every source before the next. */
const [SUPPLIED, UNDER_1, EVEN_SHARES, STEPS] = [0, 1, 2, 3];

type People = Count<KnownAnswer>;

/** What is known of one period, place and group of people, at whichever ages were asked for. */
interface GroupEstimates {
  readonly where: Filter;
  readonly stratum: Stratum;
  /** Its years or areas, if it is a sum. */
  readonly pieces: readonly GroupEstimates[] | undefined;
  /** Its sources, best first. With no one source for the whole jurisdiction, its areas' own add up: that is undefined. */
  readonly sources: readonly (View | undefined)[];
  /** By age, source and step. */
  readonly ages: Map<number, People | NoAnswer>;
  /** Every cause's adjusted rate asks again for the same ages. */
  latest?: { readonly bands: readonly Band[]; readonly people: readonly Count[] };
}

/** What the derivations need of `Counts`. */
interface CountSource {
  readonly schema: Schema;
  count(subject: Subject, filter: Filter): Count;
  isPartial(subject: Subject, period: Period): boolean;
  comparable(subjects: readonly Subject[], filter: Filter): boolean;
}

/** Populations by age, with the under-1, 1-to-4 and single-year populations derived where the estimates lack them. */
export class Populations {
  private readonly groups = new Map<Slice, Map<Stratum, GroupEstimates>>();
  /** The groups whose ages 0 to 4 could not be split, and why. */
  private readonly failures = new Map<GroupEstimates, string>();
  private readonly ofYoungest: ReadonlySet<View>;

  constructor(
    private readonly register: Register,
    private readonly counts: CountSource,
    private readonly everyone: Stratum,
    private readonly slices: Slices,
  ) {
    const isYoung = (value: string): boolean => value === UNKNOWN || contains(UNDER_5, decodeBand(value));
    this.ofYoungest = new Set(register.views.filter((view) => view.values("age").every(isYoung)));
  }

  /** The population of each band, all from one source, so that a rate never mixes two. Undefined if no source has them all. */
  byAge(filter: Filter, bands: readonly Band[]): readonly Count[] | undefined {
    const group = this.group(filter);
    if (group.latest?.bands === bands) return group.latest.people;
    const found = this.gather(group, bands, UNDER_1);
    return Array.isArray(found) ? (group.latest = { bands, people: found }).people : undefined;
  }

  /** Tells for any bands whether one source has them all, at less cost than `byAge`. */
  canGive(filter: Filter, evenShares: boolean = false): (bands: readonly Band[]) => boolean {
    const group = this.group(filter);
    return (bands) => group.latest?.bands === bands || this.has(group, bands, evenShares ? EVEN_SHARES : UNDER_1);
  }

  /** The population of one band, derived in any way that serves, or the reason why there is none. */
  count(slice: Slice, stratum: Stratum): Count {
    const found = this.gather(this.groupIn(slice, stratum.people), [stratum.restrictions.age as Band], EVEN_SHARES);
    return Array.isArray(found) ? found[0]! : countOf(stratum, slice.where, found);
  }

  /** The groups, of those asked for so far, whose under-1 population could not be derived. The reason follows "because". */
  underived(): { readonly filter: Filter; readonly reason: string }[] {
    return Array.from(this.failures, ([group, reason]) => ({ filter: filterOf(group, INFANT), reason }));
  }

  private group(filter: Filter): GroupEstimates {
    return this.groupIn(this.slices.of(filter), this.everyone.atAllAges(filter).people);
  }

  private groupIn(slice: Slice, stratum: Stratum): GroupEstimates {
    const groups = this.groups.get(slice) ?? this.groups.set(slice, new Map()).get(slice)!;
    let group = groups.get(stratum);
    if (group) return group;
    const pieces = slice.pieces?.map((piece) => this.groupIn(piece, stratum));
    const { where } = slice;
    const views = pieces ? [] : this.register.viewsAt(where.period.from, where.area);
    const sources = views.length > 0 ? views : [undefined];
    group = { where, stratum, pieces, sources, ages: new Map(), latest: undefined };
    groups.set(stratum, group);
    return group;
  }

  private has(group: GroupEstimates, bands: readonly Band[], lastStep: number): boolean {
    // Every piece is tried, so that each one that cannot be derived is told of.
    if (group.pieces) return group.pieces.map((piece) => this.has(piece, bands, lastStep)).every(Boolean);
    for (let step = SUPPLIED; step <= lastStep; step++)
      for (const view of group.sources) if (bands.every((age) => !this.from(view, group, age, step).reason)) return true;
    return false;
  }

  private gather(group: GroupEstimates, bands: readonly Band[], lastStep: number): Count[] | NoAnswer {
    const pieces = group.pieces?.map((piece) => this.gather(piece, bands, lastStep));
    if (pieces) {
      const lacking = pieces.find((piece) => !Array.isArray(piece));
      if (lacking) return lacking;
      const partsAt = (i: number): Count[] => pieces.map((piece) => (piece as Count[])[i]!);
      return bands.map((age, i) => sumOf(group.stratum.atAge(age), group.where, partsAt(i)));
    }
    let failure = NO_FILE;
    for (let step = SUPPLIED; step <= lastStep; step++) {
      for (const view of group.sources) {
        const found: Count[] = [];
        for (const age of bands) {
          const people = this.from(view, group, age, step);
          if (people.reason) {
            failure = moreTelling(failure, people);
            break;
          }
          found.push(people);
        }
        if (found.length === bands.length) return found;
      }
    }
    return failure;
  }

  private from(view: View | undefined, group: GroupEstimates, age: Band, step: number): People | NoAnswer {
    const { views } = this.register;
    const stratum = group.stratum.atAge(age);
    const key = (stratum.number * (views.length + 1) + views.indexOf(view!) + 1) * STEPS;
    let found = group.ages.get(key);
    if (!found) group.ages.set(key, (found = this.ask(view, group.where, stratum)));
    for (let further = UNDER_1; further <= step && found.reason; further++) {
      const plainer: NoAnswer = found;
      found = group.ages.get(key + further);
      if (found) continue;
      const made = this.derive(view, group, age, further) ?? plainer;
      group.ages.set(key + further, (found = made.reason ? moreTelling(plainer, made) : made));
    }
    return found;
  }

  private ask(view: View | undefined, where: Filter, stratum: Stratum): People | NoAnswer {
    const answer = this.register.ask(where.period.from, where.area, stratum.question, view);
    // A withheld population is no use even in a sum, so it does not keep that mark.
    if (answer.withheld) return cannotSay("population-incomplete");
    return answer.reason ? answer : countOf(stratum, where, answer);
  }

  /** Undefined where there is no way to derive such a band. */
  private derive(view: View | undefined, group: GroupEstimates, age: Band, step: number): People | NoAnswer | undefined {
    const { from, to } = age;
    if (!Number.isInteger(from) || !(Number.isInteger(to) || to === Infinity)) return undefined;
    if (from === 0 && to === 1) return step === UNDER_1 ? this.under1(view, group) : undefined;
    if (from === 1 && to === 5) {
      const [whole, infants] = [this.from(view, group, UNDER_5, SUPPLIED), this.from(view, group, INFANT, step)];
      if (whole.reason) return whole;
      return infants.reason ? infants : derived(group, age, whole.value - infants.value, "1-to-4", [whole, infants]);
    }
    const [first, last] = [usualGroup(from), usualGroup(to - 1)];
    if (contains(first, age)) {
      if (step !== EVEN_SHARES || to - from === first.to - first.from) return undefined;
      const whole = this.from(view, group, first, UNDER_1);
      if (whole.reason) return whole;
      return derived(group, age, (whole.value * (to - from)) / (first.to - first.from), "single-years", [whole]);
    }
    // Cut off whichever end does not line up with the five-year groups.
    const cut = from % 5 !== 0 ? first.to : to !== Infinity && to % 5 !== 0 ? last.from : undefined;
    if (cut === undefined) return undefined;
    const halves = bandsFrom([from, cut], to).map((half) => this.from(view, group, half, step));
    return halves.find((half) => half.reason) ?? (sumOf(group.stratum.atAge(age), group.where, halves as People[]) as People);
  }

  private under1(view: View | undefined, group: GroupEstimates): People | NoAnswer {
    const whole = this.from(view, group, UNDER_5, SUPPLIED);
    if (whole.reason) return whole;
    const infants = this.supplement(group) ?? this.fromEvents(view, group, whole);
    const reason = whyNotSplit(whole, infants);
    if (reason && whole.value > 0) this.failures.set(group, reason);
    return reason ? cannotSay("no-under-1") : infants!;
  }

  /** A file of only the youngest ages is there to supply them, so it may be used together with another source. */
  private supplement(group: GroupEstimates): People | undefined {
    const views = group.sources.filter((view) => view && this.ofYoungest.has(view));
    return views.map((view) => this.from(view, group, INFANT, SUPPLIED)).find((infants): infants is People => !infants.reason);
  }

  private fromEvents(view: View | undefined, group: GroupEstimates, whole: People): People | undefined {
    const filter = filterOf(group, INFANT);
    if (this.counts.isPartial("births", filter.period) || this.counts.isPartial("deaths", filter.period)) return undefined;
    const places = filter.area === undefined ? [filter] : [filter, narrowed(filter, { area: undefined })];
    const splits = this.counts.schema.characteristics.filter((field) => field !== "age" && filter[field] !== undefined);
    for (const place of places) {
      // Where births are not split as the population is, a wider group's infants are shared out. The narrowest is tried first.
      for (const fields of subsetsOf(splits)) {
        const wider = narrowed(place, Object.fromEntries(fields.map((field) => [field, undefined])));
        const births = this.counts.count("births", narrowed(wider, { age: undefined }));
        const deaths = this.counts.count("deaths", wider);
        // Withheld events exist at this level, so a wider group's share would only hide the gap.
        if (place === filter && fields.length === 0 && (births.withheld || deaths.withheld)) return undefined;
        // A population cannot be marked incomplete, and one that is too low makes rates too high.
        if (births.value === undefined || deaths.value === undefined || births.incomplete || deaths.incomplete) continue;
        if (!this.counts.comparable(["births", "deaths", "population"], wider)) continue;
        const widened = this.group(wider);
        const infants = derived(widened, INFANT, births.value - deaths.value, "under-1", [births, deaths]);
        if (place === filter && fields.length === 0) return infants;
        const base = this.from(view, widened, UNDER_5, SUPPLIED);
        if (!base.value) return undefined;
        return derived(group, INFANT, (infants.value * whole.value) / base.value, "shared-out", [infants, whole, base]);
      }
    }
    return undefined;
  }
}

function whyNotSplit(whole: People, infants: People | undefined): string | undefined {
  if (!infants) return "births or infant deaths are missing or incomplete";
  if (infants.value <= 0) return "births less infant deaths leave nobody";
  return infants.value > whole.value ? "births less infant deaths exceed the population aged 0 to 4" : undefined;
}

/** Smallest first, and among those of one size, the later fields first. */
function subsetsOf(fields: readonly Field[]): Field[][] {
  return fields
    .reduceRight((subsets: Field[][], field) => [...subsets, ...subsets.map((subset) => [field, ...subset])], [[]])
    .sort((a, b) => a.length - b.length);
}

/** The group that an age is in, among under 1, 1 to 4, 5 to 9 and so on. */
function usualGroup(age: number): Band {
  if (age < 5) return age < 1 ? INFANT : AGES_1_TO_4;
  return { from: age - (age % 5), to: age - (age % 5) + 5 };
}

function filterOf({ where, stratum }: GroupEstimates, age: Band): Filter {
  return narrowed(where, stratum.atAge(age).restrictions);
}

function derived(
  { where, stratum }: GroupEstimates,
  age: Band,
  value: number,
  how: Derivation["how"],
  from: readonly Count[],
): People {
  return countOf(stratum.atAge(age), where, { value, incomplete: false, files: filesOf(from) }, { how, from });
}
