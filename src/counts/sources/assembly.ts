import { type Finding, warning } from "../../base/finding.js";
import type { Tally } from "../../input/tally.js";
import { bandLabel, decodeBand, overlaps } from "../../model/band.js";
import type { Cube } from "../../model/cube.js";
import type { Dataset, Subject } from "../../model/dataset.js";
import { type Field, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import type { Schema } from "../../model/schema.js";
import { FETAL_WEEKS, type Part, View, yearsOf } from "./view.js";

/** Files that add up. */
interface Family {
  readonly tallies: Tally[];
  readonly parts: Part[];
  readonly totals: boolean;
}

/** Decides which files are parts of one tabulation and which are views of the same events. */
export function assembleViews(tallies: readonly Tally[], schema: Schema, findings: Finding[]): Map<Subject, View[]> {
  const views = new Map<Subject, View[]>();
  for (const kind of new Set(tallies.map((tally) => tally.kind))) {
    const families = familiesOf(
      tallies.filter((tally) => tally.kind === kind && tally.cubes.length > 0),
      schema,
      findings,
    );
    // A table by place of record alone says nothing about residents.
    const resident = families.filter((family) => has(family, "area") || !has(family, "area_recorded"));
    const usable = kind === "fetal-deaths" ? withoutEarlyLosses(resident, findings) : resident;
    views.set(
      kind,
      usable.map((family) => viewOf(family, schema, kind, has(family, "area") ? "area" : undefined)),
    );
    if (kind === "births" || kind === "deaths") {
      const recorded = families
        .filter((family) => has(family, "area_recorded"))
        .map((family) => viewOf(family, schema, kind, "area_recorded"));
      // A file that lists visitors, and not where things happened, is a register of what happened here.
      const registers = families.filter((family) => valuesOf(family.parts, "area").has(NON_RESIDENT));
      views.set(
        `${kind}-recorded`,
        recorded.length > 0 ? recorded : registers.map((family) => viewOf(family, schema, kind, undefined)),
      );
    }
  }
  return views;
}

function has(family: Family, field: Field): boolean {
  return family.parts.some((part) => part.cubes.some((cube) => cube.fields.includes(field)));
}

function valuesOf(parts: readonly Part[], field: Field): Set<string> {
  return new Set(parts.flatMap((part) => part.cubes.flatMap((cube) => cube.values[cube.fields.indexOf(field)] ?? [])));
}

function viewOf(
  { tallies, parts, totals }: Family,
  schema: Schema,
  kind: Dataset,
  areaField: "area" | "area_recorded" | undefined,
): View {
  const places = tallies.flatMap((tally) => tally.listed ?? []);
  return new View(
    parts,
    {
      dataset: kind,
      areaField,
      records: tallies.some((tally) => tally.form === "records"),
      totals,
      listed: places.length > 0 ? Math.min(...places) : undefined,
      selected: [...new Set(tallies.flatMap((tally) => tally.selected))],
      hidesRows: tallies.some((tally) => tally.hidesRows),
    },
    schema,
  );
}

function familiesOf(tallies: readonly Tally[], schema: Schema, findings: Finding[]): Family[] {
  const families: Family[] = [];
  const place = (tally: Tally, home: Family | undefined): void => {
    const family = home ?? { tallies: [], parts: [], totals: false };
    if (!home) families.push(family);
    family.tallies.push(tally);
    family.parts.push({ file: tally.file, cubes: tally.cubes });
  };
  const open = (family: Family): boolean => family.tallies[0]!.role !== "view";
  for (const tally of tallies.filter(({ role }) => role !== "part")) {
    const fits = (family: Family): boolean => {
      const first = family.tallies[0]!;
      // The files of one `sources` entry are parts of each other, even when together they are a view.
      const sameRole = tally.role === "view" ? first.role === "view" && first.listed === tally.listed : open(family);
      return (
        sameRole &&
        first.form === tally.form &&
        (tally.form === "records" || family.tallies.every((other) => sameShape(other, tally, schema)))
      );
    };
    const home = families.find(fits);
    if (home && tally.form === "counts")
      findings.push(...home.tallies.flatMap((other) => repeatedCell(other, tally, schema) ?? []).slice(0, 1));
    place(tally, home);
  }
  for (const tally of tallies.filter(({ role }) => role === "part")) {
    const alike = (family: Family): boolean =>
      open(family) && family.tallies.some((other) => other.form === tally.form && sameFields(other, tally));
    place(tally, families.find(alike) ?? families.find(open));
  }
  return families.flatMap((family) => [family, ...totalsOf(family)]);
}

/** Total rows of the same form add up across a family's files, as the files do. */
function totalsOf(family: Family): Family[] {
  const byFields = new Map<string, Family>();
  for (const tally of family.tallies) {
    for (const cube of tally.totals.filter((total) => total.fields.includes("year"))) {
      const key = cube.fields.toSorted().join();
      const totals = byFields.get(key) ?? byFields.set(key, { tallies: [], parts: [], totals: true }).get(key)!;
      // Files that each repeat the same grand total must not double it.
      if (totals.parts.some((part) => sameNumbers(part.cubes[0]!, cube))) continue;
      totals.tallies.push(tally);
      totals.parts.push({ file: tally.file, cubes: [cube] });
    }
  }
  return [...byFields.values()];
}

function sameNumbers(a: Cube, b: Cube): boolean {
  const rows = (cube: Cube): string =>
    Array.from(cube.counts, (count, row) => `${rowKey(cube, row)} ${count}`)
      .sort()
      .join();
  return a.counts.length === b.counts.length && rows(a) === rows(b);
}

function sameFields(a: Tally, b: Tally): boolean {
  return a.cubes[0]!.fields.toSorted().join() === b.cubes[0]!.fields.toSorted().join();
}

/** The same columns, and the same bands or causes. A small file may lack a few of the other's. */
function sameShape(a: Tally, b: Tally, schema: Schema): boolean {
  if (!sameFields(a, b) || a.selected.join() !== b.selected.join()) return false;
  const known = (tally: Tally, field: Field): string[] => [...valuesOf([tally], field)].filter((value) => value !== UNKNOWN);
  const shares = (field: Field): boolean => known(a, field).some((value) => known(b, field).includes(value));
  const sameEvents = shares("year") && (!a.cubes[0]!.fields.includes("area") || shares("area"));
  return a.cubes[0]!.fields.filter((field) => schema.isBanded(field)).every((field) => {
    const [ours, theirs] = [known(a, field), known(b, field)];
    const clash = ours.some((x) => !theirs.includes(x) && theirs.some((y) => overlaps(decodeBand(x), decodeBand(y))));
    return !clash && (shares(field) || !sameEvents);
  });
}

function rowKey(cube: Cube, row: number, label: (field: Field, value: string) => string = (_, value) => value): string {
  return cube.fields
    .map((field, f) => `${field} ${label(field, cube.values[f]![cube.codes[f]![row]!]!)}`)
    .sort()
    .join(", ");
}

function repeatedCell(earlier: Tally, later: Tally, schema: Schema): Finding | undefined {
  const [a, b] = [earlier.cubes[0]!, later.cubes[0]!];
  const apart = (field: Field): boolean => ![...valuesOf([earlier], field)].some((value) => valuesOf([later], field).has(value));
  if (a.fields.some((field) => (field === "year" || field === "area") && apart(field))) return undefined;
  const rows = new Map(Array.from(a.counts, (_, row) => [rowKey(a, row), row]));
  for (let row = 0; row < b.counts.length; row++) {
    const twin = rows.get(rowKey(b, row));
    if (twin === undefined) continue;
    const where = `${earlier.file}${a.lines ? `, line ${a.lines[twin]}` : ""}`;
    const cell = rowKey(b, row, (field, value) =>
      schema.isBanded(field) && value !== UNKNOWN ? bandLabel(decodeBand(value)) : value,
    );
    const remedy =
      'Remove one of the files. Or list both under "sources" in report.yaml, with "role: part" to add them up, or "role: view" if they count the same events.';
    return {
      severity: "error",
      file: later.file,
      line: b.lines?.[row],
      message: `The count for ${cell} is also in ${where}. ${remedy}`,
    };
  }
  return undefined;
}

/** Where one view shows losses before 20 weeks, a view without gestation may include them, and cannot be used. */
function withoutEarlyLosses(families: readonly Family[], findings: Finding[]): Family[] {
  const early = (value: string): boolean => value !== UNKNOWN && decodeBand(value).to <= FETAL_WEEKS;
  const years = new Set(
    families.flatMap((family) =>
      family.parts.filter((part) => [...valuesOf([part], "gestation")].some(early)).flatMap((part) => yearsOf(part.cubes[0]!)),
    ),
  );
  return families.filter((family) => {
    if (has(family, "gestation") || !family.parts.some((part) => yearsOf(part.cubes[0]!).some((year) => years.has(year))))
      return true;
    const message =
      "It was not used: another file shows fetal deaths under 20 weeks, which no rate counts, " +
      "and this one cannot tell them apart. Add a gestation column to it.";
    if (!family.totals) findings.push(warning(message, { file: family.parts[0]!.file }));
    return false;
  });
}
