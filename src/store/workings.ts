import type { Count } from "../counts/count.js";
import { toCsv } from "../io/csv.js";
import { ALL } from "../model/dimension.js";
import { periodLabel, type Restriction, restrictionLabel } from "../model/filter.js";
import type { Schema } from "../model/schema.js";

/** What a count is of. The spellings are those of results.csv. */
export function countKeyColumns({ splits }: Schema): string[] {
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
