import { findMeasure } from "../../measures/catalog/index.js";
import type { Cell } from "../../measures/cell.js";
import { oneYear } from "../../model/filter.js";
import type { Context } from "../context.js";
import type { Profile, Row, Table } from "../model.js";
import { leadingCauses } from "./cause-axis.js";
import { informs } from "./grid.js";
import { unitsOf } from "./heading.js";
import { limitsLabel } from "./table.js";

const KEY_FIGURES = [
  "population",
  "births",
  "crude-birth-rate",
  "fertility-rate",
  "total-fertility-rate",
  "percent-low-birth-weight",
  "percent-preterm",
  "deaths",
  "crude-death-rate",
  "age-adjusted-death-rate",
  "life-expectancy",
  "ypll-rate",
  "infant-deaths",
  "infant-mortality-rate",
  "marriage-rate",
  "divorce-rate",
];
const CAUSES_SHOWN = 5;
/** A profile is one page. In a very small area, many causes tie for last place. */
const MOST_CAUSE_ROWS = 7;
/** A public edition leaves this note out, since it tells of counts that are not listed. */
export const TOO_MANY_TIES = "Too many causes tie for the next place to be listed.";

/** A page for each area. `cells` holds the chapters' figures, and gains those that only a profile shows. */
export function profilesOf(context: Context, cells: Map<string, Cell>): Profile[] {
  const { scope, calculator } = context;
  const period = oneYear(scope.year);
  const inChapters = (id: string): boolean => informs(cells.get(calculator.cell(findMeasure(id)!, { period })!.id));
  const measures = KEY_FIGURES.filter(inChapters).map((id) => findMeasure(id)!);
  const use = (cell: Cell | undefined): string | undefined => cell && (cells.set(cell.id, cell), cell.id);
  const limits = limitsLabel(calculator.methods.confidence);
  const withCauses = [...cells.values()].some((cell) => cell.key.measure === "cause-rank");

  return scope.areas.flatMap((area, index) => {
    const figures = measures.map((measure) => ({ measure, cell: calculator.cell(measure, { period, area }) }));
    if (scope.areas.length < 2 || !figures.some(({ measure, cell }) => measure.id !== "population" && informs(cell))) return [];
    const rows = figures.map(({ measure, cell }): Row => ({
      label: measure.name,
      detail: measure.unit || undefined,
      role: "data",
      indent: 0,
      cells: [use(cell), cell?.lower === undefined ? undefined : cell.id, use(calculator.cell(measure, { period }))],
    }));
    const tables: Table[] = [
      {
        id: `profile-${index + 1}`,
        number: "",
        title: `Key figures: ${area}, ${scope.year}`,
        units: "",
        stub: "Measure",
        axis: "measure",
        columns: [
          { label: "Figure", spanner: area, shows: "value" },
          { label: limits, spanner: area, shows: "limits" },
          { label: scope.place, shows: "value" },
        ],
        rows,
        notes: [],
      },
    ];
    const leading = withCauses ? (leadingCauses(calculator.counts, { period, area }, CAUSES_SHOWN) ?? []) : [];
    const fewest = leading.length > MOST_CAUSE_ROWS ? leading.at(-1)!.rankedBy![0]!.value! : 0;
    const causes = leading.filter((cause) => cause.rankedBy![0]!.value! > fewest);
    const rate = findMeasure(inChapters("age-adjusted-death-rate") ? "age-adjusted-death-rate" : "cause-specific-death-rate")!;
    if (causes.length > 0) {
      tables.push({
        id: `profile-${index + 1}-causes`,
        number: "",
        title: `Leading causes of death: ${area}, ${scope.year}`,
        units: unitsOf([rate]),
        stub: "Cause",
        axis: "cause",
        ranked: "rows",
        columns: [
          { label: "Rank", shows: "value" },
          { label: "Deaths", shows: "value" },
          { label: area, spanner: rate.heading, shows: "value" },
          { label: scope.place, spanner: rate.heading, shows: "value" },
        ],
        rows: causes.map(({ label, filter, rankedBy }) => ({
          label,
          role: "data",
          indent: 0,
          rankedBy,
          cells: [
            ...[findMeasure("cause-rank")!, findMeasure("deaths")!, rate].map((measure) =>
              use(calculator.cell(measure, { period, area, ...filter })),
            ),
            use(calculator.cell(rate, { period, ...filter })),
          ],
        })),
        notes: fewest > 0 ? [TOO_MANY_TIES] : [],
      });
    }
    return [{ area, tables }];
  });
}
