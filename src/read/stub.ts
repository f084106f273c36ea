import { translator } from "./column.js";
import { range } from "./cube.js";
import { cellOf, firstAlike, type Grid, type GridColumn } from "./grid.js";
import type { Pass } from "./job.js";
import { areaKey, saysCounty } from "./area-name.js";
import { findState, isNation, NAMESAKES, OWN_NAMESAKES } from "./states.js";
import { parseNumber } from "./values/number.js";
import { isTotal, isUnknown, quoted } from "./values/words.js";

/**
 * Spells out what a printed table's row labels leave to the eye: a label written once for the rows below it, and the blanks
 * beside "Total". Any other blank stays unknown.
 */
export function completeLabels(pass: Pass, grid: Grid): void {
  const columns = [...grid.labels, ...grid.others].toSorted((a, b) => a.index - b.index);
  const marks = columns.map(({ texts }) => texts.map((text) => isTotal(text) || SUBTOTAL.test(text)));
  /** For each row, the first column that calls it a total, or Infinity. */
  const markedAt = new Float32Array(grid.size).fill(Infinity);
  columns.forEach(({ codes }, place) => {
    if (marks[place]!.includes(true))
      for (let row = 0; row < grid.size; row++) if (marks[place]![codes[row]!]) markedAt[row] = Math.min(markedAt[row]!, place);
  });
  const plain = range(grid.size).filter((row) => markedAt[row] === Infinity && !grid.headings.has(row));
  const blankIn = (column: GridColumn): boolean => column.texts.includes("") && plain.some((row) => cellOf(column, row) === "");
  const gapped = columns.filter(blankIn);
  const filled = fillDown(grid, columns, gapped, plain, markedAt);
  if (filled.length > 0)
    pass.given["blank labels"] = `the label above, in ${filled.map(({ header }) => quoted(header)).join(", ")}`;
  columns.forEach((column, place) => {
    if (plain.length === grid.size) return;
    const total = column.dictionary.codeOf("Total");
    const blankMeansUnknown = gapped.includes(column) && !filled.includes(column);
    for (let row = 0; row < grid.size; row++) {
      if (markedAt[row] === Infinity) continue;
      const text = cellOf(column, row);
      // A pivot table's "Alachua Total".
      const named = isTotal(text) ? undefined : SUBTOTAL.exec(text);
      if (named) {
        const name = named[1] ?? named[2]!;
        column.codes[row] = column.texts.includes(name) && place < columns.length - 1 ? column.dictionary.codeOf(name) : total;
      } else if (text === "" && (!blankMeansUnknown || (column.role && isTotal(cellOf(columns[0]!, row)) && !columns[0]!.role)))
        column.codes[row] = total;
    }
  });
}

const SUBTOTAL = /^(.+?),? \(?(?:sub-?)?total\)?$|^(?:sub-?)?total,? (?:for )?(?!anomalous)(.{1,30})$/i;

/** Blanks repeat the label above when no label is written twice running, and filling them makes no two rows alike. */
function fillDown(
  grid: Grid,
  columns: readonly GridColumn[],
  gapped: readonly GridColumn[],
  plain: readonly number[],
  markedAt: Float32Array,
): GridColumn[] {
  const candidates = gapped.filter((column) => {
    if (
      cellOf(column, Math.min(plain[0]!, ...[...grid.headings].slice(0, 1))) === "" &&
      ![...grid.headings].some((row) => row < plain[0]! && cellOf(column, row))
    )
      return false;
    const blanks = plain.filter((row) => cellOf(column, row) === "").length;
    const left = columns.filter((other) => other.index < column.index && other.role);
    const startsGroup = (row: number, above: number): boolean =>
      left.some((other) => cellOf(other, row) !== "" && other.codes[row] !== other.codes[above]);
    const twice = plain.some(
      (row, i) =>
        i > 0 &&
        cellOf(column, row) !== "" &&
        column.codes[row] === column.codes[plain[i - 1]!] &&
        !startsGroup(row, plain[i - 1]!),
    );
    const underBlanks =
      left.length > 0 && plain.every((row) => cellOf(column, row) !== "" || left.every((other) => cellOf(other, row) === ""));
    const last = column === grid.labels.at(-1);
    return !twice && !last && (blanks * 3 >= plain.length || underBlanks || column.role === "year");
  });
  if (candidates.length === 0) return [];
  const trial = new Map(
    candidates.map((column) => {
      const codes = column.codes.slice();
      const place = columns.indexOf(column);
      let above = codes[0]!;
      for (let row = 0; row < grid.size; row++) {
        if (cellOf(column, row) !== "") above = codes[row]!;
        else if (place < markedAt[row]!) codes[row] = above;
      }
      return [column, codes];
    }),
  );
  const firsts = firstAlike(
    columns.map((column) => ({ codes: trial.get(column) ?? column.codes })),
    plain,
  );
  if (firsts.some((first, i) => first !== plain[i])) return [];
  for (const [column, codes] of trial) column.codes = codes;
  return candidates.filter(({ role }) => role);
}

/**
 * Marks as totals the rows that are the jurisdiction itself, such as "United States" among states, and gives its name.
 * Some counties share a state's name, so for those the figures must show it too.
 */
export function markJurisdiction(pass: Pass, grid: Grid): string | undefined {
  const own = pass.job.jurisdiction;
  let found: string | undefined;
  for (const column of grid.labels.filter(({ role }) => role === "area" || role === "state")) {
    const translate = translator(pass, column);
    const names = [...new Set(column.texts)].filter((text) => !isUnknown(text) && !isTotal(translate(text)));
    if (names.length < 2) continue;
    const amongStates =
      column.role === "state" || names.filter((name) => /\D/.test(name) && findState(name)).length * 2 > names.length + 1;
    const sums = new Map<string, number>();
    const figures = grid.figures[0]!;
    const amounts = figures.texts.map((text) => parseNumber(text.replace(/[.,](?=\d{3}(?!\d))/g, "")) ?? 0);
    const byCode = new Float64Array(column.texts.length);
    for (let row = 0; row < grid.size; row++) byCode[column.codes[row]!]! += amounts[figures.codes[row]!]!;
    column.texts.forEach((text, code) => sums.set(text, (sums.get(text) ?? 0) + byCode[code]!));
    const all = names.reduce((sum, name) => sum + sums.get(name)!, 0);
    for (const name of names) {
      const ratio = sums.get(name)! / (all - sums.get(name)!);
      const state = /\D/.test(name) && !amongStates ? findState(name) : undefined;
      const isOwn =
        own !== undefined &&
        !saysCounty(name) &&
        (areaKey(name) === areaKey(own) || (state !== undefined && state === findState(own)));
      const twin = names.some((other) => other !== name && areaKey(other) === areaKey(name) && saysCounty(other));
      const shared = state !== undefined && (isOwn ? OWN_NAMESAKES : NAMESAKES).has(state.postal) && !twin;
      const addsUp = ratio >= 0.98 && (!shared || (ratio <= 1.1 && names.length > 2));
      if (isNation(name) || (!amongStates && ((isOwn && state && !shared) || ((isOwn || state) && addsUp)))) {
        column.totals!.add(name);
        found = name;
      } else if (ratio === 1 && names.length > 3 && all > 1000) {
        const remedy = `If it is their total, set "jurisdiction: ${name}" in report.yaml, so that it is not counted twice.`;
        pass.problems.warn(`${quoted(name)} equals the sum of the other areas. ${remedy}`, { column: column.header });
      }
    }
  }
  return found;
}
