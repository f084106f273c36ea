// A public edition's errata are what `diff` gives of it and the earlier public editions of its year. Any reader could make that
// list, so no row, count or reason in it can tell more than the editions do. The release's own errata are never read.
import { remembered } from "../base/memo.js";
import type { Config, DisclosureRule } from "../config/config.js";
import { localPath } from "../config/load.js";
import { mustHide } from "../disclosure/small-counts.js";
import { measureBehind } from "../measures/catalog/index.js";
import { type Cell, firstAndLastYear, type Key, splitsIn } from "../measures/cell.js";
import { cannotOrder } from "../measures/printed-range.js";
import { ALL, UNKNOWN } from "../model/dimension.js";
import { areaKey } from "../model/geography/area-name.js";
import { keyedBy } from "../report/area/keys.js";
import { describeKey } from "../report/label.js";
import type { Approval, Corrections, Erratum, Report } from "../report/model.js";
import type { PublishedEdition } from "../store/published.js";
import { listReleases, type Release } from "../store/release-store.js";
import { openSnapshot, type Snapshot, snapshotOfRelease, snapshotOfReport } from "../store/snapshot.js";
import { type Change, compare } from "./compare/compare.js";
import { figureText } from "./wording.js";

interface Earlier {
  readonly release: number;
  readonly snapshot: Snapshot;
}

/** Whether an edition has a release's figures. Rounding, and rare labels among the unknowns, may set some apart. */
function isEditionOf({ cells }: PublishedEdition, release: Release, config: Config): boolean {
  const approved = snapshotOfRelease(release, config.schema).cells;
  const exact = [...cells.values()].filter(
    ({ id, key, display, step }) => display && !step && approved.get(id)?.display && !Object.values(key).includes(UNKNOWN),
  );
  return exact.length > 0 && exact.every(({ id, display }) => approved.get(id)!.display === display);
}

/** What the jurisdiction's edition printed of one area, under the keys that the area's own report has. */
function partFor(area: string, whole: Snapshot): Snapshot {
  const isOwn = ({ key }: Cell): boolean => key.area !== ALL && areaKey(key.area) === areaKey(area);
  const own = [...whole.cells.values()].filter(isOwn).map((cell) => keyedBy(ALL, cell));
  return { ...whole, areas: [], tables: [], cells: new Map(own.map((cell) => [cell.id, cell])) };
}

/** The public editions of the year's earlier releases, oldest first. Within a release, an area's own report is last. */
function editionsBefore({ year, area, approval }: Report, config: Config, published: readonly PublishedEdition[]): Earlier[] {
  const current = approval.release!.number;
  const releases = listReleases(config.folder).filter((release) => release.year === year && release.number < current);
  const editions = published.flatMap((edition) => {
    const { area: theirs, year: theirYear } = edition.manifest;
    if (theirYear !== year || (theirs !== undefined && (area === undefined || areaKey(theirs) !== areaKey(area)))) return [];
    // One that report.yaml lists may be another project's, whose figures this one does not correct.
    const release = edition.release ?? releases.find((one) => isEditionOf(edition, one, config))?.number;
    if (release === undefined || release >= current) return [];
    const snapshot = openSnapshot(localPath(config.folder, edition.name), config.schema);
    return { release, snapshot: area !== undefined && theirs === undefined ? partFor(area, snapshot) : snapshot };
  });
  const isAreas = ({ snapshot }: Earlier): number => Number(snapshot.manifest.area !== undefined);
  return editions.sort((a, b) => a.release - b.release || isAreas(a) - isAreas(b));
}

/** Both editions print it, and it differs by more than how they round it. */
export function isCorrection(change: Change): change is Change & { old: Cell; new: Cell } {
  const { old, new: next } = change;
  if (!old || !next || old.status === "suppressed" || next.status === "suppressed") return false;
  return old.step === next.step || old.value === undefined || next.value === undefined || !cannotOrder(old, next);
}

/** An agency that has made its rule stricter does not want the counts that the old rule let through printed again. */
function isNowTooSmall({ key, numerator, denominator }: Cell, then: DisclosureRule | undefined, report: Report): boolean {
  const rule = report.disclosure!;
  if (then?.threshold === rule.threshold && then.zeros === rule.zeros && then.unknowns === rule.unknowns) return false;
  return key.measure !== "population" && [numerator, denominator].some((count) => mustHide(count, rule));
}

