import { type Finding, type Location, stopOnError, warning } from "../base/finding.js";
import { listOf, nearest } from "../base/words.js";
import type { TextRow } from "../io/tabular/row.js";
import { plainKey, quoted } from "../model/labels.js";
import type { PlainTable } from "./plain-table.js";
import { AMBIGUOUS, LARGEST, parseNumber, provenDecimal } from "./values/number.js";

/** Rows of text: a file as `readTable` gives it, or what was typed into the calculators page. */
export type TextTable = Pick<PlainTable, "header" | "rows" | "decimal"> & Partial<Pick<PlainTable, "file" | "headerLine">>;

/** Each of a calculator's columns, with the other headers that are accepted for it. */
export type ColumnAliases = Readonly<Record<string, readonly string[]>>;

export function headersOf(columns: ColumnAliases): string[] {
  return Object.entries(columns).flat(2);
}

export function columnFor(header: string, columns: ColumnAliases): string | undefined {
  return Object.keys(columns).find((name) => [name, ...columns[name]!].some((known) => plainKey(known) === plainKey(header)));
}

/** Reads a table's cells by column name, and collects every error so that the user sees them all at once. */
export class TableReader {
  readonly rows: readonly TextRow[];
  private readonly indexes = new Map<string, number>();

  constructor(
    private readonly table: TextTable,
    private readonly columns: ColumnAliases,
    readonly findings: Finding[],
  ) {
    // Drops repeated headers and lines of dashes, which come with a table copied from a printed report.
    this.rows = table.rows.filter(({ cells }) =>
      cells.some((cell, place) => cell !== table.header[place] && !/^[-=_`]{3,}$|^$/.test(cell)),
    );
    for (const [place, header] of table.header.entries()) {
      const name = columnFor(header, columns);
      if (name === undefined) continue;
      if (!this.has(name)) this.indexes.set(name, place);
      else if (this.rows.some(({ cells }) => cells[place])) {
        this.error(
          `The columns ${quoted(this.header(name))} and ${quoted(header)} could both be the ${name}. Remove or rename one.`,
        );
      }
    }
    if (this.rows.length === 0) this.error("There are no rows of figures. Add them below the header.");
  }

  /** A column that is blank throughout counts as absent. */
  has(name: string): boolean {
    return this.rows.some((row) => this.text(row, name) !== "");
  }

  header(name: string): string {
    return this.table.header[this.indexes.get(name) ?? -1] ?? name;
  }

  text(row: TextRow, name: string): string {
    return row.cells[this.indexes.get(name) ?? -1] ?? "";
  }

  /** Stops unless these columns are there. `needs` is a sentence that lists what the calculator takes. */
  require(names: readonly string[], needs: string): void {
    const missing = names.filter((name) => !this.indexes.has(name));
    if (missing.length > 0) {
      const others = this.table.header.filter((header) => header && !columnFor(header, this.columns));
      const guess = nearest(missing[0]!, others);
      const hint = guess
        ? ` Should ${quoted(guess)} be "${missing[0]}"?`
        : ` The header has ${listOf(this.table.header.map(quoted), 8)}.`;
      this.error(`There is no ${listOf(missing.map(quoted), Infinity, "or")} column.${hint} ${needs}`);
    }
    stopOnError(this.findings);
  }

  /** The cell's number, or undefined. It never reports an error. */
  peek(row: TextRow, name: string): number | undefined {
    const value = this.parse(this.text(row, name), name);
    return value !== undefined && Math.abs(value) < LARGEST ? value : undefined;
  }

  /** A number of zero or more. After an error it is NaN, so later checks on it report nothing more. */
  number(row: TextRow, name: string, percent: boolean = false): number {
    const text = this.text(row, name);
    const value = this.parse(percent ? text.replace(/\s*%$/, "") : text, name);
    if (text === "") this.error("This is blank. Fill it in, with 0 if there are none.", row, name);
    else if (value === undefined)
      this.error(`${quoted(text)} is not a number. Write it in digits, like 1234 or 12${this.table.decimal}5.`, row, name);
    else if (value < 0) this.error(`${quoted(text)} is negative. Give zero or more.`, row, name);
    else if (value >= LARGEST || (value > 0 && value < 1 / LARGEST))
      this.error(`${quoted(text)} is out of range. Check it.`, row, name);
    else return value;
    return NaN;
  }

  /** A number of people or events. "1.234" could be a thousand or a decimal, so it is an error unless the column shows which. */
  count(row: TextRow, name: string): number {
    const [text, value] = [this.text(row, name), this.number(row, name)];
    if (!(value < 1000 && AMBIGUOUS.test(text)) || provenDecimal(this.rows.map((other) => this.text(other, name)))) return value;
    const message = `${quoted(text)} could be ${value} or ${text.replace(/\D/, "")}. Write it without a thousands separator.`;
    this.error(message, row, name);
    return NaN;
  }

  /** A count of events. Warns of a fraction, such as an average over years, whose confidence interval would be too wide. */
  events(row: TextRow, name: string): number {
    const value = this.count(row, name);
    if (value % 1 > 0)
      this.warn(`${quoted(this.text(row, name))} is not a whole number. Intervals hold only for counted events.`, row, name);
    return value;
  }

  error(message: string, row?: TextRow, name?: string): void {
    this.findings.push({ severity: "error", ...this.locate(row, name), message });
  }

  warn(message: string, row?: TextRow, name?: string): void {
    this.findings.push(warning(message, row ? this.locate(row, name) : { file: this.table.file }));
  }

  /** How a message points at another row: files have lines, and the page has rows. */
  place(row: TextRow): string {
    return `${this.table.file === undefined ? "row" : "line"} ${row.line}`;
  }

  protected parse(text: string, _name: string): number | undefined {
    return parseNumber(text, this.table.decimal);
  }

  protected locate(row?: TextRow, name?: string): Location {
    return { file: this.table.file, line: row?.line ?? this.table.headerLine, column: name && this.header(name) };
  }
}
