// Whether events came late or were recoded. Counts have no ids, so an event that was taken away and one that was added look like
// one that was recoded. Short of that, each word is said only where nothing else would give the same counts.
import { remembered } from "../../base/memo.js";
import { contains, decodeBand, parseBandLabel } from "../../model/band.js";
import { ALL, type Field, MULTIPLE_CAUSES, NON_RESIDENT } from "../../model/dimension.js";
import { yearsIn } from "../../model/filter.js";
import { CAUSES_APART, type FileCounts } from "../../store/input-counts.js";
import type { Snapshot } from "../../store/snapshot.js";
import { countId, countKey, type CountKey, type StoredCount } from "../../store/read/workings.js";
import { type ChangedFile, type ChangedFiles, totalIn } from "./changed-files.js";
import { fieldsMoved, type Move, movesOf, netOf, pooled } from "./moves.js";

export type Revision = "late" | "recoded" | "late+recoded";

/** One year of some files that add up. */
interface Year {
  readonly moves: readonly Move[];
  readonly byArea: ReadonlyMap<string, Move>;
  readonly areas: ReadonlySet<string>;
  /** The year's total stands, so whatever moved in it went from one place or category to another. */
  readonly stands: boolean;
  /** Events that it gained may be those that another year or the non-residents lost, or those of an area that is new to the report. */
  readonly doubtful: boolean;
  /** The same, or they may be those that another area lost. */
  readonly doubtfulByArea: boolean;
}

/** A part of a count's change. Without a `revision`, the counts do not show how it came about. */
interface Part {
  readonly by: number;
  readonly revision?: Revision;
}

function lost(values: ReadonlyMap<string, number>): number {
  let sum = 0;
  for (const by of values.values()) if (by < 0) sum -= by;
  return sum;
}

/** A count in `move`, split by `fields`, moved `by` so many. No more than the total's rise can be late, nor more than the falls recoded. */
function judged(by: number, move: Move, fields: readonly Field[], stands: boolean, doubtful: boolean): Revision | undefined {
  const rise = move.new - move.old;
  if (stands || rise === 0) return "recoded";
  if (rise < 0 || doubtful) return undefined;
  const falls = fields.reduce((sum, field) => sum + (move.fields.has(field) ? lost(move.fields.get(field)!) : Infinity), 0);
  const [late, recoded] = [by > falls, by < 0 || by > rise];
  if (recoded) return late ? "late+recoded" : "recoded";
  return late && falls === 0 ? "late" : undefined;
}

/** What several parts show together. "Recoded" needs more of the change behind it than is in doubt, and "late" all of it. */
function together(parts: readonly Part[]): Revision | undefined {
  const shows = (word: string): boolean => parts.some(({ revision }) => revision?.includes(word));
  const size = (known: boolean): number =>
    parts.reduce((sum, { by, revision }) => sum + (!!revision === known ? Math.abs(by) : 0), 0);
  if (shows("late") && shows("recoded")) return "late+recoded";
  if (shows("recoded")) return size(true) > size(false) ? "recoded" : undefined;
  return shows("late") && size(false) === 0 ? "late" : undefined;
}

function holds(field: Field, label: string, value: string): boolean {
  if (field === "cause") return value.split(CAUSES_APART).includes(label);
  const band = value.includes("..") ? parseBandLabel(label) : undefined;
  return band ? contains(band, decodeBand(value)) : value === label;
}

export class Revisions {
  /** The areas that only the newer report has. */
  private readonly newAreas: Set<string>;
  private readonly years = new Map<string, readonly Year[]>();
  private readonly moves = new Map<string, readonly Move[]>();
  private readonly pools = new Map<Year, Move>();
  private readonly counts = new Map<string, Revision | undefined>();

  constructor(
    private readonly old: Snapshot,
    private readonly next: Snapshot,
    private readonly changed: ChangedFiles,
  ) {
    this.newAreas = new Set(next.areas);
    for (const area of old.areas) this.newAreas.delete(area);
  }

