import { type Band, days, encodeBand, INFANT, NEONATAL, POSTNEONATAL } from "../base/band.js";
import { type BandField, UNKNOWN } from "../base/fields.js";
import { type Column, Lookup, type Parse, type Special, translator } from "./column.js";
import type { Dictionary } from "./cube.js";
import type { Pass } from "./job.js";
import { roleName } from "./roles.js";
import { type DateOrder, type Day, dayNumber, parseDate } from "./values/date.js";
import { parseNumber } from "./values/number.js";
import { ageFromDate, isAgeUnit, parseAge, parseGestation, parsePlurality, parseWeight, weightUnitIn } from "./values/scale.js";
import { IN_SOURCES, SKIP, TOTAL } from "./values/words.js";

/** Gives the code of one field's value in a row. */
export type Reader = (row: Int32Array, line: number) => number;

/** A date, with what age arithmetic needs worked out once. */
export interface Dated extends Day {
  readonly number: number;
}

const OLDEST = 125;

/** For each scale, the values that can be real and the codes that registries use for unknown. */
function scaleOf(field: BandField, { job }: Pass): { least: number; most: number; unknown: readonly number[] } {
  const fetal = job.kind === "fetal-deaths";
  if (field === "birth_weight") return { least: fetal ? 10 : 100, most: 9000, unknown: [0, 9998, 9999, 99999] };
  if (field === "gestation") return { least: fetal ? 1 : 12, most: 52, unknown: [0, 98, 99, 999] };
  if (field === "plurality") return { least: 1, most: 8, unknown: [0, 9, 99] };
  return fetal || job.kind === "births"
    ? { least: 8, most: 70, unknown: [0, 99, 999] }
    : { least: 0, most: OLDEST, unknown: [999, 9999] };
}

function widened(band: Band, edges: readonly number[] | undefined): Band {
  return edges
    ? { from: edges.findLast((edge) => edge <= band.from) ?? 0, to: edges.find((edge) => edge >= band.to) ?? Infinity }
    : band;
}

function bandParser(pass: Pass, field: BandField, column: Column): Parse<Band> {
  const { least, most, unknown } = scaleOf(field, pass);
  const { header } = column;
  const counts = pass.plan.figures.length > 0;
  const name = roleName(field, pass.job.kind);
  const impossible = pass.problems.of("impossible", pass.job.kind === "population" ? "error" : "unreadable", header, (rows) => {
    return `The ${name} is impossible in ${rows}, and is taken as unknown. Correct the file or, if it is a code, give its meaning with "values" ${IN_SOURCES}.`;
  });
  const mangled = pass.problems.of("mangled", "warning", header, (rows) => {
    return `Excel has turned age groups into dates in ${rows}. They are read as the groups they were, such as 1-4. To avoid it, write "1 to 4".`;
  });
  const translate = translator(pass, column);
  const hasGroups = (): boolean => counts || column.texts.some((text) => /^\d+ ?(-|to) ?\d+|\+$|^</.test(text));
  const parsers = {
    age: parseAge,
    gestation: parseGestation,
    plurality: parsePlurality,
    birth_weight: (text: string) => parseWeight(text, weightUnitIn(header)),
  };
  return (text, flag) => {
    if (unknown.includes(Number(text)) || /^-(1|9+)$/.test(text)) return UNKNOWN;
    const restored =
      field === "age" && (/^\d\d?-[a-z]{3}$|^[a-z]{3}-\d\d?$/i.test(text) || hasGroups()) ? ageFromDate(text) : undefined;
    if (restored) flag(mangled);
    // A record's "0 months" may be on either side of 28 days.
    const band = restored ?? (field === "age" && !counts && /^0+ ?mo/i.test(text) ? INFANT : parsers[field](text));
    if (!band) return undefined;
    if (band.from > most || band.to <= least) return (flag(impossible), UNKNOWN);
    return field === "age" && /^(1|15)$/.test(text) && isUnderCode(band.from, column.texts.map(translate), header)
      ? { from: 0, to: band.from }
      : band;
  };
}

/** WONDER's code for "under 1" is 1, and for "under 15" is 15. It shows in a next group that starts at the same age. */
function isUnderCode(age: number, texts: readonly string[], header: string): boolean {
  if (/year age.*groups?.code$/i.test(header)) return true;
  const bands = texts.flatMap((text) => ageFromDate(text) ?? parseAge(text) ?? []);
  return (
    bands.some(({ from, to }) => from === age && to > age + 1) &&
    !bands.some(({ from, to }) => from < age || (from === age + 1 && to === age + 2))
  );
}

/** Reads a banded field from its one column. A record's band is widened to the edges that the report uses. */
export function bandReader(pass: Pass, columns: readonly Column[], field: BandField, values: Dictionary): Reader {
  const slot = columns.findIndex(({ role }) => role === field);
  const edges = pass.plan.figures.length > 0 ? undefined : pass.job.edges[field];
  const parse = bandParser(pass, field, columns[slot]!);
  const lookup = new Lookup<number>(pass, columns, slot, (text, flag) => {
    const band = parse(text, flag);
    return typeof band === "object" ? values.codeOf(encodeBand(widened(band, edges))) : band;
  });
  return (row, line) => codeOf(lookup.read(row, line));
}

/** Every field's dictionary starts with these, so that their codes are known. */
export const SPECIALS = [SKIP, TOTAL, UNKNOWN] as const;
export const [SKIP_CODE, TOTAL_CODE, UNKNOWN_CODE] = [0, 1, 2];

