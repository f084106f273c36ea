import type { Config } from "../config/config.js";
import { cellId } from "../measures/cell.js";
import type { Report } from "../report/model.js";
import { readErrata, type StoredErratum } from "../store/errata.js";
import type { PublishedEdition } from "../store/published.js";
import { listReleases, type Release } from "../store/release-store.js";
import { type Snapshot, snapshotOfRelease } from "../store/snapshot.js";
import { countId, type StoredCount } from "../store/read/workings.js";
import { LINE_PARTS, type Workings } from "../store/read/worksheets.js";
import { signedRelease } from "./approval.js";
import { compare } from "./compare/compare.js";
import { respellings } from "./compare/respelled-areas.js";
import { figureText, labelOf } from "./wording.js";

/** Every count of events behind a figure, those in a derived population too, with what it is a count of. */
function eventsBehind(id: string, workings: Workings): string[] {
  const { lines = [], rests = [] } = workings.of(id) ?? {};
  const events = (count: StoredCount): string[] =>
    count.subject === "population" ? count.from.flatMap(events) : [`${countId(count)} ${count.value}`];
  return [
    ...lines.flatMap((line) => LINE_PARTS.flatMap((part) => line[part].flatMap(({ count }) => events(count)))),
    ...rests.flatMap((part) => eventsBehind(part, workings)),
  ];
}

/**
 * The errata of a new release: every figure that an earlier release of the year printed differently. Those that `earlier`
 * itself corrected stay on the list, for the readers who hold a still older copy.
 */
export function correctionsSince(earlier: Release, current: Snapshot): StoredErratum[] {
  const old = snapshotOfRelease(earlier, current.schema, current);
  const spellings = respellings(old.areas, current.areas);
  const comparison = compare(old, current);
  const [before, after] = [comparison.old.workings(), current.workings()];
  // The reason does not tell: a region with other members has other events, for the reason "method".
  const sameEvents = (id: string): boolean =>
    before !== undefined && after !== undefined && eventsBehind(id, before).join() === eventsBehind(id, after).join();
  const entries = new Map<string, StoredErratum>();
  for (const entry of readErrata(earlier, current.schema)) {
    const key = { ...entry.key, area: spellings.get(entry.key.area) ?? entry.key.area };
    entries.set(cellId(key), { ...entry, key, sameEvents: entry.sameEvents && sameEvents(cellId(key)) });
  }
  for (const change of comparison.changes) {
    if (!change.old || !change.new) continue;
    entries.set(change.new.id, {
      key: change.new.key,
      label: labelOf(change, comparison),
      old: figureText(change.old, change.new),
      new: figureText(change.new, change.old),
      reason: change.reason,
      sameEvents: !change.reason.includes("events") && sameEvents(change.new.id),
      release: earlier.number,
    });
  }
  return [...current.cells.keys()].flatMap((id) => entries.get(id) ?? []);
}

/** Adds the releases that made the earlier corrections. A note that no public edition had on its cover stays out of a public one. */
export function withReleasesBetween(report: Report, { folder }: Config, published: readonly PublishedEdition[]): Report {
  const { release, errata } = report.approval;
  if (!release || !errata) return report;
  const between = listReleases(folder)
    .filter(({ year, number }) => year === report.year && number > errata.since && number < release.number)
    .filter(({ number }) => !report.disclosure || published.some((edition) => edition.release === number))
    .map(signedRelease);
  return { ...report, approval: { ...report.approval, errata: { ...errata, between } } };
}
