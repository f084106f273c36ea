import { ALL } from "../model/dimension.js";
import { nchsZ } from "../stats/confidence-limits.js";
import { ratesDiffer } from "../stats/index.js";
import { type Calculator, eventsIn } from "./calculator.js";
import { findMeasure } from "./catalog/index.js";
import { type Cell, cellId, type Flag } from "./cell.js";
import { subjectsOf } from "./measure.js";

/** A figure that may be low, or that covers part of a year, proves no difference. */
function testable(cell: Cell | undefined): cell is Cell & { value: number; lower: number; upper: number } {
  return (
    cell?.lower !== undefined && cell.upper !== undefined && !cell.flags.includes("incomplete") && !cell.flags.includes("partial")
  );
}

/** A few years can lie on a line by luck, which makes its interval narrow. So the slope must also pass a test on the rates' own variance. */
function beyondChance(trend: Cell, cells: ReadonlyMap<string, Cell>, confidence: number): boolean {
  const { lines, rests = [] } = trend.working!;
  const middle = lines.reduce((sum, { group }) => sum + Number(group), 0) / lines.length;
  let [spread, noise] = [0, 0];
  lines.forEach((line, i) => {
    const yearly = cells.get(rests[i]!);
    const variance = yearly?.se === undefined ? 1 / eventsIn([line]) : (yearly.se / yearly.value!) ** 2;
    const square = (Number(line.group) - middle) ** 2;
    spread += square;
    noise += square * variance;
  });
  return Math.abs(Math.log1p(trend.value! / 100)) >= (nchsZ(confidence) * Math.sqrt(noise)) / spread;
}

/** Marks each figure that differs significantly from the jurisdiction's, or from the year before, where the report has those. */
export function withSignificance(cell: Cell, cells: ReadonlyMap<string, Cell>, { counts, methods }: Calculator): Cell {
  const measure = findMeasure(cell.key.measure);
  if (!measure || measure.formula === "model" || !testable(cell)) return cell;
  const { key } = cell;
  if (measure.formula === "trend") {
    const significant = (cell.lower > 0 || cell.upper < 0) && beyondChance(cell, cells, methods.confidence);
    return significant ? { ...cell, flags: [...cell.flags, cell.value > 0 ? "rose" : "fell"] } : cell;
  }

  const flags: Flag[] = [];
  const comparedWith: { jurisdiction?: string; yearBefore?: string } = {};
  const counted = (figure: Cell): Parameters<typeof ratesDiffer>[0] => ({
    value: figure.value!,
    lower: figure.lower,
    upper: figure.upper,
    se: figure.se,
    events: eventsIn(figure.working!.lines),
  });
  const differs = (other: Cell): boolean => ratesDiffer(counted(cell), counted(other), methods.confidence);

  const whole = key.area !== ALL || key.region !== ALL ? cells.get(cellId({ ...key, area: ALL, region: ALL })) : undefined;
  if (testable(whole)) {
    comparedWith.jurisdiction = whole.id;
    // A ratio is already a comparison with the jurisdiction.
    if (measure.formula === "indirect" ? cell.lower > 1 || cell.upper < 1 : differs(whole))
      flags.push(cell.value > whole.value ? "higher" : "lower");
  }
  const year = Number(key.period);
  const before = year ? cells.get(cellId({ ...key, period: String(year - 1) })) : undefined;
  const sameCategories = (field: string): boolean =>
    key[field] === ALL || counts.agree(subjectsOf(measure), field, { from: year - 1, to: year });
  if (testable(before) && counts.schema.openEnded.every(sameCategories)) {
    comparedWith.yearBefore = before.id;
    if (differs(before)) flags.push(cell.value > before.value ? "rose" : "fell");
  }
  return Object.keys(comparedWith).length > 0 ? { ...cell, flags: [...cell.flags, ...flags], comparedWith } : cell;
}
