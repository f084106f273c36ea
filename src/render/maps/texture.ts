// Textures are drawn as lines, clipped to their areas. Chromium turns an SVG pattern into a blurred picture when it prints.
import { element, round } from "../charts/svg.js";
import type { Box } from "./shape.js";

export type Texture = "unreliable" | "incomplete" | "missing";

const PITCH = 6;

function diagonals({ left, right, top, bottom }: Box, lean: 1 | -1): string {
  const tall = Math.ceil(bottom - top);
  const count = Math.ceil((right - left + tall) / PITCH) + 1;
  const start = lean === 1 ? left - tall : left;
  return `M${round(start)} ${round(top)}${`l${lean * tall} ${tall}m${PITCH - lean * tall} ${-tall}`.repeat(count)}`;
}

function rows({ left, right, top, bottom }: Box): string {
  const wide = Math.ceil(right - left);
  return `M${round(left + 2)} ${round(top + 2)}${`h${wide}m${-wide} 4`.repeat(Math.ceil((bottom - top) / 4))}`;
}

/** Hatching, cross-hatching or dots over `box`, seen through the elements in `clip`. */
export function textured(id: string, texture: Texture, box: Box, clip: string): string {
  const strokes = {
    unreliable: { d: diagonals(box, -1), "stroke-width": 0.7 },
    incomplete: { d: diagonals(box, -1) + diagonals(box, 1), "stroke-width": 0.5 },
    missing: { d: rows(box), "stroke-width": 1, "stroke-dasharray": "1 3" },
  };
  return (
    element("clipPath", { id }, clip) +
    element("path", { ...strokes[texture], stroke: "#6e7781", fill: "none", "clip-path": `url(#${id})` })
  );
}
