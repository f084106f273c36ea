import type { Finding, Location } from "../../base/finding.js";
import { type ColumnAliases, TableReader } from "../../input/table-reader.js";
import { AMBIGUOUS, FLAGS, parseNumber, withoutMarks } from "../../input/values/number.js";
import { standsForCount } from "../../input/values/withheld.js";
import type { TextRow } from "../../io/tabular/row.js";
import { isTotal, quoted } from "../../model/labels.js";
import { sum } from "../../stats/numbers.js";
import { type CalculatorOptions, decimalOption } from "../options.js";
import { type ColumnSign, decimalSigns, eitherWay, type Figures } from "./decimal-signs.js";
import { bareFigure, type CalculatorTable, footnoteFault, isFigure } from "./table-form.js";

/** Reads a calculator's figures, each column with its own decimal sign. One that could be read two ways is an error. */
export class FigureReader extends TableReader {
  private readonly signs: ReadonlyMap<string, ColumnSign>;
  private readonly explained = new Set<string>();

  constructor(
    private readonly source: CalculatorTable,
    columns: ColumnAliases,
    private readonly figures: Figures,
    options: CalculatorOptions,
    findings: Finding[],
  ) {
    const chosen = decimalOption(options, findings);
    findings.push(...(source.notes ?? []));
    super({ ...source, decimal: chosen ?? "." }, columns, findings);
    const [first] = this.rows;
    if (
      source.file !== undefined &&
      first &&
      first.cells.every((cell) => !/\d/.test(cell) || /^\W*per /i.test(cell)) &&
      !first.cells.some(isTotal)
    )
      this.error("This row has no figures. If it gives units, or more of the header, remove it.", first);
    const names = Object.keys(figures);
    const texts = Object.fromEntries(names.map((name) => [name, this.rows.map((row) => bareFigure(this.text(row, name)))]));
    this.signs = chosen ? new Map(names.map((name) => [name, { sign: chosen }])) : decimalSigns(texts, figures, source);
  }

  override number(row: TextRow, name: string, percent: boolean = false): number {
    const text = this.text(row, name);
    const fault = footnoteFault(text) ?? this.faultIn(text, name);
    if (fault) {
      this.error(fault, row, name);
      return NaN;
    }
    const value = super.number(row, name, percent);
    const { because } = this.signs.get(name)!;
    if (because && AMBIGUOUS.test(bareFigure(text)) && !this.explained.has(because)) {
      this.explained.add(because);
      this.warn(
        `${quoted(text)} was read as ${value}, and others like it the same way, as ${because}. To be sure, ${this.saySign()}.`,
        row,
        name,
      );
    }
    if (FLAGS.test(text) && value >= 0)
      this.warn(`A flag follows the figure in ${quoted(text)}, which was read without it.`, row, name);
    return value;
  }

  override count(row: TextRow, name: string): number {
    return this.number(row, name);
  }

  /** Whether a row's figures are the sums of those of other rows. Beside counts, a total's rate is no sum. */
  isSum(total: TextRow, rows: readonly TextRow[]): boolean {
    const filled = Object.keys(this.figures).filter((name) => this.text(total, name));
    const counts = filled.filter((name) => this.figures[name]!.kind !== "rate");
    const addsUp = (name: string): boolean => {
      const added = sum(rows, (row) => this.peek(row, name) ?? 0);
      return Math.abs(this.peek(total, name)! - added) <= 0.001 * added;
    };
    return rows.length > 1 && filled.length > 0 && (counts.length > 0 ? counts : filled).every(addsUp);
  }

  override place(row: TextRow): string {
    return this.source.lines ? `column ${row.line}` : super.place(row);
  }

  protected override parse(text: string, name: string): number | undefined {
    const [figure, { sign }] = [withoutMarks(text), this.signs.get(name)!];
    return !sign && AMBIGUOUS.test(figure) ? undefined : parseNumber(figure, sign);
  }

  protected override locate(row?: TextRow, name?: string): Location {
    if (!row || !this.source.lines) return super.locate(row, name);
    const line = this.source.lines[Math.max(0, this.source.header.indexOf(this.header(name ?? "")))];
    return { file: this.source.file, line, column: `column ${row.line}` };
  }

  private saySign(): string {
    return this.source.file === undefined ? "choose the table's decimal sign above" : "give --decimal point or --decimal comma";
  }

  /** What is wrong with a cell, where there is more to say than that it is not a number. */
  private faultIn(text: string, name: string): string | undefined {
    const [figure, { sign }] = [bareFigure(text), this.signs.get(name)!];
    if (!sign && AMBIGUOUS.test(figure)) return `${eitherWay(figure)}, or ${this.saySign()}.`;
    if (parseNumber(figure, sign) !== undefined) {
      const lacksPercent = this.figures[name]!.kind === "weights" && !text.endsWith("%") && parseNumber(figure, sign)! > 0;
      const mixed = lacksPercent && this.rows.some((row) => this.text(row, name).endsWith("%"));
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
