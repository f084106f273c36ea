import { IN_SOURCES } from "../../config/config.js";
import { type Band, encodeBand, INFANT } from "../../model/band.js";
import { OLDEST } from "../../model/built-in-dimensions.js";
import { Dictionary } from "../../model/counter.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { codeOf, quoted } from "../../model/labels.js";
import { parseNumber } from "../values/number.js";
import { bandParser } from "../values/parsers.js";
import { ageFromDate, parseAge } from "../values/scale.js";
import { type CodedColumn, ColumnReader, type Decoding, type FieldReader, type Parse, translator } from "./column-reader.js";

/** A band widened to the nearest edges around it, so that records fall into few cells. */
export function widened(band: Band, edges: readonly number[] | undefined): Band {
  if (!edges) return band;
  return { from: edges.findLast((edge) => edge <= band.from) ?? 0, to: edges.find((edge) => edge >= band.to) ?? Infinity };
}

/** Reads a column's cells as bands: it knows the codes for unknown, refuses impossible numbers, and mends age groups. */
export function checkedBands({ mapping, log }: Decoding, field: Field, column: CodedColumn): Parse<Band> {
  const dimension = mapping.roles.dimension(field)!;
  const { possible: [least, most] = [0, Infinity], unknownCodes: unknown = [] } = dimension;
  const { header } = column;
  const counts = mapping.figures.length > 0;
  const name = mapping.roles.name(field);
  const impossible = log.problem("impossible", mapping.job.kind === "population" ? "error" : "unreadable", header, (rows) => {
    return `The ${name} is impossible in ${rows}, and is taken as unknown. Correct the file or, if it is a code, give its meaning with "values" ${IN_SOURCES}.`;
  });
  const mangled = log.problem("mangled", "warning", header, (rows) => {
    return `Excel has turned age groups into dates in ${rows}. They are read as the groups they were, such as 1-4. To avoid it, write "1 to 4".`;
  });
  const translate = translator(mapping, column, log);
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
      log.warn(`${quoted(text)} is the last of the age groups, so it is read as ${band.from} and over. ${remedy}`, {
        column: header,
      });
      return { from: band.from, to: Infinity };
    }
    const under = field === "age" && /^(1|15)$/.test(text) && isUnderCode(band.from, column.texts.map(translate), header);
    return under ? { from: 0, to: band.from } : band;
  };
}

/** Whether a single age follows groups of five years or more, as 85 follows 80-84. It is then "85+" without its sign. */
function endsGroups(age: Band, texts: readonly string[], translate: (text: string) => string): boolean {
  if (age.to !== age.from + 1 || age.from < 40) return false;
  const bands = texts.flatMap((text) => parseAge(translate(text)) ?? []).filter(({ from }) => from <= OLDEST);
  const below = bands.filter(({ to }) => to === age.from);
  return below.length > 0 && below.every(({ from, to }) => to - from >= 5) && bands.every(({ to }) => to <= age.to);
}

/** WONDER's code for "under 1" is 1, and for "under 15" is 15. The sign of it is a next group that starts at the same age. */
function isUnderCode(age: number, texts: readonly string[], header: string): boolean {
  if (/year age.*groups?.code$/i.test(header)) return true;
  const bands = texts.flatMap((text) => ageFromDate(text) ?? parseAge(text) ?? []);
  return (
    bands.some(({ from, to }) => from === age && to > age + 1) &&
    !bands.some(({ from, to }) => from < age || (from === age + 1 && to === age + 2))
  );
}

/** Reads a banded field from its column, and widens each band to `edges`. */
export function bandReader(decoding: Decoding, field: Field, values: Dictionary, edges?: readonly number[]): FieldReader {
  const { columns } = decoding;
  const slot = columns.findIndex(({ role }) => role === field);
  const parse = checkedBands(decoding, field, columns[slot]!);
  const encode: Parse<number> = (text, flag) => {
    const band = parse(text, flag);
    return typeof band === "object" ? values.codeOf(encodeBand(widened(band, edges))) : band;
  };
  const ounces = columns.findIndex(({ role }) => role === "ounces");
  if (field === "birth_weight" && ounces >= 0) return poundsReader(decoding, slot, ounces, encode);
  const reader = new ColumnReader(decoding, columns[slot]!, slot, encode);
  return (row, line) => codeOf(reader.read(row, line));
}

/** Joins a column of pounds and one of ounces into cells such as "5 lb 12 oz", and reads those. */
function poundsReader(decoding: Decoding, pounds: number, ounces: number, encode: Parse<number>): FieldReader {
  const { columns } = decoding;
  const joined = new Dictionary();
  const reader = new ColumnReader(decoding, { ...columns[pounds]!, texts: joined.texts }, 0, encode);
  const cell = new Int32Array(1);
  return (row, line) => {
    const [lb, oz] = [columns[pounds]!.texts[row[pounds]!]!, columns[ounces]!.texts[row[ounces]!]!];
    const unknown = Number(lb) === 99 || Number(oz) === 99;
    // Ounces past a pound are the whole weight again, and no remainder.
    const whole = parseNumber(lb) !== undefined && oz !== "" && !(Number(oz) >= 16);
    const both = whole && Number.isInteger(Number(lb));
    cell[0] = joined.codeOf(unknown ? "" : both ? `${Number(lb)} lb ${oz.replace(/\.0+$/, "")} oz` : lb);
    return codeOf(reader.read(cell, line));
  };
}
