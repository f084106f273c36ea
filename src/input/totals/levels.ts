// The totals that show only once labels are decoded: rows that sum over a field, and bands that hold other bands.
import { remembered } from "../../base/memo.js";
import { withCommas } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { type Band, bandLabel, contains, decodeBand, encodeBand, overlaps } from "../../model/band.js";
import { type Cube, isWithheld, regroup, WITHHELD } from "../../model/cube.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { TOTAL } from "../../model/labels.js";
import type { Role } from "../columns/roles.js";
import { type Decoding, translator } from "../decoding/column-reader.js";
import type { DescribeRows } from "../stage.js";
import { firstAlike } from "../tables/table.js";
import { bandParser } from "../values/parsers.js";
import { addsUp, roundingOf, takenAsTotal } from "./sums.js";

/** This file's own copy of a cube, in which it may change a band. */
interface DraftCube extends Cube {
  readonly values: readonly string[][];
  readonly codes: readonly Uint32Array[];
}

/**
 * Separates the most detailed rows from the totals, and makes a cube of the detail and of each level of totals. `isDetail` marks
 * the rows of `all` that are in `cube`. `hidden` has each row's bits from `totalsOutsideFields`, and `roles` are those of the table.
 */
export function separateTotals(
  all: Cube,
  hidden: Int32Array,
  roles: readonly Role[],
  decoding: Decoding,
): { cube: Cube; totals: Cube[]; isDetail: Uint8Array } {
  const values = all.values.map((own) => [...own]);
  const draft: DraftCube = { ...all, values, codes: all.codes.map((own) => new Uint32Array(own)), counts: all.counts.slice() };
  const totalCodes = values.map((own) => own.indexOf(TOTAL));
  // A level has a bit for each field that its rows total over, and above those 32 bits, the `hidden` ones.
  const levels = new Map<number, number[]>();
  for (let row = 0; row < hidden.length; row++) {
    let level = 0;
    for (let field = 0; field < totalCodes.length; field++)
      if (draft.codes[field]![row] === totalCodes[field]) level |= 1 << field;
    level += hidden[row]! * 2 ** 32;
    remembered(levels, level, () => []).push(row);
  }
  const bits = (level: number): number => level.toString(2).replaceAll("0", "").length;
  const fieldsAt = (level: number): Field[] => draft.fields.filter((_, field) => !(level & (1 << field)));
  const byDetail = (a: number, b: number): number => bits(a) - bits(b) || levels.get(b)!.length - levels.get(a)!.length || a - b;
  const [main = 0, ...others] = [...levels.keys()].toSorted(byDetail);
  // Where several columns give the age, each row is its own people: an infant of unknown days is not a subtotal.
  const derived =
    roles.includes("birth_date") || roles.includes("age_unit") || roles.filter((role) => role.startsWith("age")).length > 1;
  const settled = (fields: readonly Field[], own: number[]): number[] => {
    const banded = fields.filter((field) => decoding.mapping.roles.schema.isBanded(field) && !(field === "age" && derived));
    return banded.reduce((rows, field) => {
      const dropped = settleBands(decoding, draft, rows, field);
      return dropped.size > 0 ? rows.filter((row) => !dropped.has(row)) : rows;
    }, own);
  };
  const rows = settled(fieldsAt(main), levels.get(main) ?? []);
  const isDetail = new Uint8Array(hidden.length);
  for (const row of rows) isDetail[row] = 1;
  const totals = [...new Set(others.map((level) => level | 0))].map((own) => {
    // Totals by month and totals over all months can have the same fields. Each cell comes from the widest that has it.
    const alike = others.filter((level) => (level | 0) === own);
    const candidates = alike.toReversed().flatMap((level) => levels.get(level)!);
    const firsts = firstAlike(columnsOf(draft), candidates);
    const widest = candidates.filter((row, i) => hidden[row] === hidden[firsts[i]!]);
    return regroup(draft, fieldsAt(own), settled(fieldsAt(own), widest));
  });
  return { cube: regroup(draft, fieldsAt(main), rows), totals, isDetail };
}

interface BandRows {
  band: Band;
  readonly rows: number[];
}

/**
 * Among `rows` that agree in every other field, drops each band that only sums others, and gives the rows dropped.
 * A band that holds others and one stretch besides is cut down to that stretch: 0-4 beside under 1 becomes 1-4.
 */
