import { remembered } from "../../base/memo.js";
import { capitalize, listOf } from "../../base/words.js";
import type { Report } from "../../report/model.js";
import { altValue, areasTitle, describeAreas, type Figure, figureOf, provisionalNote, roundedNote } from "../charts/figure.js";
import { maxWidth } from "../charts/labels.js";
import { element, escapeXml, line, MUTED, RULE, text, WIDTH } from "../charts/svg.js";
import { type AreaRates, caveatOf, isStatusOk, shown } from "../document/lookup.js";
import { nameInSentence } from "../document/wording.js";
import { luminance, shades } from "../theme/colors.js";
import { boundsOf, pathOf, type Shape, STEPS_PER_PIXEL } from "./geometry.js";
import { layOut, type MapLayout, type PlacedShape } from "./layout.js";
import { entryWidth, legendBelow, legendBeside, type LegendEntry, quantileClasses, textured } from "./legend.js";
import { geographyOf } from "./match.js";

const WHITE = "#ffffff";
const UNRELIABLE: LegendEntry = { label: "Unreliable", fill: WHITE, texture: "unreliable" };
const INCOMPLETE: LegendEntry = { label: "Incomplete", fill: WHITE, texture: "incomplete" };
const MISSING: LegendEntry = { label: "No figure shown", fill: WHITE, texture: "missing" };
const OUTSIDE: LegendEntry = { label: "Not in this report", fill: WHITE };

const layouts = new WeakMap<readonly Shape[], Map<number, MapLayout>>();

function labelOn({ name }: PlacedShape, { fill, texture }: LegendEntry): string {
  if (!name) return "";
  const { lines, at, size, from } = name;
  if (from) return line(...from, at[0] - 3, at[1], RULE, 0.6) + text(...at, lines[0]!, { anchor: "start", size });
  const [width, height] = [maxWidth(lines, size), lines.length * size];
  const plate = texture ? element("rect", { x: at[0] - width / 2, y: at[1] - height / 2, width, height, fill: WHITE }) : "";
  const ink = luminance(fill) < 0.2 ? WHITE : "#000000";
  return (
    plate + lines.map((each, row) => text(at[0], at[1] + (row + 0.5) * size - height / 2, each, { size, fill: ink })).join("")
  );
}

function drawShapes(
  id: string,
  placed: readonly PlacedShape[],
  entryOf: (shape: Shape) => LegendEntry,
  tip: (area: string) => string,
): string {
  // Shaded areas have white borders, which show between the darkest of them. The others need a grey one, drawn on top.
  const outlined = (shape: PlacedShape): boolean => shape.tiny || entryOf(shape).fill === WHITE;
  const shapes = placed.toSorted((a, b) => Number(outlined(a)) - Number(outlined(b)));
  const shrink = `scale(${1 / STEPS_PER_PIXEL})`;
  const paths = shapes.map((shape, at) => {
    const { fill, texture } = entryOf(shape);
    const title = shape.area === undefined ? "" : element("title", {}, escapeXml(tip(shape.area)));
    const style = { fill, stroke: outlined(shape) ? MUTED : undefined, "clip-rule": texture && "evenodd" };
    return element("path", { id: texture && `${id}-${at}`, d: pathOf(shape.rings), ...style }, title);
  });
  const textures = [UNRELIABLE, INCOMPLETE, MISSING].map((entry) => {
    const own = shapes.filter((shape) => entryOf(shape) === entry && shape.rings.length > 0);
    const clip = own.map((shape) => element("use", { href: `#${id}-${shapes.indexOf(shape)}`, transform: shrink })).join("");
    return clip && textured(`${id}-${entry.texture}`, entry.texture!, boundsOf(own.flatMap((shape) => shape.rings)), clip);
  });
  const style = {
    stroke: WHITE,
    "stroke-width": (shapes.length > 400 ? 0.15 : 0.6) * STEPS_PER_PIXEL,
    "stroke-linejoin": "round",
    "fill-rule": "evenodd",
  };
  const over = textures.join("") + shapes.map((shape) => labelOn(shape, entryOf(shape))).join("");
  return element("g", { transform: shrink, ...style }, paths.join("")) + element("g", { "pointer-events": "none" }, over);
}

