import { VitalbookError } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import { CellCoder } from "../../io/tabular/cell-codes.js";
import { LIMITS } from "../../io/tabular/limits.js";
import { NOTES, REPEATED_HEADER, Triage } from "../classify-rows.js";
import { type Column, whereColumns } from "../columns/column.js";
import { Counter, Dictionary, doubled, range } from "../cube.js";
import type { Pass } from "../job.js";
import type { Block } from "./blocks.js";

export interface GridColumn extends Column {
  readonly index: number;
  readonly dictionary: Dictionary;
  /** Each row's index into `texts`. */
  codes: Int32Array;
}

/** A count file's rows, held whole: what a row means can depend on the rows around it and on the notes below. */
export interface Grid {
  readonly size: number;
  readonly lines: Int32Array;
  /** Rows that hold only a label for the rows below. */
  readonly headings: ReadonlySet<number>;
  readonly labels: readonly GridColumn[];
  /** Columns that are not tallied, but may still split the rows or mark some as totals. */
  readonly others: readonly GridColumn[];
  readonly figures: readonly GridColumn[];
  readonly notes: readonly string[];
  readonly blocks: readonly Block[];
  /** The lines of text below the last row. */
  readonly footer: readonly string[];
}

/** Headers of figures, which never tell one row from another. */
const MEASURE =
  /rate|percent|%|ratio|\b(ci|se|limit|lower|upper|error|average|mean|median)\b|deaths|births|population|marriages|divorces|^(19|20)\d\d/i;

export async function readGrid(pass: Pass): Promise<Grid> {
  const { plan, ledger } = pass;
  const triage = new Triage(pass);
  const column = (index: number, role?: Column["role"]): GridColumn => {
    const dictionary = new Dictionary();
    return {
      header: plan.headers[index]!,
      role,
      index,
      dictionary,
      texts: dictionary.texts,
      codes: new Int32Array(256),
      totals: new Set(),
    };
  };
  const labels = [...plan.labels].map(([role, index]) => column(index, role)).toSorted((a, b) => a.index - b.index);
  const splitting =
    plan.layout?.columns || plan.rows.length > 1
      ? []
      : plan.ignored.filter((index) => !MEASURE.test(plan.headers[index]!) || /cause/i.test(plan.headers[index]!));
  const others = [...new Set([...splitting, ...whereColumns(pass)])]
    .filter((index) => !labels.some((label) => label.index === index))
    .map((index) => column(index));
  const figures = plan.figures.map((one) => column(one.column));
  const all = [...labels, ...others, ...figures];
  const memos = all.map(
    ({ index, dictionary }) => new CellCoder(index, (text) => dictionary.codeOf(text) ^ (triage.isOdd(text, index) ? -1 : 0)),
  );
  const headings = new Set<number>();
  const lastRow = plan.layout?.lastRow;
  let lines: Int32Array = new Int32Array(256);
  let size = 0;
  const blocks: Block[] = [];
  let gap: { captions: string[]; headed: boolean } | undefined = {
    captions: plan.above.split("\n").filter(Boolean),
    headed: false,
  };
  await plan.sheet.each((row) => {
    if (row.line <= plan.line) return;
    ledger.read++;
    const regular = triage.isRegular(row);
    let reason = regular ? undefined : triage.judge(row);
    if (reason === undefined || reason === "heading") {
      let signs = 0;
      for (let i = 0; i < all.length; i++) {
        const code = memos[i]!.of(row);
        signs |= code;
        all[i]!.codes[size] = code ^ (code >> 31);
      }
      if (signs < 0 && regular) reason = triage.judge(row);
    }
    if (reason === "heading" || reason === NOTES || reason === REPEATED_HEADER) {
      gap ??= { captions: [], headed: false };
      if (reason === REPEATED_HEADER) gap.headed = true;
      else gap.captions.push(row.cells().filter(Boolean).join(", "));
    } else if (gap && reason === undefined) {
      blocks.push({ start: blocks.length > 0 ? size : 0, ...gap });
      gap = undefined;
    }
    if (reason === "heading") headings.add(size);
    else if (reason !== undefined) return ledger.leaveOut(reason);
    if (lastRow?.test(row.text(labels[0]?.index ?? 0))) triage.rest = "other age groups, and notes";
    lines[size++] = row.line;
    if (size < lines.length) return;
    if (size * figures.length > LIMITS.countCells) {
      throw new VitalbookError(
        `This table has over ${withCommas(LIMITS.countCells)} figures, which is the limit. Split it by year.`,
      );
    }
    lines = doubled(lines);
    for (const one of all) one.codes = doubled(one.codes);
  });
  // Cells of rows that turned out to be notes must not pass for a column's values.
  for (const { codes, texts } of all) {
    const used = new Uint8Array(texts.length);
    for (let row = 0; row < size; row++) used[codes[row]!] = 1;
    used.forEach((isUsed, code) => void (isUsed || (texts[code] = "")));
  }
  return { size, lines, headings, labels, others, figures, notes: triage.notes, blocks, footer: gap?.captions ?? [] };
}

export function cellOf(column: GridColumn, row: number): string {
  return column.texts[column.codes[row]!]!;
}

/** For each of `rows`, the first of them that has the same cells in these columns. */
export function firstAlike(columns: readonly { readonly codes: ArrayLike<number> }[], rows: readonly number[]): Int32Array {
  const counter = new Counter(range(columns.length));
  const key = new Int32Array(columns.length);
  const firsts = new Int32Array(rows.length);
  rows.forEach((row, at) => {
    for (let i = 0; i < columns.length; i++) key[i] = columns[i]!.codes[row]!;
    const group = counter.add(key, 0, row);
    firsts[at] = counter.lines[group]!;
  });
  return firsts;
}
