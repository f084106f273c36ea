import { type Band, days, encodeBand, INFANT, NEONATAL, POSTNEONATAL } from "../../model/band.js";
import { OLDEST } from "../../model/built-in-dimensions.js";
import type { Dictionary } from "../../model/counter.js";
import { UNKNOWN } from "../../model/dimension.js";
import { codeOf, SKIP, type Special, TOTAL, UNKNOWN_CODE } from "../../model/labels.js";
import type { RowProblem } from "../stage.js";
import { dayOf, daysBetween, hasShortYear, type PackedDate, yearsBetween } from "../values/date.js";
import { parseNumber } from "../values/number.js";
import { isAgeUnit, parseAge } from "../values/scale.js";
import { checkedBands, widened } from "./bands.js";
import { type CodedColumn, columnReader, type Decoding, type FieldReader } from "./column-reader.js";
import { dateReader } from "./dates.js";

/** Reads a box for months, hours or minutes. A zero may only be a filler, so it says nothing. */
function parsePart(text: string, unit: string): Band | Special | undefined {
  return /^(0+|9{2,})$/.test(text) ? UNKNOWN : parseAge(text, unit);
}

/** What a number, or a range that was read as years, comes to in the unit beside it. */
function inUnit(age: Band, unit: string): Band {
  if (unit[0] === "y") return age;
  if (age.from === 0 && age.to <= 1 && /^m(o|$)/.test(unit)) return INFANT;
  return parseAge(age.to > age.from + 1 ? `${age.from}-${age.to - 1}` : String(age.from), unit) ?? INFANT;
}

/** Reads the age at death from the most exact of the dates, the months or days, and the stated age. */
export function ageAtDeathReader(
  decoding: Decoding,
  values: Dictionary,
  edges: readonly number[] | undefined,
  died: () => PackedDate | undefined,
): FieldReader {
  const { log } = decoding;
  const units = columnReader(decoding, "age_unit", () => (text) => {
    return isAgeUnit(text.toLowerCase()) ? { name: text.toLowerCase(), bands: new Map<Band, Band>() } : undefined;
  });
  // With a unit, the number may be of days or hours, and so be more than anyone's years.
  const ages = columnReader(decoding, "age", (column) =>
    units ? (text) => (/^9{3,}$/.test(text) ? UNKNOWN : parseAge(text)) : checkedBands(decoding, "age", column),
  );
  const dayAges = columnReader(decoding, "age_days", () => (text): Band | Special | undefined => {
    const count = parseNumber(text);
    if (count === undefined) return parseAge(text, "days");
    if (/^9{3,}$/.test(text)) return UNKNOWN;
    return count >= 0 && count < OLDEST * 366 ? parseAge(String(Math.floor(count)), "days") : undefined;
  });
  const months = columnReader(decoding, "age_months", () => (text) => {
    return ages || dayAges || !/^0+$/.test(text) ? parsePart(text, "months") : INFANT;
  });
  const [hours, minutes] = ["hours", "minutes"].map((unit) =>
    columnReader(decoding, `age_${unit}`, () => (text) => parsePart(text, unit)),
  );
  const births = dateReader(decoding, "birth_date");
  const fate = "The age is taken from another column, or is unknown. Correct the file.";
  const fault = (key: string, column: CodedColumn | undefined, what: string): RowProblem =>
    log.problem(key, "warning", column?.header, (rows) => `${what} in ${rows}. ${fate}`);
  const beforeBirth = fault("before-birth", births?.column, "The death comes before the birth");
  const tooOld = fault("too-old", (births ?? ages)?.column, `The age is impossible, at over ${OLDEST},`);
  const century = log.problem("century", "warning", births?.column.header, (rows) => {
    const remedy = "They are taken as children. Export four-digit years, or add an age column.";
    return `The year of birth has two digits, so a child cannot be told from someone over 100 in ${rows}. ${remedy}`;
  });

  const codes = new Map<Band, number>();
  const encode = (band: Band): number => values.codeOf(encodeBand(widened(band, edges)));
  const known = (band: Band): number => codes.get(band) ?? codes.set(band, encode(band)).get(band)!;
  const byYears: number[] = [];
  const byDays: number[] = [];

  const statedAge = (row: Int32Array, line: number): Band | Special => {
    const age = ages?.read(row, line) ?? UNKNOWN;
    const unit = units?.read(row, line);
    if (unit === undefined) return age;
    if (typeof unit === "string") return unit === UNKNOWN && units!.column.texts[row[units!.slot]!] === "" ? age : unit;
    if (age === UNKNOWN) return unit.name[0] === "y" ? age : /^(h|mi)/.test(unit.name) ? NEONATAL : INFANT;
    if (typeof age === "string") return age;
    if (!unit.bands.has(age)) unit.bands.set(age, inUnit(age, unit.name));
    return unit.bands.get(age)!;
  };

  /** The age in the largest of the small units that is filled in. The smaller ones are then only a remainder. */
  const underAYear = (row: Int32Array, line: number): Band | Special | undefined => {
    const inMonths = months?.read(row, line);
    const inDays = dayAges?.read(row, line);
    const inHours = hours?.read(row, line);
    const inMinutes = minutes?.read(row, line);
    if (typeof inMonths === "object") return inMonths;
    if (typeof inDays === "object" && inDays.from > 0) return inDays;
    return typeof inHours === "object" ? inHours : typeof inMinutes === "object" ? inMinutes : inDays;
  };

  const fromDates = (born: PackedDate, death: PackedDate, stated: Band | Special, line: number): number | undefined => {
    const asRead = yearsBetween(born, death);
    let years = asRead;
    if (hasShortYear(born)) {
      years = ((years % 100) + 100) % 100;
      if (typeof stated === "object" ? stated.from >= 100 && years < 50 : false) years += 100;
      else if (years < 10 && !ages) century.seen(line);
    }
    if (years < 0 || years > OLDEST) return void (years < 0 ? beforeBirth : tooOld).seen(line);
    if (years > 0) return (byYears[years] ??= encode({ from: years, to: years + 1 }));
    // A first year with a leap day has a 366th day.
    const day = Math.min(daysBetween(born, death, asRead - years), 364);
    return (byDays[day] ??= encode({ from: days(day), to: days(day + 1) }));
  };

  return (row, line) => {
    const stated = statedAge(row, line);
    const inDays = underAYear(row, line);
    const born = births?.read(row, line);
    const death = died();
    if (stated === SKIP || stated === TOTAL) return codeOf(stated);
    const exact =
      typeof born === "number" && dayOf(born) > 0 && death && dayOf(death) > 0 ? fromDates(born, death, stated, line) : undefined;
    if (exact !== undefined) return exact;
    if (stated === UNKNOWN) {
      if (typeof inDays !== "object") return codeOf(inDays ?? UNKNOWN);
      return known(inDays.to === 1 && inDays.from > days(364) ? POSTNEONATAL : inDays);
    }
    if (stated.from > OLDEST) return (tooOld.seen(line), UNKNOWN_CODE);
    // Days refine an infant's age. Beside an age of 1 or more they are a filler or a remainder.
    if (stated.from >= 1 || typeof inDays !== "object") return known(stated);
    return known(inDays.from < 1 ? inDays : stated.to <= 1 ? POSTNEONATAL : stated);
  };
}
