import { remembered } from "../../base/memo.js";
import { type Band, contains, decodeBand, INFANT } from "../../model/band.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { ageKey, type Filter, groupKey, narrowed, piecesOf } from "../../model/filter.js";
import { type Count, countOf, type Derivation, filesOf, sumOf } from "../count.js";
import type { Counts } from "../counts.js";
import type { Register } from "../query/register.js";
import type { View } from "../sources/view.js";

const UNDER_5: Band = { from: 0, to: 5 };
const TODDLERS: Band = { from: 1, to: 5 };

/** How far to go for ages that the estimates lack. Each step is tried on every source before the next. */
const REACHES = ["supplied", "under-1", "even-shares"] as const;
type Reach = (typeof REACHES)[number];

/** What is known of one year and group of people, at whichever ages were asked for. */
interface Group {
  readonly filter: Filter;
  readonly ages: Map<View | undefined, Record<Reach, Map<number, Count | undefined>>>;
  readonly answers: WeakMap<readonly Band[], Count[] | undefined>;
}

/** Populations by age, with the under-1, 1-to-4 and single-year populations derived where the estimates lack them. */
export class Populations {
  /** Groups whose under-1 population could not be derived, and why. */
  readonly underived = new Map<string, { readonly filter: Filter; readonly reason: string }>();
  private readonly groups = new Map<string, Group>();

  constructor(
    private readonly register: Register,
    private readonly counts: Counts,
  ) {}

  /** The population of each band, all from one source, so that a rate never mixes two. Undefined if no source has them all. */
  byAge(filter: Filter, bands: readonly Band[], evenShares: boolean): Count[] | undefined {
    const group = this.group(filter);
    if (evenShares) return this.gather(group, bands, true);
    // Every cause's adjusted rate asks again for the same groups.
    if (!group.answers.has(bands)) group.answers.set(bands, this.gather(group, bands, false));
    return group.answers.get(bands);
  }

  private group(filter: Filter): Group {
    return remembered(this.groups, groupKey(filter, this.counts.schema), () => ({
      filter: narrowed(filter, { age: undefined, cause: undefined }),
      ages: new Map(),
      answers: new WeakMap(),
    }));
  }

  private gather(group: Group, bands: readonly Band[], evenShares: boolean): Count[] | undefined {
    const { filter } = group;
    const pieces = piecesOf(filter)?.map((piece) => this.byAge(piece, bands, evenShares));
    if (pieces) {
      if (pieces.includes(undefined)) return undefined;
      return bands.map((age, i) =>
        sumOf(
          "population",
          narrowed(filter, { age }),
          pieces.map((piece) => piece![i]!),
        ),
      );
    }
    const views = this.register.viewsAt(filter.period.from, filter.area);
    for (const reach of evenShares ? REACHES : REACHES.slice(0, 2)) {
      // With no one source for the whole jurisdiction, its areas' own sources add up.
      for (const view of views.length > 0 ? views : [undefined]) {
        if (bands.every((age) => this.from(view, group, age, reach)))
          return bands.map((age) => this.from(view, group, age, reach)!);
      }
    }
    return undefined;
  }

  private from(view: View | undefined, group: Group, age: Band, reach: Reach): Count | undefined {
    const known = remembered(group.ages, view, () => ({ supplied: new Map(), "under-1": new Map(), "even-shares": new Map() }));
    return remembered(known[reach], ageKey(age), () => {
      if (reach !== "supplied")
        return this.from(view, group, age, REACHES[REACHES.indexOf(reach) - 1]!) ?? this.derive(view, group, age, reach);
      const filter = narrowed(group.filter, { age });
      const answer = this.register.ask(filter.period.from, filter.area, this.counts.question(filter), view);
      return answer.value === undefined ? undefined : countOf("population", filter, answer);
    });
  }

  private supplied(view: View | undefined, filter: Filter, age: Band): Count | undefined {
    return this.from(view, this.group(filter), age, "supplied");
  }

