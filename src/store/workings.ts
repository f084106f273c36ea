import type { Count, Whom } from "../counts/count.js";
import { csvField } from "../io/csv.js";
import { ALL } from "../model/dimension.js";
import { type Filter, periodLabel, type Restriction, restrictionLabel } from "../model/filter.js";
import type { Schema } from "../model/schema.js";
import { type FileText, TextBytes } from "./text-bytes.js";

/** What a count is of. The spellings are those of results.csv. */
export function countKeyColumns({ splits }: Schema): string[] {
  return ["subject", "period", ...splits];
}

/** A plain sum of years or areas is stored as its total alone, since its parts explain nothing more. */
function isDerived({ derivation }: Count): boolean {
  return derivation !== undefined && (derivation.how !== "sum" || derivation.from.some(isDerived));
}

/** The counts that have been written for one period and place, and its fields of their rows. */
interface Place {
  readonly periodAndArea: string;
  readonly region: string;
  /** The id of the latest count of each stratum. */
  readonly ids: Map<Whom, number>;
}

/** The rows of workings.csv. A count is given its id when it is first met, and written once. */
export class CountList {
  private readonly text = new TextBytes();
  /** By id. */
  private readonly written: (Count | undefined)[] = [undefined];
  /** By id, that of an earlier count of the same people, where there is one. */
  private readonly earlier = new Map<number, number>();
  private readonly places = new Map<Filter, Place>();
  private readonly strata = new Map<Whom, readonly string[]>();

  constructor(private readonly schema: Schema) {
    this.text.add(`${["id", ...countKeyColumns(schema), "count", "status", "derivation", "from"].join(",")}\n`);
  }

  idOf(count: Count): number {
    const { whom, where } = count;
    let place = this.places.get(where);
    if (!place) this.places.set(where, (place = placeOf(where)));
    const latest = place.ids.get(whom);
    if (latest && this.written[latest] === count) return latest;
    const fields = this.valueFields(count);
    // A population may be made anew for each figure, and from another source or in another way.
    const last = place.ids.get(whom);
    for (let id = last; id; id = this.earlier.get(id)) if (this.valueFields(this.written[id]!) === fields) return id;
    const id = this.written.push(count) - 1;
    place.ids.set(whom, id);
    if (last) this.earlier.set(id, last);
    let stratum = this.strata.get(whom);
    if (stratum === undefined) this.strata.set(whom, (stratum = this.stratumFields(whom)));
    this.text.add(`${id},${whom.subject}${place.periodAndArea}${stratum[0]}${place.region}${stratum[1]}${fields}`);
    return id;
  }

  finish(): FileText {
    return this.text.finish();
  }

  /** The fields between the area, which comes first, and the region, and those after the region. */
  private stratumFields({ restrictions }: Whom): string[] {
    const { splits } = this.schema;
    const region = splits.indexOf("region");
    return [splits.slice(1, region), splits.slice(region + 1)].map((some) =>
      some.map((split) => field(restrictions[split])).join(""),
    );
  }

  private valueFields(count: Count): string {
    const { value, derivation } = count;
    const status = value === undefined ? (count.withheld ? "withheld" : "not-available") : count.incomplete ? "incomplete" : "ok";
    const how = isDerived(count) ? `${derivation!.how},${derivation!.from.map((part) => this.idOf(part)).join(" ")}` : ",";
    return `,${value ?? ""},${status},${how}\n`;
  }
}

function placeOf({ period, area, region }: Filter): Place {
  return { periodAndArea: field(periodLabel(period)) + field(area), region: field(region), ids: new Map() };
}

function field(value: Restriction | undefined): string {
  return `,${value === undefined ? ALL : csvField(restrictionLabel(value))}`;
}
