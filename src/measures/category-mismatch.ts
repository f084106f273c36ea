import { byName } from "../base/words.js";
import type { Counts } from "../counts/counts.js";
import type { Subject } from "../model/dataset.js";
import type { Field } from "../model/dimension.js";
import { type Filter, type Period, yearsIn } from "../model/filter.js";
import type { Working } from "./cell.js";

/** The categories that only some of a figure's subjects and years have, each with those: { Asian: ["deaths 2021"] }. */
export type Unshared = Readonly<Record<string, readonly string[]>>;

/** The name under which a working's `method` records them. */
export function unsharedEntry(field: Field): string {
  return `unshared ${field}`;
}

/** Records which categories differ, so that a review can say why a figure came or went when none of its counts moved. */
export function noteUnshared(counts: Counts, subjects: readonly Subject[], filter: Filter): Working["method"] {
  const fields = counts.schema.openEnded.filter(
    (field) => filter[field] !== undefined && !counts.agree(subjects, field, filter.period),
  );
  return Object.fromEntries(
    fields.map((field) => [unsharedEntry(field), JSON.stringify(find(counts, subjects, field, filter.period))]),
  );
}

export function unsharedIn(method: Working["method"] | undefined, field: Field): Unshared {
  return JSON.parse(method?.[unsharedEntry(field)] ?? "{}") as Unshared;
}

function find(counts: Counts, subjects: readonly Subject[], field: Field, period: Period): Unshared {
  const schemes = yearsIn(period)
    .flatMap((year) => subjects.map((subject) => ({ owner: `${subject} ${year}`, ...counts.categories(subject, field, year) })))
    .filter(({ sizes }) => sizes.size > 0);
  const names = [...new Set(schemes.flatMap(({ sizes }) => [...sizes.keys()]))].sort(byName);
  const owners = (name: string): string[] => schemes.filter(({ sizes }) => sizes.has(name)).map(({ owner }) => owner);
  return Object.fromEntries(names.filter((name) => owners(name).length < schemes.length).map((name) => [name, owners(name)]));
}
