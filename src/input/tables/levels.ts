import type { Cube } from "../../model/cube.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { TOTAL } from "../../model/labels.js";
import type { Role } from "../columns/roles.js";
import { regroup } from "../cube.js";
import type { Pass } from "../job.js";
import { OTHER_CAUSES, otherThan } from "../values/cause.js";
import type { Entries } from "./entries.js";
import { firstAlike } from "./grid.js";
import { type Draft, settleBands } from "./subtotals.js";

/** Parts the most detailed rows from the totals, and makes a cube of each. `detail` marks the draft's rows that are in `cube`. */
export function sortOut(
  pass: Pass,
  { draft, hidden }: Entries,
  roles: readonly Role[],
): { cube: Cube; totals: Cube[]; detail: Uint8Array } {
  const totalCodes = draft.values.map((values) => values.indexOf(TOTAL));
  const levels = new Map<number, number[]>();
  for (let row = 0; row < hidden.length; row++) {
    let level = 0;
    for (let field = 0; field < totalCodes.length; field++)
      if (draft.codes[field]![row] === totalCodes[field]) level |= 1 << field;
    level += hidden[row]! * 2 ** 32;
    (levels.get(level) ?? levels.set(level, []).get(level)!).push(row);
  }
  const bits = (level: number): number => level.toString(2).replaceAll("0", "").length;
  const fieldsAt = (level: number): Field[] => draft.fields.filter((_, field) => !(level & (1 << field)));
  const [main = 0, ...others] = [...levels.keys()].toSorted(
    (a, b) => bits(a) - bits(b) || levels.get(b)!.length - levels.get(a)!.length || a - b,
  );
  // Where several columns give the age, each row is its own people: an infant of unknown days is not a subtotal.
  const derived =
    roles.includes("birth_date") || roles.includes("age_unit") || roles.filter((role) => role.startsWith("age")).length > 1;
  const settled = (fields: readonly Field[], all: number[]): number[] => {
    if (fields.includes("cause")) nameOtherCauses(draft, all);
    return fields
      .filter((field) => pass.plan.roles.schema.isBanded(field))
      .reduce((rows, field) => {
        const dropped = field === "age" && derived ? new Set() : settleBands(pass, draft, rows, field);
        return dropped.size > 0 ? rows.filter((row) => !dropped.has(row)) : rows;
      }, all);
  };
  const rows = settled(fieldsAt(main), levels.get(main) ?? []);
  const detail = new Uint8Array(hidden.length);
  for (const row of rows) detail[row] = 1;
  const totals = [...new Set(others.map((level) => level | 0))].map((own) => {
    // Totals by month and totals over all months can have the same fields. Each cell comes from the widest that has it.
    const candidates = others
      .filter((level) => (level | 0) === own)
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
