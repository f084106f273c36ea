// Tables stacked one above another, each under a heading such as "Females" or "year=2023".
import { VitalbookError } from "../../base/finding.js";
import { isTotal, quoted } from "../../model/labels.js";
import type { Labels, Role } from "../columns/roles.js";
import { titleYear } from "../columns/year.js";
import { Dictionary, range } from "../cube.js";
import type { Pass } from "../job.js";
import { parseSex } from "../values/category.js";
import { parseDate } from "../values/date.js";
import { firstAlike, type Grid, type GridColumn } from "./grid.js";

/** A run of rows, and the lines of text just above it. */
export interface Block {
  readonly start: number;
  readonly captions: readonly string[];
  /** Whether the header comes again above it. */
  readonly headed: boolean;
}

const FOOTNOTE = /^([*†‡]|(foot)?notes?\b|(data )?sources?\b)|\bpage \d/i;

/** What the lines above a block say of all its rows, where the table has no column to say it. The nearest line decides. */
export function labelsAbove({ job, plan }: Pass, captions: readonly string[]): Labels {
  const labels: Labels = {};
  for (const caption of captions.filter((text) => !FOOTNOTE.test(text) && !parseDate(text, "mdy")?.day)) {
    const year = titleYear(caption);
    if (year) labels.year = year;
    const sexes = new Set(caption.match(/\b((fe)?males?|(wo)?men)\b/gi)?.map(parseSex));
    if (sexes.size > 1 || /\bboth sexes\b/i.test(caption) || isTotal(caption)) labels.sex = "Total";
    // In a table of births, "women" are the mothers.
    else if (sexes.size === 1 && /^(deaths|population)$/.test(job.kind)) labels.sex = [...sexes][0];
    // SAS heads each group with its variables: "year=2022 county=St. Johns".
    for (const [, name, value] of caption.matchAll(/(\w+)=(.*?)(?= \w+=|[- ]*$)/g)) {
      const role = plan.roles.recognize(name!)?.role;
      if (role && role !== "count") labels[role] = value!;
    }
  }
  const has = (role: Role): boolean => plan.labels.has(role) || plan.figures[0]?.labels[role] !== undefined;
  return Object.fromEntries(Object.entries(labels).filter(([role]) => !has(role as Role) && !(role === "year" && has("date"))));
}

/** A row that has the labels of a row in an earlier block with another heading, and that block. */
function repeatAcross(grid: Grid): { row: number; earlier: number; block: Block } | undefined {
  const { blocks } = grid;
  const headings = blocks.map(({ captions }) => captions.join("\n"));
  const blockOf = new Int32Array(grid.size);
  blocks.forEach(({ start }, i) => blockOf.fill(i, start, blocks[i + 1]?.start));
  const columns = [...grid.labels, ...grid.others];
  const totals = columns.map(({ texts }) => texts.map(isTotal));
  const rows = range(grid.size).filter(
    (row) => !grid.headings.has(row) && !columns.some(({ codes }, i) => totals[i]![codes[row]!]),
  );
  const firsts = firstAlike(columns, rows);
  const at = rows.findIndex((row, i) => headings[blockOf[row]!] && headings[blockOf[row]!] !== headings[blockOf[firsts[i]!]!]);
  return at < 0 ? undefined : { row: rows[at]!, earlier: firsts[at]!, block: blocks[blockOf[rows[at]!]!]! };
}

/** The table with a column for each thing in which its blocks' headings differ. */
export function withHeadings(pass: Pass, grid: Grid): Grid {
  const { blocks } = grid;
  // A remark among the rows heads nothing.
  if (blocks.length < 2 || !(blocks.some(({ headed }) => headed) || repeatAcross(grid))) return grid;
  const said = blocks.map(({ captions }) => labelsAbove(pass, captions));
  const added = (Object.keys(said[0]!) as Role[]).flatMap((role): GridColumn[] => {
    const dictionary = new Dictionary();
    const codes = new Int32Array(grid.labels[0]?.codes.length ?? grid.size);
    let text = "";
    // A block that goes on over a page may not be headed again.
    blocks.forEach(({ start }, i) => codes.fill(dictionary.codeOf((text = said[i]![role] ?? text)), start, blocks[i + 1]?.start));
    if (dictionary.texts.length < 2) return [];
    const name = pass.plan.roles.name(role);
    pass.given[name] = "the headings above the rows";
    return [{ header: name, role, index: -1, dictionary, texts: dictionary.texts, codes, totals: new Set() }];
  });
  const lost = said.findIndex((labels, i) => blocks[i]!.headed && labels.year && !said[0]!.year);
  if (lost >= 0) throw lostHeading(blocks[lost]!.captions, grid.lines[blocks[lost]!.start]!);
  return { ...grid, labels: [...added, ...grid.labels] };
}

/** Stops where only a heading that was not understood tells two rows apart. */
export function checkHeadings(grid: Grid): void {
  // Counts by day or by person may well repeat their labels.
  if (grid.blocks.length < 2 || grid.labels.some(({ role }) => role === "birth_date" || role === "id")) return;
  const repeat = repeatAcross(grid);
  if (!repeat) return;
  const seen = `This row has the same labels as line ${grid.lines[repeat.earlier]}. `;
  throw lostHeading(repeat.block.captions, grid.lines[repeat.row]!, seen);
}

export function lostHeading(captions: readonly string[], line: number, seen: string = ""): VitalbookError {
  return new VitalbookError(
    `${seen}The rows are in blocks under headings such as ${quoted(captions.at(-1)!)}, which cannot be read. ` +
      "Put what the headings say in a column, or each year's block in a file of its own.",
    { line },
  );
}