/**
 * `diff` puts a rate down to events if any kind of them moved in its place, or if nothing else did. A reason that is printed must not
 * be a guess, so "events" stands only where a count of the rate's own kind and cause is seen to have moved among its people.
 */
function reasonsSeenIn(changes: readonly Change[], { schema }: Report): (change: Change) => string {
  const marksOf = (key: Key): string[] => {
    const subjects = measureBehind(key, schema)?.numerator.map(({ subject }) => subject) ?? [];
    return subjects.map((subject) => `${subject} ${key.area} ${key.region} ${key.cause}`);
  };
  const hasMoved = ({ old, new: next }: Change): boolean =>
    old?.numerator !== undefined && next?.numerator !== undefined && old.numerator !== next.numerator;
  const moved = new Map<string, Key[]>();
  for (const { cell } of changes.filter(hasMoved)) {
    const marks = new Set(marksOf(cell.key));
    if (marks.size === 1) remembered(moved, [...marks][0]!, () => []).push(cell.key);
  }
  return (change) => {
    const { key } = change.cell;
    if (hasMoved(change) || !measureBehind(key, schema)?.denominator.some(({ subject }) => subject === "population"))
      return change.reason;
    const [first, last] = firstAndLastYear(key);
    const isWithin = (part: Key): boolean => {
      const [from, to] = firstAndLastYear(part);
      // A life table's row rests on other ages than its own.
      return (
        from >= first &&
        to <= last &&
        splitsIn(key).every((column) => ["age", "of"].includes(column) || part[column] === key[column])
      );
    };
    const isSeen = marksOf(key).some((mark) => moved.get(mark)?.some(isWithin));
    return (
      change.reason
        .split("+")
        .filter((factor) => factor !== "events" || isSeen)
        .join("+") || "unknown"
    );
  };
}

function erratumOf(
  change: Change & { old: Cell; new: Cell },
  reason: string,
  { release, snapshot }: Earlier,
  report: Report,
): Erratum {
  const { key } = change.new;
  return {
    key,
    label: describeKey(key, report),
    old: isNowTooSmall(change.old, snapshot.disclosure, report) ? "no longer published" : figureText(change.old, change.new),
    new: figureText(change.new, change.old),
    reason,
    release,
  };
}

function correctionsOf(report: Report, editions: readonly Earlier[]): Corrections | undefined {
  const current = snapshotOfReport(report, "current");
  const found = new Map<string, Erratum>();
  let latest: readonly Change[] = [];
  for (const edition of editions) {
    latest = compare(edition.snapshot, current).changes;
    const reasonOf = reasonsSeenIn(latest, report);
    for (const change of latest.filter(isCorrection))
      found.set(change.new.id, erratumOf(change, reasonOf(change), edition, report));
  }
  const hiddenOnlyIn = (hidden: "old" | "new", shown: "old" | "new"): number =>
    latest.filter((change) => change[hidden]?.status === "suppressed" && change[shown]?.value !== undefined).length;
  const oneSided = { newlyPrinted: hiddenOnlyIn("old", "new"), nowSuppressed: hiddenOnlyIn("new", "old") };
  const entries = [...report.cells.keys()].flatMap((id) => found.get(id) ?? []);
  if (entries.length + oneSided.nowSuppressed === 0) return undefined;
  const since = entries.reduce((least, { release }) => Math.min(least, release), editions.at(-1)!.release);
  const ofArea = editions.filter(({ snapshot }) => snapshot.manifest.area !== undefined);
  const coversArea = editions.every(({ release }) => ofArea.some((own) => own.release === release));
  return { since, entries, oneSided, coversArea };
}

/** `report` is a finished public edition. Of `approval`, which is the jurisdiction's, it takes only that an earlier release was corrected. */
export function withPublicErrata(
  report: Report,
  approval: Approval,
  config: Config,
  published: readonly PublishedEdition[],
): Report {
  if (!report.approval.release || !approval.errata) return report;
  const editions = editionsBefore(report, config, published);
  const errata = editions.length > 0 ? correctionsOf(report, editions) : { since: approval.errata.since, entries: [] };
  return { ...report, approval: { ...report.approval, errata } };
}
