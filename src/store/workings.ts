import type { Count, Derivation } from "../counts/count.js";
import { toCsv } from "../io/csv.js";
import { ALL } from "../model/dimension.js";
import { periodLabel, type Restriction, restrictionLabel } from "../model/filter.js";
import type { Schema } from "../model/schema.js";
import { WORKINGS } from "./format.js";
import { readCsv, type StoredBuild } from "./stored-files.js";

/** What a count is of. The spellings are those of results.csv. */
function countKeyColumns({ splits }: Schema): string[] {
  return ["subject", "period", ...splits];
}

/** A plain sum of years or areas is stored as its total alone, since its parts explain nothing more. */
function isDerived({ derivation }: Count): boolean {
  return derivation !== undefined && (derivation.how !== "sum" || derivation.from.some(isDerived));
}

/** The rows of workings.csv. A count is given its id when it is first met, and written once. */
export class CountList {
  private readonly rows: string[] = [];
  private readonly ids = new Map<Count, number>();
  private readonly populationIds = new Map<string, number>();
  private readonly fields = new Map<Restriction, string>();

  constructor(private readonly schema: Schema) {}

  idOf(count: Count): number {
    let id = this.ids.get(count);
    if (id !== undefined) return id;
    const row = this.row(count);
    // A count of events is one object wherever it is used, but a population may be made anew for each figure.
    const remade = count.subject === "population";
    id = remade ? this.populationIds.get(row) : undefined;
    if (id === undefined) {
      id = this.rows.push(`${this.rows.length + 1},${row}`);
      if (remade) this.populationIds.set(row, id);
    }
    this.ids.set(count, id);
    return id;
  }

  text(): string {
    const header = ["id", ...countKeyColumns(this.schema), "count", "status", "derivation", "from"];
    return `${[header.join(","), ...this.rows].join("\n")}\n`;
  }

  private row(count: Count): string {
    const { filter, value, derivation } = count;
    return [
      count.subject,
      periodLabel(filter.period),
      ...this.schema.splits.map((split) => this.field(filter[split])),
      value,
      value === undefined ? (count.withheld ? "withheld" : "not-available") : count.incomplete ? "incomplete" : "ok",
      isDerived(count) ? `${derivation!.how},${derivation!.from.map((part) => this.idOf(part)).join(" ")}` : ",",
    ].join(",");
  }

  /** The same few values fill most rows, so each is made safe for a spreadsheet only once. */
  private field(value: Restriction | undefined): string {
    if (value === undefined) return ALL;
    let text = this.fields.get(value);
    if (text === undefined) this.fields.set(value, (text = toCsv([[restrictionLabel(value)]]).slice(0, -1)));
    return text;
  }
}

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
