import { IN_SOURCES } from "../../config/config.js";
import { type Band, encodeBand, INFANT } from "../../model/band.js";
import { OLDEST } from "../../model/built-in-dimensions.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { quoted, SKIP, TOTAL } from "../../model/labels.js";
import { type Column, Lookup, type Parse, type Special, translator } from "../columns/column.js";
import { Dictionary } from "../cube.js";
import type { Pass } from "../job.js";
import { type DateOrder, fromSerial, parseDate } from "./date.js";
import { parseNumber } from "./number.js";
import { packDate, type PackedDate } from "./packed-date.js";
import { bandParser } from "./parsers.js";
import { ageFromDate, parseAge } from "./scale.js";

/** Gives the code of one field's value in a row. */
export type Reader = (row: Int32Array, line: number) => number;

export function widened(band: Band, edges: readonly number[] | undefined): Band {
  return edges
    ? { from: edges.findLast((edge) => edge <= band.from) ?? 0, to: edges.find((edge) => edge >= band.to) ?? Infinity }
    : band;
}

export function checkedBands(pass: Pass, field: Field, column: Column): Parse<Band> {
  const dimension = pass.plan.roles.dimension(field)!;
  const { possible: [least, most] = [0, Infinity], unknownCodes: unknown = [] } = dimension;
  const { header } = column;
  const counts = pass.plan.figures.length > 0;
  const name = pass.plan.roles.name(field);
  const impossible = pass.problems.of("impossible", pass.job.kind === "population" ? "error" : "unreadable", header, (rows) => {
    return `The ${name} is impossible in ${rows}, and is taken as unknown. Correct the file or, if it is a code, give its meaning with "values" ${IN_SOURCES}.`;
  });
  const mangled = pass.problems.of("mangled", "warning", header, (rows) => {
    return `Excel has turned age groups into dates in ${rows}. They are read as the groups they were, such as 1-4. To avoid it, write "1 to 4".`;
  });
  const translate = translator(pass, column);
  const hasGroups = (): boolean => counts || column.texts.some((text) => /^\d+ ?(-|to) ?\d+|\+$|^</.test(text));
  const parse = bandParser(dimension);
  return (text, flag) => {
    if (unknown.includes(Number(text)) || /^-(1|9+)$/.test(text)) return UNKNOWN;
    const restored =
      field === "age" && (/^\d\d?-[a-z]{3}$|^[a-z]{3}-\d\d?$/i.test(text) || hasGroups()) ? ageFromDate(text) : undefined;
    if (restored) flag(mangled);
    // A record's "0 months" may be on either side of 28 days.
    const band = restored ?? (field === "age" && !counts && /^0+ ?mo/i.test(text) ? INFANT : parse(text, header));
    if (!band) return undefined;
    if (band.from > most || band.to <= least) return (flag(impossible), UNKNOWN);
    if (field === "age" && counts && /^\D*\d+\D*$/.test(text) && endsGroups(band, column.texts, translate)) {
      const remedy = `To settle it, write "${band.from}+", or say values: { ${name}: { ${JSON.stringify(text)}: "${band.from}+" } } ${IN_SOURCES}.`;
      pass.problems.warn(`${quoted(text)} is the last of the age groups, so it is read as ${band.from} and over. ${remedy}`, {
        column: header,
      });
      return { from: band.from, to: Infinity };
    }
    return field === "age" && /^(1|15)$/.test(text) && isUnderCode(band.from, column.texts.map(translate), header)
      ? { from: 0, to: band.from }
      : band;
  };
}

