import { type Field, isBandField, UNKNOWN } from "../base/fields.js";
import { VitalbookError } from "../base/finding.js";
import { listOf } from "../base/words.js";
import { readAmounts } from "./amounts.js";
import { TOTAL_CODE, UNKNOWN_CODE } from "./bands.js";
import { type Column, valueMap } from "./column.js";
import { Counter, range, regroup, toCube } from "./cube.js";
import { Decoder } from "./decoder.js";
import { cellOf, firstAlike, type Grid, readGrid } from "./grid.js";
import type { Pass, Tallied } from "./job.js";
import type { Scope } from "./layouts/layout.js";
import { isCauseOrMonth, isDenominator, repeatedRows, reportAdded } from "./repeats.js";
import type { Role } from "./roles.js";
import { completeLabels, markJurisdiction } from "./stub.js";
import { type Draft, settleBands } from "./subtotals.js";
import { type Cube, WITHHELD } from "./tally.js";
import { NOTES } from "./triage.js";
import { OTHER_CAUSES, otherThan } from "./values/cause.js";
import type { DateOrder } from "./values/date.js";
import { cellKey, isTotal, plainKey, TOTAL } from "./values/words.js";
import { isDated, yearColumn } from "./year.js";

/** Tallies a table in which each row has a count, or several across the top. */
export async function tallyCounts(pass: Pass, order: DateOrder): Promise<{ tallied: Tallied; dates: string[] }> {
  const { job, plan, ledger, problems } = pass;
  const grid = await readGrid(pass);
  completeLabels(pass, grid);
  const jurisdiction = markJurisdiction(pass, grid);
  const across = (Object.keys(plan.figures[0]!.labels) as Role[]).map((role) => ({
    role,
    header: role,
    texts: plan.figures.map(({ labels }) => labels[role]!),
  }));
  const roles = [...plan.labels.keys(), ...across.map(({ role }) => role)];
  const scope = plan.layout?.scope?.(grid.notes, job.kind, roles, plan.headers.map(plainKey));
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
    if (group === undefined) ledger.leaveOut(groups.some((one) => one >= 0) ? "totals and subtotals" : entries.reasons.get(row)!);
    else {
      counted.push(row);
      const name = entries.draft.values[area]?.[entries.draft.codes[area]![group]!];
      if (name !== undefined) areaRows.set(name, (areaRows.get(name) ?? 0) + 1);
    }
  }
  ledger.counted = counted.length;
  if (entries.merged) reportAdded(pass, grid, counted);
  const hidesRows = hides(pass, scope, grid, cube, totals, entries.merged);
  if (hidesRows) {
    const remedy =
      'Figures that need an absent row are marked or left out. In CDC WONDER, export with "Show Zero Values" and "Show Suppressed Values".';
    problems.warn(`Rows with few events may have been left out of this export, so an absent row need not be zero. ${remedy}`);
  }
  const selected = [...new Set([...(scope?.selected ?? []), ...decoder.filter.selected(cube.fields)])].filter((field) =>
    cube.fields.includes(field),
  );
  const provisionalYears = [...decoder.provisional];
  const tallied: Tallied = {
    form: "counts",
    cubes: [cube],
    totals,
    selected,
    hidesRows,
    lastMonth: entries.lastMonth,
    provisionalYears,
    areaRows,
    jurisdiction,
  };
  return { tallied, dates: columns.filter(isDated).flatMap(({ texts }) => texts) };
}

