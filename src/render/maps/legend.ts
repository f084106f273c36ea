import { labelWidth } from "../charts/labels.js";
import { element, MUTED, text, WIDTH } from "../charts/svg.js";
import { type Texture, textured } from "./texture.js";

export interface Entry {
  readonly label: string;
  readonly fill: string;
  readonly texture?: Texture;
}

const ROW = 19;
const SWATCH = { width: 20, height: 13 };

export function entryWidth(entry: Entry): number {
  return SWATCH.width + 6 + labelWidth(entry.label, 11);
}

function drawEntry(id: string, { label, fill, texture }: Entry, left: number, top: number): string {
  const place = { x: left, y: top, ...SWATCH };
  const box = { left, top, right: left + SWATCH.width, bottom: top + SWATCH.height };
  return [
    element("rect", { ...place, fill, stroke: MUTED, "stroke-width": 0.6 }),
    texture ? textured(`${id}-key-${texture}`, texture, box, element("rect", place)) : "",
    text(box.right + 6, top + SWATCH.height / 2, label, { anchor: "start", size: 11 }),
  ].join("");
}

/** A column beside the map, centred on `middle`. */
export function legendBeside(
  id: string,
  entries: readonly Entry[],
  left: number,
  middle: number,
): { svg: string; bottom: number } {
  const top = Math.max(2, middle - (entries.length * ROW) / 2);
  return {
    svg: entries.map((entry, at) => drawEntry(id, entry, left, top + at * ROW)).join(""),
    bottom: top + entries.length * ROW,
  };
}

/** Centred rows under the map. */
export function legendBelow(id: string, groups: readonly (readonly Entry[])[], top: number): { svg: string; bottom: number } {
  const widthOf = (entries: readonly Entry[]): number => entries.reduce((sum, entry) => sum + entryWidth(entry) + 12, -12);
  const halves = (entries: readonly Entry[]): (readonly Entry[])[] =>
    widthOf(entries) < WIDTH ? [entries] : [entries.slice(0, 3), entries.slice(3)];
  const rows = widthOf(groups.flat()) < WIDTH ? [groups.flat()] : groups.flatMap(halves).filter((row) => row.length > 0);
  const drawn = rows.flatMap((entries, row) =>
    entries.map((entry, at) =>
      drawEntry(id, entry, (WIDTH - widthOf(entries)) / 2 + widthOf(entries.slice(0, at)) + 12, top + row * ROW),
    ),
  );
  return { svg: drawn.join(""), bottom: top + rows.length * ROW };
}
