// What must follow in a report whose rare labels were taken as unknown, so that it stays true and does not name them.
import type { Counts } from "../../counts/counts.js";
import { isCatchAll } from "../../counts/coverage/coverage.js";
import { measureBehind } from "../../measures/catalog/index.js";
import { type Cell, cellOf, firstAndLastYear, type Flag } from "../../measures/cell.js";
import { DIFFERENCE_FLAGS } from "../../measures/significance.js";
import { ALL, UNKNOWN } from "../../model/dimension.js";
import type { Report } from "../../report/model.js";
import type { RareLabels } from "./rare-labels.js";

const TEST_FLAGS: readonly Flag[] = Object.values(DIFFERENCE_FLAGS).flat();

/**
 * Folding can make the events' categories match the population's, and so bring figures that the internal report could not give.
 * They stand for "White". But the folded events may all belong in "Other", or in a category that has none, whose figure is then too low.
 */
export function withoutUnderstatedFigures(folded: Report, internal: Report, counts: Counts, rare: RareLabels): Report {
  const fields = counts.schema.openEnded.filter((field) => rare.has(field));
  const isUnderstated = ({ id, key, value }: Cell): boolean => {
    if (value === undefined || internal.cells.get(id)?.value !== undefined) return false;
    const events = (measureBehind(key, counts.schema)?.numerator ?? []).filter(({ subject }) => subject !== "population");
    return fields.some((field) => {
      const name = key[field]!;
      if (name === ALL || name === UNKNOWN) return false;
      const [, year] = firstAndLastYear(key);
      return events.some(({ subject }) => isCatchAll(name) || !counts.categories(subject, field, year).sizes.has(name));
    });
  };
  const understated = new Set([...folded.cells.values()].filter(isUnderstated).map(({ id }) => id));
  const edit = (cell: Cell): Cell => {
    if (understated.has(cell.id)) return cellOf({ ...cell, flags: [] }, {}, "not-available");
    if (!Object.values(cell.comparedWith ?? {}).some((id) => understated.has(id))) return cell;
    const flags = cell.flags.filter((flag) => !TEST_FLAGS.includes(flag));
    return { ...cell, flags, comparedWith: undefined };
  };
  return { ...folded, cells: new Map([...folded.cells].map(([id, cell]) => [id, edit(cell)])) };
}

/** To correct a stray label, report.yaml must quote it. So a public manifest has the names that were given, and not what they replace. */
export function publicSettings(settings: Report["settings"]): Report["settings"] {
  const namesIn = (mapping: unknown): string[] => [...new Set(Object.values(mapping as Record<string, string>))];
  const withNames = ({ values, ...source }: { values?: object }): object =>
    values
      ? { ...source, values: Object.fromEntries(Object.entries(values).map(([column, mapping]) => [column, namesIn(mapping)])) }
      : source;
  const areaNames = namesIn(settings.area_names ?? {});
  const withoutRecode = ([id, own]: [string, object]): [string, object] => [id, { ...own, recode: undefined, codes: undefined }];
  return {
    ...settings,
    ...(settings.dimensions !== undefined && {
      dimensions: Object.fromEntries(Object.entries(settings.dimensions!).map(withoutRecode)),
    }),
    ...(areaNames.length > 0 && { area_names: areaNames }),
    ...(Array.isArray(settings.sources) && { sources: settings.sources.map(withNames) }),
  };
}
