// One row's figure, from its text to a cell.
import { remembered } from "../../base/memo.js";
import { didYouMean } from "../../base/words.js";
import { allCauses, findCause } from "../../config/causes.js";
import type { Config } from "../../config/config.js";
import type { PlainTable } from "../../input/plain-table.js";
import { decimalSigns, eitherWay, type Figure, isOutOfScale } from "../../input/values/decimal-signs.js";
import { AMBIGUOUS, bareFigure, type Decimal, parseNumber } from "../../input/values/number.js";
import { bandParser, categoryParser } from "../../input/values/parsers.js";
import { footnoteFault } from "../../input/values/raised-digits.js";
import { ageFromDate } from "../../input/values/scale.js";
import { NOT_APPLICABLE, SUPPRESSED } from "../../input/values/withheld.js";
import { type Cell, cellId, cellOf, type Flag, type Key, type Status } from "../../measures/cell.js";
import type { Measure } from "../../measures/measure.js";
import { bandLabel } from "../../model/band.js";
import { ALL, UNKNOWN } from "../../model/dimension.js";
import { formatCodes } from "../../model/icd10.js";
import { isTotal, isUnknown, quoted } from "../../model/labels.js";
import { isBlank } from "../label.js";
import { IN_ENTRY, type Role } from "./columns.js";

const STATUSES: readonly Status[] = ["ok", "unreliable", "incomplete", "suppressed", "not-available", "not-applicable"];

/** Marks that describe a figure itself. The others are the results of tests in the report that it came from. */
export const OWN_FLAGS: readonly Flag[] = [
  "unreliable",
  "incomplete",
  "provisional",
  "partial",
  "derived",
  "merged",
  "estimated",
  "rounded",
];

/** A category as results.csv spells it, or undefined if it cannot be read. */
export function categoryOf(text: string, split: string, config: Config): string | undefined {
  if (text === "" || isTotal(text)) return ALL;
  if (isUnknown(text)) return UNKNOWN;
  const dimension = config.schema.dimension(split);
  if (dimension.kind === "bands") {
    const band = (split === "age" ? ageFromDate(text) : undefined) ?? bandParser(dimension)(text, "");
    return band && bandLabel(band);
  }
  const label = categoryParser(dimension)(text, "");
  if (split !== "cause") return label;
  return (findCause(text, config) ?? allCauses(config).find(({ codes, mentions }) => !mentions && formatCodes(codes) === label))
    ?.id;
}

export interface Reading {
  readonly key: Key;
  readonly measure: Measure;
  /** The row's text in a column. Empty if there is none. */
  readonly text: (role: Role) => string;
  readonly decimal: Decimal;
  /** What brings the file's multiplier to ours. */
  readonly scale: number;
  readonly fail: (message: string, role: Role) => never;
}

const UNRELIABLE = /\s*\(unreliable\)$|(?<=[\d%])\s*\*$/i;
const NUMBERS: readonly Role[] = ["value", "lower", "upper", "numerator", "denominator"];

/** The most that a measure can be, in multiples of its `per`. Any other may be of any size. */
const MOST: Partial<Record<Measure["formula"], number>> = {
  rate: 1,
  percent: 1,
  model: 1,
  adjusted: 1,
  "probability-of-dying": 1,
  "total-fertility": 15,
  indirect: 100,
  "years-lost": 100,
  "life-expectancy": 130,
};

function kindOf({ measure, scale }: Reading, role: Role): Figure {
  if (role === "denominator" || measure.id === "population") return { kind: "people" };
  if (role === "numerator" || measure.formula === "count") return { kind: "events" };
  return { kind: "rate", most: ((MOST[measure.formula] ?? Infinity) * measure.per) / scale };
}

