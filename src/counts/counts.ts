import type { Finding } from "../base/finding.js";
import { remembered } from "../base/memo.js";
import { byName } from "../base/words.js";
import type { Config } from "../config/config.js";
import type { Inputs } from "../input/tally.js";
import type { Band } from "../model/band.js";
import { type Dataset, datasetOf, type Subject } from "../model/dataset.js";
import { type Field, UNKNOWN } from "../model/dimension.js";
import { categoriesNamed, type Filter, narrowed, type Period, type Restrictions, yearsIn } from "../model/filter.js";
import type { Quantity } from "../model/quantity.js";
import type { Schema } from "../model/schema.js";
import { arrivals } from "./checks/arrivals.js";
import { delayedCauses } from "./checks/delayed-causes.js";
import { overlappingCategories } from "./checks/overlaps.js";
import { cannotSay, type Count, countOf, type NoAnswer, sumOf } from "./count.js";
import { type Categories, categoriesOf, sameScheme } from "./coverage/categories.js";
import { type PartialYear, partialYears } from "./coverage/partial-years.js";
import { type Place, unmatchedPlaces } from "./coverage/unmatched-places.js";
import { existingAreas, type MissingRow, missingRowsOf, withMissingRows } from "./population/missing-population.js";
import { Populations } from "./population/population.js";
import { Register } from "./query/register.js";
import { type Slice, Slices } from "./query/slice.js";
import { Stratum } from "./query/stratum.js";
import { assembleViews } from "./sources/assembly.js";
import { withSelections } from "./sources/selections.js";
import { withStatedTotals } from "./sources/stated-totals.js";

type ByAge = (age: Filter["age"]) => Count;

/** Everything that a project's files count. It answers one question: how many, for this filter? */
export class Counts {
  /** What was noticed while putting the files together. */
  readonly findings: readonly Finding[];
  /** The rows that the population files lack. */
  readonly missingRows: readonly MissingRow[];
  readonly schema: Schema;
  readonly populations: Populations;
  private readonly registers = new Map<Subject, Register>();
  private readonly partial = new Map<Dataset, Map<number, PartialYear>>();
  private readonly provisional = new Map<Dataset, Set<number>>();
  private readonly strata = new Map<Subject, Stratum>();
  private readonly slices = new Slices();
  private readonly schemes = new Map<string, Categories>();
  private readonly places = new Map<string, readonly Place[]>();
  private readonly withoutEvents = new Map<string, readonly Place[]>();
  private readonly agreements = new Map<string, boolean>();

  constructor({ tallies }: Pick<Inputs, "tallies">, config: Pick<Config, "schema" | "completeYears" | "provisionalYears">) {
    this.schema = config.schema;
    const { views, findings } = assembleViews(tallies, this.schema);
    const outranked = new Map(
      this.schema.subjects.map((subject) => [subject, withStatedTotals(withSelections(views.get(subject) ?? []))]),
    );
    const [estimates, events] = [views.get("population") ?? [], this.schema.events.flatMap((kind) => views.get(kind) ?? [])];
    const people = outranked.get("population")!.views;
    const missing = people.map((view) => missingRowsOf(view, people));
    this.missingRows = missing.flat();
    const filled = people.map((view, i) => withMissingRows(view, missing[i]!));
    const areaLists = new Map<number, string[]>();
    const knownAreas = (year: number): string[] => remembered(areaLists, year, () => existingAreas(estimates, events, year));
    for (const subject of this.schema.subjects) {
      const own = subject === "population" ? filled : outranked.get(subject)!.views;
      this.registers.set(subject, new Register(subject, own, knownAreas, estimates));
      this.strata.set(subject, new Stratum(subject, this.schema));
    }
    this.populations = new Populations(this.register("population"), this, this.strata.get("population")!, this.slices);
    for (const kind of this.schema.datasets) {
      const marked = tallies.filter((tally) => tally.kind === kind).flatMap((tally) => tally.provisionalYears);
      this.provisional.set(kind, new Set([...marked, ...config.provisionalYears]));
      if (kind !== "population") this.partial.set(kind, partialYears(this.register(kind), tallies, config.completeYears));
    }
    this.findings = [
      ...findings,
      ...this.schema.datasets.flatMap((kind) => [
        ...outranked.get(kind)!.findings,
        ...overlappingCategories(this.register(kind).views),
        ...arrivals(this.register(kind)),
      ]),
      ...delayedCauses(tallies),
      ...[...this.partial.values()].flatMap((years) => [...years.values()].map(({ finding }) => finding)),
    ];
  }

  register(subject: Subject): Register {
    return this.registers.get(subject)!;
  }

