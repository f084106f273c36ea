import { type Finding, type Location, stopOnError, warning } from "../base/finding.js";
import { listOf, nearest } from "../base/words.js";
import type { TextRow } from "../io/tabular/row.js";
import { plainKey, quoted } from "../model/labels.js";
import type { PlainTable } from "./plain-table.js";
import { type ColumnSign, decimalSigns, eitherWay, type Figure, type Figures, isOutOfScale } from "./values/decimal-signs.js";
import { AMBIGUOUS, bareFigure, FLAGS, isFigure, LARGEST, parseNumber, withoutMarks } from "./values/number.js";
import { footnoteFault } from "./values/raised-digits.js";
import { standsForCount } from "./values/withheld.js";

/** Rows of text: a file as `readTable` gives it, or what was typed into the calculators page. */
export type TextTable = Pick<PlainTable, "header" | "rows"> &
  Partial<Pick<PlainTable, "file" | "headerLine" | "delimiter" | "format">>;

/** Each of a calculator's columns, with the other headers that are accepted for it. */
export type ColumnAliases = Readonly<Record<string, readonly string[]>>;

export function headersOf(columns: ColumnAliases): string[] {
  return Object.entries(columns).flat(2);
}

export function columnFor(header: string, columns: ColumnAliases): string | undefined {
  return Object.keys(columns).find((name) => [name, ...columns[name]!].some((known) => plainKey(known) === plainKey(header)));
}

/**
 * Reads a table's cells by column name, and collects every error so that the user sees them all at once.
 * Each column of figures has its own decimal sign, and a figure that could be read two ways is an error.
 */
export class TableReader {
  readonly rows: readonly TextRow[];
  private readonly indexes = new Map<string, number>();
  private readonly explained = new Set<string>();
  private signs?: ReadonlyMap<string, ColumnSign>;

  constructor(
    private readonly table: TextTable,
    private readonly columns: ColumnAliases,
    protected readonly figures: Figures,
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
    const fault = footnoteFault(text) ?? this.faultIn(text, name);
    if (fault) this.error(fault, row, name);
    else if (text === "") this.error("This is blank. Fill it in, with 0 if there are none.", row, name);
    else if (value === undefined)
      this.error(
        `${quoted(text)} is not a number. Write it in digits, like 1234 or 12${this.signOf(name).sign ?? "."}5.`,
        row,
        name,
      );
    else if (value < 0) this.error(`${quoted(text)} is negative. Give zero or more.`, row, name);
    else if (value >= LARGEST || (value > 0 && value < 1 / LARGEST))
      this.error(`${quoted(text)} is out of range. Check it.`, row, name);
    else {
      this.explain(row, name, value);
      return value;
    }
    return NaN;
  }

  /** A count of events. Warns of a fraction, such as an average over years, whose confidence interval would be too wide. */
  events(row: TextRow, name: string): number {
    const value = this.number(row, name);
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

  /** How the user can say which the decimal sign is, if there is a way. */
  protected saySign(): string | undefined {
    return undefined;
  }

  /** The cells that may show a decimal sign: the figures by their names, and the rest of the table. */
  protected evidence(): Record<string, string[]> {
    const read = Object.keys(this.figures).map((name) => this.indexes.get(name));
    const others = this.rows.flatMap(({ cells }) => cells.filter((_, place) => !read.includes(place)).map(bareFigure));
    return { ...this.figureTexts(), "": others };
  }

  protected figureTexts(): Record<string, string[]> {
    return Object.fromEntries(Object.keys(this.figures).map((name) => [name, this.bareFigures(name)]));
  }

  protected signOf(name: string): ColumnSign {
    if (!this.signs) {
      const kindOf = (column: string, figure: Figure): Figure =>
        figure.kind === "weights" && this.hasPercents(column) ? { kind: "rate", most: 100 } : figure;
      const figures = Object.entries(this.figures).map(([column, figure]) => [column, kindOf(column, figure)]);
      this.signs = decimalSigns(this.evidence(), Object.fromEntries(figures), this.table);
    }
    return this.signs.get(name)!;
  }

  protected isDoubtful(figure: string, name: string): boolean {
    const { sign } = this.signOf(name);
    return AMBIGUOUS.test(figure) && (!sign || isOutOfScale(figure, this.bareFigures(name), sign));
  }

  protected locate(row?: TextRow, name?: string): Location {
    return { file: this.table.file, line: row?.line ?? this.table.headerLine, column: name && this.header(name) };
  }

  private bareFigures(name: string): string[] {
    return this.rows.map((row) => bareFigure(this.text(row, name)));
  }

  private hasPercents(name: string): boolean {
    return this.rows.some((row) => this.text(row, name).endsWith("%"));
  }

  private parse(text: string, name: string): number | undefined {
    return this.isDoubtful(bareFigure(text), name) ? undefined : parseNumber(withoutMarks(text), this.signOf(name).sign);
  }

  /** Says what was assumed in reading a cell. */
  private explain(row: TextRow, name: string, value: number): void {
    const [text, { because }] = [this.text(row, name), this.signOf(name)];
    if (because && AMBIGUOUS.test(bareFigure(text)) && !this.explained.has(because)) {
      this.explained.add(because);
      const remedy = this.saySign() ?? "write the figures without thousands separators";
      this.warn(
        `${quoted(text)} was read as ${value}, and others like it the same way, as ${because}. To be sure, ${remedy}.`,
        row,
        name,
      );
    }
    if (FLAGS.test(text)) this.warn(`A flag follows the figure in ${quoted(text)}, which was read without it.`, row, name);
  }

  /** What is wrong with a cell, where there is more to say than that it is not a number. */
  private faultIn(text: string, name: string): string | undefined {
    const [figure, { sign }] = [bareFigure(text), this.signOf(name)];
    if (this.isDoubtful(figure, name)) return `${[eitherWay(figure), this.saySign()].filter(Boolean).join(", or ")}.`;
    if (parseNumber(figure, sign) !== undefined) {
      const lacksPercent = this.figures[name]!.kind === "weights" && !text.endsWith("%") && parseNumber(figure, sign)! > 0;
      const mixed = lacksPercent && this.hasPercents(name);
      return mixed ? `${quoted(text)} has no percent sign, and others in its column do. Write them all alike.` : undefined;
    }
    if (isFigure(text)) {
      const [other, usual] = sign === "," ? ["point", "comma"] : ["comma", "point"];
      return `${quoted(text)} is written with a decimal ${other}, but its column is read with a decimal ${usual}. Write them all alike.`;
    }
    const pieces = text.split(/[,;\s]+/).filter(Boolean);
    if (pieces.length > 1 && pieces.every(isFigure))
      return `${quoted(text)} looks like several figures. Give each a row of its own.`;
    return text && standsForCount(text)
      ? `${quoted(text)} stands in for a figure. Give the figure itself, with 0 if there are none.`
      : undefined;
  }
}
