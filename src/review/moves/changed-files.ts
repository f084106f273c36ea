// The counts of the files that differ between two builds.
import { ALL, type Field, MULTIPLE_CAUSES } from "../../model/dimension.js";
import type { FileCounts } from "../../store/input-counts.js";
import type { Snapshot } from "../../store/snapshot.js";
import type { InputChange, SourceChanges } from "../compare/inputs.js";

/** A file in two builds. A side is empty where a build lacks it. */
export interface ChangedFile {
  /** Several, where a build kept no counts by file, and those of the whole dataset stand in. */
  readonly names: readonly string[];
  readonly kind: string;
  readonly old: readonly FileCounts[];
  readonly new: readonly FileCounts[];
}

export interface ChangedFiles {
  readonly files: readonly ChangedFile[];
  /** They come from the workings, which have no fields, and have areas only for some years. */
  readonly fromWorkings: boolean;
  /** Whether a field's values mean the same in both builds. */
  readonly isComparable: (field: Field) => boolean;
  /** Whether a dataset's files are read in the same way in both, so that what moved in them is the data. */
  readonly isReadAlike: (kind: string) => boolean;
}

/** Among counts from the workings: all of a year's that are in none of its listed areas. */
export const OTHER_AREAS = "";

/** A count's value, if it is whole and known. */
export function totalIn(build: Snapshot, subject: string, year: number, area: string = ALL): number | undefined {
  const count = build.workings()?.counts.find({ subject, period: String(year), area });
  return count?.status === "ok" ? count.value : undefined;
}

/** The totals that both builds' figures rest on. */
function fromWorkings(old: Snapshot, next: Snapshot, kind: string, names: readonly string[]): ChangedFile {
  const inBoth = (year: number, area: string): boolean =>
    [old, next].every((one) => totalIn(one, kind, year, area) !== undefined);
  const years = next.years.filter((year) => inBoth(year, ALL));
  const side = (build: Snapshot): FileCounts[] => {
    const cells = years.flatMap((year) => {
      const areas = next.areas.filter((area) => inBoth(year, area));
      const own = areas.map((area): FileCounts["cells"][number] => [year, area, totalIn(build, kind, year, area)!]);
      const rest = own.reduce((left, [, , count]) => left - count, totalIn(build, kind, year)!);
      return [...own, [year, own.length > 0 ? OTHER_AREAS : ALL, rest] satisfies FileCounts["cells"][number]];
    });
    return [{ name: names.join(), kind, inexact: [], cells, fields: [] }];
  };
  return { names, kind, old: side(old), new: side(next) };
}

/** A corrected file often comes under a new name. Apart, the two would show every count as gone, and then as new. */
function withSuccessors(files: readonly ChangedFile[]): ChangedFile[] {
  const sole = (kind: string, lacking: "old" | "new"): ChangedFile | undefined => {
    const found = files.filter((file) => file.kind === kind && file[lacking].length === 0);
    return found.length === 1 ? found[0] : undefined;
  };
  return files.flatMap((file) => {
    const [added, removed] = [sole(file.kind, "old"), sole(file.kind, "new")];
    if (!added || !removed || added === removed || (file !== added && file !== removed)) return file;
    return file === added ? { ...added, names: [`${added.names[0]} (in place of ${removed.names[0]})`], old: removed.old } : [];
  });
}

/** `old` has its areas spelled as `next` does. A public edition has no counts to compare. */
export function changedFiles(
  old: Snapshot,
  next: Snapshot,
  inputs: readonly InputChange[],
  sources: SourceChanges,
): ChangedFiles {
  const differing = old.disclosure || next.disclosure ? [] : inputs.filter(({ how }) => how !== "same" && how !== "renamed");
  const [before, after] = differing.length > 0 ? [old.inputCounts(), next.inputCounts()] : [];
  const about = differing.map((input) => (input.new ?? input.old)!);
  const isRead = (kind: string): boolean =>
    !sources.readOtherwise(kind) && !sources.setting("unmatched_areas", "area_names", "jurisdiction");
  const causesAlike = (!before || !after || before.causes === after.causes) && !sources.setting("causes");
  const isComparable = (field: Field): boolean =>
    field === "cause" || field === MULTIPLE_CAUSES ? causesAlike : !sources.setting(`dimensions.${field}`);
  if (!before || !after) {
    const files = [...new Set(about.map(({ kind }) => kind))].map((kind) => {
      const names = about.filter((input) => input.kind === kind).map(({ name }) => name);
      return fromWorkings(old, next, kind, names);
    });
    return { files, fromWorkings: true, isComparable, isReadAlike: isRead };
  }
  const countsOf = (files: readonly FileCounts[], input: InputChange["old"]): FileCounts[] =>
    files.filter(({ name, kind }) => name === input?.name && kind === input.kind);
  const each = differing.map((input, at): ChangedFile => {
    const { name, kind } = about[at]!;
    return { names: [name], kind, old: countsOf(before.files, input.old), new: countsOf(after.files, input.new) };
  });
  const files = withSuccessors(each);
  const totals = (all: readonly FileCounts[], input: InputChange["old"]): string =>
    JSON.stringify(countsOf(all, input).flatMap(({ cells }) => cells.map(String).sort()));
  // A file that stands and yet counts otherwise was read otherwise, as when the population gains an area.
  const reread = inputs.filter(
    (one) => !differing.includes(one) && totals(before.files, one.old) !== totals(after.files, one.new),
  );
  const areas = new Set(next.areas);
  const keepsAreas = old.areas.every((area) => areas.has(area));
  return {
    files,
    fromWorkings: false,
    isComparable,
    isReadAlike: (kind) => isRead(kind) && !reread.some((input) => input.new!.kind === kind) && keepsAreas,
  };
}
