// workings.csv has several rows for each figure, and a comparison looks at few of them. So it is kept column by column,
// and a count is made only when it is asked for.
import type { Derivation } from "../../counts/count.js";
import { cellId, partsOfId } from "../../measures/cell.js";
import { ALL } from "../../model/dimension.js";
import type { Schema } from "../../model/schema.js";
import { WORKINGS } from "../format.js";
import { damaged, type StoredBuild } from "../stored-files.js";
import { countKeyColumns } from "../workings.js";
import { StoredCsv } from "./csv.js";

/** Values of the key columns of workings.csv. Those that are absent are `all`. */
export type CountKey = Readonly<Partial<Record<string, string>>>;

/** A row of workings.csv. */
export interface StoredCount {
  readonly subject: string;
  /** Its period, area and region. */
  readonly place: CountKey;
  /** The rest of its key: its subject, and its age, sex and other splits. */
  readonly group: CountKey;
  readonly value: number | undefined;
  readonly status: string;
  readonly how?: Derivation["how"];
  readonly from: readonly StoredCount[];
}

/** What it is a count of. */
export function countKey({ place, group }: StoredCount): CountKey {
  return { ...place, ...group };
}

/** The same as one string, which is the same in every edition and under any schema. */
export function countId(count: StoredCount): string {
  return cellId(countKey(count));
}

const PLACE_COLUMNS = ["period", "area", "region"];
const COLUMNS = ["id", "count", "status", "derivation", "from", "subject", "age", ...PLACE_COLUMNS];
const NO_PARTS: readonly StoredCount[] = [];

/** Numbers the distinct values that some of a file's columns take together. */
class Combinations {
  readonly values: CountKey[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly columns: readonly { readonly name: string; readonly at: number }[];

  constructor(names: readonly string[], header: readonly string[]) {
    this.columns = names.toSorted().flatMap((name) => (header.includes(name) ? { name, at: header.indexOf(name) } : []));
  }

  add(row: readonly string[]): number {
    // This is `cellId`, for columns that are in order already.
    let id = "";
    for (const { name, at } of this.columns) if (row[at] !== ALL) id += `${id && "\u001f"}${name}\u001f${row[at]}`;
    // The row's own fields would do as values, but a piece of a string keeps the whole file in memory.
    return this.numbers.get(id) ?? this.numbers.set(id, this.values.push(partsOfId(id)) - 1).size - 1;
  }

  find(key: CountKey): number | undefined {
    return this.numbers.get(cellId(key));
  }
}

export class StoredCounts {
  private readonly places: Combinations;
  private readonly groups: Combinations;
  private readonly states: Combinations;
  // These four go by a count's id.
  private readonly placeOf: number[] = [];
  private readonly groupOf: number[] = [];
  private readonly stateOf: number[] = [];
  private readonly values: number[] = [];
  /** The parts of the derived counts, by id. */
  private readonly parts = new Map<number, readonly StoredCount[]>();
  /** The ids of each place's counts, in rising order. */
  private readonly idsIn: readonly number[][];
  /** The ages and the places of the populations that are not derived. */
  private readonly supplied = { ages: new Set<string | undefined>(), places: new Set<number | undefined>() };

  /** Reads the text of workings.csv, with any areas under new `spellings`. */
  constructor(
    private readonly stored: StoredBuild,
    text: string,
    schema: Schema,
    spellings?: ReadonlyMap<string, string>,
  ) {
    const csv = new StoredCsv(stored, WORKINGS, text, COLUMNS);
    const { header } = csv;
    const [idAt, valueAt, fromAt, areaAt] = ["id", "count", "from", "area"].map((name) => header.indexOf(name));
    const groupColumns = countKeyColumns(schema).filter((name) => !PLACE_COLUMNS.includes(name));
    this.places = new Combinations(PLACE_COLUMNS, header);
    this.groups = new Combinations(groupColumns, header);
    this.states = new Combinations(["status", "derivation"], header);
    const derived: { id: number; from: string; position: number }[] = [];
    for (const row of csv.rows()) {
      const id = csv.number(row, idAt!) ?? 0;
      if (spellings) row[areaAt!] = spellings.get(row[areaAt!]!) ?? row[areaAt!]!;
      this.placeOf[id] = this.places.add(row);
      this.groupOf[id] = this.groups.add(row);
      this.stateOf[id] = this.states.add(row);
      this.values[id] = csv.number(row, valueAt!) ?? NaN;
      if (row[fromAt!] !== "") derived.push({ id, from: row[fromAt!]!, position: csv.position });
    }
    // A count's id is higher than those of its parts, however a spreadsheet has sorted the rows.
    for (const { id, from, position } of derived.sort((a, b) => a.id - b.id)) {
      const parts: StoredCount[] = [];
      for (const part of from.split(" ")) {
        if (!(Number(part) < id && Number(part) in this.placeOf)) csv.fail(`there is no count with the id ${part}`, position);
        parts.push(this.byId(Number(part)));
      }
      this.parts.set(id, parts);
    }
    this.idsIn = this.places.values.map(() => []);
    this.placeOf.forEach((place, id) => {
      this.idsIn[place]!.push(id);
      const { subject, group, value, how } = this.byId(id);
      if (subject !== "population" || value === undefined || how) return;
      this.supplied.ages.add(group.age);
      this.supplied.places.add(place);
    });
  }

  byId(id: number): StoredCount {
    if (this.placeOf[id] === undefined) throw damaged(this.stored, WORKINGS, `there is no count with the id ${id}`);
    const group = this.groups.values[this.groupOf[id]!]!;
    const { status, derivation } = this.states.values[this.stateOf[id]!]!;
    return {
      subject: group.subject!,
      place: this.places.values[this.placeOf[id]]!,
      group,
      value: Number.isNaN(this.values[id]) ? undefined : this.values[id],
      status: status!,
      how: (derivation || undefined) as StoredCount["how"],
      from: this.parts.get(id) ?? NO_PARTS,
    };
  }

  find({ period, area, region, ...rest }: CountKey): StoredCount | undefined {
    const [place, group] = [this.places.find({ period, area, region }), this.groups.find(rest)];
    const id = this.idsIn[place ?? -1]?.findLast((each) => this.groupOf[each] === group);
    return id === undefined ? undefined : this.byId(id);
  }

  /** Given another build's population: whether this build has a population, not derived, for those ages and for that place. */
  couldGive({ period, area, region, age }: CountKey): boolean {
    return this.supplied.ages.has(age) && this.supplied.places.has(this.places.find({ period, area, region }));
  }
}
