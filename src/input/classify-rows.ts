import { VitalbookError } from "../base/finding.js";
import { CellCoder } from "../io/tabular/cell-codes.js";
import { brokenQuote } from "../io/tabular/delimited.js";
import { type RowRun, RUN_ROWS, type SheetRow } from "../io/tabular/row.js";
import { DATASETS } from "../model/dataset.js";
import { isTotal, plainKey } from "../model/labels.js";
import { labelsAbove, unreadableHeading } from "./captions.js";
import type { ColumnMapping } from "./columns/mapping.js";
import type { LeftOut } from "./ledger.js";
import type { StageLog } from "./stage.js";
import { parseDate, parseYear } from "./values/date.js";
import { isNumber } from "./values/number.js";

const NOTE_WORDS =
  "(foot)?notes?|sources?|data (source|as of)|prepared|generated|exported|printed|updated|produced|created|downloaded|suggested citation";
const NOTE = new RegExp(`^(${NOTE_WORDS})\\b|^\\(?\\d+ (rows?|records?)\\b`, "i");
const PROSE = /^[*†‡#]|^[\p{L} ]{2,30}:\s|^(\S+\s+){4}\S|^https?:/u;

/** Why a row is left out, or undefined for data. A `heading` is a count table's label on a row of its own. */
type RowClass = LeftOut | "heading" | undefined;

/** Tells rows of data from the blank rows, notes, repeated headers and other tables around them. */
export class RowClassifier {
  /** The notes below the header, each as one text. */
  readonly notes: string[] = [];
  /** Once set, the reason for which all further rows are left out. */
  private rest: LeftOut | undefined;
  /** The last line that was blank or a note. */
  private lastGap: number = 0;
  private notesAtHeader: number = 0;
  private readonly width: number;
  /** Each header row, as `judge` compares rows. */
  private readonly keys: readonly string[];
  /** The last column that is read. */
  private readonly lastUsed: number;
  private readonly coders: CellCoder[] = [];
  /** The codes of the rows that were looked up ahead, row after row, and the lines that those rows are on. */
  private ahead: Int32Array = new Int32Array(0);
  private aheadFrom: number = 0;
  private aheadTo: number = 0;

  constructor(
    private readonly mapping: ColumnMapping,
    private readonly log: StageLog,
  ) {
    const { headers, rows, labels, figures } = mapping;
    this.width = headers.length;
    this.keys = rows.map(({ cells }) => cells.map(plainKey).join(" ").trim());
    this.lastUsed = Math.max(...labels.values(), ...figures.map(({ column }) => column));
  }

  /** Has `classify` code one more column. The bits of an unusual cell's code are flipped, so one test of sign covers a whole row. */
  code(column: number, codeOf: (text: string) => number): void {
    const isUnusual = this.unusualIn(column);
    this.coders.push(new CellCoder(column, (text) => codeOf(text) ^ (isUnusual(text) ? -1 : 0)));
    this.ahead = new Int32Array(RUN_ROWS * this.coders.length);
  }

  /** Looks up the cells of the rows that `classify` is about to be given. */
  lookAhead(run: RowRun): void {
    const { coders, ahead } = this;
    for (let i = 0; i < coders.length; i++) coders[i]!.lookUp(run, ahead, i, coders.length);
    this.aheadFrom = run.line;
    this.aheadTo = run.line + run.size;
  }

  /**
   * Puts a row's code for each coded column into `cells`, and classifies the row. Most rows are never turned into text: `judge`
   * sees only those of an unusual shape, or with an unusual cell.
   */
  classify(row: SheetRow, cells: Int32Array): RowClass {
    const { coders, ahead } = this;
    const count = coders.length;
    const regular = row.width === this.width && row.filled > 1 && !row.broken && this.rest === undefined;
    const judged = regular ? undefined : this.judge(row);
    if (judged !== undefined && judged !== "heading") return judged;
    const from = row.line < this.aheadTo ? (row.line - this.aheadFrom) * count : -1;
    let signs = 0;
    for (let i = 0; i < count; i++) {
      let code = from < 0 ? -1 : ahead[from + i]!;
      if (code < 0) {
        code = coders[i]!.of(row);
        signs |= code;
        code ^= code >> 31;
      }
      cells[i] = code;
    }
    return signs < 0 && regular ? this.judge(row) : judged;
  }

  leaveOutRest(reason: LeftOut): void {
    this.rest = reason;
  }

  private unusualIn(column: number): (text: string) => boolean {
    const { rows, labels, figures, roles } = this.mapping;
    const isTimed = column === labels.get("year") || column === labels.get("date");
    const isFigure = figures.some((one) => one.column === column);
    const headers = rows.map(({ cells }) => cells[column]).filter(Boolean);
    return (text) => {
      if (isTimed && !/^\d{4}$|^\d{4}-\d\d-\d\d$/.test(text) && !isYearOrDate(text)) return true;
      if (isFigure && !isNumber(text)) return true;
      if (column === 0 && figures.length > 0 && roles.isCount(text)) return true;
      if (headers.includes(text)) return true;
      return !(text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57) && (NOTE.test(text) || /^-{3,}$/.test(text));
    };
  }

  private judge(row: SheetRow): RowClass {
    const { layout, figures } = this.mapping;
    const cells = row.cells();
    const filled = cells.filter(Boolean);
    const first = filled[0] ?? "";
    if (filled.length === 0) return ((this.lastGap = row.line), "blank");
    if (this.keys.includes(cells.map(plainKey).join(" ").trim()) && first !== layout?.footer) return this.repeatedHeader(row);
    if (first === layout?.footer && filled.length === 1) this.rest = "note";
    if (this.rest === undefined && filled.every((cell) => /^[-=_+`: ]+$/.test(cell))) return "blank";
    const reason =
      this.rest ?? (figures.length > 0 ? this.amongCounts(cells, filled, row.line) : this.amongRecords(cells, filled, row.line));
    if (reason === "note") this.lastGap = row.line;
    if (reason === "note" && this.notes.length < 1000) this.notes.push(filled.join(", "));
    if (reason !== undefined) return reason;
    if (row.broken) throw brokenQuote(row);
    const counts = `This row has ${cells.length} cells and the header has ${this.width}.`;
    const quotes = 'Put quotes around a value that holds the separator, such as "1,234" or "Smith, J".';
    if (cells.slice(this.width).some(Boolean)) throw new VitalbookError(`${counts} ${quotes}`, { line: row.line });
    if (cells.length > this.lastUsed) return undefined;
    if (figures.length > 0)
      throw new VitalbookError(`${counts} Add what is missing, or check whether the file was cut short.`, { line: row.line });
    const short = this.log.problem("short", "warning", undefined, (rows) => {
      const remedy = "Check that none is missing from the middle, and that the file is whole.";
      return `There are fewer cells than the header has in ${rows}. The last ones are taken as blank. ${remedy}`;
    });
    return void short.seen(row.line);
  }

  private repeatedHeader(row: SheetRow): LeftOut {
    // Exports joined end to end each have their own notes, and the second may be of another query.
    if (this.rest === "note")
      throw new VitalbookError("A second export starts here. Keep each export in a file of its own.", { line: row.line });
    if (this.mapping.figures.length === 0) this.checkHeading(row.line);
    return this.rest ?? "header";
  }

  /** Refuses records under a heading of another year or sex. They are counted as they are read, so it cannot be applied to them. */
  private checkHeading(line: number): void {
    const captions = this.notes.slice(this.notesAtHeader);
    this.notesAtHeader = this.notes.length;
    const first = labelsAbove(this.mapping, this.mapping.above.split("\n"));
    const said = Object.entries(labelsAbove(this.mapping, captions));
    const differs = said.some(([role, text]) => text !== "Total" && first[role] !== text);
    if (differs) throw unreadableHeading(captions, line);
  }

  /** A row with a year or a date is a record, whatever else it holds. */
  private amongRecords(cells: readonly string[], filled: readonly string[], line: number): RowClass {
    const { labels } = this.mapping;
    const times = [labels.get("year"), labels.get("date")].filter((column) => column !== undefined);
    if (times.some((column) => isYearOrDate(cells[column] ?? ""))) return undefined;
    const first = filled[0]!;
    const whole = cells.length === this.width && filled.length * 2 > this.width;
    if ((NOTE.test(first) && (!whole || first.includes(":"))) || (PROSE.test(first) && !whole)) return "note";
    if (isTotal(first)) return "total";
    if (this.isOtherHeader(filled))
      throw new VitalbookError("A header with other columns starts here. Keep each table in a file of its own.", { line });
    const lone =
      filled.length === 1 &&
      this.width > 1 &&
      (times.length > 0 || cells.length === 1 || ![...labels.values()].includes(cells.indexOf(first)));
    if (!lone) return undefined;
    const fate = "They are taken as notes, and not counted. Check that no record is among them.";
    const describe = (rows: string): string => `There is only one cell, and no year, in ${rows}. ${fate}`;
    this.log.problem("stray", "warning", undefined, describe).seen(line);
    return "note";
  }

  private amongCounts(cells: readonly string[], filled: readonly string[], line: number): RowClass {
    const { labels, figures } = this.mapping;
    const first = filled[0]!;
    const labelled = [...labels.values()].includes(cells.indexOf(first));
    const hasFigures = figures.some(({ column }) => cells[column]);
    // A place may be called "Source Lake".
    if (NOTE.test(first) && (!hasFigures || cells.length !== this.width || (labelled && first.includes(":")))) return "note";
    if (this.isOtherHeader(filled)) {
      if (filled.some((cell) => this.mapping.roles.isCount(cell))) {
        const remedy = `To use it, list the file again in report.yaml with "header_row: ${line}".`;
        this.log.warn(`Another table starts here, and is not read. ${remedy}`, { line });
      }
      return (this.rest = "otherTable");
    }
    // Below the table, a sentence may have been cut at its commas.
    const worded = figures.every(({ column }) => !isNumber(cells[column] ?? "")) && /^(\S+\s+){3}\S/.test(filled.join(" "));
    if (worded && this.lastGap === line - 1 && /^\S+ [a-z]/.test(cells[0]!) && labels.get("cause") !== 0) return "note";
    // So may a title, as in "Deaths, 2023".
    if ((labelled || !hasFigures) && filled.length === 2 && parseYear(filled[1]!) && this.mapping.roles.isCount(first))
      return "note";
    const when = cells[labels.get("year") ?? labels.get("date") ?? -1];
    // So are the short rows of a list of footnotes.
    if (worded && this.lastGap === line - 1 && cells.length < this.width) return "note";
    if (when !== undefined && !isYearOrDate(when) && when !== "" && !hasFigures && cells.length * 2 <= this.width) return "note";
    const sentence = PROSE.test(first) && cells.indexOf(first) !== labels.get("cause");
    if (filled.length > 1 || hasFigures) {
      const numeric = figures.some(({ column }) => isNumber(cells[column] ?? ""));
      const ragged = cells.length !== this.width;
      const undated = when === undefined ? !hasFigures || ragged : !isYearOrDate(when) && (!hasFigures || when !== "");
      return sentence && (!numeric || ragged) && undated ? "note" : undefined;
    }
    if (!labelled || sentence || (when === first && !isYearOrDate(when))) return "note";
    if (labels.size > 1) return "heading";
    return this.lastGap === line - 1 || cells.length < this.width ? "note" : undefined;
  }

  private isOtherHeader(filled: readonly string[]): boolean {
    // "Hispanic" and "married" are values as well as headers.
    const names = filled.filter((cell) => !/hispanic|married|wed$/i.test(cell));
    const known = names.filter((cell) => DATASETS.some((kind) => this.mapping.roles.in(kind).recognize(cell)));
    return known.length > 1 && !filled.some((cell) => /^\d/.test(cell));
  }
}

function isYearOrDate(text: string): boolean {
  return Boolean(parseYear(text) ?? parseDate(text, "mdy") ?? parseDate(text, "dmy")) || /^\d\d$/.test(text);
}
