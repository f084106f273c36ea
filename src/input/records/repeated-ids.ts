// Records that are in a file twice.
import { plural } from "../../base/words.js";
import { IN_SOURCES, inYaml } from "../../config/config.js";
import type { SheetRow } from "../../io/tabular/row.js";
import { doubled } from "../../model/counter.js";
import { isUnknown } from "../../model/labels.js";
import { headerKey } from "../columns/roles.js";
import { byCell } from "../decoding/checks/row-check.js";
import type { Decoding } from "../decoding/column-reader.js";
import type { FileTally } from "../job.js";
import { parsePlurality } from "../values/scale.js";

/** Any other id may be the mother's, or a row number that starts again. */
const CERTIFICATE = /cert|statefile|sfn|^reg|registration/;
const PLACEHOLDER = /^(0+|9{3,}|pending|tbd)$/i;

/** The columns that say where and when. A corrected copy of a record seldom differs in them. */
const PLACE_OR_DAY = /^(area|state|date$|month$|day$)/;

/** Mistyped numbers are fewer than this, and rarer. */
const [LEAST_REUSED, LEAST_REUSED_SHARE] = [10, 0.01];

/** Whether ids start again in each county or office: many of the `repeats` are `reused` for an event of another place or day. */
export function startAgain(reused: number, repeats: number, records: number): boolean {
  return reused >= LEAST_REUSED && reused * 2 > repeats && reused > LEAST_REUSED_SHARE * records;
}

/** Each bit of the word bears on every bit of the result. */
function mixed(word: number, factor: number): number {
  const once = Math.imul(word ^ (word >>> 16), factor);
  const twice = Math.imul(once ^ (once >>> 15), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

function hashOf(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(i), 0x2c1b3c6d);
  return hash;
}

/** 53 bits and a line for each record, which is enough to find repeats among hundreds of millions without holding the ids. */
class Fingerprints {
  prints: Float64Array = new Float64Array(1024);
  lines: Uint32Array = new Uint32Array(1024);
  /** Each record's place and day, hashed. */
  settings: Uint32Array = new Uint32Array(1024);
  size: number = 0;

  add(high: number, low: number, line: number, setting: number): void {
    if (this.size === this.prints.length)
      [this.prints, this.lines, this.settings] = [doubled(this.prints), doubled(this.lines), doubled(this.settings)];
    this.settings[this.size] = setting;
    this.prints[this.size] = (high >>> 11) * 2 ** 32 + (low >>> 0);
    this.lines[this.size++] = line;
  }

  /** The place of each repeat, and of the first like it. Where ids start again, a repeat has the same place and day too. */
  repeats(): { pairs: [repeat: number, first: number][]; reused: boolean } {
    const { prints, settings, size } = this;
    let pairs: [number, number][] = [];
    this.eachRepeat((repeat, first) => pairs.push([repeat, first]));
    const reused = startAgain(pairs.filter(([a, b]) => settings[a] !== settings[b]).length, pairs.length, size);
    if (!reused) return { pairs, reused };
    for (let i = 0; i < size; i++) prints[i]! += settings[i]!;
    pairs = [];
    this.eachRepeat((repeat, first) => pairs.push([repeat, first]));
    return { pairs, reused };
  }

  /** Calls `found` with the place of each repeat, and of the first like it. */
  private eachRepeat(found: (repeat: number, first: number) => void): void {
    const { prints, size } = this;
    const bits = 32 - Math.clz32(size + (size >> 1) + 1);
    const slots = new Uint32Array(2 ** bits);
    for (let i = 0; i < size; i++) {
      let slot = Math.imul(prints[i]! >>> 0, 0x9e3779b1) >>> (32 - bits);
      while (slots[slot] !== 0 && prints[slots[slot]! - 1] !== prints[i]) slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] === 0) slots[slot] = i + 1;
      else found(i, slots[slot]! - 1);
    }
  }
}

/** The last file's arrays, for the next. Fresh memory for each file is slow to get. */
let spare: Fingerprints | undefined;

/** Finds a certificate number that comes twice in a year, or another id that comes twice with the same details. */
export class RepeatedIds {
  private readonly records: Fingerprints = spare ?? new Fingerprints();
  /** The ids alone, for `check` to compare with other files. */
  private readonly ids: Fingerprints | undefined;
  private readonly isCertificate: boolean;
  /** By slot, an arbitrary odd number for each cell in which a repeat must agree. A death may have a row for each of its causes. */
  private readonly weights: Int32Array;
  private readonly placeAndDay: readonly { slot: number; texts: readonly string[]; hashes: number[] }[];
  private readonly isMultiple: ((row: Int32Array) => boolean) | undefined;