  /** Of a figure, from the counts of events that moved in its working. */
  ofCounts(counts: readonly (readonly [old: StoredCount, next: StoredCount])[]): Revision | undefined {
    const parts = counts.map(([old, next]) => {
      const by = (next.value ?? NaN) - (old.value ?? NaN);
      const id = countId(next);
      const isKnown = by !== 0 && !Number.isNaN(by) && countId(old) === id;
      return { by, revision: isKnown ? remembered(this.counts, id, () => this.ofCount(countKey(next), by)) : undefined };
    });
    return parts.some(({ by }) => !by) ? undefined : together(parts);
  }

  /** Of all that moved in one year and area of a file. */
  ofMove(kind: string, own: Move): Revision | undefined {
    for (const { byArea, stands, doubtfulByArea } of this.yearOf(kind, own.year)) {
      // Events that only went from one file to another did not move.
      const move = byArea.get(own.area);
      if (!move || netOf([move]) !== netOf([own])) continue;
      const revision = judged(netOf([move]), move, [], stands, doubtfulByArea);
      return revision === "late" && fieldsMoved(move).some((field) => lost(move.fields.get(field)!) > 0)
        ? "late+recoded"
        : revision;
    }
    return undefined;
  }

  private movesIn(files: readonly ChangedFile[]): readonly Move[] {
    const side = (name: "old" | "new"): FileCounts[] => files.flatMap((file) => file[name]);
    const key = JSON.stringify(files.map(({ kind, names }) => [kind, names]));
    return remembered(this.moves, key, () => movesOf(side("old"), side("new"), this.changed.isComparable));
  }

  /**
   * A year of a dataset, as each of its views tells it. The files' change must be that of the report's own total: all of them
   * together, or else each set with the same fields. Where it is not, something else happened, and there are none.
   */
  private yearOf(kind: string, year: number): readonly Year[] {
    return remembered(this.years, `${kind} ${year}`, () => {
      const countsOf = (file: ChangedFile): FileCounts[] => [...file.old, ...file.new];
      const ofKind = this.changed.files.filter((file) => file.kind === kind);
      const files = ofKind.filter((file) => countsOf(file).some(({ cells }) => cells.some(([own]) => own === year)));
      const net = (totalIn(this.next, kind, year) ?? NaN) - (totalIn(this.old, kind, year) ?? NaN);
      const isExact = files.flatMap(countsOf).every(({ inexact }) => !inexact.includes(year));
      if (kind === "population" || !isExact || !this.changed.isReadAlike(kind)) return [];

      const lostElsewhere = this.lostInOtherYears(ofKind, year);
      const told = (view: readonly ChangedFile[]): Year | undefined => {
        const moves = this.movesIn(view).filter((move) => move.year === year);
        if (netOf(moves.filter(({ area }) => area !== NON_RESIDENT)) !== net) return undefined;
        const isNew = ({ area }: Move): boolean => this.newAreas.has(area);
        const fell = moves.filter((move) => move.new < move.old);
        const doubtful = lostElsewhere || fell.some(({ area }) => area === NON_RESIDENT) || moves.some(isNew);
        const areas = new Set(
          view.flatMap(countsOf).flatMap(({ cells }) => cells.flatMap(([own, area]) => (own === year ? area : []))),
        );
        const byArea = new Map(moves.map((move) => [move.area, move]));
        return { moves, byArea, areas, stands: netOf(moves) === 0, doubtful, doubtfulByArea: doubtful || fell.length > 0 };
      };
      const whole = told(files);
      const views = new Map<string, ChangedFile[]>();
      for (const file of files) {
        const { fields, cells } = countsOf(file).at(-1)!;
        remembered(views, [cells[0]?.[1] === ALL, ...fields.map(({ id }) => id)].join(), () => []).push(file);
      }
      const apart = [...views.values()].map(told);
      if (apart.length > 1 && apart.every((view) => view !== undefined)) return apart;
      return whole ? [whole] : [];
    });
  }

  /** A year that has left the files altogether gave its events to no other. */
  private lostInOtherYears(files: readonly ChangedFile[], year: number): boolean {
    const kept = new Set(files.flatMap((file) => file.new).flatMap(({ cells }) => cells.map(([own]) => own)));
    return this.movesIn(files).some((move) => move.year !== year && kept.has(move.year) && move.new < move.old);
  }

