import { IN_SOURCES } from "../../config/config.js";
import { areaKey, saysCounty } from "../../model/geography/area-name.js";
import { findState, isNation, NAMESAKES, OWN_NAMESAKES } from "../../model/geography/states.js";
import { cellKey, isTotal, isUnknown, quoted } from "../../model/labels.js";
import { translator, valueMap } from "../columns/column.js";
import { range } from "../cube.js";
import type { Pass } from "../job.js";
import { cellOf, firstAlike, type Grid, type GridColumn } from "./grid.js";
import { addsUp, sizesOf, TELLING_SUM } from "./sizes.js";

/** Stops at a race or ethnicity that is the sum of the others, under a name that does not say so. */
export function checkUnnamedTotals(pass: Pass, grid: Grid): void {
  for (const column of grid.labels.filter(({ role, texts }) => pass.plan.roles.isOpenEnded(role) && texts.length > 2)) {
    const own = valueMap(pass, column.role, column.header);
    const translate = translator(pass, column);
    const isPart = column.texts.map((text) => !isTotal(translate(text)) && translate(text) !== "skip");
    const rows = range(grid.size).filter((row) => isPart[column.codes[row]!] && !grid.headings.has(row));
    const firsts = firstAlike(
      [...grid.labels, ...grid.others.filter(({ header }) => !/code|order|sort/i.test(header))].filter(
        (other) => other !== column,
      ),
      rows,
    );
    const sizes = sizesOf(grid);
    const [sums, parts] = [new Float64Array(grid.size), new Int32Array(grid.size)];
    rows.forEach((row, i) => ((sums[firsts[i]!]! += sizes[row]!), (parts[firsts[i]!]! += sizes[row]! > 0 ? 1 : 0)));
    const tests = column.texts.map(() => ({ met: 0, failed: 0, sum: 0, line: 0 }));
    rows.forEach((row, i) => {
      const [test, size, others] = [tests[column.codes[row]!]!, sizes[row]!, parts[firsts[i]!]! - 1];
      const rest = sums[firsts[i]!]! - size;
      if (!addsUp(pass, size, rest, others)) test.failed++;
      else if (others > 1) Object.assign(test, { met: test.met + 1, sum: test.sum + size, line: test.line || grid.lines[row] });
    });
    tests.forEach(({ met, failed, sum, line }, code) => {
      const text = column.texts[code]!;
      // Withheld and unknown parts spoil some of the sums.
      if (sum < TELLING_SUM || met <= failed || isUnknown(text) || own.has(cellKey(text))) return;
      const setting = (meaning: string): string => `values: { ${column.role}: { ${JSON.stringify(text)}: ${meaning} } }`;
      const message =
        `${quoted(text)} equals the sum of the other rows beside it, so adding them up would count people twice. ` +
        `If it is their total, say ${setting("total")} ${IN_SOURCES}; if not, ${setting(JSON.stringify(text))}.`;
      pass.problems.of(`sum ${text}`, met > 1 ? "error" : "warning", column.header, () => message).seen(line);
    });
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
      const isSum = ratio >= 0.98 && (!shared || (ratio <= 1.1 && names.length > 2));
      if (isNation(name) || (!amongStates && ((isOwn && state && !shared) || ((isOwn || state) && isSum)))) {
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