export function codeOf(value: number | Special): number {
  return typeof value === "number" ? value : SPECIALS.indexOf(value);
}

export function dateLookup(
  pass: Pass,
  columns: readonly Column[],
  role: "date" | "birth_date",
  order: DateOrder,
): Lookup<Dated> | undefined {
  const slot = columns.findIndex((column) => column.role === role);
  if (slot < 0) return undefined;
  const serials =
    role === "birth_date" && pass.plan.sample.some(({ cells }) => /^\d{5}(\.\d+)?$/.test(cells[columns[slot]!.index!] ?? ""));
  return new Lookup<Dated>(pass, columns, slot, (text) => {
    const date = parseDate(text, order, serials);
    if (!date) return /^[09]+([-/.][09]+)*$/.test(text) ? UNKNOWN : undefined;
    return { year: date.year, month: date.month, day: date.day, short: date.short, number: date.day > 0 ? dayNumber(date) : 0 };
  });
}

/** Reads the age at death from the most exact of the dates, the days and the stated age. */
export function ageAtDeathReader(
  pass: Pass,
  columns: readonly Column[],
  values: Dictionary,
  order: DateOrder,
  died: () => Dated | undefined,
): Reader {
  const lookup = <T>(role: string, parse: (column: Column) => Parse<T>): Lookup<T> | undefined => {
    const slot = columns.findIndex((column) => column.role === role);
    return slot < 0 ? undefined : new Lookup(pass, columns, slot, parse(columns[slot]!));
  };
  const units = lookup(
    "age_unit",
    () => (text) => (isAgeUnit(text.toLowerCase()) ? { name: text.toLowerCase(), bands: new Map<Band, Band>() } : undefined),
  );
  // With a unit, the number may be of days or hours, and so be more than anyone's years.
  const ages = lookup("age", (column) =>
    units ? (text) => (/^9{3,}$/.test(text) ? UNKNOWN : parseAge(text)) : bandParser(pass, "age", column),
  );
  const dayAges = lookup("age_days", () => (text): Band | Special | undefined => {
    const count = parseNumber(text);
    if (count === undefined) return parseAge(text, "days");
    if (/^9{3,}$/.test(text)) return UNKNOWN;
    return count >= 0 && count < OLDEST * 366 ? parseAge(String(Math.floor(count)), "days") : undefined;
  });
  const births = dateLookup(pass, columns, "birth_date", order);
  const fault = (key: string, column: Column | undefined, what: string): ReturnType<Pass["problems"]["of"]> =>
    pass.problems.of(
      key,
      "warning",
      column?.header,
      (rows) => `${what} in ${rows}. The age is taken from another column, or is unknown. Correct the file.`,
    );
  const beforeBirth = fault("before-birth", births?.column, "The death comes before the birth");
  const tooOld = fault("too-old", (births ?? ages)?.column, `The age is impossible, at over ${OLDEST},`);
  const century = pass.problems.of("century", "warning", births?.column.header, (rows) => {
    const remedy = "They are taken as children. Export four-digit years, or add an age column.";
    return `The year of birth has two digits, so a child cannot be told from someone over 100 in ${rows}. ${remedy}`;
  });

  const codes = new Map<Band, number>();
  const encode = (band: Band): number => values.codeOf(encodeBand(widened(band, pass.job.edges.age)));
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
    if (!unit.bands.has(age))
      unit.bands.set(
        age,
        (age.from === 0 && /^m(o|$)/.test(unit.name) ? undefined : parseAge(String(age.from), unit.name)) ?? INFANT,
      );
    return unit.bands.get(age)!;
  };

  const fromDates = (born: Dated, death: Dated, stated: Band | Special, line: number): number | undefined => {
    let years = death.year - born.year - (death.month * 32 + death.day < born.month * 32 + born.day ? 1 : 0);
    let lived = death.number - born.number;
    if (born.short) {
      const asRead = years;
      years = ((years % 100) + 100) % 100;
      if (typeof stated === "object" ? stated.from >= 100 && years < 50 : false) years += 100;
      else if (years < 10 && !ages) century.seen(line);
      if (years !== asRead) lived = death.number - dayNumber({ ...born, year: born.year + asRead - years });
    }
    if (years < 0 || years > OLDEST) return void (years < 0 ? beforeBirth : tooOld).seen(line);
    if (years > 0) return (byYears[years] ??= encode({ from: years, to: years + 1 }));
    // A first year with a leap day has a 366th day.
    const day = Math.min(lived, 364);
    return (byDays[day] ??= encode({ from: days(day), to: days(day + 1) }));
  };

  return (row, line) => {
    const stated = statedAge(row, line);
    const inDays = dayAges?.read(row, line);
    const born = births?.read(row, line);
    const death = died();
    if (stated === SKIP || stated === TOTAL) return codeOf(stated);
    const exact =
      typeof born === "object" && born.day > 0 && death && death.day > 0 ? fromDates(born, death, stated, line) : undefined;
    if (exact !== undefined) return exact;
    if (stated === UNKNOWN)
      return typeof inDays === "object"
        ? known(inDays.to === 1 && inDays.from > days(364) ? POSTNEONATAL : inDays)
        : codeOf(inDays ?? UNKNOWN);
    if (stated.from > OLDEST) return (tooOld.seen(line), UNKNOWN_CODE);
    // Days refine an infant's age. Beside an age of 1 or more they are a filler or a remainder.
    if (stated.from >= 1 || typeof inDays !== "object") return known(stated);
    return known(inDays.from < 1 ? inDays : stated.to <= 1 ? POSTNEONATAL : stated);
  };
}