/** Refuses each figure such as 7.000 that the file does not show to be written with its reading's decimal sign. */
export function doubtsIn(table: PlainTable, readings: readonly Reading[]): (reading: Reading) => void {
  const bare = ({ text }: Reading, role: Role): string => bareFigure(text(role).replace(UNRELIABLE, "")).replace(/^-/, "");
  // Measures share a column but not a size, so each is taken as a column of its own.
  const columnOf = ({ measure, scale }: Reading, role: Role): string =>
    `${measure.id} ${scale} ${role === "lower" || role === "upper" ? "value" : role}`;
  const seriesOf = (reading: Reading, role: Role): string =>
    `${columnOf(reading, role)} ${cellId({ ...reading.key, period: "" })}`;
  const isAmbiguous = (reading: Reading): boolean => NUMBERS.some((role) => AMBIGUOUS.test(bare(reading, role)));
  if (!readings.some(isAmbiguous)) return () => {};
  const texts: Record<string, string[]> = { "": table.rows.flatMap(({ cells }) => cells.map(bareFigure)) };
  const [figures, series]: [Record<string, Figure>, Map<string, string[]>] = [{}, new Map()];
  for (const reading of readings) {
    for (const role of NUMBERS) {
      figures[columnOf(reading, role)] ??= kindOf(reading, role);
      (texts[columnOf(reading, role)] ??= []).push(bare(reading, role));
      remembered(series, seriesOf(reading, role), () => []).push(bare(reading, role));
    }
  }
  const signs = decimalSigns(texts, figures, table);
  return (reading) => {
    for (const role of NUMBERS) {
      const [figure, { decimal }] = [bare(reading, role), reading];
      if (!AMBIGUOUS.test(figure)) continue;
      const { sign } = signs.get(columnOf(reading, role))!;
      if (sign !== decimal || isOutOfScale(figure, series.get(seriesOf(reading, role))!, decimal))
        reading.fail(`${eitherWay(figure)}, or add decimal: "." or decimal: "," ${IN_ENTRY}.`, role);
    }
  };
}

function decimalsIn(text: string, decimal: Decimal): number {
  return /^\d*/.exec(text.split(decimal)[1] ?? "")![0].length;
}

/** The cell has as many decimals as its text, for the caller to make alike down a column. */
export function readCell({ key, measure, text, decimal, scale, fail }: Reading): Cell {
  const written = text("value").replace(UNRELIABLE, "");
  const given = text("status").toLowerCase().replace(" ", "-") || "ok";
  if (!STATUSES.includes(given as Status))
    fail(`${quoted(text("status"))} is not a status.${didYouMean(given, STATUSES)} Use ok, unreliable or incomplete.`, "status");
  const words = [...text("flags").toLowerCase().split(/\W+/), given];
  if (written !== text("value")) words.push("unreliable");
  if (/provisional/i.test(text("period"))) words.push("provisional");
  if (/partial/i.test(text("period"))) words.push("partial");
  const named = { id: cellId(key), key, decimals: measure.decimals, flags: OWN_FLAGS.filter((flag) => words.includes(flag)) };
  const blank = isBlank(given as Status)
    ? (given as Status)
    : SUPPRESSED.test(written)
      ? "suppressed"
      : (NOT_APPLICABLE.test(written) || /^([-–—.…]*|unreliable|missing)$/i.test(written)) && "not-available";
  if (blank) return cellOf({ ...named, flags: [] }, {}, blank);

  const number = (role: Role, own: string = text(role)): number | undefined => {
    if (own === "") return undefined;
    const footnote = footnoteFault(own);
    if (footnote) fail(footnote, role);
    const value = parseNumber(own.replace(/\s*%$/, ""), decimal);
    if (value === undefined) fail(`${quoted(own)} is not a number. Write it like 12${decimal}5, or leave it empty.`, role);
    if (value! < 0 && measure.id !== "natural-increase")
      fail(`${quoted(own)} is below zero. Correct it, or leave it empty.`, role);
    if (Math.abs(value!) > 1e13) fail(`${quoted(own)} is too large to be a figure. Correct it, or leave it empty.`, role);
    return value;
  };
  const [value, lower, upper] = [number("value", written), number("lower"), number("upper")].map((x) => x && x * scale);
  if (measure.formula === "count" && !Number.isInteger(value) && measure.id !== "population")
    fail(`${quoted(written)} is not a whole number, and "${measure.id}" is a count. Name the measure of its rate.`, "value");
  if ((lower === undefined) !== (upper === undefined) || lower! > value! || upper! < value!)
    fail(`The limits do not lie on both sides of ${written}. Give both "lower" and "upper", or neither.`, "lower");
  const display = text("display");
  // A spreadsheet may have changed the decimal sign of one column and not of another.
  const agrees = (sign: Decimal): boolean =>
    Math.abs(parseNumber(display.replace(/[^\d]*$/, ""), sign)! * scale - value!) <=
    0.51 * 10 ** -decimalsIn(display, sign) * scale;
  const sign = ([decimal, ".", ","] as const).find(agrees);
  if (display !== "" && !sign)
    fail(`${quoted(display)} is not the value, ${written}. Correct one, or empty "display".`, "display");
  const shift = Math.round(Math.log10(scale));
  const decimals = Math.max(0, (sign ? decimalsIn(display, sign) : decimalsIn(written, decimal)) - shift);
  return cellOf(
    { ...named, decimals: Math.min(decimals, 6) },
    { value, lower, upper, numerator: number("numerator"), denominator: number("denominator") },
  );
}
