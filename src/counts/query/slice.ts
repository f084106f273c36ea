import { type Filter, oneYear, type Period, type Restrictions, yearsIn } from "../../model/filter.js";
import type { Count } from "../count.js";
import type { Stratum } from "./stratum.js";

/** One period and place, with the counts that have been asked of it. */
export interface Slice {
  /** A pooled period's single years, or a region's areas. Undefined for what is already one year and one place. */
  readonly pieces: readonly Piece[] | undefined;
  readonly counts: Map<Stratum, Count>;
}

interface Piece {
  readonly slice: Slice;
  /** What turns a filter of the whole into one of the piece. */
  readonly changes: Restrictions;
}

/** The slices that have been asked about, each one object. */
export class Slices {
  private readonly known = new Map<number, Map<string | undefined, Slice>>();

  of({ period, area, region }: Pick<Filter, "period" | "area" | "region">): Slice {
    const when = period.from * 10_000 + period.to;
    const places = this.known.get(when) ?? this.known.set(when, new Map()).get(when)!;
    const where = region ? `\u001f${region.name}\u001f${area}` : area;
    let slice = places.get(where);
    if (!slice) places.set(where, (slice = { pieces: this.piecesOf(period, area, region), counts: new Map() }));
    return slice;
  }

  private piecesOf(period: Period, area: Filter["area"], region: Filter["region"]): Piece[] | undefined {
    const piece = (changes: Restrictions): Piece => ({ slice: this.of({ period, area, region, ...changes }), changes });
    if (period.from !== period.to) return yearsIn(period).map((year) => piece({ period: oneYear(year) }));
    return region?.areas.map((own) => piece({ region: undefined, area: own }));
  }
}
