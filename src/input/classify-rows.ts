import { VitalbookError } from "../base/finding.js";
import { brokenQuote } from "../io/tabular/delimited.js";
import type { SheetRow } from "../io/tabular/row.js";
import { DATASETS } from "../model/dataset.js";
import { isTotal, plainKey } from "../model/labels.js";
import type { Role } from "./columns/roles.js";
import type { Pass } from "./job.js";
import { labelsAbove, lostHeading } from "./tables/blocks.js";
import { parseDate, parseYear } from "./values/date.js";
import { isNumber } from "./values/number.js";

const NOTE_WORDS =
  "(foot)?notes?|sources?|data (source|as of)|prepared|generated|exported|printed|updated|produced|created|downloaded|suggested citation";
const NOTE = new RegExp(`^(${NOTE_WORDS})\\b|^\\(?\\d+ (rows?|records?)\\b`, "i");
const PROSE = /^[*†‡#]|^[\p{L} ]{2,30}:\s|^(\S+\s+){4}\S|^https?:/u;

const BLANK = "blank";
export const TOTALS = "totals and subtotals";
export const NOTES = "notes and titles";
export const REPEATED_HEADER = "repeated header";

/** Tells rows of data from the blank rows, notes, repeated headers and other tables around them. */
export class Triage {
  /** The notes below the header, each as one text. */
  readonly notes: string[] = [];
  /** Once set, the reason for which all further rows are left out. */
  rest: string | undefined;
  /** The last line that was blank or a note. */
  private lastGap: number = 0;
  private notesAtHeader: number = 0;
  private readonly width: number;
  private readonly keys: readonly string[];
  private readonly lastUsed: number;

  constructor(private readonly pass: Pass) {
    const { headers, rows, labels, figures } = pass.plan;
    this.width = headers.length;
    this.keys = rows.map(({ cells }) => cells.map(plainKey).join(" ").trim());
    this.lastUsed = Math.max(...labels.values(), ...figures.map(({ column }) => column));
  }

  /** Whether a cell is a reason to look at its whole row. */
  isOdd(text: string, column: number): boolean {
    const { rows, labels, figures } = this.pass.plan;
    const timed = column === labels.get("year") || column === labels.get("date");
    if (timed && !/^\d{4}$|^\d{4}-\d\d-\d\d$/.test(text) && !isWhen(text)) return true;
    if (figures.some((one) => one.column === column) && !isNumber(text)) return true;
    if (column === 0 && figures.length > 0 && this.namesCount(text)) return true;
    if (text !== "" && rows.some(({ cells }) => cells[column] === text)) return true;
    return !(text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57) && (NOTE.test(text) || /^-{3,}$/.test(text));
  }

  isRegular(row: SheetRow): boolean {
    return row.width === this.width && row.filled > 1 && !row.broken && this.rest === undefined;
  }

  /** Why a row is left out, or undefined for data. `heading` is a count table's label on a row of its own. */
  judge(row: SheetRow): string | undefined {
    const { plan, problems } = this.pass;
    const cells = row.cells();
    const filled = cells.filter(Boolean);
    const first = filled[0] ?? "";
    if (filled.length === 0) return ((this.lastGap = row.line), BLANK);
    if (this.keys.includes(cells.map(plainKey).join(" ").trim()) && first !== plan.layout?.footer)
      return this.repeatedHeader(row);
    if (first === plan.layout?.footer && filled.length === 1) this.rest = NOTES;
    if (this.rest === undefined && filled.every((cell) => /^[-=_+`: ]+$/.test(cell))) return BLANK;
    const reason =
      this.rest ??
      (plan.figures.length > 0 ? this.amongCounts(cells, filled, row.line) : this.amongRecords(cells, filled, row.line));
    if (reason === NOTES) this.lastGap = row.line;
    if (reason === NOTES && this.notes.length < 1000) this.notes.push(filled.join(", "));
    if (reason !== undefined) return reason;
    if (row.broken) throw brokenQuote(row);
    const counts = `This row has ${cells.length} cells and the header has ${this.width}.`;
    if (cells.slice(this.width).some(Boolean)) {
      throw new VitalbookError(`${counts} Put quotes around a value that holds the separator, such as "1,234" or "Smith, J".`, {
        line: row.line,
      });
    }
    if (cells.length > this.lastUsed) return undefined;
    if (plan.figures.length > 0)
      throw new VitalbookError(`${counts} Add what is missing, or check whether the file was cut short.`, { line: row.line });
    const short = problems.of("short", "warning", undefined, (rows) => {
      const remedy = "Check that none is missing from the middle, and that the file is whole.";
      return `There are fewer cells than the header has in ${rows}. The last ones are taken as blank. ${remedy}`;
    });
    return void short.seen(row.line);
  }

  private repeatedHeader(row: SheetRow): string {
    // Exports joined end to end each have their own notes, and a copy may say otherwise than the first.
    if (this.rest === NOTES)
      throw new VitalbookError("A second export starts here. Keep each export in a file of its own.", { line: row.line });
    if (this.pass.plan.figures.length === 0) this.checkHeading(row.line);
    return this.rest ?? REPEATED_HEADER;
  }

  /** Records are not kept, so those under a heading of another year or sex cannot be given it afterwards. */
  private checkHeading(line: number): void {
    const captions = this.notes.slice(this.notesAtHeader);
    this.notesAtHeader = this.notes.length;
    const first = labelsAbove(this.pass, this.pass.plan.above.split("\n"));
    const differs = Object.entries(labelsAbove(this.pass, captions)).some(
      ([role, text]) => text !== "Total" && first[role as Role] !== text,
    );
    if (differs) throw lostHeading(captions, line);
  }

  private amongRecords(cells: readonly string[], filled: readonly string[], line: number): string | undefined {
    const { labels } = this.pass.plan;
    const times = [labels.get("year"), labels.get("date")].filter((column) => column !== undefined);
    if (times.some((column) => isWhen(cells[column] ?? ""))) return undefined;
    const first = filled[0]!;
    const whole = cells.length === this.width && filled.length * 2 > this.width;
    if ((NOTE.test(first) && (!whole || first.includes(":"))) || (PROSE.test(first) && !whole)) return NOTES;
    if (isTotal(first)) return TOTALS;
    if (this.isOtherHeader(filled))
      throw new VitalbookError("A header with other columns starts here. Keep each table in a file of its own.", { line });
    const lone =
      filled.length === 1 &&
      this.width > 1 &&
      (times.length > 0 || cells.length === 1 || ![...labels.values()].includes(cells.indexOf(first)));
    if (!lone) return undefined;
    const stray = this.pass.problems.of(
      "stray",
      "warning",
      undefined,
      (rows) =>
        `There is only one cell, and no year, in ${rows}. They are taken as notes, and not counted. Check that no record is among them.`,
    );
    stray.seen(line);
    return NOTES;
  }

  private amongCounts(cells: readonly string[], filled: readonly string[], line: number): string | undefined {
    const { labels, figures } = this.pass.plan;
    const first = filled[0]!;
    const labelled = [...labels.values()].includes(cells.indexOf(first));
    const figured = figures.some(({ column }) => cells[column]);
    // A place may be called "Source Lake".
    if (NOTE.test(first) && (!figured || cells.length !== this.width || (labelled && first.includes(":")))) return NOTES;
    if (this.isOtherHeader(filled)) {
      if (filled.some((cell) => this.namesCount(cell))) {
        this.pass.problems.warn(
          `Another table starts here, and is not read. To use it, list the file again in report.yaml with "header_row: ${line}".`,
          { line },
        );
      }
      return (this.rest = "another table");
    }
    // Below the table, a sentence may have been cut at its commas.
    const worded = figures.every(({ column }) => !isNumber(cells[column] ?? "")) && /^(\S+\s+){3}\S/.test(filled.join(" "));
    if (worded && this.lastGap === line - 1 && /^\S+ [a-z]/.test(cells[0]!) && labels.get("cause") !== 0) return NOTES;
    // So may a title, as in "Deaths, 2023".
    if ((labelled || !figured) && filled.length === 2 && parseYear(filled[1]!) && this.namesCount(first)) return NOTES;
    const when = cells[labels.get("year") ?? labels.get("date") ?? -1];
    const sentence = PROSE.test(first) && cells.indexOf(first) !== labels.get("cause");
    if (filled.length > 1 || figured) {
      const numeric = figures.some(({ column }) => isNumber(cells[column] ?? ""));
      return sentence &&
        (!numeric || cells.length !== this.width) &&
        !isWhen(when ?? "") &&
        (!figured || when !== "") &&
        (when !== undefined || !figured || cells.length !== this.width)
        ? NOTES
        : undefined;
    }
    if (!labelled || sentence || (when === first && !isWhen(when))) return NOTES;
    if (labels.size > 1) return "heading";
    return this.lastGap === line - 1 || cells.length < this.width ? NOTES : undefined;
  }

  private namesCount(text: string): boolean {
    return this.pass.plan.roles.isCount(text);
  }

  private isOtherHeader(filled: readonly string[]): boolean {
    // "Hispanic" and "married" are values as well as headers.
    const known = filled.filter(
      (cell) => !/hispanic|married|wed$/i.test(cell) && DATASETS.some((kind) => this.pass.plan.roles.in(kind).recognize(cell)),
    );
    return known.length > 1 && !filled.some((cell) => /^\d/.test(cell));
  }
}

function isWhen(text: string): boolean {
  return Boolean(parseYear(text) ?? parseDate(text, "mdy") ?? parseDate(text, "dmy")) || /^\d\d$/.test(text);
}