function settleBands(decoding: Decoding, draft: DraftCube, rows: readonly number[], field: Field): Set<number> {
  const { mapping, log } = decoding;
  const dropped = new Set<number>();
  const place = draft.fields.indexOf(field);
  const [values, codes] = [draft.values[place]!, draft.codes[place]!];
  const bands = values.map((value) => (value === UNKNOWN || value === TOTAL ? undefined : decodeBand(value)));
  const inOrder = bands.filter((band) => band !== undefined).toSorted((a, b) => a.from - b.from);
  if (!inOrder.some((band, i) => i > 0 && overlaps(band, inOrder[i - 1]!))) return dropped;

  const name = mapping.roles.name(field);
  const label = ({ band, rows: [row] }: BandRows): string => `${bandLabel(band)} (line ${draft.lines![row!]})`;
  const sum = (pieces: readonly BandRows[]): number | undefined => {
    const counts = pieces.flatMap((piece) => piece.rows.map((row) => draft.counts[row]!));
    return counts.some(isWithheld) ? undefined : counts.reduce((a, b) => a + b, 0);
  };
  const report = (key: string, severity: "error" | "warning", piece: BandRows, message: string): void => {
    const describe: DescribeRows = (seen, _, count) => (count === 1 ? message : `${message} This is so in ${seen}.`);
    log.problem(key, severity, undefined, describe).seen(draft.lines![piece.rows[0]!]!);
  };

  let skipped: string | undefined;
  const skips = (): string =>
    (skipped ??= labelsOf(decoding, field, surplusBands(inOrder))
      .map((text) => `${JSON.stringify(text)}: skip`)
      .join(", "));

  const settle = (pieces: BandRows[]): void => {
    let kept: BandRows[] = [];
    for (const piece of pieces.toSorted((a, b) => width(a.band) - width(b.band) || b.band.from - a.band.from)) {
      const inner = kept.filter(({ band }) => overlaps(band, piece.band)).toSorted((a, b) => a.band.from - b.band.from);
      const crossing = inner.find(({ band }) => !contains(piece.band, band));
      if (crossing) {
        const remedy = `To leave one set of groups that do not overlap, say values: { ${name}: { ${skips()} } } ${IN_SOURCES}.`;
        const seen = `The ${name} groups ${label(crossing)} and ${label(piece)} overlap, so some would be counted twice.`;
        return report("crossing", "error", piece, `${seen} ${remedy}`);
      }
      const gaps = [...inner.map(({ band }) => band.from), piece.band.to]
        .map((to, i) => ({ from: inner[i - 1]?.band.to ?? piece.band.from, to }))
        .filter(({ from, to }) => from < to);
      const [whole, parts] = [sum([piece]), sum(inner)];
      const rest = whole === undefined || parts === undefined ? undefined : whole - parts;
      const unequal =
        rest !== undefined && (gaps.length > 0 ? rest < 0 : !addsUp(whole!, parts!, roundingOf(mapping, inner.length + 1)));
      if (inner.length > 0 && unequal) {
        const inside = `the groups inside it, from ${label(inner[0]!)}, add up to ${withCommas(parts!)}`;
        const seen = `The ${name} group ${label(piece)} has ${withCommas(whole!)}, but ${inside}.`;
        if (gaps.length > 0) report("less than a part", "error", piece, `${seen} Check the figures.`);
        else report("unequal", "warning", piece, `${seen} The smaller groups are used. Check the figures.`);
      }
      const isSubtotal = inner.length > 0 && (gaps.length === 0 || (rest === 0 && gaps.length > 1));
      if (isSubtotal) log.infer(takenAsTotal(`the ${name} group ${bandLabel(piece.band)}`, "the smaller groups inside it"));
      if (inner.length === 0) kept.push(piece);
      else if (isSubtotal) for (const row of piece.rows) dropped.add(row);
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

  const firsts = firstAlike(columnsOf(draft).toSpliced(place, 1), rows);
  const groups = new Map<number, Map<number, BandRows>>();
  rows.forEach((row, i) => {
    const band = bands[codes[row]!];
    if (!band) return;
    const group = remembered(groups, firsts[i]!, () => new Map<number, BandRows>());
    group.set(codes[row]!, { band, rows: [...(group.get(codes[row]!)?.rows ?? []), row] });
  });
  for (const group of groups.values()) settle([...group.values()]);
  return dropped;
}

/** The bands to leave out so that the rest nest or are apart. Those kept cover the most, and of such sets are the finest. */
function surplusBands(inOrder: readonly Band[]): Band[] {
  const covered = (set: readonly Band[]): number => set.reduce((sum, band) => sum + width(band), 0);
  const best = (sets: readonly Band[][]): Band[] =>
    sets.toSorted((a, b) => Math.round(365 * (covered(b) - covered(a))) || b.length - a.length)[0] ?? [];
  // For each band, the best set that ends with it.
  const sets: Band[][] = [];
  for (const band of inOrder) sets.push([...best(sets.filter((set) => set.at(-1)!.to <= band.from)), band]);
  const kept = best(sets);
  const cross = (a: Band, b: Band): boolean => overlaps(a, b) && !contains(a, b) && !contains(b, a);
  for (const band of inOrder) if (!kept.some((other) => other === band || cross(band, other))) kept.push(band);
  return inOrder.filter((band) => !kept.includes(band));
}

/** Bands as the file writes them. */
function labelsOf({ mapping, columns }: Decoding, field: Field, bands: readonly Band[]): string[] {
  const parse = bandParser(mapping.roles.dimension(field)!);
  const written = columns
    .filter(({ role }) => role === field)
    .flatMap((column) => {
      const translate = translator(mapping, column);
      return column.texts.map((text) => ({ text, band: parse(translate(text), column.header) }));
    });
  return bands.flatMap((band) => {
    const own = written.filter((one) => one.band && encodeBand(one.band) === encodeBand(band));
    return own.length > 0 ? own.map(({ text }) => text) : [bandLabel(band)];
  });
}

function columnsOf({ codes }: Cube): { codes: ArrayLike<number> }[] {
  return codes.map((own) => ({ codes: own }));
}

function width({ from, to }: Band): number {
  return Math.min(to, 1e6) - from;
}