/** Whether a single age stands above groups of five years or more, where it is an open group that has lost its sign. */
function endsGroups(age: Band, texts: readonly string[], translate: (text: string) => string): boolean {
  if (age.to !== age.from + 1 || age.from < 40) return false;
  const bands = texts.flatMap((text) => parseAge(translate(text)) ?? []).filter(({ from }) => from <= OLDEST);
  const below = bands.filter(({ to }) => to === age.from);
  return below.length > 0 && below.every(({ from, to }) => to - from >= 5) && bands.every(({ to }) => to <= age.to);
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
export function bandReader(pass: Pass, columns: readonly Column[], field: Field, values: Dictionary): Reader {
  const slot = columns.findIndex(({ role }) => role === field);
  const edges = pass.plan.figures.length > 0 ? undefined : pass.job.edges[field];
  const parse = checkedBands(pass, field, columns[slot]!);
  const encode: Parse<number> = (text, flag) => {
    const band = parse(text, flag);
    return typeof band === "object" ? values.codeOf(encodeBand(widened(band, edges))) : band;
  };
  const ounces = columns.findIndex(({ role }) => role === "ounces");
  if (field === "birth_weight" && ounces >= 0) return poundsReader(pass, columns, slot, ounces, encode);
  const lookup = new Lookup<number>(pass, columns, slot, encode);
  return (row, line) => codeOf(lookup.read(row, line));
}

/** Joins a column of pounds and one of ounces into cells such as "5 lb 12 oz", and reads those. */
function poundsReader(pass: Pass, columns: readonly Column[], pounds: number, ounces: number, encode: Parse<number>): Reader {
  const joined = new Dictionary();
  const lookup = new Lookup<number>(pass, [{ ...columns[pounds]!, texts: joined.texts }], 0, encode);
  const cell = new Int32Array(1);
  return (row, line) => {
    const [lb, oz] = [columns[pounds]!.texts[row[pounds]!]!, columns[ounces]!.texts[row[ounces]!]!];
    const unknown = Number(lb) === 99 || Number(oz) === 99;
    // Ounces past a pound are the whole weight again, and no remainder.
    const whole = parseNumber(lb) !== undefined && oz !== "" && !(Number(oz) >= 16);
    cell[0] = joined.codeOf(
      unknown ? "" : whole && Number.isInteger(Number(lb)) ? `${Number(lb)} lb ${oz.replace(/\.0+$/, "")} oz` : lb,
    );
    return codeOf(lookup.read(cell, line));
  };
}

/** Every field's dictionary starts with these, so that their codes are known. */
export const SPECIALS = [SKIP, TOTAL, UNKNOWN] as const;
export const [SKIP_CODE, TOTAL_CODE, UNKNOWN_CODE] = [0, 1, 2];

export function codeOf(value: number | Special): number {
  return typeof value === "number" ? value : SPECIALS.indexOf(value);
}

/** Excel's serial number for 1 January 1960, from which SAS counts days. */
const SAS_EPOCH = 21_916;
/** The start of 2035 to SAS, and of 1975 to Excel. */
const LAST_SAS_DAY = 27_400;

export function dateLookup(
  pass: Pass,
  columns: readonly Column[],
  role: "date" | "birth_date",
  order: DateOrder,
): Lookup<PackedDate> | undefined {
  const slot = columns.findIndex((column) => column.role === role);
  if (slot < 0) return undefined;
  const serials =
    role === "birth_date" && pass.plan.sample.some(({ cells }) => /^\d{5}(\.\d+)?$/.test(cells[columns[slot]!.index!] ?? ""));
  const sas = pass.problems.of("sas", "warning", columns[slot]!.header, (rows, first) => {
    const [excel, other] = [0, SAS_EPOCH].map((start) => fromSerial(Number.parseInt(first) + start).year);
    const remedy = "Export them as dates, in SAS with a format such as YYMMDD10.";
    return `The date is a number in ${rows}. The first is read as Excel counts days, in ${excel}, but SAS would mean ${other}. ${remedy}`;
  });
  return new Lookup<PackedDate>(pass, columns, slot, (text, flag) => {
    const date = parseDate(text, order, serials);
    if (role === "date" && /^\d{5}(\.0+)?$/.test(text) && Number(text) < LAST_SAS_DAY) flag(sas);
    if (!date) return /^[09]+([-/.][09]+)*$/.test(text) ? UNKNOWN : undefined;
    return packDate(date);
  });
}
