import { cellId } from "../measures/cell.js";
import { compare } from "./compare.js";
import { readErrata, type StoredErratum } from "./errata.js";
import type { Release } from "./release.js";
import { type Snapshot, snapshotOfRelease } from "./snapshot.js";
import { respellings } from "./spelling.js";
import { figureText, labelOf } from "./wording.js";

/**
 * The errata of a new release: every figure that an earlier release of the year printed differently. Those that `earlier`
 * itself corrected stay on the list, for the readers who hold a still older copy.
 */
export function correctionsSince(earlier: Release, current: Snapshot): StoredErratum[] {
  const old = snapshotOfRelease(earlier);
  const spellings = respellings(old.areas, current.areas);
  const entries = new Map<string, StoredErratum>();
  for (const entry of readErrata(earlier)) {
    const key = { ...entry.key, area: spellings.get(entry.key.area) ?? entry.key.area };
    entries.set(cellId(key), { ...entry, key });
  }
  const comparison = compare(old, current);
  for (const change of comparison.changes) {
    if (!change.old || !change.new) continue;
    entries.set(change.new.id, {
      key: change.new.key,
      label: labelOf(change, comparison),
      old: figureText(change.old, change.new),
      new: figureText(change.new, change.old),
      reason: change.reason,
      release: earlier.number,
    });
  }
  return [...current.cells.keys()].flatMap((id) => entries.get(id) ?? []);
}