  private ofCount(key: CountKey, by: number): Revision | undefined {
    const { subject, period, area, region, ...splits } = key;
    const { regions = {}, causes = {} } = this.next.manifest.settings as Record<string, Record<string, string | string[]>>;
    const areas = area !== undefined ? [area] : region !== undefined ? (regions[region] as string[] | undefined) : undefined;
    if (region !== undefined && !areas) return undefined;
    const byMention = splits.cause?.split(" or ").some((id) => causes[id]?.includes(" mentioning "));
    const fields = [...Object.keys(splits), ...(byMention ? [MULTIPLE_CAUSES] : [])];

    const found: { move: Move; stands: boolean; doubtful: boolean }[] = [];
    for (const year of yearsIn({ from: Number(period!.slice(0, 4)), to: Number(period!.slice(-4)) })) {
      const hasAreas = (view: Year): boolean =>
        !areas ||
        view.moves.length === 0 ||
        (this.changed.fromWorkings ? areas.every((one) => view.areas.has(one)) : !view.areas.has(ALL));
      const views = this.yearOf(subject!, year).filter(hasAreas);
      const view =
        views.find(({ moves }) => moves.length > 0 && fields.every((field) => moves[0]!.fields.has(field))) ?? views[0];
      if (!view) return undefined;
      const { stands, doubtful, doubtfulByArea } = view;
      const moves = areas
        ? [...new Set(areas)].flatMap((one) => view.byArea.get(one) ?? [])
        : view.moves.filter((move) => move.area !== NON_RESIDENT);
      // With no fields to go by, a cell whose total stands may still hold recoded events.
      if (this.changed.fromWorkings && moves.length === 0) found.push({ move: STANDING, stands, doubtful });
      else if (areas || !doubtfulByArea) found.push(...moves.map((move) => ({ move, stands, doubtful: doubtfulByArea })));
      else if (moves.length > 0) found.push({ move: remembered(this.pools, view, () => pooled(moves, ALL)), stands, doubtful });
    }
    if (found.length === 0 || !fields.every(this.changed.isComparable)) return undefined;

    // On one field at most, each area's own part can be worked out. That the parts add up shows that they are the right ones.
    const [field, label] = Object.entries(splits)[0] ?? [];
    const held = new Map<string, boolean>();
    const partOf = (move: Move): number => {
      if (field === undefined) return netOf([move]);
      const values = fields.length === 1 ? move.fields.get(field) : undefined;
      if (!values) return NaN;
      let sum = 0;
      for (const [value, moved] of values) if (remembered(held, value, () => holds(field, label!, value))) sum += moved;
      return sum;
    };
    const parts = found.map(({ move, stands, doubtful }) => ({ move, stands, doubtful, by: partOf(move) }));
    if (parts.reduce((sum, part) => sum + part.by, 0) === by) {
      const moved = parts.filter((part) => part.by !== 0);
      return together(
        moved.map((part) => ({ by: part.by, revision: judged(part.by, part.move, fields, part.stands, part.doubtful) })),
      );
    }
    if (found.every(({ move, stands }) => stands || move.new === move.old)) return "recoded";
    const doubtful = found.some(({ move, doubtful }) => move.new < move.old || (doubtful && move.new > move.old));
    return doubtful ? undefined : judged(by, summed(found.map(({ move }) => move)), fields, false, false);
  }
}

const STANDING: Move = { year: 0, area: ALL, old: 0, new: 0, fields: new Map() };

/** Several cells as one, with each one's falls kept apart from the others' rises. */
function summed(moves: readonly Move[]): Move {
  const common = [...moves[0]!.fields.keys()].filter((field) => moves.every((move) => move.fields.has(field)));
  const falls = (field: Field): number => moves.reduce((sum, move) => sum + lost(move.fields.get(field)!), 0);
  return { ...STANDING, new: netOf(moves), fields: new Map(common.map((field) => [field, new Map([["", -falls(field)]])])) };
}
