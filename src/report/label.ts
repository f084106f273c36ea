import { capitalize, withCommas } from "../base/words.js";
import { findMeasure, isTrend } from "../measures/catalog/index.js";
import type { Cell, Key, Status } from "../measures/cell.js";
import { type Band, bandLabel, parseBandLabel } from "../model/band.js";
import { ALL, type Dimension, UNKNOWN } from "../model/dimension.js";
import { type CodeSet, formatCodes } from "../model/icd10.js";
import { formatNumber } from "../stats/rounding.js";
import type { Report } from "./model.js";

/** A band as a table prints it: "Under 1", "1–4", "85 and over". */
export function printedBand(band: Band, { bandNames: names = {}, declared, unit }: Partial<Dimension> = {}): string {
  const { from, to } = band;
  if (!Number.isInteger(from) || (!Number.isInteger(to) && to !== Infinity)) return bandLabel(band).replace(" to ", "–");
  const name = names[bandLabel(band)];
  if (name) return name;
  if (to === Infinity) return `${withCommas(from)} and over`;
  // No visits are "0", where no completed years are "Under 1".
  if (from === 0 && (to > 1 || !declared || unit)) return `Under ${withCommas(to)}`;
  return to === from + 1 ? withCommas(from) : `${withCommas(from)}–${withCommas(to - 1)}`;
}

export function printedCodes(codes: CodeSet): string {
  return formatCodes(codes).replaceAll("-", "–").replaceAll(";", ", ");
}

/** "95%". */
export function printedLevel(confidence: number): string {
  return `${Number((confidence * 100).toPrecision(10))}%`;
}

/** A key's restrictions other than its place and period, each in words. The cause comes first. */
export function describeGroup(key: Partial<Key>, { schema, causes }: Pick<Report, "schema" | "causes">): string[] {
  const dimensions = schema.dimensions.filter(({ id, kind }) => kind !== "places" && (key[id] ?? ALL) !== ALL);
  return dimensions
    .toSorted((a, b) => Number(b.kind === "codes") - Number(a.kind === "codes"))
    .map((dimension) => {
      const { id, kind, title, unit, bandNames, declared, within } = dimension;
      const value = key[id]!;
      if (value === UNKNOWN) return `unknown ${title}`;
      const band = kind === "bands" ? parseBandLabel(value) : undefined;
      // A declared category may be just "Yes".
      if (!band && declared && !within) return `${title}: ${value}`;
      if (!band) return (kind === "codes" && causes[value]) || value;
      const printed = printedBand(band, dimension).toLowerCase();
      // Bare numbers need a unit or a title to say what they are.
      return unit ? `${declared ? `${title} ` : ""}${printed} ${unit}` : bandNames ? printed : `${title} ${printed}`;
    });
}

/** A figure in words: "Crude death rate, female, Alder County, 2019". */
export function describeKey(key: Key, report: Pick<Report, "schema" | "place" | "causes">): string {
  const nameOf = (id: string): string => findMeasure(id, report.schema)?.name ?? capitalize(id.replaceAll("-", " "));
  const over = report.schema.has(key.of) ? ` by ${report.schema.dimension(key.of).title}` : "";
  const name = nameOf(key.measure) + (isTrend(key) ? ` in the ${nameOf(key.of).toLowerCase()}` : over);
  const place =
    key.area === UNKNOWN ? "unknown area" : key.area !== ALL ? key.area : key.region !== ALL ? key.region : report.place;
  return [name, ...describeGroup(key, report), place, key.period].join(", ");
}

/** `10.2–11.4`, or `-0.4 to 1.2` where a dash would be misread. Empty for a figure that has no limits. */
export function printedLimits(cell: Cell): string {
  if (isBlank(cell.status)) return BLANKS[cell.status];
  if (cell.lower === undefined || cell.upper === undefined) return "";
  const [lower, upper] = [formatNumber(cell.lower, cell.decimals), formatNumber(cell.upper, cell.decimals)];
  return lower.startsWith("-") ? `${lower} to ${upper}` : `${lower}–${upper}`;
}

export type Blank = Exclude<Status, "ok" | "unreliable" | "incomplete">;

/** What stands in place of a figure that has no value. Both kinds of suppressed cell share one sign. */
export const BLANKS: Readonly<Record<Blank, string>> = { suppressed: "(s)", "not-available": "—", "not-applicable": "…" };

export function isBlank(status: Status): status is Blank {
  return status in BLANKS;
}
