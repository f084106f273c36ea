import { withCommas } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { type Band, bandLabel, contains, decodeBand, encodeBand, overlaps } from "../../model/band.js";
import { type Cube, WITHHELD } from "../../model/cube.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { TOTAL } from "../../model/labels.js";
import type { Pass } from "../job.js";
import { firstAlike } from "./grid.js";

/** A cube that is still being settled, so its codes have room for new values. */
export interface Draft extends Cube {
  readonly values: readonly string[][];
  readonly codes: readonly Uint32Array[];
  readonly lines: Uint32Array;
}

interface Piece {
  band: Band;
  readonly rows: number[];
}

/**
 * Among `rows` that agree in every other field, drops each band that only sums others, and gives the rows dropped.
 * A band that holds others and one stretch besides is cut down to that stretch: 0-4 beside under 1 becomes 1-4.
 */
export function settleBands(pass: Pass, draft: Draft, rows: readonly number[], field: Field): Set<number> {
  const dropped = new Set<number>();
  const place = draft.fields.indexOf(field);
  const [values, codes] = [draft.values[place]!, draft.codes[place]!];
  const bands = values.map((value) => (value === UNKNOWN || value === TOTAL ? undefined : decodeBand(value)));
  const inOrder = bands.filter((band) => band !== undefined).toSorted((a, b) => a.from - b.from);
  if (!inOrder.some((band, i) => i > 0 && overlaps(band, inOrder[i - 1]!))) return dropped;

  const name = pass.plan.roles.name(field);
  const label = ({ band, rows: [row] }: Piece): string => `${bandLabel(band)} (line ${draft.lines[row!]})`;
  const sum = (pieces: readonly Piece[]): number | undefined => {
    const counts = pieces.flatMap((piece) => piece.rows.map((row) => draft.counts[row]!));
    return counts.includes(WITHHELD) ? undefined : counts.reduce((a, b) => a + b, 0);
  };
  const report = (key: string, severity: "error" | "warning", piece: Piece, message: string): void => {
    pass.problems
      .of(key, severity, undefined, (seen) => (seen.startsWith("1 row") ? message : `${message} This is so in ${seen}.`))
      .seen(draft.lines[piece.rows[0]!]!);
  };

  const settle = (pieces: Piece[]): void => {
    let kept: Piece[] = [];
    for (const piece of pieces.toSorted((a, b) => width(a.band) - width(b.band) || b.band.from - a.band.from)) {
      const inner = kept.filter(({ band }) => overlaps(band, piece.band)).toSorted((a, b) => a.band.from - b.band.from);
      const crossing = inner.find(({ band }) => !contains(piece.band, band));
      if (crossing) {
        const remedy = `Remove one, or leave it out ${IN_SOURCES} with values: { ${name}: { "ITS LABEL": skip } }.`;
        return report(
          "crossing",
          "error",
          piece,
          `The ${name} groups ${label(crossing)} and ${label(piece)} overlap, so some would be counted twice. ${remedy}`,
        );
      }
      const gaps = [...inner.map(({ band }) => band.from), piece.band.to]
        .map((to, i) => ({ from: inner[i - 1]?.band.to ?? piece.band.from, to }))
        .filter(({ from, to }) => from < to);
      const [whole, parts] = [sum([piece]), sum(inner)];
      const rest = whole === undefined || parts === undefined ? undefined : whole - parts;
      // Estimates are rounded one by one.
      const slack = pass.job.kind === "population" ? inner.length / 2 + (gaps.length === 0 ? 0.5 : -inner.length / 2) : 0;
      if (inner.length > 0 && rest !== undefined && (rest < -slack || (gaps.length === 0 && rest > slack))) {
        const inside = `the groups inside it, from ${label(inner[0]!)}, add up to ${withCommas(parts!)}`;
        const seen = `The ${name} group ${label(piece)} has ${withCommas(whole!)}, but ${inside}.`;
        report(
          `unequal ${gaps.length > 0}`,
          gaps.length > 0 ? "error" : "warning",
          piece,
          `${seen} ${gaps.length > 0 ? "" : "The smaller groups are used. "}Check the figures.`,
        );
      }
      if (inner.length === 0) kept.push(piece);
      else if (gaps.length === 0 || (rest === 0 && gaps.length > 1)) for (const row of piece.rows) dropped.add(row);
      else if (gaps.length === 1) {
        const [first, ...others] = piece.rows;
        const value = encodeBand((piece.band = gaps[0]!));
        codes[first!] = values.includes(value) ? values.indexOf(value) : values.push(value) - 1;
        draft.counts[first!] = rest === undefined ? WITHHELD : Math.max(0, rest);
        for (const row of others) dropped.add(row);
        kept.push(piece);
      } else {
        for (const row of inner.flatMap((one) => one.rows)) dropped.add(row);
        kept = [...kept.filter((one) => !inner.includes(one)), piece];
      }
    }
  };

  const firsts = firstAlike(
    draft.codes.filter((_, other) => other !== place).map((own) => ({ codes: own })),
    rows,
  );
  const groups = new Map<number, Map<number, Piece>>();
  rows.forEach((row, i) => {
    const band = bands[codes[row]!];
    if (!band) return;
    const group = groups.get(firsts[i]!) ?? groups.set(firsts[i]!, new Map()).get(firsts[i]!)!;
    group.set(codes[row]!, { band, rows: [...(group.get(codes[row]!)?.rows ?? []), row] });
  });
  for (const group of groups.values()) settle([...group.values()]);
  return dropped;
}

function width({ from, to }: Band): number {
  return Math.min(to, 1e6) - from;
}