  private derive(view: View | undefined, group: Group, age: Band, reach: Reach): Count | undefined {
    const { from, to } = age;
    const filter = narrowed(group.filter, { age });
    if (!Number.isInteger(from) || !(Number.isInteger(to) || to === Infinity)) return undefined;
    if (from === 0 && to === 1) return this.under1(view, filter);
    if (from === 1 && to === 5) {
      const [whole, infants] = [this.supplied(view, filter, UNDER_5), this.from(view, group, INFANT, reach)];
      return whole && infants && derived(filter, whole.value! - infants.value!, "1-to-4", [whole, infants]);
    }
    const [first, last] = [usualGroup(from), usualGroup(to - 1)];
    if (contains(first, age)) {
      const whole =
        reach === "even-shares" && to - from < first.to - first.from ? this.from(view, group, first, "under-1") : undefined;
      return whole && derived(filter, (whole.value! * (to - from)) / (first.to - first.from), "single-years", [whole]);
    }
    // Cut off whichever end does not line up with the five-year groups.
    const cut = from % 5 !== 0 ? first.to : to !== Infinity && to % 5 !== 0 ? last.from : undefined;
    if (cut === undefined) return undefined;
    const halves = [
      { from, to: cut },
      { from: cut, to },
    ].map((half) => this.from(view, group, half, reach));
    return halves.includes(undefined) ? undefined : sumOf("population", filter, halves as Count[]);
  }

  private under1(view: View | undefined, filter: Filter): Count | undefined {
    const whole = this.supplied(view, filter, UNDER_5);
    if (!whole) return undefined;
    const infants = this.supplement(filter) ?? this.fromEvents(view, filter, whole);
    if (infants && infants.value! > 0 && infants.value! <= whole.value!) return infants;
    const reason = !infants
      ? "births or infant deaths are missing or incomplete"
      : infants.value! > 0
        ? "births less infant deaths exceed the population aged 0 to 4"
        : "births less infant deaths leave nobody";
    if (whole.value! > 0) this.underived.set(groupKey(filter, this.counts.schema), { filter, reason });
    return undefined;
  }

  /** A file of nothing but the youngest ages is there to supply them, and is no rival source. */
  private supplement(filter: Filter): Count | undefined {
    const youngest = (view: View): boolean =>
      view.values("age").every((value) => value === UNKNOWN || contains(UNDER_5, decodeBand(value)));
    const views = this.register.viewsAt(filter.period.from, filter.area).filter(youngest);
    return views.map((view) => this.supplied(view, filter, INFANT)).find(Boolean);
  }

  private fromEvents(view: View | undefined, filter: Filter, whole: Count): Count | undefined {
    if (this.counts.isPartial("births", filter.period) || this.counts.isPartial("deaths", filter.period)) return undefined;
    const places = filter.area === undefined ? [filter] : [filter, narrowed(filter, { area: undefined })];
    const splits = this.counts.schema.characteristics.filter((field) => field !== "age" && filter[field] !== undefined);
    for (const place of places) {
      // Where births are not split as the population is, a wider group's infants are shared out. The narrowest is tried first.
      for (const fields of subsetsOf(splits)) {
        const wider = narrowed(place, Object.fromEntries(fields.map((field) => [field, undefined])));
        const births = this.counts.byAge("births", wider)(undefined);
        const deaths = this.counts.count("deaths", wider);
        // Withheld events exist at this level, so a wider group's share would only hide the gap.
        if (place === filter && fields.length === 0 && (births.withheld || deaths.withheld)) return undefined;
        // A population carries no mark, and one that is too low makes rates too high.
        if (births.value === undefined || deaths.value === undefined || births.incomplete || deaths.incomplete) continue;
        if (!this.counts.comparable(["births", "deaths", "population"], wider)) continue;
        const infants = derived(wider, births.value - deaths.value, "under-1", [births, deaths]);
        if (place === filter && fields.length === 0) return infants;
        const base = this.supplied(view, wider, UNDER_5);
        return base?.value
          ? derived(filter, (infants.value! * whole.value!) / base.value, "shared-out", [infants, whole, base])
          : undefined;
      }
    }
    return undefined;
  }
}

/** Smallest first, and among those of one size, the later fields first. */
function subsetsOf(fields: readonly Field[]): Field[][] {
  return fields
    .reduceRight((subsets: Field[][], field) => [...subsets, ...subsets.map((subset) => [field, ...subset])], [[]])
    .sort((a, b) => a.length - b.length);
}

/** The group that an age is in, among under 1, 1 to 4, 5 to 9 and so on. */
function usualGroup(age: number): Band {
  if (age < 5) return age < 1 ? INFANT : TODDLERS;
  return { from: age - (age % 5), to: age - (age % 5) + 5 };
}

function derived(filter: Filter, value: number, how: Derivation["how"], from: readonly Count[]): Count {
  return countOf("population", filter, { value, incomplete: false, files: filesOf(from) }, { how, from });
}