  constructor(
    private readonly decoding: Decoding,
    private readonly column: number,
  ) {
    spare = undefined;
    const { mapping, columns } = decoding;
    const { job, headers } = mapping;
    this.isCertificate = job.source.columns?.id !== undefined || CERTIFICATE.test(headerKey(headers[column]!));
    this.ids = job.checkIds ? new Fingerprints() : undefined;
    const details = this.isCertificate ? [] : columns;
    this.weights = Int32Array.from(details, ({ role }, slot) => (role === "cause" ? 0 : mixed(slot + 1, 0x2c1b3c6d) | 1));
    this.placeAndDay = columns.flatMap(({ role = "", texts }, slot) =>
      PLACE_OR_DAY.test(role) ? [{ slot, texts, hashes: [] }] : [],
    );
    const plurality = this.isCertificate ? -1 : columns.findIndex(({ role }) => role === "plurality");
    if (plurality >= 0)
      this.isMultiple = byCell(columns[plurality]!.texts, plurality, (text) => (parsePlurality(text)?.from ?? 1) > 1);
  }

  /** Certificate numbers start again each year. */
  add(row: SheetRow, cells: Int32Array, year: number): void {
    const { column, weights, placeAndDay } = this;
    const { bytes, view, line } = row;
    if (column >= row.width) return;
    const start = row.starts[row.first + column]!;
    const end = row.ends[row.first + column]!;
    let low = Math.imul(year * 4096 + end - start, 0x9e3779b1);
    let high = Math.imul(year * 4096 + end - start, 0x85ebca6b);
    for (let at = start; at < end; at += 4) {
      const word = view.getInt32(at, true) << (at + 4 > end ? 8 * (at + 4 - end) : 0);
      low = mixed(low ^ word, 0x2c1b3c6d);
      high = mixed(high ^ word, 0x297a2d39);
    }
    // The digits 1 to 8 are in no placeholder.
    let isNumbered = false;
    for (let at = start; at < end && !isNumbered; at++) isNumbered = bytes[at]! > 48 && bytes[at]! < 57;
    if (!isNumbered && (isUnknown(row.text(column)) || PLACEHOLDER.test(row.text(column)))) return;
    let setting = 0;
    for (let i = 0; i < placeAndDay.length; i++) {
      const { slot, texts, hashes } = placeAndDay[i]!;
      while (hashes.length <= cells[slot]!) hashes.push(hashOf(texts[hashes.length]!));
      setting = Math.imul(setting ^ (setting >>> 15) ^ hashes[cells[slot]!]!, 0x297a2d39);
    }
    this.ids?.add(high, low, line, setting);
    for (let slot = 0; slot < weights.length; slot++) low = (low + Math.imul(cells[slot]!, weights[slot]!)) | 0;
    // Twins under their mother's id may be alike in every detail.
    this.records.add(high, this.isMultiple?.(cells) ? (low + line) | 0 : low, line, setting);
  }

  /** Warns of the repeats. For `check`, gives the ids of the other records. */
  finish(): FileTally["ids"] {
    const { records, ids, decoding } = this;
    const examples: string[] = [];
    let [count, line] = [0, 0];
    const { pairs, reused } = records.repeats();
    for (const [repeat, first] of pairs) {
      line ||= records.lines[repeat]!;
      if (count++ < 3) examples.push(`line ${records.lines[repeat]} repeats line ${records.lines[first]}`);
      if (ids) ids.lines[repeat] = 0;
    }
    if (count > 0) {
      const column = decoding.mapping.headers[this.column]!;
      const seen =
        this.isCertificate && !reused ? "An id is repeated within a year" : "An id is repeated, with the same details,";
      decoding.log.warn(`${seen} in ${plural(count, "row")} (${examples.join("; ")}). ${repeatedIdRemedy(column)}`, {
        line,
        column,
      });
    }
    records.size = 0;
    spare = records;
    if (!ids) return undefined;
    const lines = ids.lines.subarray(0, ids.size);
    const [prints, settings] = [ids.prints.subarray(0, ids.size), ids.settings.subarray(0, ids.size)];
    if (count === 0) return { prints: prints.slice(), settings: settings.slice(), lines: lines.slice() };
    const isKept = (_: number, i: number): boolean => lines[i]! > 0;
    return { prints: prints.filter(isKept), settings: settings.filter(isKept), lines: lines.filter(Boolean) };
  }
}

export function repeatedIdRemedy(column: string): string {
  const setting = `"ignore: ${inYaml(column)}" ${IN_SOURCES}`;
  return `Each row is counted. Remove any duplicate records or, if different events can share this id, add ${setting}.`;
}
