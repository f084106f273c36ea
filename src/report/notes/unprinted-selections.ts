import { type Finding, warning } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import { codesOf } from "../../counts/sources/causes.js";
import { describeSelection } from "../../counts/sources/selections.js";
import type { View } from "../../counts/sources/view.js";
import { countsIn } from "../../measures/calculator.js";
import type { Cell } from "../../measures/cell.js";
import { bandLabel, decodeBand } from "../../model/band.js";
import { type Dataset, datasetInWords } from "../../model/dataset.js";
import { sharesCodes } from "../../model/icd10.js";
import { MATERNAL } from "../../model/reference.js";
import type { Schema } from "../../model/schema.js";
import type { Context } from "../context.js";

/** Warns of files that hold only some events, such as women's deaths from a few causes, if no table uses them. */
export function unprintedSelections(cells: readonly Cell[], { scope, calculator: { counts } }: Context): Finding[] {
  return counts.schema.events.flatMap((kind) =>
    counts.register(kind).views.flatMap((view) => {
      const { selected, totals } = view.traits;
      const files = view.files(scope.year);
      // A table of causes alone has a warning of its own, which names the rows.
      if (totals || files.length === 0 || selected.every((field) => field === "cause")) return [];
      if (selected.some((field) => view.values(field).length < 2)) return [];
      // Beside a file of every event, a selection may simply not be needed.
      if (counts.register(kind).ask(scope.year, undefined, []).value !== undefined) return [];
      const uses = ({ value, working }: Cell): boolean =>
        value !== undefined &&
        countsIn(working?.lines ?? []).some((count) => count.subject === kind && count.files.includes(files[0]!));
      if (cells.some(uses)) return [];
      const seen =
        `None of its ${datasetInWords(kind)} are in the report: it holds only some categories of ${listOf(selected)} ` +
        `(${describeSelection(view)}), and no table is about just those.`;
      const maternal =
        selected.includes("cause") &&
        view
          .values("cause")
          .slice(1)
          .every((row) => sharesCodes(MATERNAL.codes, codesOf(row)));
      const hint = maternal ? " Maternal deaths need exactly A34, O00-O95 and O98-O99, with no other limit." : "";
      const remedy = `To print them, add ${settingsFor(view, kind, counts.schema)} to report.yaml.`;
      return [warning(`${seen}${hint} ${remedy}`, { file: files[0] })];
    }),
  );
}

/** A table of the first category of each selected field. */
function settingsFor(view: View, kind: Dataset, schema: Schema): string {
  const { selected, areaField } = view.traits;
  const where = selected.map((field) => {
    const value = view.values(field)[1]!;
    return `${field}: "${field === "cause" ? "selected" : schema.isBanded(field) ? bandLabel(decodeBand(value)) : value}"`;
  });
  const table = `'tables: [{ measures: [${kind}], rows: ${areaField ? "area" : "year"}, where: { ${where.join(", ")} } }]'`;
  return selected.includes("cause") ? `'causes: { selected: "${view.values("cause")[1]}" }' and ${table}` : table;
}
