import { type Finding, warning } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import { cellId } from "../../measures/cell.js";
import { areaKey } from "../../model/geography/area-name.js";
import type { FileCounts } from "../../store/input-counts.js";
import type { Snapshot } from "../../store/snapshot.js";

/** Old spelling -> new, for the areas that a revised population file spells differently. */
export function respellings(old: readonly string[], next: readonly string[]): Map<string, string> {
  const [before, after] = [new Set(old), new Set(next)];
  const fresh = new Map(next.filter((area) => !before.has(area)).map((area) => [areaKey(area), area]));
  const gone = old.filter((area) => !after.has(area) && fresh.has(areaKey(area)));
  return new Map(gone.map((area) => [area, fresh.get(areaKey(area))!]));
}

/** The older build with its areas spelled as in the newer, so that "Alder County" is not removed and "Alder" added. */
export function respell(old: Snapshot, next: Snapshot): { snapshot: Snapshot; findings: Finding[] } {
  const names = respellings(old.areas, next.areas);
  if (names.size === 0) return { snapshot: old, findings: [] };
  const ids = new Map<string | undefined, string>();
  const cells = [...old.cells.values()].map((cell) => {
    if (!names.has(cell.key.area)) return cell;
    const key = { ...cell.key, area: names.get(cell.key.area)! };
    const id = cellId(key);
    ids.set(cell.id, id);
    return { ...cell, key, id };
  });
  const members = Object.entries((old.manifest.settings.regions ?? {}) as Record<string, string[]>);
  const regions = Object.fromEntries(members.map(([region, areas]) => [region, areas.map((area) => names.get(area) ?? area)]));
  const snapshot: Snapshot = {
    ...old,
    manifest: { ...old.manifest, settings: { ...old.manifest.settings, regions } },
    areas: old.areas.map((area) => names.get(area) ?? area),
    cells: new Map(cells.map((cell) => [cell.id, cell])),
    tables: old.tables.map((table) => ({
      ...table,
      profile: table.profile && (names.get(table.profile) ?? table.profile),
      rows: table.rows.map((row) => ({ ...row, cells: row.cells.map((id) => ids.get(id) ?? id) })),
    })),
    workings: () => old.workings(names),
    inputCounts() {
      const counts = old.inputCounts();
      const respelled = (file: FileCounts): FileCounts => ({
        ...file,
        cells: file.cells.map(([year, area, total]) => [year, names.get(area) ?? area, total]),
        // The place of an event is an area too.
        fields: file.fields.filter(({ id }) => id !== "area_recorded"),
      });
      return counts && { ...counts, files: counts.files.map(respelled) };
    },
  };
  const examples = [...names].map(([before, after]) => `"${before}" is now "${after}"`);
  const message = `Areas are spelled differently, and were compared as the same places: ${listOf(examples, 3)}.`;
  return { snapshot, findings: [warning(message)] };
}
