import { sum } from "../../stats/numbers.js";
import type { Orientation } from "../html/paper.js";
import { type Block, heightOf, type Sheet, type Slice } from "./blocks.js";
import { awayCost, breakCosts, COST, fillCost } from "./costs.js";

const MOST_FIGURES = 3;
/** In pages, between a figure and its table. */
const FARTHEST = 1.5;

interface Step {
  readonly cost: number;
  readonly before?: Step;
  /** The lines and the figures that are placed once this page is. */
  readonly lines: number;
  readonly figures: number;
  readonly orientation: Orientation;
  readonly squeeze: number;
}

/** A page's slices in reading order. A figure goes before its table, but never into the middle of one. */
function slicesOf(blocks: readonly Block[], lines: readonly Place[], figures: readonly number[]): Slice[] {
  const slices: { block: number; from: number; to: number }[] = [];
  for (const { block, line } of lines) {
    if (slices.at(-1)?.block === block) slices.at(-1)!.to++;
    else slices.push({ block, from: line, to: line + 1 });
  }
  const last = lines.at(-1);
  const runsOn = last && !last.ends ? slices.at(-1) : undefined;
  for (const block of figures) {
    const next = slices.findIndex(
      (slice) => blocks[slice.block]!.near === undefined && slice.from === 0 && (slice.block > block || slice === runsOn),
    );
    slices.splice(next < 0 ? slices.length : next, 0, { block, from: 0, to: 1 });
  }
  return slices;
}

interface Place {
  readonly block: number;
  readonly line: number;
  readonly ends: boolean;
  /** How far down the part it lies, in pages. */
  readonly depth: number;
  readonly breakCost: number;
}

function placesOf(blocks: readonly Block[], heights: Readonly<Record<Orientation, number>>): Place[] {
  let depth = 0;
  return blocks.flatMap(({ portrait, landscape, near }, block) => {
    if (near !== undefined) return [];
    const [box, height] = portrait ? [portrait, heights.portrait] : [landscape!, heights.landscape];
    depth += (box.head + box.foot) / height;
    return breakCosts(box, height).map((breakCost, line) => {
      depth += box.lines[line]!.height / height;
      return { block, line, ends: line === box.lines.length - 1, depth, breakCost };
    });
  });
}

/**
 * Breaks one part of the report into pages, as TeX breaks a paragraph into lines: of all the ways, it takes the one that costs
 * least. Text and tables keep their order, figures float to where there is room, and a page is turned when that helps.
 */
export function flow(blocks: readonly Block[], heights: Readonly<Record<Orientation, number>>): Sheet[] {
  const places = placesOf(blocks, heights);
  const figures = [...blocks.keys()].filter((block) => blocks[block]!.near !== undefined);
  const homes = figures.map((figure) => places.filter(({ block }) => block === blocks[figure]!.near).map(({ depth }) => depth));
  const firstFigure = places.findIndex(({ block }) => block > figures[0]!);
  const best: (Step | undefined)[][] = Array.from({ length: places.length + 1 }, () => []);
  best[0]![0] = { cost: 0, lines: 0, figures: 0, orientation: "portrait", squeeze: 0 };

  /** Tries every page that starts after `before` and holds `count` figures. */
  const extend = (before: Step, orientation: Orientation, count: number): void => {
    const room = heights[orientation];
    const floats = figures.slice(before.figures, before.figures + count).map((figure) => blocks[figure]![orientation]);
    if (floats.includes(undefined)) return;
    const start = places[before.lines];
    const top = (start ?? places.at(-1))?.depth ?? 0;
    let height = sum(floats.map((box) => box!.space + heightOf(box!))) - (start ? 0 : (floats[0]?.space ?? 0));
    let shrink = sum(floats.map((box) => box!.lines[0]!.shrink));
    let upright = count;
    for (let end = before.lines; end <= places.length; end++) {
      const place = end > before.lines ? places[end - 1] : undefined;
      let foot = 0;
      if (place) {
        const box = blocks[place.block]![orientation];
        if (!box || (place !== start && (blocks[place.block]!.alone || blocks[start!.block]!.alone))) return;
        const line = box.lines[place.line]!;
        if (place === start || place.line === 0) {
          height += box.head + (place === start ? line.repeats : box.space);
          if (blocks[place.block]!.portrait) upright++;
        }
        height += line.height + (place.ends ? box.foot : 0);
        shrink += line.shrink;
        foot = place.ends ? 0 : box.brokenFoot;
      }
      const items = end - before.lines + count;
      const over = height + foot - shrink > room;
      if (over && items > 1 && height - shrink > room) return;
      const insideTable = start && start.line > 0 && (!place || (place.block === start.block && !place.ends));
      if (items === 0 || (over && items > 1) || (count > 0 && (insideTable || end < firstFigure))) continue;

      const squeeze = Math.min(1, Math.max(0, height + foot - room) / (shrink || 1));
      const bottom = places[end - 1]?.depth ?? 0;
      const placed = before.figures + count;
      let away = 0;
      for (let figure = before.figures; figure < placed; figure++) away += awayCost(homes[figure]!, top, bottom);
      const cost =
        before.cost +
        fillCost((height + foot) / room, end === places.length && placed === figures.length) +
        (place?.breakCost ?? 0) +
        (place && !place.ends ? COST.brokenEarly * Math.max(0, 1 - (height + foot) / room) : 0) +
        COST.squeeze * squeeze ** 2 +
        away +
        (orientation === "landscape" ? COST.turned * upright : 0) +
        (over ? COST.overflow : 0);
      if (cost < (best[end]![placed]?.cost ?? Infinity))
        best[end]![placed] = { cost, before, lines: end, figures: placed, orientation, squeeze };
    }
  };

  for (const [lines, steps] of best.entries()) {
    const [behind, ahead] = [places[lines - 1]?.depth ?? 0, places[lines]?.depth ?? Infinity];
    for (let placed = 0; placed <= figures.length; placed++) {
      // No need to follow a plan that has left a figure far behind, or has placed one far too soon.
      if (behind - (homes[placed]?.at(-1) ?? behind) > FARTHEST || (homes[placed - 1]?.[0] ?? 0) - ahead > FARTHEST) continue;
      for (let count = 0; steps[placed] && count <= Math.min(MOST_FIGURES, figures.length - placed); count++) {
        extend(steps[placed]!, "portrait", count);
        extend(steps[placed]!, "landscape", count);
      }
    }
  }

  const sheets: Sheet[] = [];
  for (let step = best.at(-1)![figures.length]!; step.before; step = step.before) {
    const slices = slicesOf(
      blocks,
      places.slice(step.before.lines, step.lines),
      figures.slice(step.before.figures, step.figures),
    );
    sheets.unshift({ orientation: step.orientation, squeeze: step.squeeze, slices });
  }
  return sheets;
}
