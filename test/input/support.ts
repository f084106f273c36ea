import writeWorkbook from "write-excel-file/node";
import { describeFinding } from "../../src/base/finding.js";
import { loadConfig } from "../../src/config/load.js";
import { readProject } from "../../src/input/read-project.js";
import { bandLabel, days, decodeBand } from "../../src/model/band.js";
import { DATASETS } from "../../src/model/dataset.js";
import { Schema } from "../../src/model/schema.js";
import { project } from "../support/project.js";

const EDGES = {
  deaths: { age: [0, days(28), 1, 5, 15, 65, 85] },
  births: { age: [0, 20, 35], birth_weight: [0, 1500, 2500], gestation: [0, 37], plurality: [0, 2] },
};

/** One grouping of every field, so that a test sees each record whole. */
const needsOf = ({ fields }) => ({
  groupings: Object.fromEntries(DATASETS.map((kind) => [kind, [fields]])),
  edges: Object.fromEntries(DATASETS.map((kind) => [kind, EDGES[kind] ?? {}])),
});

/** A cube as `{ "2019|A|1 to 4": 7 }`. */
export function cellsOf({ fields, values, codes, counts }) {
  const cells = {};
  counts.forEach((count, row) => {
    const labels = fields.map((_, i) => {
      const value = values[i][codes[i][row]];
      return /^[\d.]+\.\.[\dI]/.test(value) ? bandLabel(decodeBand(value)) : value;
    });
    const key = labels.join("|");
    if (key in cells && count >= 0 && cells[key] !== "withheld") throw new Error(`${key} is in the cube twice`);
    cells[key] = count < 0 ? "withheld" : count;
  });
  return cells;
}

/** Reads a folder, or files. It fails on a ledger that does not add up, and on a record that is counted but not in the cube. */
export async function read(files, { dimensions = [], ...options } = {}) {
  const config = loadConfig(typeof files === "string" ? files : project(files));
  const schema = new Schema([...config.schema.dimensions, ...dimensions]);
  const inputs = await readProject({ ...config, schema }, needsOf(schema), options);
  for (const { file, kind, form, ledger } of inputs.files) {
    if (ledger.read !== ledger.leftOut.reduce((sum, { rows }) => sum + rows, ledger.counted))
      throw new Error(`${file}: ${JSON.stringify(ledger)}`);
    const cube = inputs.tallies.find((tally) => tally.file === file && tally.kind === kind)?.cubes[0];
    if (form === "records" && cube && cube.counts.reduce((a, b) => a + b, 0) !== ledger.counted)
      throw new Error(`${file} lost a record`);
  }
  const said = (severity) =>
    inputs.findings
      .filter((finding) => finding.severity === severity)
      .map(describeFinding)
      .join("\n");
  const tally = (kind) => inputs.tallies.find((one) => !kind || one.kind === kind);
  return {
    ...inputs,
    tally,
    cells: (kind) => (tally(kind) ? cellsOf(tally(kind).cubes[0]) : said("error")),
    totals: (kind) => Object.assign({}, ...tally(kind).totals.map(cellsOf)),
    leftOut: Object.fromEntries(inputs.files[0]?.ledger.leftOut.map(({ reason, rows }) => [reason, rows]) ?? []),
    errors: said("error"),
    warnings: said("warning"),
  };
}

/** Reads one file under `sources`. */
export function readOne(kind, content, source = {}, settings = {}) {
  const file = source.file ?? "data.csv";
  return read({ [file]: content, "report.yaml": JSON.stringify({ ...settings, sources: [{ kind, file, ...source }] }) });
}

/** An .xlsx file's bytes, from sheet name -> rows. */
export function workbook(sheets) {
  const cell = (value) => (value instanceof Date ? { value, type: Date, format: "d-mmm" } : value === "" ? null : value);
  return writeWorkbook(
    Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows.map((row) => row.map(cell)) })),
  ).toBuffer();
}

/** `count` lines, each made from its number. */
export const rows = (count, line) => Array.from({ length: count }, (_, i) => line(i));
/** The sum of the first file's cube. */
export const total = (inputs) => Object.values(inputs.cells()).reduce((a, b) => a + b);
/** The labels of the first file's cube, after the year. */
export const labelsOf = (inputs) => Object.keys(inputs.cells()).map((key) => key.slice(5));
/** A population file for 2019, with 1,000 people in each area. */
export const people = (...areas) => ["year,area,population", areas.map((area) => `2019,${area},1000`)];
/** A file of deaths in 2019. */
export const deaths = (header, ...lines) => [`year,${header}`, lines.map((line) => `2019,${line}`)];
