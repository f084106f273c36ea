import { IN_SOURCES } from "../../config/config.js";
import { WITHHELD } from "../../model/cube.js";
import { cellKey, isUnknown } from "../../model/labels.js";
import { valueMap } from "../decoding/column-reader.js";
import type { RowProblem, StageLog } from "../stage.js";
import type { SortedTable } from "../totals/sums.js";
import { bareFigure, type Decimal, DOTTED, FLAGS, inferDecimal, isNumber, parseNumber, withoutMarks } from "../values/number.js";
import { hasFalseDigit, hasFootnote } from "../values/raised-digits.js";
import { limitIn, NOT_APPLICABLE, SUPPRESSED } from "../values/withheld.js";
import { checkNotRates, isScaled, reportThousands, scaleOf } from "./figure-units.js";
import { largestWithheld } from "./suppression-notes.js";
import type { TableColumn } from "./table.js";

/** A cell of figures, read. Without a value, it is left out. */
export interface Amount {
  readonly value?: number;
  readonly fault?: RowProblem;
  /** "Not Applicable" among real populations: harmless for people of unknown age, but a gap for any others. */
  readonly gap?: Amount;
}

const SAY_DECIMAL = `Say which ${IN_SOURCES}, with decimal: "." or decimal: ",".`;
const EVIDENCE = {
  figures: "figures that can be read only so",
  semicolons: "the semicolons between cells",
  "whole numbers": "counts being whole numbers",
};

/** A mark must not hide a figure such as 1.234 from the rule for decimal signs. A percentage is no count, and shows nothing. */
function unmarked(text: string): string {
  return /^\d*$|%$/.test(text) ? text : bareFigure(text);
}

/** Undefined where a figure such as 1.234 could be read either way. */
function decimalOf(table: SortedTable, log: StageLog): Decimal | undefined {
  const { job, sheet } = table.mapping;
  if (job.source.decimal) return job.source.decimal;
  const texts = table.figures.flatMap((column) => column.texts.map(unmarked));
  // Events come in whole numbers, but a population estimate need not.
  const areWhole = (): boolean => job.kind !== "population" && !isScaled(table, log);
  const { sign, by } = inferDecimal(texts, { delimiter: sheet.delimiter, workbook: sheet.name !== undefined, areWhole }) ?? {};
  if (by === "whole numbers") {
    const dotted = texts.find((text) => DOTTED.test(text))!;
    const remedy = `To say so, add decimal: "," ${IN_SOURCES}.`;
    log.warn(`"${dotted}" is read as ${dotted.replace(".", "")}, as a count is a whole number. ${remedy}`);
  }
  if (by)
    log.infer({ about: "decimal", conclusion: `the decimal sign is "${sign}"`, evidence: EVIDENCE[by], setting: "decimal" });
  return sign;
}

/** For each column of figures, what each of its distinct cells is worth. */
export function readAmounts(table: SortedTable, log: StageLog): Amount[][] {
  const decimal = decimalOf(table, log);
  if (decimal) reportThousands(table, decimal, log);
  if (decimal) checkNotRates(table, decimal, log);
  const { kind } = table.mapping.job;
  const name = table.mapping.roles.name("count");
  const largest = largestWithheld(table);
  const read = (figures: TableColumn): Amount[] => {
    const { header, texts } = figures;
    const scale = scaleOf(table, figures, log);
    const own = valueMap(table.mapping, "count", header);
    const column = table.figures.length === 1 ? header : undefined;
    const error = (what: string, remedy: (first: string) => string): Amount => ({
      fault: log.problem(what, "error", header, (rows, first) => `The ${name} ${what} in ${rows}. ${remedy(first)}`),
    });
    const missing = log.problem("missing", "warning", column, (rows, first) => {
      const remedy = `If it is zero, write 0, or say values: { ${name}: { ${JSON.stringify(first)}: 0 } } ${IN_SOURCES}.`;
      return `The ${name} is missing in ${rows}. It is taken as not known, rather than as zero. ${remedy}`;
    });
    const flagged = log.problem("flagged", "warning", column, (rows) => {
      const remedy = 'If a flag says that its year is provisional, add the year to "provisional_years" in report.yaml.';
      return `A flag follows the ${name} in ${rows}. The figure is read without it. ${remedy}`;
    });
    return texts.map((written) => {
      const text = own.size > 0 ? (own.get(cellKey(written)) ?? written) : written;
      const number = parseNumber(withoutMarks(text), decimal ?? ".");
      const value = number !== undefined && scale > 1 ? Math.round(number * scale) : number;
      if (!decimal && DOTTED.test(unmarked(text)))
        return error("may have a decimal point or a thousands point", () => SAY_DECIMAL);
      if (value !== undefined) {
        if (value < 0)
          return error("is negative", () =>
            Number.isInteger(value)
              ? "Correct it or, if it marks a withheld figure, write Suppressed."
              : `If such rows hold rates or changes, choose the other rows with "where" ${IN_SOURCES}.`,
          );
        if (!Number.isInteger(value) && kind !== "population")
          return error("is not a whole number", () => "Check that the column holds counts, and not rates.");
        return value < 1e11
          ? { value, fault: FLAGS.test(text) || hasFootnote(text) ? flagged : undefined }
          : error("is impossibly large", () => "Correct it.");
      }
      if (SUPPRESSED.test(text)) return { value: -Math.max(1, limitIn(text) ?? largest) };
      if (text === "skip") return {};
      if (kind === "population" && NOT_APPLICABLE.test(text))
        return texts.some(isNumber) ? { gap: { value: WITHHELD, fault: missing } } : {};
      if (NOT_APPLICABLE.test(text) || /^\.*$/.test(text) || (/[a-z]/i.test(text) && isUnknown(text)))
        return { value: WITHHELD, fault: missing };
      if (hasFalseDigit(text))
        return error("has a raised digit, a fraction or the like", () => "Write it in plain digits, with no mark.");
      const unread = error("cannot be read", (first) => {
        const setting = `values: { ${name}: { ${JSON.stringify(first.slice(0, 60))}: ITS MEANING } }`;
        return `Correct it, or say ${IN_SOURCES} whether it is 0, another number or suppressed: ${setting}.`;
      });
      unread.fault!.codes ??= (rows) => ({
        seen: `The ${name} cannot be read in ${rows}.`,
        codes: { name, values: [...new Set(unread.fault!.examples.map((one) => one.text))] },
      });
      return unread;
    });
  };
  return table.figures.map(read);
}
