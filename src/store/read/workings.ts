import type { Derivation } from "../../counts/count.js";
import { ALL } from "../../model/dimension.js";
import type { Schema } from "../../model/schema.js";
import { WORKINGS } from "../format.js";
import type { StoredBuild } from "../stored-files.js";
import { countKeyColumns } from "../workings.js";
import { readCsv } from "./csv.js";

/** A row of workings.csv. */
export interface StoredCount {
  /** What it is a count of: the same in every edition. */
  readonly key: string;
  readonly subject: string;
  readonly age: string;
  /** Its period, area and region. */
  readonly place: string;
  readonly value: number | undefined;
  readonly status: string;
  readonly how?: Derivation["how"];
  readonly from: readonly StoredCount[];
}

/** The rows of a workings.csv by id, with any areas under new `spellings`. */
export function readCounts(
  stored: StoredBuild,
  text: string,
  schema: Schema,
  spellings?: ReadonlyMap<string, string>,
): Map<number, StoredCount> {
  const columns = ["id", "count", "status", "derivation", "from", "subject", "age", "period", "area", "region"];
  const { header, rows, number, fail } = readCsv(stored, WORKINGS, text, columns);
  const [id, value, status, how, from, subject, age, period, area, region] = columns.map((name) => header.indexOf(name));
  // Keys leave out what is `all`, so that they are the same under any schema. In this order they need no sorting.
  const keyColumns = countKeyColumns(schema)
    .sort()
    .map((name) => [name, header.indexOf(name)] as const);
  const keyOf = (row: readonly string[]): string =>
    keyColumns.flatMap(([name, at]) => ((row[at] ?? ALL) === ALL ? [] : `${name}\u001f${row[at]}`)).join("\u001f");
  const counts = new Map<number, StoredCount>();
  // A count comes after those that it is derived from, unless a spreadsheet has sorted the rows.
  const order = rows.map((_, at) => ({ at, own: number(at, id!) ?? 0 })).sort((a, b) => a.own - b.own);
  for (const { at, own } of order) {
    const row = spellings ? rows[at]!.with(area!, spellings.get(rows[at]![area!]!) ?? rows[at]![area!]!) : rows[at]!;
    const parts = row[from!] === "" ? [] : row[from!]!.split(" ");
    counts.set(own, {
      key: keyOf(row),
      subject: row[subject!]!,
      age: row[age!]!,
      place: `${row[period!]} ${row[area!]} ${row[region!]}`,
      value: number(at, value!),
      status: row[status!]!,
      how: (row[how!] || undefined) as StoredCount["how"],
      from: parts.map((part) => counts.get(Number(part)) ?? fail(at, `there is no count with the id ${part}`)),
    });
  }
  return counts;
}
