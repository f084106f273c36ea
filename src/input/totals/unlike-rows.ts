// An unread column whose labels show that its rows are not parts of one whole.
import { VitalbookError } from "../../base/finding.js";
import { IN_SOURCES, inYaml } from "../../config/config.js";
import { plainWords, quoted } from "../../model/labels.js";
import { namesOtherKind } from "../columns/across.js";
import { roleOfLabel } from "../columns/column-contents.js";
import { type ColumnMapping, columnNamed, hasRole } from "../columns/mapping.js";
import { countedWords } from "../columns/roles.js";
import { cellText, firstAlike } from "../tables/table.js";
import { liveRows, type SortedTable } from "./sums.js";

const NOT_EVENTS =
  /\b(rates?|ratio|percent(age)?|per \d|mean|median|average|expectancy|(lower|upper) .*(limit|bound|ci|confidence)|increase|migra\w+)\b/;

/** What a label's rows are about, where it says. Rows about different things cannot be added up. */
function subjectOf(text: string, { job, roles }: ColumnMapping): string | undefined {
  const words = plainWords(text.replace("%", " percent "));
  if (NOT_EVENTS.test(words)) return "not a count";
  if (/\b(cumulative|rolling|year to date|months? ending)\b/.test(words)) return "running total";
  if (/^((by )?place of )?(occurrence|recorded|registration)( \w+)?$/.test(words)) return "occurrence";
  if (/^((by )?(place of )?(usual )?)?(residence|residents?)( \w+)?$/.test(words)) return "residence";
  if (
    new RegExp(`^((total|number|of|all) )*(${countedWords(job.kind)}|number|count)$`).test(words.replace(/\b(live|fetal) /, "$1"))
  )
    return "count";
  if (namesOtherKind(words, job.kind) && !new RegExp(countedWords(job.kind)).test(words)) return "another kind";
  const role = roleOfLabel(text, roles);
  return role && /^(year|sex|age|race|cause)$/.test(role) ? role : undefined;
}

/** The subjects that are never parts of one whole with any other. "Total births" is the whole already. */
const APART = ["count", "not a count", "running total", "another kind"];
/** Of each of these lists, no two are parts of one whole. */
const RIVALS = [
  ["occurrence", "residence"],
  ["sex", "age", "race", "cause"],
];

/** Refuses to add up rows that differ in being counts or rates, by residence or occurrence, by age or by sex, or in their year. */
export function checkUnlikeRows(table: SortedTable): SortedTable {
  const { mapping } = table;
  const acknowledged = (mapping.job.source.ignore ?? []).map((name) => columnNamed(mapping.headers, name));
  const columns = table.others.filter(
    ({ index, texts }) => !acknowledged.includes(index) && texts.length > 1 && texts.length < 1000,
  );
  const rows = columns.length > 0 ? liveRows(table) : [];
  const firsts = firstAlike(table.labels, rows);
  for (const column of columns) {
    const subjects = column.texts.map((text) => (text ? subjectOf(text, mapping) : undefined));
    const undated = !hasRole(mapping, "year", "date");
    const clash = (a: string | undefined, b: string | undefined): boolean =>
      a === b
        ? a === "count" || (a === "year" && undated)
        : APART.includes(a!) || APART.includes(b!) || RIVALS.some((rivals) => rivals.includes(a!) && rivals.includes(b!));
    // Each row is compared with the first of its group, and with the last that had a subject.
    const last = new Map<number, number>();
    for (const [i, row] of rows.entries()) {
      const isUnlike = (one: number): boolean =>
        column.codes[one] !== column.codes[row] &&
        cellText(column, one) !== "" &&
        cellText(column, row) !== "" &&
        clash(subjects[column.codes[one]!], subjects[column.codes[row]!]);
      const other = [firsts[i]!, last.get(firsts[i]!) ?? row].find(isUnlike);
      if (subjects[column.codes[row]!]) last.set(firsts[i]!, row);
      if (other === undefined) continue;
      const pair = [other, row].map((one) => cellText(column, one)) as [string, string];
      const known = column.texts.find((_, code) => /^(count|residence)$/.test(subjects[code] ?? ""));
      const remedy =
        subjects[column.codes[row]!] === "year"
          ? `If they are the years, say "columns: { year: ${inYaml(column.header)} }" ${IN_SOURCES}`
          : `Choose the rows to read ${IN_SOURCES}, with "where: { ${inYaml(column.header)}: ${inYaml(known ?? "ITS LABEL")} }"`;
      const seen = `This row (${quoted(pair[1])}) and line ${table.lines[other]} (${quoted(pair[0])}) would be added up, but are not parts of one whole.`;
      throw new VitalbookError(`${seen} ${remedy}. If they are parts, add "ignore: ${inYaml(column.header)}" there.`, {
        line: table.lines[row],
        column: column.header,
      });
    }
  }
  return table;
}
