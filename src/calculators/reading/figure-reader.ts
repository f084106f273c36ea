import type { Finding, Location } from "../../base/finding.js";
import { type ColumnAliases, TableReader } from "../../input/table-reader.js";
import type { ColumnSign, Figures } from "../../input/values/decimal-signs.js";
import { AMBIGUOUS, type Decimal } from "../../input/values/number.js";
import type { TextRow } from "../../io/tabular/row.js";
import { isTotal } from "../../model/labels.js";
import { sum } from "../../stats/numbers.js";
import { type CalculatorOptions, decimalOption } from "../options.js";
import type { CalculatorTable } from "./table-form.js";

/** Reads a calculator's figures. Its table may run across, and the user may choose its decimal sign. */
export class FigureReader extends TableReader {
  private readonly chosen: Decimal | undefined;

  constructor(
    private readonly source: CalculatorTable,
    columns: ColumnAliases,
    figures: Figures,
    options: CalculatorOptions,
    findings: Finding[],
  ) {
    const chosen = decimalOption(options, findings);
    findings.push(...(source.notes ?? []));
    super(source, columns, figures, findings);
    this.chosen = chosen;
    const [first] = this.rows;
    if (
      source.file !== undefined &&
      first &&
      first.cells.every((cell) => !/\d/.test(cell) || /^\W*per /i.test(cell)) &&
      !first.cells.some(isTotal)
    )
      this.error("This row has no figures. If it gives units, or more of the header, remove it.", first);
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

  protected override evidence(): Record<string, string[]> {
    return this.figureTexts();
  }

  protected override signOf(name: string): ColumnSign {
    return this.chosen ? { sign: this.chosen } : super.signOf(name);
  }

  /** A figure that is out of scale gets only a warning, which is shown beside the answer. */
  protected override isDoubtful(figure: string, name: string): boolean {
    return AMBIGUOUS.test(figure) && !this.signOf(name).sign;
  }

  protected override locate(row?: TextRow, name?: string): Location {
    if (!row || !this.source.lines) return super.locate(row, name);
    const line = this.source.lines[Math.max(0, this.source.header.indexOf(this.header(name ?? "")))];
    return { file: this.source.file, line, column: `column ${row.line}` };
  }

  protected override saySign(): string {
    return this.source.file === undefined ? "choose the table's decimal sign above" : "give --decimal point or --decimal comma";
  }
}
