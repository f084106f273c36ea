import { capitalize, withCommas } from "../base/words.js";
import { findMeasure } from "../measures/catalog/index.js";
import type { Cell, Key, Status } from "../measures/cell.js";
import { type Band, bandLabel, parseBandLabel } from "../model/band.js";
import { ALL, UNKNOWN } from "../model/dimension.js";
import { type BandField, isBandField } from "../model/fields.js";
import { type CodeSet, formatCodes } from "../model/icd10.js";
import { formatNumber } from "../stats/rounding.js";
import type { Report } from "./model.js";

const PLURALITIES: Readonly<Record<string, string>> = { "1": "Single", "2": "Twin", "3+": "Triplet or more" };

/** A band as a table prints it: "Under 1", "1–4", "85 and over". */
export function printedBand(field: BandField, band: Band): string {
  const { from, to } = band;
  if (!Number.isInteger(from) || (!Number.isInteger(to) && to !== Infinity)) return bandLabel(band).replace(" to ", "–");
  if (field === "plurality" && PLURALITIES[bandLabel(band)]) return PLURALITIES[bandLabel(band)]!;
  if (to === Infinity) return `${withCommas(from)} and over`;
  if (from === 0) return `Under ${withCommas(to)}`;
  return to === from + 1 ? withCommas(from) : `${withCommas(from)}–${withCommas(to - 1)}`;
}

export function printedCodes(codes: CodeSet): string {
  return formatCodes(codes).replaceAll("-", "–").replaceAll(";", ", ");
}

/** "95%". */
export function printedLevel(confidence: number): string {
  return `${Number((confidence * 100).toPrecision(10))}%`;
}

const UNITS: Readonly<Record<BandField, string>> = { age: "", birth_weight: " grams", gestation: " weeks", plurality: "" };

/** A key's restrictions other than its place and period, each in words. */
export function describeGroup(key: Partial<Key>, causes: Report["causes"]): string[] {
  return (
    ["cause", "sex", "race", "ethnicity", "age", "marital_status", "birth_weight", "gestation", "plurality"] as const
  ).flatMap((column) => {
    const value = key[column] ?? ALL;
    if (value === ALL) return [];
    if (value === UNKNOWN) return [`unknown ${column.replace("_", " ")}`];
    if (column === "cause") return [causes[value] ?? value];
    const band = isBandField(column) ? parseBandLabel(value) : undefined;
    if (!band || !isBandField(column)) return [value];
    return [`${column === "age" ? "age " : ""}${printedBand(column, band).toLowerCase()}${UNITS[column]}`];
  });
}

/** A figure in words: "Crude death rate, female, Alder County, 2019". */
export function describeKey(key: Key, report: Pick<Report, "place" | "causes">): string {
  const nameOf = (id: string): string => findMeasure(id)?.name ?? capitalize(id.replaceAll("-", " "));
  const name = key.of === ALL ? nameOf(key.measure) : `${nameOf(key.measure)} in the ${nameOf(key.of).toLowerCase()}`;
  const place =
    key.area === UNKNOWN ? "unknown area" : key.area !== ALL ? key.area : key.region !== ALL ? key.region : report.place;
  return [name, ...describeGroup(key, report.causes), place, key.period].join(", ");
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
