// A number is in the unit that its cell gives, or else the column beside it, or else its header, or else in the usual one.
import { remembered } from "../../base/memo.js";
import { IN_SOURCES } from "../../config/config.js";
import { type Band, encodeBand } from "../../model/band.js";
import { Dictionary } from "../../model/counter.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { codeOf, type Special } from "../../model/labels.js";
import { knownCells } from "../columns/time-columns.js";
import { parseNumber } from "../values/number.js";
import { POUNDS_AND_OUNCES, unitInHeader, unitNamed } from "../values/units.js";
import { checkedBands, widened } from "./bands.js";
import { type CodedColumn, ColumnReader, columnReader, type Decoding, type FieldReader, type Parse } from "./column-reader.js";

export type RowReader<T> = ((row: Int32Array, line: number) => T | Special) & Pick<FieldReader, "only">;

/** In this many weights, decimal pounds would have a fraction above .15. */
const WEIGHTS_TO_SHOW_OUNCES = 10;

/** Reads a banded field from its column, and widens each band to `edges`. */
export function bandReader(decoding: Decoding, field: Field, values: Dictionary, edges?: readonly number[]): FieldReader {
  const read = measurementReader(decoding, field, (band) => values.codeOf(encodeBand(widened(band, edges))))!;
  return Object.assign((row: Int32Array, line: number) => codeOf(read(row, line)), { only: read.only });
}

/** `make` is called once for each distinct cell and unit. `unknownIn` is what the unit alone says, where the number is unknown. */
export function measurementReader<T>(
  decoding: Decoding,
  field: Field,
  make: (band: Band) => T,
  unknownIn: (unit: string) => T | Special = () => UNKNOWN,
): RowReader<T> | undefined {
  const { columns, mapping } = decoding;
  const slot = columns.findIndex(({ role }) => role === field);
  const column = columns[slot];
  if (!column) return undefined;
  const { parser } = mapping.roles.dimension(field)!;
  const parserIn = (unit: string | undefined): Parse<T> => {
    const parse = checkedBands(decoding, field, column, unit);
    const mend = unit === POUNDS_AND_OUNCES ? withTensOfOunces(decoding, column) : undefined;
    return (text, flag) => {
      const band = parse(mend?.(text, flag) ?? text, flag);
      return typeof band === "object" ? make(band) : band;
    };
  };
  const inHeader = unitInHeader(parser, column.header);
  const ounces = field === "birth_weight" ? columns.findIndex(({ role }) => role === "ounces") : -1;
  if (ounces >= 0) return poundsReader(decoding, slot, ounces, parserIn("lb"));
  const plain = new ColumnReader(decoding, column, slot, parserIn(inHeader));
  const units = columnReader(decoding, `${field}_unit`, () => (text) => {
    const unit = unitNamed(parser, text);
    return unit === undefined ? undefined : remembered(readers, unit, () => readerIn(unit));
  });
  if (!units && inHeader === "lb") checkDecimalPounds(decoding, column);
  if (!units) return Object.assign((row: Int32Array, line: number) => plain.read(row, line), { only: plain });

  const readers = new Map<string, RowReader<T>>();
  const readerIn = (unit: string): RowReader<T> => {
    const [reader, unknown] = [new ColumnReader(decoding, column, slot, parserIn(unit)), unknownIn(unit)];
    return (row, line) => {
      const value = reader.read(row, line);
      return value === UNKNOWN ? unknown : value;
    };
  };
  return (row, line) => {
    const read = units.read(row, line);
    if (typeof read === "function") return read(row, line);
    return read === UNKNOWN && units.column.texts[row[units.slot]!] === "" ? plain.read(row, line) : read;
  };
}

/** Joins a column of pounds and one of ounces into cells such as "5 lb 12 oz", and reads those. */
function poundsReader<T>(decoding: Decoding, pounds: number, ounces: number, parse: Parse<T>): RowReader<T> {
  const { columns } = decoding;
  const joined = new Dictionary();
  const reader = new ColumnReader(decoding, { ...columns[pounds]!, texts: joined.texts }, 0, parse);
  const join = (lb: string, oz: string): string => {
    if (Number(lb) === 99 || Number(oz) === 99) return "";
    // Ounces past a pound are the whole weight again, and no remainder.
    const both = Number.isInteger(parseNumber(lb)) && oz !== "" && !(Number(oz) >= 16);
    return both ? `${Number(lb)} lb ${oz.replace(/\.0+$/, "")} oz` : lb;
  };
  const known: number[][] = [];
  const cell = new Int32Array(1);
  return (row, line) => {
    const lb = row[pounds]!;
    const oz = row[ounces]!;
    cell[0] = (known[lb] ??= [])[oz] ??= joined.codeOf(join(columns[pounds]!.texts[lb]!, columns[ounces]!.texts[oz]!));
    return reader.read(cell, line);
  };
}

function fractionsIn({ mapping }: Decoding, { index }: CodedColumn): string[] {
  return knownCells(mapping, index ?? -1).flatMap((text) => /^\d\d?[.,](\d+)$/.exec(text)?.[1] ?? []);
}

/** A spreadsheet drops the last zero of 5.10, and so 5.1 is either 1 or 10 ounces. The other cells show which. */
function withTensOfOunces(decoding: Decoding, column: CodedColumn): (...cell: Parameters<Parse<never>>) => string {
  const fractions = fractionsIn(decoding, column);
  const has = (pattern: RegExp): boolean => fractions.some((fraction) => pattern.test(fraction));
  const ounces = has(/^10$/) ? "01" : has(/^0[1-9]$/) && !has(/^[2-9]$/) ? "10" : undefined;
  const unclear = decoding.log.problem("ounces", "error", column.header, (rows) => {
    return `The ounces could be 1 or 10 in ${rows}. Export them with two digits, as in 5.01 and 5.10, or in a column of their own.`;
  });
  return (text, flag) => {
    if (!/^\d\d?[.,]1$/.test(text)) return text;
    if (!ounces) flag(unclear);
    return ounces ? text.slice(0, -1) + ounces : text;
  };
}

function checkDecimalPounds(decoding: Decoding, column: CodedColumn): void {
  const fractions = fractionsIn(decoding, column);
  const asOunces =
    fractions.every((fraction) => Number(fraction) < 16) && fractions.some((fraction) => /^1[1-5]$/.test(fraction));
  if (fractions.length < WEIGHTS_TO_SHOW_OUNCES || !asOunces) return;
  const seen = "The weights are read as decimal pounds, but none has a fraction above 15, so the fractions may be ounces.";
  const remedy = `If they are, say "fixed: { birth_weight_unit: lb.oz }" ${IN_SOURCES}; if not, "fixed: { birth_weight_unit: lb }".`;
  decoding.log.warn(`${seen} ${remedy}`, { column: column.header });
}
