import { toCsv } from "../io/csv.js";
import { type Key, keyOf } from "../measures/cell.js";
import { ALL } from "../model/dimension.js";
import type { Schema } from "../model/schema.js";
import type { Erratum } from "../report/model.js";
import { ERRATA } from "./format.js";
import type { Release } from "./release-store.js";
import { StoredCsv } from "./read/csv.js";
import { readText } from "./stored-files.js";

const COLUMNS = ["label", "old", "new", "reason", "release"] as const;

export interface StoredErratum extends Erratum {
  /** The old figure was made from the very same counts of events as the new one. */
  readonly sameEvents: boolean;
}

export function errataCsv(entries: readonly StoredErratum[], { keyColumns }: Schema): string {
  const rows = entries.map((entry) => [
    ...keyColumns.map((column) => entry.key[column]),
    ...COLUMNS.map((column) => entry[column]),
    entry.sameEvents ? "yes" : "no",
  ]);
  return toCsv([[...keyColumns, ...COLUMNS, "same_events"], ...rows]);
}

/** An output folder's errata.csv, which readers open in a spreadsheet. */
export function errataList(entries: readonly Erratum[], { keyColumns }: Schema): string {
  const rows = entries.map((entry) => [
    ...COLUMNS.map((column) => entry[column]),
    ...keyColumns.map((column) => entry.key[column]),
  ]);
  return toCsv([[...COLUMNS, ...keyColumns], ...rows], true);
}

export function readErrata({ stored, files, errata_since }: Release, schema: Schema): StoredErratum[] {
  if (errata_since === undefined) return [];
  const csv = new StoredCsv(stored, ERRATA, readText(stored, ERRATA, files).text, COLUMNS);
  const { header } = csv;
  // A figure by a dimension that the report no longer has must not pass for the total.
  const dropped = header.slice(0, header.indexOf("label")).flatMap((name, at) => (schema.keyColumns.includes(name) ? [] : at));
  return [...csv.rows()]
    .filter((row) => dropped.every((at) => row[at] === ALL))
    .map((row) => {
      const fields = Object.fromEntries(header.map((name, at) => [name, row[at]])) as Key &
        Record<(typeof COLUMNS)[number] | "same_events", string>;
      const { label, old, reason } = fields;
      const sameEvents = fields.same_events === "yes";
      return { key: keyOf(fields, schema), label, old, new: fields.new, reason, sameEvents, release: Number(fields.release) };
    });
}
