import { type Dataset, DATASETS } from "../../model/dataset.js";
import { isTotal, isUnknown } from "../../model/labels.js";
import { parseSex } from "../values/category.js";
import { parseDate, parseYear } from "../values/date.js";
import { monthsIn } from "../values/part-of-year.js";
import { ageFromDate, parseAge } from "../values/scale.js";
import { countedWords, type Labels, type Role } from "./roles.js";

/** A column of figures, and what its header says of them. */
export interface CountColumn {
  readonly column: number;
  readonly labels: Labels;
  /** What else is written above it, such as "Cancer" over a group of years. */
  readonly heading?: string;
}

/** The roles that run across the top of a table, such as its years. */
export function rolesAcross(figures: readonly CountColumn[]): Role[] {
  return Object.keys(figures[0]?.labels ?? {});
}

export const NOT_A_COUNT = /rate|percent|%|\bpct|\bper\b|ratio|median|mean|average|change|census|base|margin|\bci\b|limit|share/i;
const ACROSS = ["year", "date", "sex", "age"] as const;

/** The year of a header that is a date or a month, such as "1 July 2019", "31.12.2019" or "Mar 2021". */
export function yearIn(cell: string): string | undefined {
  const date = /(?<!\d)(19|20)\d\d(?!\d)|^\d\d?\/\d\d?\/\d\d$/.test(cell)
    ? (parseDate(cell, "mdy") ?? parseDate(cell, "dmy"))
    : undefined;
  return date?.month ? String(date.year) : undefined;
}

/** What one header cell says, such as "Deaths 2019" or "Female 15-19". `any` is a word such as "Total" or "Unknown", which fits any role. */
export function labelsIn(cell: string, kind: Dataset): (Labels & { any?: string }) | undefined {
  if (cell.length > 80 || NOT_A_COUNT.test(cell)) return undefined;
  if (typeof parseYear(cell) === "object") return { year: cell };
  if (yearIn(cell)) return { date: cell };
  if (ageFromDate(cell)) return { age: cell };
  // "Deaths 2025 YTD"
  const period = cell.replace(new RegExp(`^(${countedWords(kind)})[ ,:_]+`, "i"), "");
  if (typeof parseYear(period) === "object" && monthsIn(period) !== undefined) return { year: period };
  const labels: Labels & { any?: string } = {};
  const take = (role: "year" | "sex") => (found: string) => ((labels[role] = found), " ");
  const rest = cell
    .replace(/(?<=\d)[_.](?=\d\d?(?!\d))/g, "-")
    .replaceAll("_", " ")
    .replace(new RegExp(`(?<![a-z])(${countedWords(kind)}|count|number( of)?)(?![a-z])`, "gi"), " ")
    .replace(/(?<![a-z])(x|y|yr|year)\s?(?=\d{4})|(?<=\d{4}) year$/i, "")
    .replace(/(?<![\d-])(19|20)\d\d(?![\d-])( ?\(?(provisional|preliminary)\)?)?/i, take("year"))
    .replace(/\b(both sexes|(fe)?males?|(wo)?men|boys|girls)\b|^\s*[mf]\s*$/i, take("sex"))
    .replace(/\(\s*\)|^[\s,:.-]+|[\s,:.-]+$/g, "")
    .trim();
  if (rest === "") return labels;
  if (isTotal(rest) || isUnknown(rest) || (/^(u|other)$/i.test(rest) && parseSex(rest))) return { ...labels, any: rest };
  return parseAge(rest) ? { ...labels, age: rest } : undefined;
}

export function namesOtherKind(cell: string, kind: Dataset): boolean {
  const others = DATASETS.filter((other) => other !== kind).map((other) => countedWords(other));
  return new RegExp(`\\b(${others.join("|")})\\b`, "i").test(cell);
}

/**
 * The columns of a table with years, ages or sexes across the top. `stacks` has each column's header cells from top to
 * bottom, and is empty for a column that is already in use. `taken` are the roles that have a column of their own.
 */
export function figuresAcross(stacks: readonly (readonly string[])[], kind: Dataset, taken: readonly string[]): CountColumn[] {
  const dates = stacks.flat().filter(yearIn);
  // Among age groups, a date is one that Excel has changed. One date in each year stands for the year.
  const mangled = stacks.flat().some((cell) => /\D/.test(cell) && labelsIn(cell, kind)?.age) && dates.every(ageFromDate);
  const yearly = new Set(dates.map(yearIn)).size === new Set(dates).size;
  const read = stacks.flatMap((stack, column) => {
    const cells = stack.filter(Boolean);
    const parts = cells.map((cell) =>
      dates.includes(cell) && (mangled || yearly) ? (mangled ? { age: cell } : { year: yearIn(cell) }) : labelsIn(cell, kind),
    );
    // A heading that only spans the others, such as "Population estimate (as of July 1)", says nothing and does no harm.
    const countsOther = (cell: string): boolean => NOT_A_COUNT.test(cell) || namesOtherKind(cell, kind);
    const foreign = cells.some((cell, i) => !parts[i] && (i === cells.length - 1 || countsOther(cell)));
    const heading = cells.filter((_, i) => !parts[i]).join(" ");
    const labels: Labels & { any?: string } = Object.assign({}, ...parts);
    return foreign || cells.length === 0 ? [] : [{ column, heading, labels }];
  });
  const infantsOnly = !taken.includes("count") && stacks.some((stack) => /^infant.deaths$/i.test(stack.at(-1) ?? ""));
  const across = ACROSS.filter((role) => {
    const labels = read.flatMap((figures) => figures.labels[role] ?? []);
    // Bare numbers are ages only when they run on, one by one.
    const bare = role === "age" && labels.every((label) => /^\d{1,4}$/.test(label));
    const alone = role === "year" || (role === "age" && infantsOnly);
    const enough = bare
      ? [1, 2, 3].every((step) => labels.includes(String(Number(labels[0]) + step)))
      : labels.length > (alone ? 0 : 1);
    return enough && !taken.includes(role) && !(role === "date" && taken.includes("year"));
  });
  if (across.length === 0) return [];
  return read.flatMap(({ column, heading, labels }) => {
    if (ACROSS.some((role) => labels[role] !== undefined && !across.includes(role))) return [];
    // "Male total" beside "Male 15-19" sums over the ages.
    const filled = across.map((role) => [role, labels[role] ?? labels.any ?? "Total"]);
    return [{ column, heading, labels: Object.fromEntries(filled) as Labels }];
  });
}
