// Whether "7.000" is seven or seven thousand. The rule is that of a project's files, applied to each column,
// since a calculator's columns are of different kinds and may be pasted from different places.
import { AMBIGUOUS, type Decimal, DOTTED, inferDecimal, parseNumber, provenDecimal } from "../../input/values/number.js";
import { quoted } from "../../model/labels.js";
import { type CalculatorTable, exceeds } from "./table-form.js";

type Figure =
  | { readonly kind: "events" | "weights" }
  /** `atLeast` is the column of these people's events. */
  | { readonly kind: "people"; readonly atLeast: string }
  | { readonly kind: "rate"; readonly most: number };

/** What each column of figures holds. */
export type Figures = Readonly<Record<string, Figure>>;

export interface ColumnSign {
  /** Undefined if nothing shows how to read a figure such as 7.000. */
  readonly sign?: Decimal;
  /** Why, where the user should be told. */
  readonly because?: string;
}

type Texts = Readonly<Record<string, readonly string[]>>;
type Source = Pick<CalculatorTable, "delimiter" | "format">;

function asThousands(text: string): number {
  return Number(text.replace(/[.,]/, ""));
}

function asDecimal(text: string): number {
  return Number(text.replace(",", "."));
}

/** The two readings of a figure such as 7.000, and how to write each beyond doubt. */
export function eitherWay(text: string): string {
  const small = String(asDecimal(text));
  return `${quoted(text)} could be ${small} or ${asThousands(text)}. Write ${asThousands(text)} or ${AMBIGUOUS.test(small) ? `${text}0` : small}`;
}

/** Why the points in a table must group thousands, if its counts make no sense otherwise. */
function whyThousands(texts: Texts, figures: Figures): string | undefined {
  for (const [name, figure] of Object.entries(figures)) {
    const dotted = (wrong: (value: number, row: number) => boolean): boolean =>
      !provenDecimal(texts[name]!) && texts[name]!.some((text, row) => DOTTED.test(text) && wrong(Number(text), row));
    if (figure.kind === "events" && dotted((value) => value % 1 > 0)) return "a count is a whole number";
    if (figure.kind === "people" && dotted((value, row) => value < (parseNumber(texts[figure.atLeast]![row]!) ?? 0)))
      return "there would otherwise be more events than people";
  }
  return undefined;
}

function columnSign(name: string, texts: Texts, figures: Figures, { delimiter, format }: Source): ColumnSign {
  const [figure, own] = [figures[name]!, texts[name]!.filter((text) => /\d/.test(text))];
  const doubtful = own.filter((text) => AMBIGUOUS.test(text));
  const proven = provenDecimal(own);
  if (proven && figure.kind !== "rate" && doubtful.some((text) => text.includes(proven)) && exceeds(own, 1000))
    return { sign: proven, because: "another figure in the column has decimals" };
  if (proven || doubtful.length === 0) return { sign: proven ?? "." };
  if (new Set(doubtful.map((text) => text.at(-4))).size > 1) return {};
  const mark = doubtful[0]!.at(-4) as Decimal;
  const grouping = mark === "." ? "," : ".";
  // Weights that are all written alike keep their proportions either way.
  if (figure.kind === "weights" && doubtful.length === own.length) return { sign: grouping };
  // Beside small weights alone, these could be percentages to three decimals.
  if (
    figure.kind === "weights" &&
    !exceeds(
      own.filter((text) => !AMBIGUOUS.test(text)),
      100,
    )
  )
    return {};
  const all = Object.values(texts).flat();
  const elsewhere = provenDecimal(all);
  if (figure.kind === "rate") {
    const isPlain = mark === (elsewhere ?? (delimiter === ";" ? "," : "."));
    if (doubtful.some((text) => asThousands(text) > figure.most))
      return { sign: mark, because: isPlain ? undefined : `this column cannot go above ${figure.most}` };
    // A workbook's number has no final zero, so a figure with one was typed as text.
    const stored = format?.startsWith("Excel") && mark === "." && !doubtful.some((text) => text.endsWith("0"));
    if (elsewhere || stored) return { sign: elsewhere ?? mark };
  }
  // Decimals in another column do not make a count a thousand times smaller.
  if (elsewhere === mark) return {};
  if (mark === "," && !elsewhere) {
    if (delimiter !== ";") return { sign: grouping };
    return figure.kind === "events" || figure.kind === "people" ? { sign: grouping, because: "counts seldom have decimals" } : {};
  }
  // Points cannot be taken to group thousands on the word of a table that does so with commas too.
  if (!elsewhere && all.some((text) => AMBIGUOUS.test(text) && text.includes(","))) return {};
  const because = whyThousands(texts, figures);
  const inferred = inferDecimal(all, { delimiter, areWhole: () => because !== undefined });
  if (inferred?.by && inferred.by !== "whole numbers") return { sign: inferred.sign };
  return because ? { sign: grouping, because } : {};
}

/** The decimal sign of each column. `texts` has its bare figures, one for every row. */
export function decimalSigns(texts: Texts, figures: Figures, source: Source): Map<string, ColumnSign> {
  return new Map(Object.keys(figures).map((name) => [name, columnSign(name, texts, figures, source)]));
}
