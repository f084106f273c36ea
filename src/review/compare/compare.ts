import { type Finding, warning } from "../../base/finding.js";
import type { Cell } from "../../measures/cell.js";
import { roundHalfAway } from "../../stats/rounding.js";
import { type Snapshot, withSchema } from "../../store/snapshot.js";
import type { Workings } from "../../store/read/worksheets.js";
import { decompose, type Shares } from "../attribution/decomposition.js";
import { movementOf } from "../attribution/movement.js";
import { type Factor, factorsOf } from "../attribution/reason.js";
import { reasonsWithoutWorkings } from "../attribution/without-workings.js";
import { changedFiles } from "../moves/changed-files.js";
import { type FileMoves, fileMoves } from "../moves/file-moves.js";
import { type Revision, Revisions } from "../moves/revision.js";
import { compareWords, type WordChanges } from "../words/compare-words.js";
import {
  compareInputs,
  compareSettings,
  compareSources,
  type InputChange,
  type SettingChange,
  settingsOf,
  type SourceChanges,
} from "./inputs.js";
import { differ, type Pair, pairFigures, type Pairing, printedNumber } from "./pairs.js";
import { respell } from "./respelled-areas.js";

/** A figure that differs between two builds. */
export interface Change {
  /** The newer cell, or the older one if the figure was removed. */
  readonly cell: Cell;
  readonly old?: Cell;
  readonly new?: Cell;
  /** The difference between the printed figures. */
  readonly change?: number;
  /** `events`, `population` and `method`, joined with `+`; `added`; `removed`; `unknown`; or `marks` when nothing else changed. */
  readonly reason: string;
  readonly shares?: Shares;
  readonly note?: string;
  /** Whether its events came late or were recoded, where the counts show it. */
  readonly revision?: Revision;
}

export interface Comparison {
  readonly old: Snapshot;
  readonly new: Snapshot;
  readonly changes: readonly Change[];
  /** Figures that stand as they were, with other marks: an area is no longer significantly higher, say. */
  readonly marksOnly: readonly Change[];
  readonly withNewYear: Pairing["withNewYear"];
  readonly inputs: readonly InputChange[];
  /** The years and areas that moved in each file that differs. */
  readonly moves: readonly FileMoves[];
  readonly settings: readonly SettingChange[];
  readonly words: WordChanges;
  readonly findings: readonly Finding[];
}

/** Ids of the cells in tables of leading causes that both builds have. Such a table picks its own rows. */
function leadingCells({ tables }: Snapshot, other: Snapshot): Set<string | undefined> {
  const shared = new Set(other.tables.map(({ id }) => id));
  return new Set(
    tables.filter(({ id, ranked }) => ranked && shared.has(id)).flatMap(({ rows }) => rows.flatMap((row) => row.cells)),
  );
}

function revisionOf({ id, key }: Cell, old: Workings, next: Workings, revisions: Revisions): Revision | undefined {
  const { counts, rederived, coarsened } = movementOf(id, key.age, old, next);
  if (rederived.size + coarsened.size > 0) return undefined;
  return revisions.ofCounts(counts.filter(([, { subject }]) => subject !== "population"));
}

function explainer(
  old: Snapshot,
  next: Snapshot,
  pairs: readonly Pair[],
  sources: SourceChanges,
  revisions: Revisions,
): (pair: Pair) => Change {
  const judge = reasonsWithoutWorkings(pairs, sources, next.schema);
  const [wasLeading, isLeading] = [leadingCells(old, next), leadingCells(next, old)];
  return ({ old: before, new: after }) => {
    if (!before || !after) {
      const [cell, leading, now] = after ? [after, isLeading, "now"] : [before!, wasLeading, "no longer"];
      const note = leading.has(cell.id) ? `${now} among the leading causes` : undefined;
      return { cell, old: before, new: after, reason: after ? "added" : "removed", note };
    }
    const [oldWorkings, nextWorkings] = old.disclosure || next.disclosure ? [] : [old.workings(), next.workings()];
    let factors: Factor[];
    let shares: Shares | undefined;
    let revision: Revision | undefined;
    if (oldWorkings && nextWorkings) {
      factors = factorsOf(before, after, sources, oldWorkings, nextWorkings, next.schema);
      if (factors.length > 1) shares = decompose(before, after, factors, oldWorkings, nextWorkings);
      // Under another method, a count may move with no change in its events.
      if (factors.includes("events") && !factors.includes("method"))
        revision = revisionOf(after, oldWorkings, nextWorkings, revisions);
    } else factors = judge(before, after);
    const difference = (printedNumber(after) ?? NaN) - (printedNumber(before) ?? NaN);
    const change = Number.isNaN(difference) ? undefined : roundHalfAway(difference, Math.max(before.decimals, after.decimals));
    return { cell: after, old: before, new: after, change, reason: factors.join("+") || "unknown", shares, revision };
  };
}

function figuresWithOtherMarks(old: Snapshot, next: Snapshot): Change[] {
  return [...next.cells.values()].flatMap((cell) => {
    const before = old.cells.get(cell.id);
    const marksOnly =
      before && cell.display !== "" && before.flags.toSorted().join() !== cell.flags.toSorted().join() && !differ(before, cell);
    return marksOnly ? { cell, old: before, new: cell, change: 0, reason: "marks" } : [];
  });
}

/** Every figure that differs between two builds, and why. */
export function compare(older: Snapshot, newer: Snapshot): Comparison {
  const schema = newer.schema.joinedWith(older.schema);
  const [stored, next] = [withSchema(older, schema), withSchema(newer, schema)];
  const { snapshot: old, findings: respelled } = respell(stored, next);
  const { changed, withNewYear } = pairFigures(old, next);
  const findings = [...old.findings, ...next.findings, ...respelled];
  if (old.place !== next.place) {
    findings.push(
      warning(`The older report is of ${old.place} and the newer of ${next.place}. Check that these are the builds you meant.`),
    );
  }
  if (changed.length > 0 && (old.disclosure || next.disclosure)) {
    const limit = "A public edition has no workings, so each reason is judged from the printed counts, or is unknown.";
    findings.push(warning(`${limit} Compare internal builds or releases for exact reasons.`));
  }
  const sources = compareSources(old.manifest, next.manifest);
  const inputs = compareInputs(old.manifest.inputs, next.manifest.inputs);
  const files = changedFiles(old, next, inputs, sources);
  const revisions = new Revisions(old, next, files);
  return {
    old,
    new: next,
    changes: changed.map(explainer(old, next, changed, sources, revisions)),
    marksOnly: figuresWithOtherMarks(old, next),
    withNewYear,
    inputs,
    moves: fileMoves(next, files, revisions),
    words: compareWords(old, next),
    settings: compareSettings(settingsOf(old.manifest), settingsOf(next.manifest)),
    findings,
  };
}

export function hasNewWords({ words }: Comparison): boolean {
  return Boolean(words.own?.length);
}

/** A new report year is something to review even when every overlapping figure stands, and so are the agency's words. */
export function hasChanges(comparison: Comparison): boolean {
  return comparison.changes.length > 0 || comparison.old.year !== comparison.new.year || hasNewWords(comparison);
}
