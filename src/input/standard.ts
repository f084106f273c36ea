import { createHash } from "node:crypto";
import { VitalbookError } from "../base/finding.js";
import type { Config } from "../config/config.js";
import { localPath } from "../config/load.js";
import { bandLabel } from "../model/band.js";
import { isTotal, quoted } from "../model/labels.js";
import { findStandard, type Standard } from "../model/reference.js";
import { columnOf, type PlainTable, readTable } from "./plain-table.js";
import { parseNumber } from "./values/number.js";
import { ageFromDate, parseAge } from "./values/scale.js";

const AGES = ["age", "age group", "ages", "age band"];
const WEIGHTS = ["population", "standard", "standard population", "weight", "count", "proportion"];
export const STANDARD_COLUMNS = { age: AGES, population: WEIGHTS };

/** The standard population: built in, or the user's own table. */
export async function readStandard(config: Config): Promise<Standard> {
  const { standard } = config.methods;
  return (
    findStandard(standard) ?? standardIn(await readTable(localPath(config.folder, standard), { columns: [...AGES, ...WEIGHTS] }))
  );
}

export function standardIn(table: PlainTable): Standard {
  const { file } = table;
  const fail = (message: string, line: number): never => {
    throw new VitalbookError(message, { file, line });
  };
  const [ageColumn, weightColumn] = [columnOf(table, ...AGES), columnOf(table, ...WEIGHTS)];
  if (ageColumn < 0 || weightColumn < 0)
    fail('A standard population needs the columns "age" and "population".', table.headerLine);
  const rows = table.rows
    .filter(({ cells }) => !isTotal(cells[ageColumn]!))
    .map(({ line, cells }) => {
      const [age, weight] = [cells[ageColumn]!, cells[weightColumn]!];
      const band =
        ageFromDate(age) ?? parseAge(age) ?? fail(`${quoted(age)} is not an age group. Write it like "1 to 4" or "85+".`, line);
      const population = parseNumber(weight.replace(/\s*%$/, ""), table.decimal) ?? 0;
      if (population <= 0) fail(`${quoted(weight)} is not a population. Give a number above zero.`, line);
      return { line, group: { ...band, population } };
    })
    .toSorted((a, b) => a.group.from - b.group.from);
  if (rows.length < 2) fail("A standard population needs at least two age groups. Give a row for each.", table.headerLine);
  rows.slice(1).forEach(({ group, line }, i) => {
    const before = rows[i]!;
    if (before.group.to === group.from) return;
    const fault = before.group.to > group.from ? "overlap" : "leave a gap";
    fail(`Ages ${bandLabel(before.group)} (line ${before.line}) and ${bandLabel(group)} ${fault}. Give each age once.`, line);
  });
  const groups = rows.map(({ group }) => group);
  const hash = createHash("sha256").update(groups.map(({ from, to, population }) => `${from} ${to} ${population}`).join("\n"));
  return { id: `custom-${hash.digest("hex").slice(0, 12)}`, name: `standard population in ${file}`, groups };
}
