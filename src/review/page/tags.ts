import { ALL } from "../../model/dimension.js";
import { withMinus } from "../../render/document/table.js";
import { FACTORS } from "../attribution/reason.js";
import type { Change, Comparison } from "../compare/compare.js";
import { percentOf, reachOf } from "../compare/concerns.js";
import { signed } from "../wording.js";

/** Each reason's sign in a table, and what it means. */
export const CHANGE_REASONS: Readonly<Record<string, { sign: string; label: string; meaning: string }>> = {
  events: { sign: "E", label: "Events", meaning: "Counts of births, deaths or other events moved." },
  late: { sign: "late", label: "Late events", meaning: "Of those, the counts show events that the older files did not have." },
  recoded: {
    sign: "recoded",
    label: "Recoded events",
    meaning: "Of those, the counts show events that went from one category or area to another.",
  },
  population: { sign: "P", label: "Population", meaning: "The population estimates moved." },
  method: { sign: "M", label: "Method", meaning: "A setting changed the way that the figure is worked out." },
  added: { sign: "added", label: "Added", meaning: "The older report did not have the figure." },
  removed: { sign: "removed", label: "Removed", meaning: "The newer report does not have the figure." },
  unknown: { sign: "?", label: "Unknown", meaning: "A public edition has no workings to tell the reason." },
  marks: { sign: "mark", label: "Marks only", meaning: "The figure stands as it was, and a mark beside it came or went." },
};

/** What the filter by reason finds a change under. */
export function reasonsIn({ reason, revision }: Change): string[] {
  return [...reason.split("+"), ...(revision?.split("+") ?? [])];
}

/** Each reason by the name that `nameOf` gives it, with its share where there are several. */
function reasonsOf({ reason, shares, cell }: Change, nameOf: (reason: string) => string): string[] {
  if (!shares) return [reason.split("+").map(nameOf).join(" + ")];
  const decimals = cell.decimals && cell.decimals + 1;
  return FACTORS.flatMap((factor) =>
    shares[factor] === undefined ? [] : `${nameOf(factor)} ${withMinus(signed(shares[factor], decimals))}`,
  );
}

/** Under a figure in a table: `E, late`, or `E +0.31`, `late` and `P -0.20`. */
export function reasonSigns(change: Change): string[] {
  const signs = reasonsOf(change, (reason) => CHANGE_REASONS[reason]!.sign);
  const lines = change.revision?.split("+") ?? [];
  return signs.length === 1 && lines.length === 1 ? [`${signs[0]}, ${lines[0]}`] : signs.toSpliced(1, 0, ...lines);
}

/** In a list: "late events +0.31, population -0.20". */
export function reasonText(change: Change): string {
  const events = [change.revision?.replace("+", " and "), "events"].filter(Boolean).join(" ");
  return reasonsOf(change, (reason) => (reason === "marks" ? "figure unchanged" : reason === "events" ? events : reason)).join(
    ", ",
  );
}

/** What the page's filters go by. */
export interface Tagger {
  /** The jurisdiction, and then each area or region that has a change. */
  readonly places: readonly string[];
  /** `number place reason percent beyond`, for the attribute data-change. */
  readonly tag: (change: Change) => string;
}

export function tagger({ old, new: next, changes, marksOnly }: Comparison): Tagger {
  const all = [...changes, ...marksOnly];
  const placeOf = ({ cell: { key } }: Change): string => (key.area !== ALL ? key.area : key.region);
  const touched = new Set(all.map(placeOf));
  const places = [...new Set([ALL, ...next.areas, ...old.areas, ...touched])].filter((place) => touched.has(place));
  const placeNumbers = new Map(places.map((place, at) => [place, at]));
  const numbers = new Map(all.map((change, at) => [change, at]));
  return {
    places: places.map((place) => (place === ALL ? `${next.place}, as a whole` : place)),
    tag(change) {
      const percent = Math.floor(Math.min(Math.abs(percentOf(change)), 999) + 1e-9);
      return `${numbers.get(change)} ${placeNumbers.get(placeOf(change))} ${reasonsIn(change).join("+")} ${percent} ${Number(reachOf(change) > 1)}`;
    },
  };
}
