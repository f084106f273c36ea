import { type Filter, oneYear, yearsIn } from "../../model/filter.js";
import type { Count } from "../count.js";
import type { Stratum } from "./stratum.js";

/** One period and place, with the counts that have been asked of it. */
export interface Slice {
  /** Its period, and its area or region. */
  readonly where: Filter;
  /** A pooled period's single years, or a region's areas. Undefined for what is already one year and one place. */
  readonly pieces: readonly Slice[] | undefined;
  readonly counts: Map<Stratum, Count>;
}

/** The slices that have been asked about, each one object. */
export class Slices {
  private readonly known = new Map<number, Map<string | undefined, Slice>>();

  of({ period, area, region }: Filter): Slice {
    const years = period.from * 10_000 + period.to;
    const places = this.known.get(years) ?? this.known.set(years, new Map()).get(years)!;
    const place = region ? `\u001f${region.name}\u001f${area}` : area;
    let slice = places.get(place);
    if (!slice) {
      const where = { period, ...(area !== undefined && { area }), ...(region && { region }) };
      places.set(place, (slice = { where, pieces: this.piecesOf(where), counts: new Map() }));
    }
    return slice;
  }

  private piecesOf({ period, area, region }: Filter): Slice[] | undefined {
    if (period.from !== period.to) return yearsIn(period).map((year) => this.of({ period: oneYear(year), area, region }));
    return region?.areas.map((own) => this.of({ period, area: own }));
  }
}
