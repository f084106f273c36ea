import { valueMap } from "./column.js";
import type { Grid, GridColumn } from "./grid.js";
import type { Pass } from "./job.js";
import type { Problem } from "./problems.js";
import { roleName } from "./roles.js";
import { WITHHELD } from "./tally.js";
import { type Decimal, isNumber, parseNumber, provenDecimal } from "./values/number.js";
import { cellKey, IN_SOURCES, isUnknown } from "./values/words.js";

/** A cell of figures, read. Without a value, it is left out. */
export interface Amount {
  readonly value?: number;
  readonly fault?: Problem;
  /** "Not Applicable" among real populations: harmless for people of unknown age, but a gap for any others. */
  readonly gap?: Amount;
}

const SUPPRESSED =
  /^(suppressed|supp|withheld|masked|censored|redacted|[*†‡^]+|[sx]|\([sdx]\)|(<=?|≤|less than|fewer than|under) ?\d\d?|1 ?(-|–|to) ?\d\d?)$/i;
/** Excel's "text to columns" can cut "Not Applicable" in two. */
const NOT_APPLICABLE = /^(not( applicable| available)?|n\/?a|\.\.\.)$/i;
const DOTTED = /^[1-9]\d{0,2}\.\d{3}$/;

function decimalOf(pass: Pass, grid: Grid): Decimal | undefined {
  const { job, plan, problems } = pass;
  const texts = grid.figures.flatMap((column) => column.texts);
  const known = job.source.decimal ?? provenDecimal(texts);
  const dotted = texts.find((text) => DOTTED.test(text));
  if (known || !dotted || plan.sheet.name !== undefined || texts.every((text) => !/^\d/.test(text) || text.endsWith(".000")))
    return known ?? ".";
  if (plan.sheet.delimiter === ";") return ",";
  // Events come in whole numbers, but a population estimate need not.
  if (job.kind === "population" || grid.figures.some((column) => scaleOf(pass, column) > 1)) return undefined;
  problems.warn(
    `"${dotted}" is read as ${dotted.replace(".", "")}, as a count is a whole number. To say so, add decimal: "," ${IN_SOURCES}.`,
  );
  return ",";
}

/** What a figure is to be multiplied by, where a heading says so. A title speaks only for a population. */
function scaleOf({ job, plan, problems }: Pass, { header, index }: GridColumn): number {
  const title = job.kind === "population" ? /\bin (thousands|millions)\b/i.exec(plan.above) : null;
  const [unit] = /\b(thousands|millions)\b|['’(]000s?\b/i.exec(plan.stacks[index]!.join(" ")) ?? title?.slice(1) ?? [];
  if (unit === undefined) return 1;
  const name = /million/i.test(unit) ? "millions" : "thousands";
  problems.warn(
    `The figures are read as ${name}, so the rates on them are no more exact than they are. Give whole numbers if you can.`,
    {
      column: plan.figures.length === 1 ? header : undefined,
    },
  );
  return name === "millions" ? 1e6 : 1e3;
}

/** For each column of figures, what each of its distinct cells is worth. */
export function readAmounts(pass: Pass, grid: Grid): Amount[][] {
  const decimal = decimalOf(pass, grid);
  const { kind } = pass.job;
  const name = roleName("count", kind);
  const read = (figures: GridColumn): Amount[] => {
    const { header, texts } = figures;
    const scale = scaleOf(pass, figures);
    const own = valueMap(pass, "count", header);
    const column = grid.figures.length === 1 ? header : undefined;
    const error = (what: string, remedy: (first: string) => string): Amount => ({
      fault: pass.problems.of(what, "error", header, (rows, first) => `The ${name} ${what} in ${rows}. ${remedy(first)}`),
    });
    const missing = pass.problems.of("missing", "warning", column, (rows) => {
      const remedy = `If it is zero, write 0, or say values: { ${name}: { "": 0 } } ${IN_SOURCES}.`;
      return `The ${name} is missing in ${rows}. It is taken as not known, rather than as zero. ${remedy}`;
    });
    return texts.map((written) => {
      const text = own.size > 0 ? (own.get(cellKey(written)) ?? written) : written;
      const number = parseNumber(text.replace(/(?<=\d)\s*[*†‡]+$/, ""), decimal ?? ".");
      const value = number !== undefined && scale > 1 ? Math.round(number * scale) : number;
      if (!decimal && DOTTED.test(text))
        return error(
          "may have a decimal point or a thousands point",
          () => 'Say which under "sources" in report.yaml, with decimal: "." or decimal: ",".',
        );
      if (value !== undefined && value < 0)
        return error("is negative", () => "Correct it or, if it marks a withheld figure, write Suppressed.");
      if (value !== undefined)
        return Number.isInteger(value) || kind === "population"
          ? value < 1e11
            ? { value }
            : error("is impossibly large", () => "Correct it.")
          : error("is not a whole number", () => "Check that the column holds counts, and not rates.");
      if (SUPPRESSED.test(text)) return { value: WITHHELD };
      if (text === "skip") return {};
      if (kind === "population" && NOT_APPLICABLE.test(text))
        return texts.some(isNumber) ? { gap: { value: WITHHELD, fault: missing } } : {};
      if (NOT_APPLICABLE.test(text) || /^\.*$/.test(text) || (/[a-z]/i.test(text) && isUnknown(text)))
        return { value: WITHHELD, fault: missing };
      return error(
        "cannot be read",
        (first) =>
          `Correct it, or say ${IN_SOURCES} whether it is 0 or suppressed: values: { ${name}: { ${JSON.stringify(first.slice(0, 60))}: 0 } }.`,
      );
    });
  };
  return grid.figures.map(read);
}