  count(subject: Subject, filter: Filter): Count {
    return this.kept(this.slices.of(filter), this.stratumOf(subject, filter).atAge(filter.age));
  }

  /** The count at any age, for a filter that is otherwise fixed. Most figures ask for many ages in a row. */
  byAge(subject: Subject, filter: Filter): ByAge {
    const slice = this.slices.of(filter);
    const stratum = this.stratumOf(subject, filter);
    return (age) => this.kept(slice, stratum.atAge(age));
  }

  /** One quantity in any period and place, for a check. No figure rests on these counts, so they are not kept. */
  anywhere({ subject, only = {} }: Quantity): (where: Filter) => Count {
    const stratum = this.stratumOf(subject, only).atAge(only.age);
    return (where) => {
      const slice = this.slices.of(where);
      return slice.counts.get(stratum) ?? this.answer(slice, stratum);
    };
  }

  private stratumOf(subject: Subject, restrictions: Restrictions): Stratum {
    return this.strata.get(subject)!.atAllAges(restrictions);
  }

  private kept(slice: Slice, stratum: Stratum): Count {
    let count = slice.counts.get(stratum);
    if (!count) slice.counts.set(stratum, (count = this.answer(slice, stratum)));
    return count;
  }

  private answer(slice: Slice, stratum: Stratum): Count {
    const { where, pieces } = slice;
    const { subject, restrictions } = stratum;
    if (pieces) {
      if (stratum.openEnded.length > 0 && !this.comparable([subject], narrowed(where, restrictions)))
        return countOf(stratum, where, cannotSay("categories-change"));
      return sumOf(
        stratum,
        where,
        pieces.map((piece) => this.kept(piece, stratum)),
      );
    }
    const mismatch =
      this.outsideScheme(stratum, where) ?? this.beyondReach(subject, where) ?? this.inUnmatchedPlace(stratum, where);
    if (mismatch) return countOf(stratum, where, mismatch);
    if (subject === "population" && typeof restrictions.age === "object") return this.populations.count(slice, stratum);
    return countOf(stratum, where, this.register(subject).ask(where.period.from, where.area, stratum.question));
  }

  /** Why there is no count, if a stratum names a category that the year does not have. */
  private outsideScheme({ subject, restrictions, openEnded }: Stratum, { period }: Filter): NoAnswer | undefined {
    if (openEnded.length === 0) return undefined;
    const [kind, year] = [datasetOf(subject), period.from];
    const outside = (id: Field): string | undefined =>
      categoriesNamed(restrictions[id]).find((name) => !this.inScheme(kind, id, year, name));
    const field = openEnded.find((id) => outside(id) !== undefined);
    if (!field) return undefined;
    if (this.categories(kind, field, year).sizes.size > 0) return cannotSay("other-categories");
    // The year has no categories at all, and the register can tell why.
    const answer = this.register(kind).ask(year, undefined, [[field, outside(field)]]);
    return cannotSay(answer.reason && !answer.withheld ? answer.reason : "all-unknown");
  }

  /** Why there is no count for the jurisdiction, if the events are of only some of its areas. */
  private beyondReach(subject: Subject, { area, period }: Filter): NoAnswer | undefined {
    if (area !== undefined || subject === "population" || subject !== datasetOf(subject)) return undefined;
    return this.register(subject).shortReach(period.from) && cannotSay("events-lack-areas");
  }

  private inUnmatchedPlace({ subject, restrictions, nested }: Stratum, where: Filter): NoAnswer | undefined {
    if (nested.length === 0 || subject === "population") return undefined;
    const filter = narrowed(where, restrictions);
    const isNamed = (place: Place): boolean => Object.entries(place).every(([id, name]) => filter[id] === name);
    return nested.some((id) => this.unmatched(datasetOf(subject), id).some(isNamed)) ? cannotSay("place-unmatched") : undefined;
  }

  /** The places within areas that the population has, and that a kind's files seem to know by another name. */
  unmatched(kind: Dataset, field: Field): readonly Place[] {
    return remembered(this.withoutEvents, `${kind} ${field}`, () => unmatchedPlaces(this, kind, field));
  }

  /** Whether some file of the subject has the field. */
  has(subject: Subject, field: Field): boolean {
    const { views } = this.register(subject);
    return views.some((view) => (field === "area" ? view.traits.areaField !== undefined : view.fields.includes(field)));
  }

  /** The named areas that have a row for any of the subjects in any of the years, in printing order. */
  areas(subjects: readonly Subject[], years: readonly number[]): string[] {
    const names = new Set(subjects.flatMap((subject) => years.flatMap((year) => this.register(subject).areas(year))));
    names.delete(UNKNOWN);
    return [...names].sort(byName);
  }

