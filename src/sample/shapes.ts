import { Random } from "../stats/random.js";

type Position = readonly [number, number];

/** Where borders meet, on a plane 100 wide and 70 high, with the sea to the east. */
// prettier-ignore
const CORNERS: Readonly<Record<string, Position>> = {
  a: [0, 70], b: [24, 70], c: [52, 70], d: [76, 70], e: [97, 64],
  f: [0, 48], g: [24, 48], h: [35, 46], i: [52, 50], j: [73, 47], k: [89, 44],
  l: [4, 22], m: [22, 26], n: [38, 25], o: [57, 29], p: [70, 31], q: [82, 30],
  r: [9, 7], s: [22, 0], t: [46, 0], u: [67, 3], v: [88, 7], w: [93, 21],
};

/** Each county's corners, anticlockwise as GeoJSON asks. */
// prettier-ignore
const OUTLINES: Readonly<Record<string, string>> = {
  Alder: "jpqk", Birch: "iopj", Cedar: "puvwq", Dogwood: "ntupo", Elm: "hnoi", Fir: "cijd",
  Ginkgo: "mstn", Hawthorn: "djke", Ironwood: "lrsm", Juniper: "bghic", Kalmia: "flmnhg", Larch: "afgb",
};

/** The straight borders. The rest are drawn at random, like rivers and shores. */
const STRAIGHT = new Set(["ab", "bc", "cd", "af", "bg", "ci", "fg", "ms", "st"]);

function meander(from: Position, to: Position, depth: number, random: Random): Position[] {
  if (depth === 0) return [from, to];
  const swing = (random.uniform() - 0.5) * 0.36;
  const middle: Position = [(from[0] + to[0]) / 2 - (to[1] - from[1]) * swing, (from[1] + to[1]) / 2 + (to[0] - from[0]) * swing];
  return [...meander(from, middle, depth - 1, random), ...meander(middle, to, depth - 1, random).slice(1)];
}

/** Seeded by its two ends, so that neighbors draw the same line. */
function border(from: string, to: string): Position[] {
  if (from > to) return border(to, from).reverse();
  const random = new Random(from.charCodeAt(0) * 256 + to.charCodeAt(0));
  return meander(CORNERS[from]!, CORNERS[to]!, STRAIGHT.has(from + to) ? 0 : 5, random);
}

/** The counties as GeoJSON, set in the open Atlantic, so that they cannot be mistaken for a real place. */
export function countyShapes(): string {
  const features = Object.entries(OUTLINES).map(([name, corners]) => {
    const points = [...corners].flatMap((corner, i) => border(corner, corners[(i + 1) % corners.length]!).slice(0, -1));
    const ring = [...points, points[0]!].map(([x, y]) =>
      [-45 + x * 0.03, 35 + y * 0.024].map((degrees) => Number(degrees.toFixed(4))),
    );
    return JSON.stringify({
      type: "Feature",
      properties: { name: `${name} County` },
      geometry: { type: "Polygon", coordinates: [ring] },
    });
  });
  return `{"type":"FeatureCollection","features":[\n${features.join(",\n")}\n]}\n`;
}
