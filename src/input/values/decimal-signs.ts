// Whether "7.000" is seven or seven thousand. The rule is that of files of counts, applied to each column,
// since a small table's columns are of different kinds and may be pasted from different places.
import { quoted } from "../../model/labels.js";
import { sum } from "../../stats/numbers.js";
import { AMBIGUOUS, type Decimal, DOTTED, exceeds, inferDecimal, parseNumber, provenDecimal } from "./number.js";

export type Figure =
  | { readonly kind: "events" | "weights" }
  /** `atLeast` is the column of these people's events. */
  | { readonly kind: "people"; readonly atLeast?: string }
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

interface Source {
  readonly delimiter?: string;
  readonly format?: string;
}

/** What a whole table shows, for a column that does not show its own sign. */
interface Evidence {
  readonly proven?: Decimal;
  /** For a column with a figure such as 7.000, once all else has failed. */
  readonly ofPoints: ColumnSign;
}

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
    const events = figure.kind === "people" && figure.atLeast ? texts[figure.atLeast] : undefined;
    if (figure.kind === "events" && dotted((value) => value % 1 > 0)) return "a count is a whole number";
    if (events && dotted((value, row) => value < (parseNumber(events[row]!) ?? 0)))
      return "there would otherwise be more events than people";
  }
  return undefined;
}

function evidenceIn(texts: Texts, figures: Figures, { delimiter }: Source): Evidence {
  const all = Object.values(texts).flat();
  const proven = provenDecimal(all);
  // Points cannot be taken to group thousands on the word of a table that does so with commas too.
  if (!proven && all.some((text) => AMBIGUOUS.test(text) && text.includes(","))) return { ofPoints: {} };
  const because = whyThousands(texts, figures);
  const inferred = inferDecimal(all, { delimiter, areWhole: () => because !== undefined });
  if (inferred?.by && inferred.by !== "whole numbers") return { proven, ofPoints: { sign: inferred.sign } };
  return { proven, ofPoints: because ? { sign: ",", because } : {} };
}

/** Whether weights add up to 100, or another power of ten, but for their rounding to three decimals. */
function makeAWhole(weights: readonly string[], sign: Decimal): boolean {
  const added = sum(weights, (text) => parseNumber(text, sign) ?? NaN);
  return Math.abs(added - 10 ** Math.round(Math.log10(added))) <= 0.0005 * weights.length;
}

function columnSign(figure: Figure, texts: readonly string[], { delimiter, format }: Source, table: () => Evidence): ColumnSign {
  const own = texts.filter((text) => /\d/.test(text));
  const doubtful = own.filter((text) => AMBIGUOUS.test(text));
  const proven = provenDecimal(own);
  if (proven && figure.kind !== "rate" && doubtful.some((text) => text.includes(proven)) && exceeds(own, 1000))
    return { sign: proven, because: "another figure in the column has decimals" };
  if (proven || doubtful.length === 0) return { sign: proven ?? "." };
  if (new Set(doubtful.map((text) => text.at(-4))).size > 1) return {};
  const mark = doubtful[0]!.at(-4) as Decimal;
  const grouping = mark === "." ? "," : ".";
  const usual = delimiter === ";" ? "," : ".";
  // A workbook's number has no final zero, so a figure with one was typed as text.
  const stored = format?.startsWith("Excel") && mark === "." && !doubtful.some((text) => text.endsWith("0"));
  if (figure.kind === "weights") {
    const sure = own.filter((text) => !AMBIGUOUS.test(text));
    if (makeAWhole(own, usual) && !exceeds(sure, 1000)) return { sign: usual };
    // Weights that are all written alike keep their proportions either way.
    if (sure.length === 0) return { sign: stored ? mark : grouping };
    // Beside small weights alone, these could be percentages to three decimals.
    if (!exceeds(sure, 100)) return stored ? { sign: mark } : {};
  }
  const { proven: elsewhere, ofPoints } = table();
  if (figure.kind === "rate") {
    const isPlain = mark === (elsewhere ?? usual);
    if (doubtful.some((text) => asThousands(text) > figure.most))
      return { sign: mark, because: isPlain ? undefined : `this column cannot go above ${figure.most}` };
    if (elsewhere || stored) return { sign: elsewhere ?? mark };
  }
  // Decimals in another column do not make a count a thousand times smaller.
  if (elsewhere === mark) return {};
  if (mark === "," && !elsewhere) {
    if (delimiter !== ";") return { sign: grouping };
    return figure.kind === "events" || figure.kind === "people" ? { sign: grouping, because: "counts seldom have decimals" } : {};
  }
  return ofPoints;
}

/** The decimal sign of each column in `figures`. `texts` has its bare figures, one for every row, and may have other columns. */
export function decimalSigns(texts: Texts, figures: Figures, source: Source): Map<string, ColumnSign> {
  let evidence: Evidence | undefined;
  const table = (): Evidence => (evidence ??= evidenceIn(texts, figures, source));
  return new Map(Object.entries(figures).map(([name, figure]) => [name, columnSign(figure, texts[name]!, source, table)]));
}

/** Whether one stray decimal is all that makes a figure a thousand times smaller than its fellows, as in 8000, 7.000 and 6000.5. */
export function isOutOfScale(figure: string, fellows: readonly string[], sign: Decimal): boolean {
  if (!AMBIGUOUS.test(figure) || !figure.includes(sign)) return false;
  const sure = fellows.filter((text) => !AMBIGUOUS.test(text) && parseNumber(text, sign));
  if (sure.length === 0 || sure.some((text) => /^\d{3}/.test(text.split(sign)[1] ?? ""))) return false;
  // Halfway between the two readings, by ratio.
  return sure.every((text) => parseNumber(text, sign)! > asDecimal(figure) * Math.sqrt(1000));
}