  /** The known values of a field, in any file. */
  values(field: Field): string[] {
    const views = this.schema.datasets.flatMap((kind) => this.register(kind).views);
    return [...new Set(views.flatMap((view) => view.values(field).slice(1)))];
  }

  /** The bands that a subject's files have. */
  bands(subject: Subject, field: Field): Band[] {
    return this.register(subject).views.flatMap((view) => view.bands(field));
  }

  categories(subject: Subject, field: Field, year: number): Categories {
    const kind = datasetOf(subject);
    return remembered(this.schemes, `${kind} ${field} ${year}`, () => categoriesOf(this.register(kind), field, year));
  }

  /** Each category of a dimension that lies within others, together with those others, as the files of some years have them. */
  nested(subjects: readonly Subject[], field: Field, years: readonly number[]): readonly Place[] {
    return remembered(this.places, `${subjects.join()} ${field} ${years.join()}`, () => this.placesIn(subjects, field, years));
  }

  private placesIn(subjects: readonly Subject[], field: Field, years: readonly number[]): Place[] {
    const chain = [field, ...this.schema.parentsOf(field)];
    const fields = this.schema.characteristics.filter((id) => chain.includes(id));
    const found = new Map<string, Place>();
    for (const view of subjects.flatMap((subject) => this.register(subject).views)) {
      if (!fields.every((id) => view.fields.includes(id))) continue;
      for (const year of years.filter((each) => view.years.has(each))) {
        for (const area of chain.includes("area") && view.traits.areaField ? view.areas(year) : [undefined]) {
          for (const { codes } of view.rows(year, area, fields)) {
            const place = {
              ...(area && { area }),
              ...Object.fromEntries(fields.map((id, i) => [id, view.values(id)[codes[i]!]!])),
            };
            if (place[field as "area"] !== UNKNOWN) found.set(JSON.stringify(place), place);
          }
        }
      }
    }
    return [...found.values()];
  }

  /** Whether the filter's categories, such as its race, mean the same for all the subjects, throughout its period. */
  comparable(subjects: readonly Subject[], filter: Filter): boolean {
    return this.schema.openEnded.every(
      (field) => filter[field] === undefined || filter[field] === UNKNOWN || this.agree(subjects, field, filter.period),
    );
  }

  /** Whether the subjects have one scheme of categories throughout the period. */
  agree(subjects: readonly Subject[], field: Field, period: Period): boolean {
    if (!this.schema.openEnded.includes(field)) return true;
    return remembered(this.agreements, `${subjects.join()} ${field} ${period.from} ${period.to}`, () => {
      const all = yearsIn(period).flatMap((year) => subjects.map((subject) => this.categories(subject, field, year)));
      return all.every((a, i) => all.slice(i + 1).every((b) => sameScheme(a, b)));
    });
  }

  /** A category with no events is zero only if it belongs to that year's scheme. From another scheme, the data cannot say. */
  private inScheme(subject: Subject, field: Field, year: number, name: string): boolean {
    if (name === UNKNOWN) return true;
    const own = this.categories(subject, field, year);
    if (own.sizes.has(name)) return true;
    // A few events of another kind can pass for any scheme, so the population is asked first.
    const people = this.categories("population", field, year);
    if (people.sizes.has(name)) return sameScheme(own, people);
    const others = [
      ...this.schema.datasets.map((other) => this.categories(other, field, year)),
      ...this.register(subject).years.map((other) => this.categories(subject, field, other)),
    ];
    return others.some((scheme) => scheme.sizes.has(name) && sameScheme(own, scheme));
  }

  isPartial(subject: Subject, period: Period): boolean {
    return touches(this.partial.get(datasetOf(subject)), period);
  }

  /** Whether the subjects are known to cover the same months in each year of the period. */
  sameMonths(subjects: readonly Subject[], period: Period): boolean {
    const [first, ...rest] = subjects.map((subject) => this.partial.get(datasetOf(subject)));
    return yearsIn(period).every((year) => {
      if (!first?.has(year)) return rest.every((other) => !other?.has(year));
      const { months } = first.get(year)!;
      return rest.every((other) => months !== undefined && months === other?.get(year)?.months);
    });
  }

  isProvisional(subject: Subject, period: Period): boolean {
    return touches(this.provisional.get(datasetOf(subject)), period);
  }
}

function touches(years: { has(year: number): boolean } | undefined, { from, to }: Period): boolean {
  for (let year = from; year <= to; year++) if (years?.has(year)) return true;
  return false;
}
