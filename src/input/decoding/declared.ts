// Readers for the dimensions that report.yaml and the topics declare.
import { VitalbookError } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { capitalize, MONTHS, withCommas } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { LIMITS } from "../../io/tabular/limits.js";
import { encodeBand, overlaps } from "../../model/band.js";
import type { Dictionary } from "../../model/counter.js";
import { ALL, type Dimension, MULTIPLE_CAUSES, UNKNOWN } from "../../model/dimension.js";
import type { CodeSet } from "../../model/icd10.js";
import { codeOf, SPECIALS, UNKNOWN_CODE } from "../../model/labels.js";
import { encodeMentions, listsWith } from "../../model/mentions.js";
import { recoded } from "../../model/recode.js";
import { tidy } from "../values/category.js";
import { parseMentions } from "../values/cause.js";
import { dayOf, hasShortYear, packDate, parseDate, parseMonth, UNKNOWN_PART, yearsBetween } from "../values/date.js";
import { declaredCategory } from "../values/parsers.js";
import { parseBand } from "../values/scale.js";
import { widened } from "./bands.js";
import {
  type CodedColumn,
  codesUnder,
  ColumnReader,
  type Decoding,
  fieldIn,
  type FieldReader,
  type Parse,
  valueMap,
} from "./column-reader.js";
import type { EventDates } from "./dates.js";

/** Reads a declared dimension from its own column, or from that of the role that it is derived from. */
export function declaredReader(decoding: Decoding, dimension: Dimension, values: Dictionary, dates: EventDates): FieldReader {
  const { columns, mapping } = decoding;
  const { id } = dimension;
  const source = mapping.derived.get(id) ?? id;
  const slot = columns.findIndex(({ role }) => role === source);
  if (slot < 0) return yearsSinceReader(decoding, dimension, values, dates);
  const column = { ...columns[slot]!, role: id, dimension };
  const parse = valueParser(decoding, dimension, column, values);
  if (dimension.ofMonth) return monthDimensionReader(decoding, column, slot, parse, dates);
  const reader = new ColumnReader(decoding, column, slot, parse);
  const fromYear = valueMap(mapping, id, column.header).size > 0 ? undefined : codesUnder(mapping, column)?.fromYear;
  if (fromYear === undefined) return fieldIn(reader);
  const early = decoding.log.problem(`early ${id}`, "warning", column.header, (rows) => {
    const remedy = `Give that year's codes with "values" ${IN_SOURCES}.`;
    return `This column had other codes before ${fromYear}, so the ${dimension.title} is taken as unknown in ${rows}. ${remedy}`;
  });
  return (row, line) => (dates.year < fromYear ? (early.seen(line), UNKNOWN_CODE) : codeOf(reader.read(row, line)));
}

/** A dimension of the event's month, whose categories may list months by name or by number. */
function monthDimensionReader(
  decoding: Decoding,
  column: CodedColumn & { readonly dimension: Dimension },
  slot: number,
  parse: Parse<number>,
  dates: EventDates,
): FieldReader {
  const { columns, mapping } = decoding;
  const { dimension } = column;
  const [id, source] = [dimension.id, columns[slot]!.role];
  const byMonth = MONTHS.map((name, i) => {
    const own =
      recoded(dimension.recode, name) ??
      recoded(dimension.recode, String(i + 1)) ??
      (dimension.categories ? name : String(i + 1));
    return own === UNKNOWN
      ? UNKNOWN
      : parse(declaredCategory(dimension, own) ?? declaredCategory(dimension, String(i + 1)) ?? own, () => {});
  });
  const unlisted = decoding.log.problem(`unlisted ${id}`, "warning", column.header, (rows) => {
    return `No category of ${id} has the month of ${rows}, so it is taken as unknown. List all twelve under "dimensions" in report.yaml.`;
  });
  const codeFor = (month: number, line: number): number =>
    codeOf(month === 0 ? UNKNOWN : (byMonth[month - 1] ?? (unlisted.seen(line), UNKNOWN)));
  if (source === "date" && mapping.figures.length > 0 && !isMonthly(column, decoding)) return () => UNKNOWN_CODE;
  if (source === "date" || (source === "month" && mapping.figures.length === 0)) return (_, line) => codeFor(dates.month, line);
  // A table's month may be a total.
  const months = new ColumnReader(decoding, { ...columns[slot]!, role: "month" }, slot, (text) =>
    UNKNOWN_PART.test(text) ? UNKNOWN : parseMonth(text),
  );
  return (row, line) => {
    const month = months.read(row, line);
    return typeof month === "number" ? codeFor(month, line) : codeOf(month);
  };
}

/** Counts of whole years or quarters are dated too, and say nothing of any month. */
function isMonthly({ texts }: CodedColumn, { order }: Decoding): boolean {
  const months = new Set(texts.flatMap((text) => parseDate(text, order) ?? []).map(({ year, month }) => 12 * year + month));
  return [...months].some((month) => months.has(month + 1));
}

