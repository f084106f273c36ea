import { IN_SOURCES } from "../../config/config.js";
import { quoted } from "../../model/labels.js";
import type { Column } from "../columns/column.js";
import type { Pass } from "../job.js";

/**
 * Repeats a place or year that is written once above its records, where `fill_down` asks for it. Other blanks in a record,
 * and those of a column that is mostly filled in, are true unknowns.
 */
export function recordFiller(
  { job, plan, problems, given }: Pass,
  columns: readonly Column[],
): ((cells: Int32Array) => void) | undefined {
  const writtenIn = ({ index }: Column): string[] => plan.sample.flatMap(({ cells }) => cells[index!] || []);
  const gapped = columns.filter(
    (column) =>
      column.index !== undefined &&
      /^(year|area|state)/.test(column.role ?? "") &&
      plan.sample[0]?.cells[column.index] &&
      writtenIn(column).length * 2 < plan.sample.length,
  );
  if (job.source.fill_down === undefined) {
    for (const { header } of gapped.filter((column) => writtenIn(column).every((text, i, all) => text !== all[i - 1]))) {
      const remedy = `If each blank repeats the label above it, say "fill_down: true" ${IN_SOURCES}; if not, "fill_down: false".`;
      problems.warn(`Most records have a blank in ${quoted(header)}, which is taken as unknown. ${remedy}`, { column: header });
    }
  }
  if (!job.source.fill_down || gapped.length === 0) return undefined;
  given["blank labels"] = `the label above, in ${gapped.map(({ header }) => quoted(header)).join(", ")}`;
  const slots = gapped.map((column) => ({ slot: columns.indexOf(column), texts: column.texts, above: 0 }));
  return (cells) => {
    for (const one of slots) {
      if (one.texts[cells[one.slot]!] === "") cells[one.slot] = one.above;
      else one.above = cells[one.slot]!;
    }
  };
}
