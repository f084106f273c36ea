// Totals under a name of their own, such as "Everyone" among races or "Florida" among its counties.
import { IN_SOURCES } from "../../config/config.js";
import { range } from "../../model/counter.js";
import { areaKey, saysCounty } from "../../model/geography/area-name.js";
import { findState, isNation, NAMESAKES, OWN_NAMESAKES } from "../../model/geography/states.js";
import { cellKey, isTotal, isUnknown, quoted } from "../../model/labels.js";
import { translator, valueMap } from "../decoding/column-reader.js";
import type { StageLog } from "../stage.js";
import { type CountTable, firstAlike, type LabelledTable, type TableColumn, withColumns } from "../tables/table.js";
import { addsUp, LEAST_PROVING_SUM, roundingOf, sizesOf, takenAsTotal } from "./sums.js";

/** Reports an open-ended category, such as a race, that is the sum of the others, under a name that does not say so. */
export function checkCategorySums(table: LabelledTable, log: StageLog): LabelledTable {
  for (const column of table.labels.filter(({ role, texts }) => table.mapping.roles.isOpenEnded(role) && texts.length > 2)) {
    const own = valueMap(table.mapping, column.role, column.header);
    const translate = translator(table.mapping, column);
    const isPart = column.texts.map((text) => !isTotal(translate(text)) && translate(text) !== "skip");
    const rows = range(table.size).filter((row) => isPart[column.codes[row]!] && !table.headings.has(row));
    const splitting = table.others.filter(({ header }) => !/code|order|sort/i.test(header));
    const firsts = firstAlike([...table.labels.filter((other) => other !== column), ...splitting], rows);
    const sizes = sizesOf(table);
    const [sums, parts] = [new Float64Array(table.size), new Int32Array(table.size)];
    rows.forEach((row, i) => ((sums[firsts[i]!]! += sizes[row]!), (parts[firsts[i]!]! += sizes[row]! > 0 ? 1 : 0)));
    const tests = column.texts.map(() => ({ met: 0, failed: 0, sum: 0, line: 0 }));
    rows.forEach((row, i) => {
      const [test, size, others] = [tests[column.codes[row]!]!, sizes[row]!, parts[firsts[i]!]! - 1];
      const rest = sums[firsts[i]!]! - size;
      if (!addsUp(size, rest, roundingOf(table.mapping, others, size))) test.failed++;
      else if (others > 1) Object.assign(test, { met: test.met + 1, sum: test.sum + size, line: test.line || table.lines[row] });
    });
    tests.forEach(({ met, failed, sum, line }, code) => {
      const text = column.texts[code]!;
      // Withheld and unknown parts spoil some of the sums.
      if (sum < LEAST_PROVING_SUM || met <= failed || isUnknown(text) || own.has(cellKey(text))) return;
      const setting = (meaning: string): string => `values: { ${column.role}: { ${JSON.stringify(text)}: ${meaning} } }`;
      const message =
        `${quoted(text)} equals the sum of the other rows beside it, so adding them up would count people twice. ` +
        `If it is their total, say ${setting("total")} ${IN_SOURCES}; if not, ${setting(JSON.stringify(text))}.`;
      log.problem(`sum ${text}`, met > 1 ? "error" : "warning", column.header, () => message).seen(line);
    });
  }
  return table;
}

/**
 * Marks as totals the rows that are the jurisdiction itself, such as "United States" among states.
 * Some counties share a state's name, so for those the figures must show it too.
 */
export function markJurisdiction(table: LabelledTable, log: StageLog): LabelledTable {
  const own = table.mapping.job.jurisdiction;
  const marked = new Map<TableColumn, TableColumn>();
  for (const column of table.labels.filter(({ role }) => role === "area" || role === "state")) {
    const sums = sumsByName(table, column);
    const names = [...sums.keys()];
    if (names.length < 2) continue;
    const amongStates =
      column.role === "state" || names.filter((name) => /\D/.test(name) && findState(name)).length * 2 > names.length + 1;
    const all = [...sums.values()].reduce((a, b) => a + b);
    const counties = new Set(names.filter(saysCounty).map(areaKey));
    const totals = new Set<string>();
    marked.set(column, { ...column, totals });
    for (const [name, sum] of sums) {
      const ratio = sum / (all - sum);
      const state = /\D/.test(name) && !amongStates ? findState(name) : undefined;
      const isOwn =
        own !== undefined &&
        (!saysCounty(name) || (saysCounty(own) && counties.size === 1)) &&
        (areaKey(name) === areaKey(own) || (state !== undefined && state === findState(own)));
      const hasNamesake =
        state !== undefined && (isOwn ? OWN_NAMESAKES : NAMESAKES).has(state.postal) && !counties.has(areaKey(name));
      const isSum = ratio >= 0.98 && (!hasNamesake || (ratio <= 1.1 && names.length > 2));
      if (isNation(name) || (!amongStates && ((isOwn && state && !hasNamesake) || ((isOwn || state) && isSum)))) {
        totals.add(name);
        log.infer(takenAsTotal(`the rows of ${quoted(name)}`, isSum ? "its name and its size" : "its name"));
      } else if (addsUp(sum, all - sum) && names.length > 3 && all > 1000) {
        const setting = `values: { ${column.role}: { ${JSON.stringify(name)}: total } }`;
        const remedy = `If it is their total, set "jurisdiction: ${name}" in report.yaml, or ${setting} under "sources", so that it is not counted twice.`;
        log.warn(`${quoted(name)} equals the sum of the other areas. ${remedy}`, { column: column.header });
      }
    }
  }
  return withColumns(table, marked);
}

function sumsByName(table: CountTable, column: TableColumn): Map<string, number> {
  const translate = translator(table.mapping, column);
  const byCode = new Float64Array(column.texts.length);
  sizesOf(table).forEach((size, row) => (byCode[column.codes[row]!]! += size));
  const named = (text: string): boolean => !isUnknown(text) && !isTotal(translate(text)) && translate(text) !== "skip";
  return new Map(column.texts.flatMap((text, code) => (named(text) ? [[text, byCode[code]!]] : [])));
}
