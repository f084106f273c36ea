import { WITHHELD } from "../../model/cube.js";
import { cellKey, isTotal } from "../../model/labels.js";
import { NOTES, TOTALS } from "../classify-rows.js";
import { valueMap } from "../columns/column.js";
import { Counter, range, toCube } from "../cube.js";
import type { Pass } from "../job.js";
import type { Scope } from "../layouts/layout.js";
import type { Calendar } from "../tally.js";
import { TOTAL_CODE, UNKNOWN_CODE } from "../values/bands.js";
import type { Decoder } from "../values/decoder.js";
import { readAmounts } from "./amounts.js";
import { cellOf, type Grid } from "./grid.js";
import { isCauseOrMonth, isDenominator, repeatedRows } from "./repeats.js";
import type { Draft } from "./subtotals.js";
import { surplusTotals } from "./totals.js";

/** A count file's figures, decoded and grouped. */
export interface Entries {
  /** Every distinct combination, totals among them. */
  readonly draft: Draft;
  /** For each row of the draft, a bit for each column that is not a field and that it totals over. */
  readonly hidden: Int32Array;
  /** For each cell of figures, its row in the draft, or -1. */
  readonly groups: Int32Array;
  /** Why a row of the file has no cell in the draft. */
  readonly reasons: ReadonlyMap<number, string>;
  readonly merged: boolean;
  readonly lastMonth: Record<string, number>;
  readonly calendars: Record<string, Calendar>;
}

export function decodeRows(pass: Pass, grid: Grid, decoder: Decoder, width: number, scope: Scope | undefined): Entries {
  const amounts = readAmounts(pass, grid);
  const denominator = isDenominator(pass) || Boolean(scope?.repeats);
  const { fields, codes } = decoder;
  const inFile = [...grid.labels, ...grid.others];
  const acrossEnd = inFile.length + Object.keys(pass.plan.figures[0]!.labels).length;
  const cells = new Int32Array(width);
  const load = (row: number, figure: number): void => {
    for (let i = 0; i < acrossEnd; i++) cells[i] = i < inFile.length ? inFile[i]!.codes[row]! : figure;
  };
  const chosen = (): number[] =>
    range(grid.size).filter(
      (row) => !grid.headings.has(row) && grid.figures.some((_, figure) => (load(row, figure), decoder.filter.keeps(cells))),
    );
  const repeated =
    (denominator || pass.job.kind === "population") && grid.others.length > 0
      ? repeatedRows(pass, grid, amounts, chosen(), denominator)
      : new Set<number>();
  // A state's own rows total its counties, and the nation's total the states.
  const untallied = inFile
    .filter(({ role }) => role === undefined || role === "month" || role === "date" || role === "state")
    .map((column) => {
      const own = valueMap(pass, column.role, column.header);
      const meanings = column.texts.map((text) => (own.size > 0 && own.get(cellKey(text))) || text);
      return {
        codes: column.codes,
        totals: meanings.map((text) => isTotal(text) || column.totals!.has(text)),
        skips: meanings.map((text) => text === "skip"),
      };
    })
    .filter(({ totals, skips }) => totals.includes(true) || skips.includes(true));
  const surplus = surplusTotals(pass, grid);
  const counter = new Counter(range(fields.length + 2));
  const groups = new Int32Array(grid.size * grid.figures.length).fill(-1);
  const reasons = new Map<number, string>();
  const lastMonth: Record<string, number> = {};
  const calendars: Record<string, { months: number[]; span: [number, number] }> = {};
  const yearless = pass.problems.of(
    "yearless",
    "error",
    undefined,
    (rows) => `There is no year for the figures in ${rows}. Fill it in, or remove the row.`,
  );
  const byMonth = grid.others.some((column) => isCauseOrMonth(pass, column));
  const months = new Set<number>();
  let cellCount = 0;
  for (let row = 0; row < grid.size; row++) {
    const line = grid.lines[row]!;
    let hidden = 0;
    for (let i = 0; i < untallied.length; i++)
      if (untallied[i]!.totals[untallied[i]!.codes[row]!]) hidden |= 1 << Math.min(i, 15);
    const skipped = untallied.some(({ skips, codes: own }) => skips[own[row]!]) ? 'set to "skip" under "values"' : undefined;
    const whole = grid.headings.has(row)
      ? NOTES
      : repeated.has(row)
        ? "a population already given"
        : surplus.has(row)
          ? TOTALS
          : skipped;
    for (let figure = 0; figure < grid.figures.length; figure++) {
      const column = grid.figures[figure]!;
      const amount = amounts[figure]![column.codes[row]!]!;
      load(row, figure);
      let reason = whole ?? decoder.decode(cells, line, (amount.value ?? 0) > 0);
      const isGap =
        amount.gap && !byMonth && !scope?.selected.includes("age") && !codes.subarray(0, fields.length).includes(UNKNOWN_CODE);
      const { value, fault } = isGap ? amount.gap : amount;
      if (reason === undefined && codes[0] === TOTAL_CODE) reason = TOTALS;
      if (reason === undefined) fault?.seen(line, cellOf(column, row));
      if (reason === undefined && codes[0] === UNKNOWN_CODE) {
        yearless.seen(line);
        reason = "no year";
      }
      if (reason !== undefined || value === undefined) {
        reasons.set(row, reason ?? "no figure given");
        continue;
      }
      codes[fields.length] = value === WITHHELD ? 1 : 0;
      codes[fields.length + 1] = hidden;
      groups[row * grid.figures.length + figure] = counter.add(codes, value, line);
      cellCount++;
      if (decoder.month === 0 || value === 0 || pass.job.kind === "population") continue;
      const year = decoder.values[0]!.texts[codes[0]!]!;
      lastMonth[year] = Math.max(lastMonth[year] ?? 0, decoder.month);
      months.add(decoder.month);
      const { months: events, span } = (calendars[year] ??= { months: Array<number>(12).fill(0), span: [9999, 0] });
      events[decoder.month - 1]! += Math.abs(value);
      span[0] = Math.min(span[0], decoder.month * 100 + (decoder.day || 1));
      span[1] = Math.max(span[1], decoder.month * 100 + (decoder.day || 31));
    }
  }
  const cube = toCube(
    counter,
    fields,
    decoder.values.map(({ texts }) => texts),
    { withheld: true, lines: true },
  );
  const draft = {
    ...cube,
    values: cube.values.map((values) => [...values]),
    codes: cube.codes.map((own) => Uint32Array.from(own)),
    lines: cube.lines!,
  };
  const hidden = new Int32Array(counter.size).map((_, group) => counter.code(group, fields.length + 1));
  // Yearly counts are often dated 1 January or 1 July.
  const yearly = months.size === 1 && Object.keys(lastMonth).length > 1 && !pass.plan.labels.has("month");
  return {
    draft,
    hidden,
    groups,
    reasons,
    merged: cellCount > counter.size,
    lastMonth: yearly ? {} : lastMonth,
    calendars: yearly ? {} : calendars,
  };
}
