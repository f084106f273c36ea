import { VitalbookError } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import { range } from "../../model/counter.js";
import { plainKey, quoted } from "../../model/labels.js";
import { fixedColumns } from "../captions.js";
import { rolesAcross } from "../columns/across.js";
import type { ColumnMapping } from "../columns/mapping.js";
import type { Role } from "../columns/roles.js";
import type { CodedColumn } from "../decoding/column-reader.js";
import { RowDecoder } from "../decoding/decoder.js";
import type { CountedFile, FileTally } from "../job.js";
import type { QueryScope } from "../layouts/layout.js";
import { addTo, type LeftOut } from "../ledger.js";
import { StageLog, type StageResult } from "../stage.js";
import { undatedYears } from "../stated-parts.js";
import { separateTotals, type TotalledTable } from "../totals/index.js";
import type { DateOrder } from "../values/date.js";
import { type DecodedRows, decodeRows } from "./decode-rows.js";
import { mayHideRows } from "./hidden-rows.js";
import { largestWithheld } from "./suppression-notes.js";
import { partsOfTable } from "./partial-rows.js";
import { reportAdded } from "./repeats.js";
import { labelColumns } from "./table.js";
import { checkUniverse } from "./universe.js";

const UNDATED = { lastMonth: {}, calendars: {} };

/** The last stage, for counts: decodes the labels and figures, and makes a cube of the detail and of each level of totals. */
export function tallyCounts(table: TotalledTable, order: DateOrder): StageResult<CountedFile> {
  const { mapping } = table;
  const { job, layout, figures } = mapping;
  const log = new StageLog();
  const across = rolesAcross(figures).map((role) => ({ role, header: role, texts: figures.map(({ labels }) => labels[role]!) }));
  const roles = [...table.labels, ...across].map(({ role }) => role!);
  const scope = layout?.scope?.(table.notes, mapping.roles, roles, mapping.headers.map(plainKey));
  const columns = [...labelColumns(table), ...across, ...limitColumns(mapping, roles, log, scope)];
  const decoding = { mapping, columns, order, log };
  const decoder = new RowDecoder(decoding);
  const decoded = decodeRows(table, decoder, decoding, scope);
  decoder.finish();
  const { cube, totals, isDetail } = separateTotals(decoded.all, decoded.hidden, roles, decoding);

  const { counted, leftOut, areaRows } = accountForRows(table, decoded, isDetail);
  if (decoded.merged) reportAdded(table, counted, log);
  const exclusion = layout ? undefined : table.notes.find((note) => /\bexclud/i.test(note));
  const advice = "Check that its figures cover the same people as the other files.";
  if (exclusion) log.warn(`A note below the table says ${quoted(exclusion)}. ${advice}`);
  if (job.kind === "population" && !layout) checkUniverse(table, counted, log);
  const hidesRows = mayHideRows(table, cube, totals, decoded.merged, scope);
  if (hidesRows) {
    const remedy =
      'Figures that need an absent row are marked or left out. In CDC WONDER, export with "Show Zero Values" and "Show Suppressed Values".';
    log.warn(`Rows with few events may have been left out of this export, so an absent row need not be zero. ${remedy}`);
  }
  // Columns such as "Infant deaths", with no column of all deaths beside them.
  const allInfants = across.some(({ texts }) => texts.every((text) => /infant|neonatal/i.test(text)));
  const infants = job.kind === "deaths" && totals.length === 0 && allInfants;
  const limited = new Set([...(scope?.selected ?? []), ...(infants ? ["age"] : []), ...decoder.filter.selected(cube.fields)]);
  const selected = [...limited].filter((field) => cube.fields.includes(field));
  const dates = decoder.dates.result();
  // Yearly counts are often dated 1 January or 1 July, which does not make their years partial.
  const calendars = Object.values(dates.calendars);
  const months = range(12).filter((month) => calendars.some((calendar) => calendar.months[month]! > 0));
  const yearly = months.length === 1 && calendars.length > 1 && !mapping.labels.has("month");
  const years = job.kind === "population" || scope ? [] : undatedYears(cube.values[0]!, dates.calendars);
  const partsOfYears = [...dates.partsOfYears!, ...partsOfTable(table, decoded, isDetail, years, log)];
  const about = {
    selected,
    hidesRows,
    // Where several of the file's rows make one of ours, any number of them may be hidden.
    ...(hidesRows && { largestHidden: decoded.merged ? Infinity : largestWithheld(table) }),
    areaRows,
    jurisdiction: table.jurisdiction,
    ...dates,
    partsOfYears,
    ...(yearly && UNDATED),
  };
  const tallied: FileTally = { form: "counts", cubes: [cube], totals, ...about };
  const ledger = { read: table.ledger.read, counted: counted.length, leftOut };
  return log.result({ tallied, ledger, dates: decoder.dateCells() }, counted.length);
}

/** A row is counted if any of its figures is in the cube of detail. */
function accountForRows(
  table: TotalledTable,
  { all, groups, reasons }: DecodedRows,
  isDetail: Uint8Array,
): { counted: number[]; leftOut: Map<LeftOut, number>; areaRows: Map<string, number> } {
  const counted: number[] = [];
  const leftOut = new Map(table.ledger.leftOut);
  const area = all.fields.indexOf("area");
  const [areas = [], areaCodes] = [all.values[area], all.codes[area]];
  const byArea = new Int32Array(areas.length);
  const width = table.figures.length;
  for (let row = 0; row < table.size; row++) {
    const [start, end] = [row * width, (row + 1) * width];
    let cell = start;
    while (cell < end && (groups[cell]! < 0 || isDetail[groups[cell]!] === 0)) cell++;
    if (cell === end) addTo(leftOut, groups.subarray(start, end).some((one) => one >= 0) ? "total" : reasons.get(row)!);
    else {
      counted.push(row);
      if (areaCodes) byArea[areaCodes[groups[cell]!]!]!++;
    }
  }
  return { counted, leftOut, areaRows: new Map(areas.map((name, code) => [name, byArea[code]!])) };
}

/** Columns with one value, for the year and for whatever else the file's notes limit it to. */
function limitColumns(mapping: ColumnMapping, roles: readonly Role[], log: StageLog, scope?: QueryScope): CodedColumn[] {
  const fixed = fixedColumns(mapping, roles, log, scope);
  if (scope && scope.otherLimits.length > 0 && !mapping.job.source.accept_limits) {
    const remedy =
      'Export it without that limit or, if the report is about those events alone, add "accept_limits: true" under "sources" in report.yaml.';
    const limits = scope.otherLimits.map((limit) => `"${limit}"`);
    throw new VitalbookError(`The query was limited to ${listOf(limits, 3)}, so its figures are not the whole. ${remedy}`);
  }
  for (const message of scope?.warnings ?? []) log.warn(message);
  const given = [...roles, ...fixed.map(({ role }) => role)];
  const limits = Object.entries(scope?.limits ?? {}).filter(([role]) => role !== "year" && !given.includes(role));
  for (const [name, text] of limits)
    log.infer({ about: "labels", name, conclusion: `${text}, from the file's notes`, evidence: "the file's notes" });
  return [...fixed, ...limits.map(([role, text]) => ({ role, header: role, texts: [text!] }))];
}