/** The areas shaded by a rate. Only reliable rates get a shade; the others get a texture that says why not. */
export function mapFigure(report: Report, rates: AreaRates, width: number): Figure | undefined {
  const { shapes } = geographyOf(report);
  const mapped = new Set(shapes.map((shape) => shape.area));
  const classes = quantileClasses(rates.ranked.filter((cell) => isStatusOk(cell) && mapped.has(cell.key.area)));
  // A map that is mostly texture shows no pattern, and its few shades would pass for the highest and the lowest.
  if (classes.length === 0 || 2 * classes.flat().length < report.areas.filter((area) => mapped.has(area)).length)
    return undefined;
  const byWidth = remembered(layouts, shapes, () => new Map<number, MapLayout>());
  const layout = remembered(byWidth, width, () => layOut(shapes, width));
  const fills = shades(report, classes.length);
  const ranges = classes.map((members, at) => ({
    label:
      members[0]!.value === members.at(-1)!.value
        ? members[0]!.display
        : [...new Set([members[0]!.display, members.at(-1)!.display])].join(" to "),
    fill: fills[at]!,
  }));
  const shaded = new Map(classes.flatMap((members, at) => members.map((cell) => [cell.key.area, ranges[at]!] as const)));
  const entryOf = ({ area }: Shape): LegendEntry => {
    if (area === undefined) return OUTSIDE;
    const cell = shown(rates.cells.get(area));
    return shaded.get(area) ?? (!cell ? MISSING : caveatOf(cell) === "incomplete" ? INCOMPLETE : UNRELIABLE);
  };
  const tip = (area: string): string => {
    const cell = shown(rates.cells.get(area));
    return `${area}: ${cell ? altValue(cell) : "no figure shown"}`;
  };
  const others = [UNRELIABLE, INCOMPLETE, MISSING, OUTSIDE].filter((entry) => shapes.some((shape) => entryOf(shape) === entry));
  const id = `${rates.measure.id}-map`;
  // A page may hold the map at two widths.
  const anchor = width === WIDTH ? id : `${id}-${width}`;
  const { box } = layout;
  const column = [...ranges.toReversed(), ...others];
  const left = Math.min(box.right + 40, width - Math.max(...column.map(entryWidth)));
  const legend =
    layout.legend === "below"
      ? legendBelow(anchor, [ranges, others], box.bottom + 12, width)
      : legendBeside(anchor, column, left, (box.top + box.bottom) / 2);
  // Discs go on last, clear of the texture of the area around them.
  const [large, tiny] = [layout.shapes.filter((shape) => !shape.tiny), layout.shapes.filter((shape) => shape.tiny)];
  const absent = report.areas.filter((area) => !mapped.has(area));
  const unshaded = others
    .filter((entry) => entry.texture)
    .map((entry) => `${nameInSentence(entry.label)}, ${shapes.filter((shape) => entryOf(shape) === entry).length}`);
  const subject = `${rates.measure.name} by ${report.areaNoun}`;
  return figureOf({
    id,
    title: areasTitle(report, rates, subject),
    units: capitalize(rates.measure.unit),
    table: rates.table,
    width,
    height: Math.max(box.bottom + 6, legend.bottom),
    body: [
      drawShapes(anchor, large, entryOf, tip),
      tiny.length > 0 ? drawShapes(`${anchor}-discs`, tiny, entryOf, tip) : "",
      legend.svg,
    ],
    alt: [
      `Map of the ${nameInSentence(subject)}.`,
      ...describeAreas(report, rates),
      unshaded.length > 0 && `Areas left unshaded: ${unshaded.join("; ")}.`,
    ],
    notes: [
      `The shades divide the reliable rates into groups of about equal size. A difference in shade need not be significant.`,
      tiny.length > 0 && "A disc stands for an area too small to see.",
      absent.length > 0 && `Not on the map: ${listOf(absent, 5)}.`,
      provisionalNote(rates.ranked),
      roundedNote(classes.flat()),
    ],
  });
}
