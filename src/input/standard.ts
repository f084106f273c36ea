import { createHash } from "node:crypto";
import { type Finding, stopOnError, VitalbookError } from "../base/finding.js";
import type { Config } from "../config/config.js";
import { localPath } from "../config/load.js";
import { bandLabel } from "../model/band.js";
import { isTotal, quoted } from "../model/labels.js";
import { findStandard, type Standard } from "../model/reference.js";
import { columnOf, type PlainTable, readTable } from "./plain-table.js";
import { type ColumnAliases, TableReader } from "./table-reader.js";
import type { Figures } from "./values/decimal-signs.js";
import { ageFromDate, parseAge } from "./values/scale.js";

const AGES = ["age", "age group", "ages", "age band"];
const WEIGHTS = ["population", "standard", "standard population", "weight", "count", "proportion"];

type ReaderOf = (table: PlainTable, columns: ColumnAliases, figures: Figures, findings: Finding[]) => TableReader;

/** The standard population: built in, or the user's own table. */
export async function readStandard(config: Config): Promise<Standard> {
  const { standard } = config.methods;
  return findStandard(standard) ?? readStandardFile(localPath(config.folder, standard));
}

export async function readStandardFile(
  path: string,
  readerOf: ReaderOf = (...given) => new TableReader(...given),
): Promise<Standard> {
  const table = await readTable(path, { columns: [...AGES, ...WEIGHTS] });
  const { file } = table;
  const fail = (message: string, line: number): never => {
    throw new VitalbookError(message, { file, line });
  };
  const [ageColumn, weightColumn] = [columnOf(table, ...AGES), columnOf(table, ...WEIGHTS)];
  if (ageColumn < 0 || weightColumn < 0)
    fail('A standard population needs the columns "age" and "population".', table.headerLine);
  const parts = table.rows.filter(({ cells }) => !isTotal(cells[ageColumn]!));
  if (parts.length < 2) fail("A standard population needs at least two age groups. Give a row for each.", table.headerLine);
  // Such a file may have both counts and proportions, of which one is read.
  const name = table.header[weightColumn]!;
  const header = table.header.map((text, column) => (column === weightColumn ? text : ""));
  // A total may show the decimal sign, but is no weight, so it goes beside the column.
  const totals = table.rows
    .filter((row) => !parts.includes(row))
    .map(({ line, cells }) => ({ line, cells: [...header.map(() => ""), cells[weightColumn]!] }));
  const reader = readerOf({ ...table, header, rows: [...parts, ...totals] }, { [name]: [] }, { [name]: { kind: "weights" } }, []);
  const weights = parts.map((row) => reader.number(row, name, true));
  stopOnError(reader.findings);
  const rows = parts
    .map(({ line, cells }, at) => {
      const [age, weight] = [cells[ageColumn]!, cells[weightColumn]!];
      const band =
        ageFromDate(age) ?? parseAge(age) ?? fail(`${quoted(age)} is not an age group. Write it like "1 to 4" or "85+".`, line);
      const population = weights[at]!;
      if (population <= 0) fail(`${quoted(weight)} is not a population. Give a number above zero.`, line);
      return { line, group: { ...band, population } };
    })
    .toSorted((a, b) => a.group.from - b.group.from);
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
