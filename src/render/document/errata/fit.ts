// The errata keep to two pages because every text in them has a room of its own. Room is counted in ordinary letters.
import { listOf, withCommas } from "../../../base/words.js";
import { sum } from "../../../stats/numbers.js";
import type { TextTable } from "../appendices.js";

/** Capitals are wider, and other scripts may be square. */
function widthOf(character: string): number {
  if (/\p{M}/u.test(character)) return 0;
  if (/[MW@%—…]/.test(character) || character.codePointAt(0)! > 0x52f) return 2;
  return /[\p{Lu}mw]/u.test(character) ? 1.5 : 1;
}

function roomFor(text: string): number {
  return sum([...text].map(widthOf));
}

/** The text on one line, cut short with "…" if it needs more room. The cut is between words unless that would lose much. */
export function shortened(text: string, room: number): string {
  const line = text.replace(/\s+/g, " ").trim();
  if (roomFor(line) <= room) return line;
  let left = room - roomFor("…");
  const kept = [...line].filter((character) => (left -= widthOf(character)) >= 0).join("");
  return `${kept.replace(/(?<=.{10})[,;:.]? \S{0,15}$/, "")}…`;
}

/** As many of the items as fit, and always the first: "Alder, Birch and 10 more". */
export function shortList(items: readonly string[], room: number): string {
  const whole = listOf(items);
  if (items.length === 1 || roomFor(whole) <= room) return shortened(whole, room);
  const free = room - roomFor(` and ${withCommas(items.length)} more`);
  let left = free;
  const fitting = items.filter((item) => (left -= roomFor(item) + 2) >= 0);
  const shown = fitting.length > 0 ? fitting : [shortened(items[0]!, free)];
  return `${shown.join(", ")} and ${withCommas(items.length - shown.length)} more`;
}

/** The first rows that fit. Wide columns make every row wrap, so each row counts as the widest cell of every column. */
export function fittingRows(rows: TextTable["rows"], room: number): TextTable["rows"] {
  const widest: number[] = [];
  return rows.filter((row, at) => {
    row.forEach(
      ({ text = "", detail = "" }, column) => (widest[column] = Math.max(widest[column] ?? 0, roomFor(text) + roomFor(detail))),
    );
    return (at + 1) * sum(widest) <= room;
  });
}