/** Columns with one value, for the year and for whatever else the file's notes limit it to. */
function limitColumns(pass: Pass, scope: Scope | undefined, roles: readonly Role[]): Column[] {
  const year = yearColumn(pass, scope);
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

interface Entries {
  /** Every distinct combination, totals among them. */
  readonly draft: Draft;
  /** For each row of the draft, a bit for each column that is not a field and that it totals over. */
  readonly hidden: Int32Array;
  /** For each cell of figures, its row in the draft, or -1. */
  readonly groups: Int32Array;
  /** Why a row of the file has no cell in the draft. */
  readonly reasons: ReadonlyMap<number, string>;
  readonly merged: boolean;
  readonly lastMonth: Record<string, number>;
}

function decodeRows(pass: Pass, grid: Grid, decoder: Decoder, width: number, scope: Scope | undefined): Entries {
  const amounts = readAmounts(pass, grid);
  const denominator = isDenominator(pass) || Boolean(scope?.repeats);
  const { fields, codes } = decoder;
  const inFile = [...grid.labels, ...grid.others];
  const acrossEnd = inFile.length + Object.keys(pass.plan.figures[0]!.labels).length;
  const cells = new Int32Array(width);
  const load = (row: number, figure: number): void => {
    for (let i = 0; i < acrossEnd; i++) cells[i] = i < inFile.length ? inFile[i]!.codes[row]! : figure;
  };
  const chosen = (): number[] =>
    range(grid.size).filter(
      (row) => !grid.headings.has(row) && grid.figures.some((_, figure) => (load(row, figure), decoder.filter.keeps(cells))),
    );
  const repeated =
    (denominator || pass.job.kind === "population") && grid.others.length > 0
      ? repeatedRows(pass, grid, amounts, chosen(), denominator)
      : new Set<number>();
  // A state's own rows total its counties, and the nation's total the states.
  const untallied = inFile
    .filter(({ role }) => role === undefined || role === "month" || role === "date" || role === "state")
    .map((column) => {
      const own = valueMap(pass, column.role, column.header);
      const meanings = column.texts.map((text) => (own.size > 0 && own.get(cellKey(text))) || text);
      return {
        codes: column.codes,
        totals: meanings.map((text) => isTotal(text) || column.totals!.has(text)),
        skips: meanings.map((text) => text === "skip"),
      };
    })
    .filter(({ totals, skips }) => totals.includes(true) || skips.includes(true));
  const counter = new Counter(range(fields.length + 2));
  const groups = new Int32Array(grid.size * grid.figures.length).fill(-1);
  const reasons = new Map<number, string>();
  const lastMonth: Record<string, number> = {};
  const yearless = pass.problems.of(
    "yearless",
    "error",
    undefined,
    (rows) => `There is no year for the figures in ${rows}. Fill it in, or remove the row.`,
  );
  const byMonth = grid.others.some(isCauseOrMonth);
  const months = new Set<number>();
  let cellCount = 0;
  for (let row = 0; row < grid.size; row++) {
    const line = grid.lines[row]!;
    let hidden = 0;
    for (let i = 0; i < untallied.length; i++)
      if (untallied[i]!.totals[untallied[i]!.codes[row]!]) hidden |= 1 << Math.min(i, 15);
    const skipped = untallied.some(({ skips, codes: own }) => skips[own[row]!]) ? 'set to "skip" under "values"' : undefined;
    const whole = grid.headings.has(row) ? NOTES : repeated.has(row) ? "a population already given" : skipped;
    for (let figure = 0; figure < grid.figures.length; figure++) {
      const column = grid.figures[figure]!;
      const amount = amounts[figure]![column.codes[row]!]!;
      load(row, figure);
      let reason = whole ?? decoder.decode(cells, line, (amount.value ?? 0) > 0);
      const isGap =
        amount.gap && !byMonth && !scope?.selected.includes("age") && !codes.subarray(0, fields.length).includes(UNKNOWN_CODE);
      const { value, fault } = isGap ? amount.gap : amount;
      if (reason === undefined && codes[0] === TOTAL_CODE) reason = "totals and subtotals";
      if (reason === undefined) fault?.seen(line, cellOf(column, row));
      if (reason === undefined && codes[0] === UNKNOWN_CODE) {
        yearless.seen(line);
        reason = "no year";
      }
      if (reason !== undefined || value === undefined) {
        reasons.set(row, reason ?? "no figure given");
        continue;
      }
      codes[fields.length] = value === WITHHELD ? 1 : 0;
      codes[fields.length + 1] = hidden;
      groups[row * grid.figures.length + figure] = counter.add(codes, value, line);
      cellCount++;
      if (decoder.month === 0 || value === 0 || pass.job.kind === "population") continue;
      const year = decoder.values[0]!.texts[codes[0]!]!;
      lastMonth[year] = Math.max(lastMonth[year] ?? 0, decoder.month);
      months.add(decoder.month);
    }
  }
  const cube = toCube(
    counter,
    fields,
    decoder.values.map(({ texts }) => texts),
    { withheld: true, lines: true },
  );
  const draft = {
    ...cube,
    values: cube.values.map((values) => [...values]),
    codes: cube.codes.map((own) => Uint32Array.from(own)),
    lines: cube.lines!,
  };
  const hidden = new Int32Array(counter.size).map((_, group) => counter.code(group, fields.length + 1));
  // Yearly counts are often dated 1 January or 1 July.
  const yearly = months.size === 1 && Object.keys(lastMonth).length > 1 && !pass.plan.labels.has("month");
  return { draft, hidden, groups, reasons, merged: cellCount > counter.size, lastMonth: yearly ? {} : lastMonth };
}

/** Parts the most detailed rows from the totals, and makes a cube of each. `detail` marks the draft's rows that are in `cube`. */
function sortOut(
  pass: Pass,
  { draft, hidden }: Entries,
  roles: readonly Role[],
): { cube: Cube; totals: Cube[]; detail: Uint8Array } {
  const totalCodes = draft.values.map((values) => values.indexOf(TOTAL));
  const levels = new Map<number, number[]>();
  for (let row = 0; row < hidden.length; row++) {
    let level = hidden[row]! << 12;
    for (let field = 0; field < totalCodes.length; field++)
      if (draft.codes[field]![row] === totalCodes[field]) level |= 1 << field;
    (levels.get(level) ?? levels.set(level, []).get(level)!).push(row);
  }
  const bits = (level: number): number => level.toString(2).replaceAll("0", "").length;
  const fieldsAt = (level: number): Field[] => draft.fields.filter((_, field) => !(level & (1 << field)));
  const [main = 0, ...others] = [...levels.keys()].toSorted(
    (a, b) => bits(a) - bits(b) || levels.get(b)!.length - levels.get(a)!.length || a - b,
  );
  // Where several columns give the age, each row is its own people: an infant of unknown days is not a subtotal.
  const derived =
    roles.includes("birth_date") || roles.includes("age_unit") || (roles.includes("age_days") && roles.includes("age"));
  const settled = (fields: readonly Field[], all: number[]): number[] => {
    if (fields.includes("cause")) nameOtherCauses(draft, all);
    return fields.filter(isBandField).reduce((rows, field) => {
      const dropped = field === "age" && derived ? new Set() : settleBands(pass, draft, rows, field);
      return dropped.size > 0 ? rows.filter((row) => !dropped.has(row)) : rows;
    }, all);
  };
  const rows = settled(fieldsAt(main), levels.get(main) ?? []);
  const detail = new Uint8Array(hidden.length);
  for (const row of rows) detail[row] = 1;
  const totals = [...new Set(others.map((level) => level & 0xfff))].map((own) => {
    // Totals by month and totals over all months can have the same fields. Each cell comes from the widest that has it.
    const candidates = others
      .filter((level) => (level & 0xfff) === own)
      .toReversed()
      .flatMap((level) => levels.get(level)!);
    const firsts = firstAlike(
      draft.codes.map((codes) => ({ codes })),
      candidates,
    );
    return regroup(
      draft,
      fieldsAt(own),
      settled(
        fieldsAt(own),
        candidates.filter((row, i) => hidden[row] === hidden[firsts[i]!]),
      ),
    );
  });
  return { cube: regroup(draft, fieldsAt(main), rows), totals, detail };
}

/** "All other causes" are those that the year's other rows do not name. */
function nameOtherCauses({ fields, values, codes }: Draft, rows: readonly number[]): void {
  const place = fields.indexOf("cause");
  const [causes, other] = [codes[place]!, values[place]!.indexOf(OTHER_CAUSES)];
  for (const year of other < 0 ? [] : values[0]!.keys()) {
    const own = rows.filter((row) => codes[0]![row] === year);
    const named = [...new Set(own.map((row) => values[place]![causes[row]!]!))];
    const code = values[place]!.push(otherThan(named) ?? UNKNOWN) - 1;
    for (const row of own) if (causes[row] === other) causes[row] = code;
  }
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
