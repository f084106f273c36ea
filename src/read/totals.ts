import { areaKey, saysCounty } from "./area-name.js";
import { translator } from "./column.js";
import { range } from "./cube.js";
import { cellOf, firstAlike, type Grid, type GridColumn } from "./grid.js";
import type { Pass } from "./job.js";
import { roleName } from "./roles.js";
import { findState, isNation, NAMESAKES, OWN_NAMESAKES } from "./states.js";
import { parseNumber } from "./values/number.js";
import { cellKey, IN_SOURCES, isTotal, isUnknown, quoted } from "./values/words.js";

/** Below this, a figure may equal the sum of others by chance. */
const TELLING_SUM = 50;

/** Each row's figures added up: near enough to tell a total from its parts. */
function sizesOf({ size, figures }: Grid): Float64Array {
  const sizes = new Float64Array(size);
  for (const { texts, codes } of figures) {
    const amounts = texts
      .map((text) => parseNumber(text) ?? parseNumber(text, ",") ?? 0)
      .map((amount, i) => (/^\d{1,3}\.\d{3}$/.test(texts[i]!) ? Math.round(amount * 1000) : amount));
    for (let row = 0; row < size; row++) sizes[row]! += amounts[codes[row]!]!;
  }
  return sizes;
}

/** Labels "Total" the rows whose blank label stands over the sum of the rows beside it, in every group. */
export function nameBlankTotals(pass: Pass, grid: Grid): void {
  const gapped = grid.labels.filter(
    ({ texts, codes }) => texts.includes("") && codes.subarray(0, grid.size).some((code) => texts[code] === ""),
  );
  if (gapped.length === 0) return;
  const sizes = sizesOf(grid);
  const rows = range(grid.size).filter(
    (row) => !grid.headings.has(row) && !grid.labels.some((column) => isTotal(cellOf(column, row))),
  );
  const last = rows.at(-1)!;
  const isBare = rows.length > 2 && grid.labels.every((column) => cellOf(column, last) === "");
  if (
    isBare &&
    sizes[last]! * 2 === rows.reduce((sum, row) => sum + sizes[row]!, 0) &&
    (sizes[last]! >= TELLING_SUM || pass.plan.labels.has("year"))
  ) {
    for (const column of grid.labels) column.codes[last] = column.dictionary.codeOf("Total");
    rows.pop();
  }
  for (const column of gapped.filter(({ role }) => !role!.endsWith("_code"))) {
    if (Object.values(pass.job.source.values ?? {}).some((map) => Object.keys(map).some((text) => cellKey(text) === ""))) return;
    const twin = `${column.role}_code`;
    const groups = firstAlike(
      [...grid.labels, ...grid.others].filter(
        (other) => other !== column && other.role !== twin && other.header !== `${column.header} Code`,
      ),
      rows,
    );
    const sums = new Float64Array(grid.size);
    rows.forEach((row, i) => (sums[groups[i]!]! += cellOf(column, row) === "" ? 0 : sizes[row]!));
    const blanks = range(rows.length).filter((i) => cellOf(column, rows[i]!) === "");
    if (blanks.reduce((sum, i) => sum + sizes[rows[i]!]!, 0) < TELLING_SUM || blanks.length * 3 > rows.length) continue;
    if (!blanks.every((i) => sizes[rows[i]!] === sums[groups[i]!])) continue;
    for (const i of blanks) column.codes[rows[i]!] = column.dictionary.codeOf("Total");
    const name = roleName(column.role!, pass.job.kind);
    const remedy = `To settle it, say values: { ${name}: { "": total } } or { "": unknown } ${IN_SOURCES}.`;
    const place = { line: grid.lines[rows[blanks[0]!]!], column: column.header };
    pass.problems.warn(
      `Rows with no ${name} equal the sum of the rows beside them, so they are taken as totals. ${remedy}`,
      place,
    );
  }
}

/**
 * Total rows that would fall into the same cell as another: "Florida" and "Total", or subtotals of groups that no column
 * names. Only the largest is kept, and no mere subtotal, since added together they would overstate the whole.
 */
