import { VitalbookError } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import { LIMITS } from "../../io/tabular/limits.js";
import type { SheetRow } from "../../io/tabular/row.js";
import { Dictionary, doubled } from "../../model/counter.js";
import { RowClassifier } from "../classify-rows.js";
import { numbersRows } from "../columns/label-columns.js";
import { type ColumnMapping, isUnheaded } from "../columns/mapping.js";
import { whereColumns } from "../decoding/where.js";
import { addTo, type LeftOut } from "../ledger.js";
import { StageLog, type StageResult } from "../stage.js";
import { standsForCount } from "../values/withheld.js";
import type { CountTable, RowBlock, TableColumn } from "./table.js";

/** Headers of figures, which never tell one row from another. */
const MEASURE =
  /rate|percent|%|ratio|\b(ci|se|limit|lower|upper|error|average|mean|median)\b|deaths|births|population|marriages|divorces|^(19|20)\d\d/i;

/** Whether an unread column may tell rows apart, and is not one of figures or of row numbers. */
function holdsLabels(mapping: ColumnMapping, index: number): boolean {
  const { headers, rows, figures, sample } = mapping;
  const cells = sample.map((row) => row.cells[index] ?? "").filter((text) => !standsForCount(text));
  const worded = cells.filter((text) => /^\P{N}*\p{L}/u.test(text) && !/unreliable/i.test(text)).length * 2 > cells.length;
  const inStub = index < figures[0]!.column;
  if (isUnheaded(mapping, index)) return worded || (inStub && !numbersRows(mapping, index));
  if (rows.length > 1) return inStub;
  return !MEASURE.test(headers[index]!) || /cause/i.test(headers[index]!) || (worded && inStub);
}

/** The third stage, for counts: the rows of data are kept, and the notes, titles and blank rows around them are set apart. */
export async function classifyRows(mapping: ColumnMapping): Promise<StageResult<CountTable>> {
  const { headers, layout, figures } = mapping;
  const log = new StageLog();
  const classifier = new RowClassifier(mapping, log);
  const labels = [...mapping.labels].toSorted((a, b) => a[1] - b[1]);
  const splitting = layout?.columns && !layout.records ? [] : mapping.ignored.filter((index) => holdsLabels(mapping, index));
  const unread = [...new Set([...splitting, ...whereColumns(mapping)])];
  const others = unread.filter((index) => !labels.some((label) => label[1] === index));
  const indexes = [...labels.map(([, index]) => index), ...others, ...figures.map(({ column }) => column)];
  const dictionaries = indexes.map(() => new Dictionary());
  indexes.forEach((index, i) => classifier.code(index, (text) => dictionaries[i]!.codeOf(text)));
  const cells = new Int32Array(indexes.length);
  const ledger = { read: 0, leftOut: new Map<LeftOut, number>() };
  const headings = new Set<number>();
  const blocks: RowBlock[] = [];
  let lines: Int32Array = new Int32Array(256);
  let codes: Int32Array[] = indexes.map(() => new Int32Array(256));
  let size = 0;
  const titles = mapping.above.split("\n").filter(Boolean);
  /** The text since the last row of data. */
  let gap: { captions: string[]; headed: boolean } | undefined = { captions: titles, headed: false };
  const visit = (row: SheetRow): void => {
    if (row.line <= mapping.line) return;
    ledger.read++;
    const reason = classifier.classify(row, cells);
    if (reason === "heading" || reason === "note" || reason === "header") {
      gap ??= { captions: [], headed: false };
      if (reason === "header") gap.headed = true;
      else gap.captions.push(row.cells().filter(Boolean).join(", "));
    } else if (gap && reason === undefined) {
      blocks.push({ start: blocks.length > 0 ? size : 0, ...gap });
      gap = undefined;
    }
    if (reason === "heading") headings.add(size);
    else if (reason !== undefined) return addTo(ledger.leftOut, reason);
    if (layout?.lastRow?.test(row.text(labels[0]?.[1] ?? 0))) classifier.leaveOutRest("afterLastRow");
    for (let i = 0; i < cells.length; i++) codes[i]![size] = cells[i]!;
    lines[size++] = row.line;
    if (size < lines.length) return;
    if (size * figures.length > LIMITS.countCells) {
      const most = withCommas(LIMITS.countCells);
      throw new VitalbookError(`This table has over ${most} figures, which is the limit. Split it by year.`);
    }
    [lines, codes] = [doubled(lines), codes.map(doubled)];
  };
  await mapping.sheet.each(visit, (run) => classifier.lookAhead(run));
  const columns = indexes.map((index, i): TableColumn => {
    const own = codes[i]!.subarray(0, size);
    // Cells of rows that turned out to be notes must not pass for a column's values.
    const used = new Uint8Array(dictionaries[i]!.texts.length);
    for (let row = 0; row < size; row++) used[own[row]!] = 1;
    const texts = dictionaries[i]!.texts.map((text, code) => (used[code] ? text : ""));
    return { header: headers[index]!, role: labels[i]?.[0], index, texts, codes: own };
  });
  const [named, counts] = [columns.slice(0, -figures.length), columns.slice(-figures.length)];
  const byUse = { labels: named.filter(({ role }) => role), others: named.filter(({ role }) => !role), figures: counts };
  const text = { notes: classifier.notes, blocks, footer: gap?.captions ?? [] };
  return log.result({ mapping, ledger, size, lines, headings, ...byUse, ...text });
}
