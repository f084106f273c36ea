import { type Band, bandKey } from "../../model/band.js";
import type { Subject } from "../../model/dataset.js";
import { type Field, MULTIPLE_CAUSES } from "../../model/dimension.js";
import type { CategorySet, Filter, Restrictions } from "../../model/filter.js";
import type { Cause } from "../../model/reference.js";
import type { Schema } from "../../model/schema.js";
import type { Whom } from "../count.js";

/** What a filter asks of one field. Undefined asks for everything. */
export type Wanted = string | Band | Cause | CategorySet | undefined;

export type Question = readonly (readonly [Field, Wanted])[];

/** Its fields are always in the schema's order, so that questions about the same ones share a marginal table. */
export function questionOf(filter: Restrictions, schema: Schema): Question {
  const question: [Field, Wanted][] = [];
  for (const field of schema.characteristics) if (filter[field] !== undefined) question.push([field, filter[field] as Wanted]);
  if (typeof filter.cause === "object" && filter.cause.mentions) question.push([MULTIPLE_CAUSES, filter.cause]);
  return question;
}

const recurring = new WeakSet<Question>();

/** Whether a question is a stratum's, and so will be asked again of other areas and years. */
export function isRecurring(question: Question): boolean {
  return recurring.has(question);
}

/** Equal for equal values of one field. A set is never taken for a category of the same name. */
function keyOf(wanted: NonNullable<Wanted>): unknown {
  if (typeof wanted === "string" || "codes" in wanted) return wanted;
  return "from" in wanted ? bandKey(wanted) : `\u001f${wanted.name}\u001f${wanted.categories}`;
}

/**
 * Whom a count is of, apart from when and where: women of 15 to 19, say. Equal strata are one object, so what is worked out about
 * one serves every area and year, and looking a count up makes no key.
 */
export class Stratum implements Whom {
  readonly question: Question;
  /** Its place among the strata of its subject. */
  readonly number: number;
  /** The fields that it asks about in which the files name the categories, so that a year may not have them. */
  readonly openEnded: readonly Field[];
  /** The fields that it asks about that are places within areas. */
  readonly nested: readonly Field[];
  private plainer: Stratum | undefined;
  private narrower: Map<Field, Map<unknown, Stratum>> | undefined;
  private ages: Map<unknown, Stratum> | undefined;

  constructor(
    readonly subject: Subject,
    private readonly schema: Schema,
    readonly restrictions: Restrictions = {},
    /** Those of its subject so far. The first is everyone. */
    private readonly all: Stratum[] = [],
    /** The same at any age, if it has one. */
    allAges?: Stratum,
  ) {
    this.number = this.all.push(this) - 1;
    recurring.add((this.question = questionOf(restrictions, schema)));
    this.openEnded = allAges?.openEnded ?? schema.openEnded.filter((field) => restrictions[field] !== undefined);
    this.nested = allAges?.nested ?? Object.keys(restrictions).filter((field) => schema.dimension(field).within);
  }

  /** Narrowed by all that a filter asks but the age, which changes fastest as figures are worked out. */
  atAllAges(filter: Restrictions): Stratum {
    // oxlint-disable-next-line no-this-alias
    let stratum: Stratum = this;
    for (const field in filter) {
      if (field === "period" || field === "area" || field === "region" || field === "age") continue;
      const wanted = filter[field] as Wanted;
      if (wanted !== undefined) stratum = stratum.and(field, wanted);
    }
    return stratum;
  }

  /** The same people at any age, whatever the cause. */
  get people(): Stratum {
    return (this.plainer ??= this.all[0]!.atAllAges({ ...this.restrictions, cause: undefined }));
  }

  /** Only for a stratum of all ages. */
  atAge(age: Filter["age"]): Stratum {
    if (age === undefined) return this;
    const key = typeof age === "string" ? age : bandKey(age);
    let stratum = (this.ages ??= new Map()).get(key);
    if (!stratum)
      this.ages.set(key, (stratum = new Stratum(this.subject, this.schema, { ...this.restrictions, age }, this.all, this)));
    return stratum;
  }

  private and(field: Field, wanted: NonNullable<Wanted>): Stratum {
    this.narrower ??= new Map();
    const known = this.narrower.get(field) ?? this.narrower.set(field, new Map()).get(field)!;
    const key = keyOf(wanted);
    let stratum = known.get(key);
    if (!stratum) known.set(key, (stratum = this.narrowed(field, wanted)));
    return stratum;
  }

  /** A stratum is made only by adding fields in the order of their names, and the age last. Any other order leads to that same one. */
  private narrowed(field: Field, wanted: NonNullable<Wanted>): Stratum {
    const own = { ...this.restrictions, [field]: wanted };
    const fields = Object.keys(own).sort();
    return fields.at(-1) === field
      ? new Stratum(this.subject, this.schema, own, this.all)
      : fields.reduce((stratum: Stratum, each) => stratum.and(each, own[each] as NonNullable<Wanted>), this.all[0]!);
  }
}
