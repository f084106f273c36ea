import { type Band, contains, decodeBand, INFANT } from "../base/band.js";
import { UNKNOWN } from "../base/fields.js";
import { type Count, type Derivation, type Filter, filterKey, piecesOf, sumOf } from "./count.js";
import type { Counts } from "./counts.js";
import { questionOf } from "./match.js";
import type { Register } from "./register.js";
import type { View } from "./view.js";

const UNDER_5: Band = { from: 0, to: 5 };
const TODDLERS: Band = { from: 1, to: 5 };

/** How far to go for ages that the estimates lack. Each step is tried on every source before the next. */
const REACHES = ["supplied", "under-1", "even-shares"] as const;
type Reach = (typeof REACHES)[number];

/** What to share a wider group's under-1 population over, least first, when births are not split as the population is. */
const SHARED_OVER = [
  [],
  ["ethnicity"],
  ["race"],
  ["sex"],
  ["race", "ethnicity"],
  ["sex", "ethnicity"],
  ["sex", "race"],
  ["sex", "race", "ethnicity"],
] as const;

/** Populations by age, with the under-1, 1-to-4 and single-year populations derived where the estimates lack them. */
export class Populations {
  /** Groups whose under-1 population could not be derived, and why. */
  readonly underived = new Map<string, { readonly filter: Filter; readonly reason: string }>();
  private readonly known = new Map<View | undefined, Map<string, Count>>();

  constructor(
    private readonly register: Register,
    private readonly counts: Counts,
  ) {}

  /** The population of each band, all from one source, so that a rate never mixes two. Undefined if no source has them all. */
  byAge(filter: Filter, bands: readonly Band[], evenShares: boolean): Count[] | undefined {
    const pieces = piecesOf(filter)?.map((piece) => this.byAge(piece, bands, evenShares));
    if (pieces) {
      if (pieces.includes(undefined)) return undefined;
      return bands.map((age, i) =>
        sumOf(
          "population",
          { ...filter, age },
          pieces.map((piece) => piece![i]!),
        ),
      );
    }
    const views = this.register.viewsAt(filter.period.from, filter.area);
    for (const reach of evenShares ? REACHES : REACHES.slice(0, 2)) {
      // With no one source for the whole jurisdiction, its areas' own sources add up.
      for (const view of views.length > 0 ? views : [undefined]) {
        const found: Count[] = [];
        for (const age of bands) {
          const count = this.from(view, { ...filter, age }, reach);
          if (!count) break;
          found.push(count);
        }
        if (found.length === bands.length) return found;
      }
    }
    return undefined;
  }

  private supplied(view: View | undefined, filter: Filter): Count | undefined {
    const known = this.known.get(view) ?? this.known.set(view, new Map()).get(view)!;
    const key = filterKey(filter);
    let count = known.get(key);
    if (!count)
      known.set(
        key,
        (count = {
          subject: "population",
          filter,
          ...this.register.ask(filter.period.from, filter.area, questionOf(filter), view),
        }),
      );
    return count.value === undefined ? undefined : count;
  }

  private from(view: View | undefined, filter: Filter & { age: Band }, reach: Reach): Count | undefined {
    const { from, to } = filter.age;
    const supplied = this.supplied(view, filter);
    if (supplied || reach === "supplied" || !Number.isInteger(from) || !(Number.isInteger(to) || to === Infinity))
      return supplied;
    if (from === 0 && to === 1) return this.under1(view, filter);
    if (from === 1 && to === 5) {
      const [whole, infants] = [
        this.supplied(view, { ...filter, age: UNDER_5 }),
        this.from(view, { ...filter, age: INFANT }, reach),
      ];
      return whole && infants && derived(filter, whole.value! - infants.value!, "1-to-4", [whole, infants]);
    }
    const [first, last] = [usualGroup(from), usualGroup(to - 1)];
    if (contains(first, filter.age)) {
      const group =
        reach === "even-shares" && to - from < first.to - first.from
          ? this.from(view, { ...filter, age: first }, "under-1")
          : undefined;
      return group && derived(filter, (group.value! * (to - from)) / (first.to - first.from), "single-years", [group]);
    }
    // Cut off whichever end does not line up with the five-year groups.
    const cut = from % 5 !== 0 ? first.to : to !== Infinity && to % 5 !== 0 ? last.from : undefined;
    if (cut === undefined) return undefined;
    const halves = [
      { from, to: cut },
      { from: cut, to },
    ].map((age) => this.from(view, { ...filter, age }, reach));
    return halves.includes(undefined) ? undefined : sumOf("population", filter, halves as Count[]);
  }

  private under1(view: View | undefined, filter: Filter): Count | undefined {
    const whole = this.supplied(view, { ...filter, age: UNDER_5 });
    if (!whole) return undefined;
    const infants = this.supplement(filter) ?? this.fromEvents(view, filter, whole);
    if (infants && infants.value! > 0 && infants.value! <= whole.value!) return infants;
    const reason = !infants
      ? "births or infant deaths are missing"
      : infants.value! > 0
        ? "births less infant deaths exceed the population aged 0 to 4"
        : "births less infant deaths leave nobody";
    if (whole.value! > 0) this.underived.set(filterKey(filter), { filter, reason });
    return undefined;
  }

  /** A file of nothing but the youngest ages is there to supply them, and is no rival source. */
  private supplement(filter: Filter): Count | undefined {
    const youngest = (view: View): boolean =>
      view.values("age").every((value) => value === UNKNOWN || contains(UNDER_5, decodeBand(value)));
    const views = this.register.viewsAt(filter.period.from, filter.area).filter(youngest);
    return views.map((view) => this.supplied(view, filter)).find(Boolean);
  }

  private fromEvents(view: View | undefined, filter: Filter, whole: Count): Count | undefined {
    if (this.counts.isPartial("births", filter.period) || this.counts.isPartial("deaths", filter.period)) return undefined;
    const places = filter.area === undefined ? [filter] : [filter, { ...filter, area: undefined }];
    for (const place of places) {
      for (const fields of SHARED_OVER) {
        if (fields.some((field) => filter[field] === undefined)) continue;
        const wider: Filter = { ...place, ...Object.fromEntries(fields.map((field) => [field, undefined])) };
        const births = this.counts.count("births", { ...wider, age: undefined });
        const deaths = this.counts.count("deaths", wider);
        // Withheld events exist at this level, so a wider group's share would only hide the gap.
        if (place === filter && fields.length === 0 && (births.withheld || deaths.withheld)) return undefined;
        if (
          births.value === undefined ||
          deaths.value === undefined ||
          !this.counts.comparable(["births", "deaths", "population"], wider)
        )
          continue;
        const infants = derived(wider, births.value - deaths.value, "under-1", [births, deaths]);
        if (place === filter && fields.length === 0) return infants;
        const base = this.supplied(view, { ...wider, age: UNDER_5 });
        return base?.value
          ? derived(filter, (infants.value! * whole.value!) / base.value, "shared-out", [infants, whole, base])
          : undefined;
      }
    }
    return undefined;
  }
}

/** The group that an age is in, among under 1, 1 to 4, 5 to 9 and so on. */
function usualGroup(age: number): Band {
  if (age < 5) return age < 1 ? INFANT : TODDLERS;
  return { from: age - (age % 5), to: age - (age % 5) + 5 };
}

function derived(filter: Filter, value: number, how: Derivation["how"], from: readonly Count[]): Count {
  const files = [...new Set(from.flatMap((count) => count.files))];
  return { subject: "population", filter, value, incomplete: false, files, derivation: { how, from } };
}
