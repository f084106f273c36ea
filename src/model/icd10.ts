import { type Band, contains, overlaps } from "./band.js";

/** A set of ICD-10 codes, as sorted, separate stretches of a line on which A00.0 is 0 and B00.0 is 1000. */
export type CodeSet = readonly Band[];

/** In place of a cause: those that the rows beside it do not name. Which those are is settled once every file is read. */
export const OTHER_CAUSES = "all other causes";
/** In place of a cause: the source knows of the death, and holds its cause back for some months. */
export const DELAYED_CAUSE = "not yet released";

/** From A00 to Z99. */
export const EVERY_CODE: CodeSet = [{ from: 0, to: 26_000 }];

const CODE = /^\*?([A-Z])(\d\d)(?:\.?(\d)\d*|\.?[X-]|\.)?[†*]?$/;

/** A three-character code covers all its subcodes. Characters past the fourth are clinical detail that no list uses. */
function parseCode(text: string): Band | undefined {
  const match = CODE.exec(text);
  if (!match) return undefined;
  const category = (match[1]!.charCodeAt(0) - 65) * 1000 + Number(match[2]) * 10;
  if (match[3] === undefined) return { from: category, to: category + 10 };
  return { from: category + Number(match[3]), to: category + Number(match[3]) + 1 };
}

export function unionOf(stretches: readonly Band[]): CodeSet {
  const merged: Band[] = [];
  for (const next of stretches.toSorted((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && next.from <= last.to) merged[merged.length - 1] = { from: last.from, to: Math.max(last.to, next.to) };
    else merged.push(next);
  }
  return merged;
}

/** Reads `I21.9`, `o994`, or ranges such as `I00-I09 I11; I20-I51`. Undefined if any part is not ICD-10. */
export function parseCodes(text: string): CodeSet | undefined {
  const parts = text
    .toUpperCase()
    .replace(/\s*[-–—]\s*(?=\*?[A-Z]\d)/g, "~")
    .split(/[\s,;]+/)
    .filter(Boolean);
  const stretches: Band[] = [];
  for (const part of parts) {
    const ends = part.split("~").map(parseCode);
    const [first, last] = [ends[0], ends.at(-1)];
    if (ends.length > 2 || !first || !last || last.to <= first.from) return undefined;
    stretches.push({ from: first.from, to: last.to });
  }
  return stretches.length > 0 ? unionOf(stretches) : undefined;
}

function codeAt(position: number, wholeCategory: boolean): string {
  const category =
    String.fromCharCode(65 + Math.floor(position / 1000)) + String(Math.floor((position % 1000) / 10)).padStart(2, "0");
  return wholeCategory ? category : `${category}.${position % 10}`;
}

/** The one spelling of a set, which is how a cause is stored in a tally: `I21.9`, `I00-I09;I11`. */
export function formatCodes(codes: CodeSet): string {
  return codes
    .map(({ from, to }) => {
      const whole = from % 10 === 0 && to % 10 === 0;
      const oneCategory = Math.floor(from / 10) === Math.floor((to - 1) / 10);
      const first = codeAt(from, oneCategory ? whole : from % 10 === 0);
      const last = codeAt(to - 1, oneCategory ? whole : to % 10 === 0);
      return first === last ? first : `${first}-${last}`;
    })
    .join(";");
}

/** The codes of `whole` that are not in `taken`. */
export function withoutCodes(whole: CodeSet, taken: CodeSet): CodeSet {
  const gaps = [...taken, { from: Infinity }].map(({ from }, i) => ({ from: taken[i - 1]?.to ?? 0, to: from }));
  return whole
    .flatMap((part) => gaps.map((gap) => ({ from: Math.max(part.from, gap.from), to: Math.min(part.to, gap.to) })))
    .filter(({ from, to }) => from < to);
}

export function containsCodes(outer: CodeSet, inner: CodeSet): boolean {
  return inner.every((part) => outer.some((whole) => contains(whole, part)));
}

export function sharesCodes(a: CodeSet, b: CodeSet): boolean {
  return a.some((x) => b.some((y) => overlaps(x, y)));
}
