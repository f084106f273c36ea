import { toCsv } from "../io/csv.js";
import { type Key, keyOf } from "../measures/cell.js";
import { ALL } from "../model/dimension.js";
import type { Schema } from "../model/schema.js";
import type { Erratum } from "../report/model.js";
import { ERRATA } from "./format.js";
import type { Release } from "./release-store.js";
import { readCsv, readText } from "./stored-files.js";

const COLUMNS = ["label", "old", "new", "reason", "release"] as const;

/** `release` is the last one that printed the old figure. */
export type StoredErratum = Erratum & { readonly release: number };

export function errataCsv(entries: readonly StoredErratum[], { keyColumns }: Schema): string {
  const rows = entries.map((entry) => [
    ...keyColumns.map((column) => entry.key[column]),
    ...COLUMNS.map((column) => entry[column]),
    entry.sameEvents ? "yes" : "no",
  ]);
  return toCsv([[...keyColumns, ...COLUMNS, "same_events"], ...rows]);
}

export function readErrata({ stored, files, errata_since }: Release, schema: Schema): StoredErratum[] {
  if (errata_since === undefined) return [];
  const { header, rows } = readCsv(stored, ERRATA, readText(stored, ERRATA, files).text, COLUMNS);
  // A figure by a dimension that the report no longer has must not pass for the total.
  const dropped = header.slice(0, header.indexOf("label")).flatMap((name, at) => (schema.keyColumns.includes(name) ? [] : at));
  return rows
    .filter((row) => dropped.every((at) => row[at] === ALL))
    .map((row) => {
      const fields = Object.fromEntries(header.map((name, at) => [name, row[at]])) as Key &
        Record<(typeof COLUMNS)[number] | "same_events", string>;
      const { label, old, reason } = fields;
      const sameEvents = fields.same_events === "yes";
      return { key: keyOf(fields, schema), label, old, new: fields.new, reason, sameEvents, release: Number(fields.release) };
    });
}