/** From a cell, once it is recoded, to the code of its category or band. */
function valueParser(
  { mapping, log }: Decoding,
  dimension: Dimension,
  { header }: CodedColumn,
  values: Dictionary,
): Parse<number> {
  const { id, categories, bands, unit, averaged, within } = dimension;
  if (categories)
    return (text) => {
      const category = declaredCategory(dimension, text);
      return category === undefined ? undefined : values.codeOf(category);
    };
  if (!bands) {
    const most = within ? LIMITS.areas : LIMITS.categories;
    return (text) => {
      const name = tidy(text);
      // In a key, "all" and "known" stand for several categories together.
      const code = values.codeOf(name === ALL || name === "known" ? capitalize(name) : name);
      if (values.texts.length - SPECIALS.length <= most) return code;
      const remedy = `Group them with "categories" or "bands" under "dimensions" in report.yaml, or check that it is the right column.`;
      throw new VitalbookError(
        `The dimension "${id}" has over ${withCommas(most)} categories here, which is the limit. ${remedy}`,
        { column: header, line: mapping.line },
      );
    };
  }
  const edges = mapping.figures.length > 0 ? undefined : mapping.job.edges[id];
  const fraction = log.problem(`fraction ${id}`, "error", header, (rows) => {
    return `A mean is taken of whole numbers, and ${id} has a fraction in ${rows}. Give it in a smaller unit, or remove the mean.`;
  });
  const nines = log.problem(`nines ${id}`, "warning", header, (rows, first) => {
    const remedy = `If it means unknown, add "unknown: ${first}" to the declaration of ${id}. If it is real, give the last band an end.`;
    return `A value that is often a code for unknown is counted as a number in ${rows}. ${remedy}`;
  });
  const open = bands.find(({ to }) => to === Infinity);
  return (text, flag) => {
    // At 99 a parent is of unknown age, and a decedent is not: the last band tells which is likelier.
    if (open && !dimension.since && /^9{2,4}$/.test(text) && open.from <= 0.6 * Number(text)) flag(nines);
    const band = parseBand(text.replace(/(?<=^[1-9]\d{0,2}),(?=\d{3}$)/, ""), unit);
    if (!band || !bands.some((own) => overlaps(own, band))) return undefined;
    if (averaged && /^\d+(\.\d*[1-9]|,\d?[1-9]$)/.test(text)) flag(fraction);
    return values.codeOf(encodeBand(widened(band, edges)));
  };
}

const BLANK_DATE = packDate({ year: 1900, month: 1, day: 1, short: false });

/** The completed years from an earlier date to the event's, such as the length of a marriage. */
function yearsSinceReader(decoding: Decoding, dimension: Dimension, values: Dictionary, dates: EventDates): FieldReader {
  const { columns, order, log } = decoding;
  const slot = columns.findIndex(({ role }) => role === `${dimension.id}_since`);
  const column = columns[slot]!;
  const starts = new ColumnReader(decoding, { ...column, dimension: { ...dimension, recode: undefined } }, slot, (text) => {
    const date = parseDate(text, order);
    return date && packDate(date);
  });
  const parse = valueParser(decoding, dimension, column, values);
  const outside = log.problem(`outside ${dimension.id}`, "warning", column.header, (rows) => {
    return `The years since this date are in no band of ${dimension.id} in ${rows}, so they are taken as unknown. Check the dates.`;
  });
  const placeholder = log.problem(`placeholder ${dimension.id}`, "warning", column.header, (rows) => {
    return `The date is January 1, 1900 in ${rows}. Databases write that for a blank, so it is taken as unknown.`;
  });
  const byYears = new Map<number, ReturnType<typeof parse>>();
  return (row, line) => {
    const [start, end] = [starts.read(row, line), dates.date];
    if (typeof start !== "number") return codeOf(start);
    if (start === BLANK_DATE) return (placeholder.seen(line), UNKNOWN_CODE);
    if (end === undefined || !dayOf(start) || !dayOf(end)) return UNKNOWN_CODE;
    // A year of two digits is in the last century if that puts it before the event.
    const apart = yearsBetween(start, end);
    const years = apart < 0 && hasShortYear(start) ? apart + 100 : apart;
    return codeOf(remembered(byYears, years, () => parse(String(years), () => {})) ?? (outside.seen(line), UNKNOWN));
  };
}

/** Reads which of the project's lists a death's codes are in. Its underlying cause is one of them. */
export function mentionsReader(
  decoding: Decoding,
  dimension: Dimension,
  values: Dictionary,
  cause: () => string | undefined,
): FieldReader {
  const { columns, mapping } = decoding;
  const lists = dimension.mentioned!;
  const bitsOf = (codes: readonly CodeSet[]): number => codes.reduce((bits, code) => bits | listsWith(code, lists), 0);
  const readers = mapping.multipleCauses.map((index) => {
    const slot = columns.findIndex((column) => column.index === index);
    return new ColumnReader(decoding, { ...columns[slot]!, role: MULTIPLE_CAUSES }, slot, (text) => {
      const codes = parseMentions(text);
      return codes && bitsOf(codes);
    });
  });
  const [ofCause, byBits] = [new Map<string | undefined, number>(), new Map<number, number>()];
  return (row, line) => {
    const underlying = cause();
    let bits = ofCause.get(underlying);
    if (bits === undefined) ofCause.set(underlying, (bits = bitsOf(parseMentions(underlying ?? "") ?? [])));
    let isCoded = false;
    for (let i = 0; i < readers.length; i++) {
      const own = readers[i]!.read(row, line);
      if (typeof own !== "number") continue;
      bits |= own;
      isCoded = true;
    }
    if (!isCoded && bits === 0) return UNKNOWN_CODE;
    const key = isCoded ? bits : -bits;
    return byBits.get(key) ?? byBits.set(key, values.codeOf(encodeMentions(bits, lists, isCoded))).get(key)!;
  };
}
