import { checkCounts } from "../../src/counts/checks/checks.js";
import { Counts } from "../../src/counts/counts.js";
import { encodeBand, parseBandLabel } from "../../src/model/band.js";
import { WITHHELD } from "../../src/model/cube.js";
import { oneYear } from "../../src/model/filter.js";
import { SCHEMA } from "../support/schema.js";

/**
 * A table of counts as it is once read, with no file behind it. Each row is its values and then its count, joined by commas.
 * Without a `year` field, it is of 2022.
 */
export function tally(kind, header, rows, { schema = SCHEMA, ...traits } = {}) {
  const named = header ? header.split(",") : [];
  const fields = named.includes("year") ? named : ["year", ...named];
  const cells = rows.flat().map((row) => (fields === named ? `${row}` : `2022,${row}`).split(","));
  const stored = (field, text) => (schema.isBanded(field) && text !== "unknown" ? encodeBand(parseBandLabel(text)) : text);
  const columns = fields.map((field, f) => cells.map((row) => stored(field, row[f])));
  const values = columns.map((column) => [...new Set(column)]);
  const codes = columns.map((column, f) => Uint32Array.from(column, (value) => values[f].indexOf(value)));
  const counts = Float64Array.from(cells, (row) => (row.at(-1) === "withheld" ? WITHHELD : Number(row.at(-1))));
  const plain = { totals: [], selected: [], hidesRows: false, lastMonth: {}, calendars: {}, provisionalYears: [] };
  return {
    file: `${kind}-${fields.join("-")}.csv`,
    kind,
    form: "counts",
    cubes: [{ fields, values, codes, counts }],
    ...plain,
    ...traits,
  };
}

/** `count("deaths", { sex: "male" })` is of 2022, unless the filter has a period. */
export function counted(tallies, schema = SCHEMA) {
  const counts = new Counts({ tallies }, { schema, completeYears: [], provisionalYears: [] });
  return {
    counts,
    count: (subject, filter = {}) => counts.count(subject, { period: oneYear(2022), ...filter }),
    warnings: () => [...counts.findings, ...checkCounts(counts, [2021, 2022], 2022)].map(({ message }) => message).join("\n"),
  };
}
