import { remembered } from "../../base/memo.js";
import { type Band, bandsFrom, contains, decodeBand, INFANT } from "../../model/band.js";
import type { Subject } from "../../model/dataset.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { ageKey, type Filter, groupKey, narrowed, type Period, piecesOf } from "../../model/filter.js";
import type { Schema } from "../../model/schema.js";
import { cannotSay, type Count, countOf, type Derivation, filesOf, type KnownAnswer, type NoAnswer, sumOf } from "../count.js";
import { moreTelling } from "../coverage/reasons.js";
import { questionOf } from "../query/match.js";
import type { Register } from "../query/register.js";
import type { View } from "../sources/view.js";

const UNDER_5: Band = { from: 0, to: 5 };
const AGES_1_TO_4: Band = { from: 1, to: 5 };

/** How far to go for ages that the estimates lack. Each step is tried on every source before the next. */
const STEPS = ["supplied", "under-1", "even-shares"] as const;
type DerivationStep = (typeof STEPS)[number];

type People = Count<KnownAnswer>;

/** What is known of one year and group of people, at whichever ages were asked for. */
interface GroupEstimates {
  readonly filter: Filter;
  readonly ages: Map<View | undefined, Record<DerivationStep, Map<number, People | NoAnswer>>>;
  readonly answers: WeakMap<readonly Band[], Count[] | NoAnswer>;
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
  private readonly groups = new Map<string, GroupEstimates>();
  /** Each attempt to split ages 0 to 4, by group and source. */
  private readonly splits = new Map<string, { readonly whole: People; readonly infants: People | undefined }>();

  constructor(
    private readonly register: Register,
    private readonly counts: CountSource,
  ) {}

  /** The population of each band, all from one source, so that a rate never mixes two. Undefined if no source has them all. */
  byAge(filter: Filter, bands: readonly Band[], evenShares: boolean): Count[] | undefined {
    const found = this.find(filter, bands, evenShares);
    return Array.isArray(found) ? found : undefined;
  }

  /** The population of one band, derived in any way that serves, or the reason why there is none. */
  count(filter: Filter, age: Band): Count {
    const found = this.find(filter, [age], true);
    return Array.isArray(found) ? found[0]! : countOf("population", filter, found);
  }

  /** The groups, of those asked for so far, whose under-1 population could not be derived. The reason follows "because". */
  underived(): { readonly filter: Filter; readonly reason: string }[] {
    const failures = [...this.splits.values()].flatMap(({ whole, infants }) => {
      const [filter, reason] = [narrowed(whole.filter, { age: INFANT }), whyNotSplit(whole, infants)];
      return reason && whole.value > 0 ? [[groupKey(filter, this.counts.schema), { filter, reason }] as const] : [];
    });
    return [...new Map(failures).values()];
  }

  private find(filter: Filter, bands: readonly Band[], evenShares: boolean): Count[] | NoAnswer {
    const group = this.group(filter);
    if (evenShares) return this.gather(group, bands, true);
    // Every cause's adjusted rate asks again for the same groups.
    return group.answers.get(bands) ?? group.answers.set(bands, this.gather(group, bands, false)).get(bands)!;
  }

  private group(filter: Filter): GroupEstimates {
    return remembered(this.groups, groupKey(filter, this.counts.schema), () => ({
      filter: narrowed(filter, { age: undefined, cause: undefined }),
      ages: new Map(),
      answers: new WeakMap(),
    }));
  }

  private gather(group: GroupEstimates, bands: readonly Band[], evenShares: boolean): Count[] | NoAnswer {
    const { filter } = group;
    const pieces = piecesOf(filter)?.map((piece) => this.find(piece, bands, evenShares));
    if (pieces) {
      const lacking = pieces.find((piece) => !Array.isArray(piece));
      if (lacking) return lacking;
      const partsAt = (i: number): Count[] => pieces.map((piece) => (piece as Count[])[i]!);
      return bands.map((age, i) => sumOf("population", narrowed(filter, { age }), partsAt(i)));
    }
    const views = this.register.viewsAt(filter.period.from, filter.area);
    let failure = cannotSay("no-file");
    for (const step of evenShares ? STEPS : STEPS.slice(0, 2)) {
      // With no one source for the whole jurisdiction, its areas' own sources add up.
      for (const view of views.length > 0 ? views : [undefined]) {
        const lacking = bands.find((age) => this.from(view, group, age, step).reason);
        if (!lacking) return bands.map((age) => this.from(view, group, age, step) as People);
        failure = moreTelling(failure, this.from(view, group, lacking, step) as NoAnswer);
      }
    }
    return failure;
  }