export function surplusTotals(pass: Pass, grid: Grid): Set<number> {
  const columns = [...grid.labels, ...grid.others];
  const marks = columns.map((column) => {
    const translate = translator(pass, column);
    return column.texts.map((text) => column.totals!.has(text) || isTotal(translate(text)));
  });
  const marked = range(columns.length).filter((i) => marks[i]!.includes(true));
  const rows = marked.length > 0 ? range(grid.size).filter((row) => marked.some((i) => marks[i]![columns[i]!.codes[row]!])) : [];
  if (rows.length < 2) return new Set();
  // A total's code column holds the jurisdiction's code, or nothing.
  const compared = columns.flatMap(({ codes, role }, i) =>
    role?.endsWith("_code") && pass.plan.labels.has(role.slice(0, -5) as "area")
      ? []
      : { codes: codes.map((code) => (marks[i]![code] ? -1 : code)) },
  );
  const firsts = firstAlike(compared, rows);
  const shared = new Set(firsts.filter((first, i) => first !== rows[i]));
  const sizes = sizesOf(grid);
  const largest = new Map<number, number>();
  const crowded = range(rows.length).filter((i) => shared.has(firsts[i]!));
  for (const i of crowded) {
    const [row, best] = [rows[i]!, largest.get(firsts[i]!)];
    if (!columns.some((column) => /^sub.?total/i.test(cellOf(column, row))) && (best === undefined || sizes[row]! > sizes[best]!))
      largest.set(firsts[i]!, row);
  }
  return new Set(crowded.filter((i) => largest.get(firsts[i]!) !== rows[i]).map((i) => rows[i]!));
}

/**
 * Marks as totals the rows that are the jurisdiction itself, such as "United States" among states, and gives its name.
 * Some counties share a state's name, so for those the figures must show it too.
 */
export function markJurisdiction(pass: Pass, grid: Grid): string | undefined {
  const own = pass.job.jurisdiction;
  let found: string | undefined;
  for (const column of grid.labels.filter(({ role }) => role === "area" || role === "state")) {
    const sums = sumsByName(pass, grid, column);
    const names = [...sums.keys()];
    if (names.length < 2) continue;
    const amongStates =
      column.role === "state" || names.filter((name) => /\D/.test(name) && findState(name)).length * 2 > names.length + 1;
    const all = [...sums.values()].reduce((a, b) => a + b);
    const counties = new Set(names.filter(saysCounty).map(areaKey));
    for (const [name, sum] of sums) {
      const ratio = sum / (all - sum);
      const state = /\D/.test(name) && !amongStates ? findState(name) : undefined;
      const isOwn =
        own !== undefined &&
        (!saysCounty(name) || (saysCounty(own) && counties.size === 1)) &&
        (areaKey(name) === areaKey(own) || (state !== undefined && state === findState(own)));
      const shared = state !== undefined && (isOwn ? OWN_NAMESAKES : NAMESAKES).has(state.postal) && !counties.has(areaKey(name));
      const addsUp = ratio >= 0.98 && (!shared || (ratio <= 1.1 && names.length > 2));
      if (isNation(name) || (!amongStates && ((isOwn && state && !shared) || ((isOwn || state) && addsUp)))) {
        column.totals!.add(name);
        found = name;
      } else if (ratio === 1 && names.length > 3 && all > 1000) {
        const setting = `values: { ${column.role}: { ${JSON.stringify(name)}: total } }`;
        const remedy = `If it is their total, set "jurisdiction: ${name}" in report.yaml, or ${setting} under "sources", so that it is not counted twice.`;
        pass.problems.warn(`${quoted(name)} equals the sum of the other areas. ${remedy}`, { column: column.header });
      }
    }
  }
  return found;
}

function sumsByName(pass: Pass, grid: Grid, column: GridColumn): Map<string, number> {
  const translate = translator(pass, column);
  const byCode = new Float64Array(column.texts.length);
  sizesOf(grid).forEach((size, row) => (byCode[column.codes[row]!]! += size));
  const named = (text: string): boolean => !isUnknown(text) && !isTotal(translate(text)) && translate(text) !== "skip";
  return new Map(column.texts.flatMap((text, code) => (named(text) ? [[text, byCode[code]!]] : [])));
}
