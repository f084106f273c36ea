import { distance } from "fastest-levenshtein";

/** The candidate that `word` was most likely meant to be, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let shortest = Math.max(2, Math.floor(word.length / 2)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < shortest) [best, shortest] = [candidate, edits];
  }
  return best;
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const guess = nearest(word, candidates);
  return guess === undefined ? "" : ` Did you mean "${guess}"?`;
}

/** "a, b and c". Past `most` items, "a, b and 5 more". */
export function listOf(items: readonly (string | number)[], most: number = Infinity, joiner: string = "and"): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${joiner} ${shown.at(-1)}`;
}

export function withCommas(value: number): string {
  return value.toLocaleString("en-US");
}

/** "1 row", "2,000 rows". */
export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${withCommas(count)} ${count === 1 ? one : many}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function uncapitalize(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

/** A title as it stands in the middle of a sentence. An abbreviation keeps its capitals. */
export function inMidSentence(title: string): string {
  return /^\S+\p{Lu}/u.test(title) ? title : uncapitalize(title);
}

const collator = new Intl.Collator("en", { numeric: true });

/** Alphabetical order, the same on every machine. */
export function byName(a: string, b: string): number {
  return collator.compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
}

/** Rows set in columns, the first to the left and the rest to the right, under a ruled header. A `total` is ruled off. */
export function alignedRows(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  total?: readonly string[],
): string[] {
  const widths = header.map((title, at) =>
    Math.max(title.length, total?.[at]?.length ?? 0, ...rows.map((row) => row[at]?.length ?? 0)),
  );
  const line = (row: readonly string[]): string =>
    widths
      .map((width, at) => (at === 0 ? row[0]!.padEnd(width) : (row[at] ?? "").padStart(width)))
      .join("  ")
      .trimEnd();
  const rule = widths.map((width) => "-".repeat(width));
  return [header, rule, ...rows, ...(total ? [rule, total] : [])].map(line);
}

export const MONTHS = "January February March April May June July August September October November December".split(" ");

/** "March 1, 2021", or in the medium style "Mar 1, 2021". Text that starts with no ISO date stays as it is. */
export function dateInWords(date: string, dateStyle: "long" | "medium" = "long"): string {
  const day = new Date(`${date.slice(0, 10)}T00:00:00Z`);
  return Number.isNaN(day.getTime()) ? date : day.toLocaleDateString("en-US", { dateStyle, timeZone: "UTC" });
}

/** An id as people type it: "Fetal deaths" is fetal-deaths. */
export function hyphenated(name: string): string {
  return name.toLowerCase().replace(/[ _]/g, "-");
}
