import { VitalbookError } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import { type Cube, WITHHELD } from "../../model/cube.js";
import { UNKNOWN } from "../../model/dimension.js";
import { plainKey, quoted } from "../../model/labels.js";
import { TOTALS } from "../classify-rows.js";
import type { Column } from "../columns/column.js";
import type { Role } from "../columns/roles.js";
import { isDated, yearColumn } from "../columns/year.js";
import type { Pass, Tallied } from "../job.js";
import type { Scope } from "../layouts/layout.js";
import type { DateOrder } from "../values/date.js";
import { Decoder } from "../values/decoder.js";
import { nameBlankTotals } from "./blank-totals.js";
import { checkHeadings, withHeadings } from "./blocks.js";
import { decodeRows } from "./entries.js";
import { type Grid, readGrid } from "./grid.js";
import { sortOut } from "./levels.js";
import { isDenominator, reportAdded } from "./repeats.js";
import { completeLabels } from "./stub.js";
import { checkUnnamedTotals, markJurisdiction } from "./totals.js";

/** Tallies a table in which each row has a count, or several across the top. */
export async function tallyCounts(pass: Pass, order: DateOrder): Promise<{ tallied: Tallied; dates: string[] }> {
  const { job, plan, ledger, problems } = pass;
  const grid = withHeadings(pass, await readGrid(pass));
  completeLabels(pass, grid);
  nameBlankTotals(pass, grid);
  checkHeadings(grid);
  checkUnnamedTotals(pass, grid);
  const jurisdiction = markJurisdiction(pass, grid);
  const across = (Object.keys(plan.figures[0]!.labels) as Role[]).map((role) => ({
    role,
    header: role,
    texts: plan.figures.map(({ labels }) => labels[role]!),
  }));
  const roles = [...grid.labels, ...across].map(({ role }) => role!);
  const scope = plan.layout?.scope?.(grid.notes, plan.roles, roles, plan.headers.map(plainKey));
  const columns: Column[] = [...grid.labels, ...grid.others, ...across, ...limitColumns(pass, scope, roles)];
  const decoder = new Decoder(pass, columns, order);
  const entries = decodeRows(pass, grid, decoder, columns.length, scope);
  decoder.filter.reportUnmet();

  const { cube, totals, detail } = sortOut(pass, entries, roles);
  const areaRows = new Map<string, number>();
  const area = entries.draft.fields.indexOf("area");
  const counted: number[] = [];
  for (let row = 0; row < grid.size; row++) {
    const groups = entries.groups.subarray(row * grid.figures.length, (row + 1) * grid.figures.length);
    const group = groups.find((one) => one >= 0 && detail[one] === 1);
    if (group === undefined) ledger.leaveOut(groups.some((one) => one >= 0) ? TOTALS : entries.reasons.get(row)!);
    else {
      counted.push(row);
      const name = entries.draft.values[area]?.[entries.draft.codes[area]![group]!];
      if (name !== undefined) areaRows.set(name, (areaRows.get(name) ?? 0) + 1);
    }
  }
  ledger.counted = counted.length;
  if (entries.merged) reportAdded(pass, grid, counted);
  const exclusion = plan.layout ? undefined : grid.notes.find((note) => /\bexclud/i.test(note));
  if (exclusion)
    problems.warn(
      `A note below the table says ${quoted(exclusion)}. Check that its figures cover the same people as the other files.`,
    );
  const hidesRows = hides(pass, scope, grid, cube, totals, entries.merged);
  if (hidesRows) {
    const remedy =
      'Figures that need an absent row are marked or left out. In CDC WONDER, export with "Show Zero Values" and "Show Suppressed Values".';
    problems.warn(`Rows with few events may have been left out of this export, so an absent row need not be zero. ${remedy}`);
  }
  // Columns such as "Infant deaths", with no column of all deaths beside them.
  const infants =
    job.kind === "deaths" &&
    totals.length === 0 &&
    across.some(({ texts }) => texts.every((text) => /infant|neonatal/i.test(text)));
  const selected = [
    ...new Set([...(scope?.selected ?? []), ...(infants ? ["age" as const] : []), ...decoder.filter.selected(cube.fields)]),
  ].filter((field) => cube.fields.includes(field));
  const provisionalYears = [...decoder.provisional];
  const tallied: Tallied = {
    form: "counts",
    cubes: [cube],
    totals,
    selected,
    hidesRows,
    lastMonth: entries.lastMonth,
    calendars: entries.calendars,
    provisionalYears,
    areaRows,
    jurisdiction,
  };
  return { tallied, dates: columns.filter(isDated).flatMap(({ texts }) => texts) };
}

/** Columns with one value, for the year and for whatever else the file's notes limit it to. */
function limitColumns(pass: Pass, scope: Scope | undefined, roles: readonly Role[]): Column[] {
  const year = yearColumn(pass, scope, roles);
  if (scope && scope.otherLimits.length > 0 && !pass.job.source.accept_limits) {
    const remedy =
      'Export it without that limit or, if the report is about those events alone, add "accept_limits: true" under "sources" in report.yaml.';
    throw new VitalbookError(
      `The query was limited to ${listOf(
        scope.otherLimits.map((limit) => `"${limit}"`),
        3,
      )}, so its figures are not the whole. ${remedy}`,
    );
  }
  for (const message of scope?.warnings ?? []) pass.problems.warn(message);
  const limits = (Object.entries(scope?.limits ?? {}) as [Role, string][]).filter(
    ([role]) => role !== "year" && !roles.includes(role),
  );
  for (const [role, text] of limits) pass.given[role] = `${text}, from the file's notes`;
  return [...(year ? [year] : []), ...limits.map(([role, text]) => ({ role, header: role, texts: [text] }))];
}

/** Whether an absent row may be a withheld one. */
function hides(pass: Pass, scope: Scope | undefined, grid: Grid, cube: Cube, totals: readonly Cube[], merged: boolean): boolean {
  const sizes = cube.values.map((values) => values.filter((value) => value !== UNKNOWN).length || 1);
  const unknowns = cube.values.map((values) => values.indexOf(UNKNOWN));
  const isFull = (): boolean =>
    cube.counts.filter((_, row) => cube.codes.every((codes, field) => codes[row] !== unknowns[field])).length >=
    sizes.reduce((a, b) => a * b, 1);
  const denominator = isDenominator(pass) || scope?.repeats;
  // A source that withholds small counts shows none.
  if (!denominator && grid.figures.some(({ texts }) => texts.some((text) => /^[1-9]$/.test(text)))) return false;
  if (scope && grid.notes.some((note) => note.startsWith("Show "))) {
    const sum = ({ counts }: Cube): number => (counts.includes(WITHHELD) ? NaN : counts.reduce((a, b) => a + b, 0));
    return scope.hidesRows && (merged || !isFull()) && !totals.some((total) => sum(total) === sum(cube));
  }
  // With its footer gone, an export still shows it by the holes in its table.
  const exported = scope !== undefined || pass.plan.ignored.some((column) => /^population$/i.test(pass.plan.headers[column]!));
  return (
    (pass.job.kind === "population" ? isDenominator(pass) : exported && !cube.counts.some((count) => count <= 0)) && !isFull()
  );
}