  private from(view: View | undefined, group: GroupEstimates, age: Band, step: DerivationStep): People | NoAnswer {
    const known = remembered(group.ages, view, () => ({ supplied: new Map(), "under-1": new Map(), "even-shares": new Map() }));
    return remembered(known[step], ageKey(age), () => {
      if (step !== "supplied") {
        const plainer = this.from(view, group, age, STEPS[STEPS.indexOf(step) - 1]!);
        if (!plainer.reason) return plainer;
        const made = this.derive(view, group, age, step) ?? plainer;
        return made.reason ? moreTelling(plainer, made) : made;
      }
      const filter = narrowed(group.filter, { age });
      const answer = this.register.ask(filter.period.from, filter.area, questionOf(filter, this.counts.schema), view);
      // A withheld population is no use even in a sum, so it does not keep that mark.
      if (answer.withheld) return cannotSay("population-incomplete");
      return answer.reason ? answer : countOf("population", filter, answer);
    });
  }

  private supplied(view: View | undefined, filter: Filter, age: Band): People | NoAnswer {
    return this.from(view, this.group(filter), age, "supplied");
  }

  /** Undefined where there is no way to derive such a band. */
  private derive(view: View | undefined, group: GroupEstimates, age: Band, step: DerivationStep): People | NoAnswer | undefined {
    const { from, to } = age;
    const filter = narrowed(group.filter, { age });
    if (!Number.isInteger(from) || !(Number.isInteger(to) || to === Infinity)) return undefined;
    if (from === 0 && to === 1) return this.under1(view, filter);
    if (from === 1 && to === 5) {
      const [whole, infants] = [this.supplied(view, filter, UNDER_5), this.from(view, group, INFANT, step)];
      if (whole.reason) return whole;
      return infants.reason ? infants : derived(filter, whole.value - infants.value, "1-to-4", [whole, infants]);
    }
    const [first, last] = [usualGroup(from), usualGroup(to - 1)];
    if (contains(first, age)) {
      if (step !== "even-shares" || to - from === first.to - first.from) return undefined;
      const whole = this.from(view, group, first, "under-1");
      if (whole.reason) return whole;
      return derived(filter, (whole.value * (to - from)) / (first.to - first.from), "single-years", [whole]);
    }
    // Cut off whichever end does not line up with the five-year groups.
    const cut = from % 5 !== 0 ? first.to : to !== Infinity && to % 5 !== 0 ? last.from : undefined;
    if (cut === undefined) return undefined;
    const halves = bandsFrom([from, cut], to).map((half) => this.from(view, group, half, step));
    return halves.find((half) => half.reason) ?? (sumOf("population", filter, halves as People[]) as People);
  }

  private under1(view: View | undefined, filter: Filter): People | NoAnswer {
    const whole = this.supplied(view, filter, UNDER_5);
    if (whole.reason) return whole;
    const key = `${groupKey(filter, this.counts.schema)} ${this.register.views.indexOf(view!)}`;
    const derive = (): People | undefined => this.supplement(filter) ?? this.fromEvents(view, filter, whole);
    const { infants } = remembered(this.splits, key, () => ({ whole, infants: derive() }));
    return whyNotSplit(whole, infants) ? cannotSay("no-under-1") : infants!;
  }

  /** A file of only the youngest ages is there to supply them, so it may be used together with another source. */
  private supplement(filter: Filter): People | undefined {
    const youngest = (view: View): boolean =>
      view.values("age").every((value) => value === UNKNOWN || contains(UNDER_5, decodeBand(value)));
    const views = this.register.viewsAt(filter.period.from, filter.area).filter(youngest);
    return views.map((view) => this.supplied(view, filter, INFANT)).find((infants): infants is People => !infants.reason);
  }

  private fromEvents(view: View | undefined, filter: Filter, whole: People): People | undefined {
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
        const infants = derived(wider, births.value - deaths.value, "under-1", [births, deaths]);
        if (place === filter && fields.length === 0) return infants;
        const base = this.supplied(view, wider, UNDER_5);
        if (!base.value) return undefined;
        return derived(filter, (infants.value * whole.value) / base.value, "shared-out", [infants, whole, base]);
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

function derived(filter: Filter, value: number, how: Derivation["how"], from: readonly Count[]): People {
  return countOf("population", filter, { value, incomplete: false, files: filesOf(from) }, { how, from });
}
