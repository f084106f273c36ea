import { range } from "../../model/counter.js";
import { type Cube, isWithheld, toCube } from "../../model/cube.js";
import { codesAt } from "../../model/group-rows.js";
import { TOTAL_CODE, UNKNOWN_CODE } from "../../model/labels.js";
import { rolesAcross } from "../columns/across.js";
import { type Decoding, translator } from "../decoding/column-reader.js";
import type { RowDecoder } from "../decoding/decoder.js";
import type { QueryScope } from "../layouts/layout.js";
import type { LeftOut } from "../ledger.js";
import type { TotalledTable } from "../totals/index.js";
import { readAmounts } from "./amounts.js";
import { isCauseOrMonth, isDenominator, repeatedPopulations } from "./repeats.js";
import { cellText, labelColumns } from "./table.js";

/** A count file's figures, decoded and grouped. */
export interface DecodedRows {
  /** Every distinct combination, totals among them. */
  readonly all: Cube;
  /** For each row of `all`, its bits from the table's `hidden`. */
  readonly hidden: Int32Array;
  /** For each cell of figures, its row in `all`, or -1. */
  readonly groups: Int32Array;
  /** Why a row of the table has a figure that is not in `all`. */
  readonly reasons: ReadonlyMap<number, LeftOut>;
  /** Whether any figures were added together. */
  readonly merged: boolean;
}

/** `decoder` reads the table's label columns, then the labels across the top, and then any columns of one value. */
export function decodeRows(table: TotalledTable, decoder: RowDecoder, decoding: Decoding, scope?: QueryScope): DecodedRows {
  const { mapping, log } = decoding;
  const amounts = readAmounts(table, log);
  const denominator = isDenominator(mapping) || Boolean(scope?.repeats);
  const { fields, codes } = decoder;
  const inFile = labelColumns(table);
  const acrossEnd = inFile.length + rolesAcross(mapping.figures).length;
  const cells = new Int32Array(decoding.columns.length);
  const load = (row: number, figure: number): void => {
    for (let i = 0; i < acrossEnd; i++) cells[i] = i < inFile.length ? inFile[i]!.codes[row]! : figure;
  };
  const isChosen = (row: number): boolean => table.figures.some((_, figure) => (load(row, figure), decoder.filter.keeps(cells)));
  const mayRepeat = (denominator || mapping.job.kind === "population") && table.others.length > 0;
  const chosen = mayRepeat ? range(table.size).filter((row) => !table.headings.has(row) && isChosen(row)) : [];
  const repeated = repeatedPopulations(table, amounts, chosen, denominator, log);
  // The decoder sees "skip" only in the columns that it reads.
  const skipped = inFile
    .filter(({ role }) => role === undefined || /^(month|date|state)$/.test(role))
    .map((column) => {
      const translate = translator(mapping, column);
      return { column, skips: column.texts.map((text) => (translate(text) || text) === "skip") };
    })
    .filter(({ skips }) => skips.includes(true));
  const wholeRow = (row: number): LeftOut | undefined => {
    if (table.headings.has(row)) return "note";
    if (repeated.has(row)) return "repeatedPopulation";
    if (table.surplus.has(row)) return "total";
    return skipped.some(({ column, skips }) => skips[column.codes[row]!]) ? "skip" : undefined;
  };
  const groups = new Int32Array(table.size * table.figures.length).fill(-1);
  // For each figure that is kept: its codes, its count and its row.
  const columns = fields.map(() => new Int32Array(groups.length));
  const [counts, rows] = [new Float64Array(groups.length), new Int32Array(groups.length)];
  const reasons = new Map<number, LeftOut>();
  const yearless = log.problem("yearless", "error", undefined, (rows) => {
    return `There is no year for the figures in ${rows}. Fill it in, or remove the row.`;
  });
  const byMonth = table.others.some((column) => isCauseOrMonth(table, column));
  let kept = 0;
  for (let row = 0; row < table.size; row++) {
    const line = table.lines[row]!;
    const whole = wholeRow(row);
    for (let figure = 0; figure < table.figures.length; figure++) {
      const column = table.figures[figure]!;
      const amount = amounts[figure]![column.codes[row]!]!;
      load(row, figure);
      let reason = whole ?? decoder.decode(cells, line, (amount.value ?? 0) > 0);
      const isGap = amount.gap && !byMonth && !scope?.selected.includes("age") && !codes.includes(UNKNOWN_CODE);
      const { value, fault } = isGap ? amount.gap : amount;
      if (reason === undefined && codes[0] === TOTAL_CODE) reason = "total";
      if (reason === undefined) fault?.seen(line, cellText(column, row));
      if (reason === undefined && codes[0] === UNKNOWN_CODE) {
        yearless.seen(line);
        reason = "noYear";
      }
      if (reason !== undefined || value === undefined) {
        reasons.set(row, reason ?? "noFigure");
        continue;
      }
      for (let field = 0; field < columns.length; field++) columns[field]![kept] = codes[field]!;
      counts[kept] = value;
      rows[kept] = row;
      groups[row * table.figures.length + figure] = kept++;
      if (value !== 0 && mapping.job.kind !== "population") decoder.dates.enter(codes[0]!, isWithheld(value) ? 1 : value);
    }
  }
  const [lines, hidden] = [table.lines, table.hidden].map((own) => codesAt(own, rows.subarray(0, kept)));
  const values = decoder.values.map(({ texts }) => texts);
  const own = { codes: columns.map((column) => column.subarray(0, kept)), counts: counts.subarray(0, kept) };
  const { cube: all, ...grouped } = toCube({ fields, values, lines, ...own }, hidden);
  for (let cell = 0; cell < groups.length; cell++) if (groups[cell]! >= 0) groups[cell] = grouped.groups[groups[cell]!]!;
  return { all, hidden: codesAt(hidden!, grouped.firsts), groups, reasons, merged: kept > all.counts.length };
}
