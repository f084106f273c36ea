import { type Cell, cellId, type Key, keyOf } from "../../src/measures/cell.js";
import type { Report, Row, Table } from "../../src/report/model.js";
import { SCHEMA } from "../support/schema.js";

/** A report put together by the test itself, so that what is printed can be told from what was computed. */
export function madeUp() {
  const cells = new Map<string, Cell>();
  const cell = (key: Partial<Key>, value: number | undefined, more: Partial<Cell> = {}) => {
    const id = cellId({ measure: "made-up", period: "2020", ...key });
    const display = value?.toLocaleString("en-US", { minimumFractionDigits: more.decimals ?? 0 }) ?? "";
    cells.set(id, {
      id,
      key: keyOf({ measure: "made-up", period: "2020", ...key }, SCHEMA),
      value,
      decimals: 0,
      display,
      status: "ok",
      flags: [],
      ...more,
    });
    return id;
  };
  const row = (label: string, ids: (string | undefined)[], more: Partial<Row> = {}): Row => ({
    label,
    role: "data",
    indent: 0,
    cells: ids,
    ...more,
  });
  const table = (id: string, more: Partial<Table>): Table => ({
    id,
    number: "B-1",
    title: `The ${id} table: Sylvania, 2020`,
    units: "Rates per 1,000 live births",
    stub: "County",
    axis: "area",
    columns: [],
    rows: [],
    notes: [],
    ...more,
  });
  /** A row for each label. The figure in row r and column c is `base` + 100r + c. */
  const grid = (id: string, number: string, labels: string[], columns: number, base = 10_000) =>
    table(id, {
      number,
      columns: Array.from({ length: columns }, (_, c) => ({
        label: `Col${c}x`,
        spanner: c < columns / 2 ? "Resident" : "Recorded",
        shows: "value",
      })),
      rows: labels.map((label, r) =>
        row(
          label,
          Array.from({ length: columns }, (_, c) => cell({ area: label, of: `${id} ${c}` }, base + 100 * r + c)),
        ),
      ),
    });
  const report = (tables: Table[], more: Partial<Report> = {}, appearance: Partial<Report["appearance"]> = {}): Report => ({
    schema: SCHEMA,
    title: "Sylvania Vital Statistics",
    jurisdiction: "Sylvania",
    place: "Sylvania",
    year: 2020,
    years: [2020],
    areaNoun: "county",
    areas: [],
    areaCodes: {},
    regions: {},
    causes: {},
    fictional: false,
    methods: {
      method: "florida",
      standard: "us2000-million-11",
      confidence: 0.95,
      interval: "fay-feuer",
      reliability: "under-20",
    },
    appearance: { color: "#1f4e79", paper: "letter", map: false, ...appearance },
    settings: {},
    cells,
    chapters: [{ id: "births", letter: "B", title: "Births", tables }],
    profiles: [],
    measures: [],
    technicalNotes: [],
    quality: { files: [], shares: [] },
    omitted: [],
    approval: {},
    ...more,
  });
  return { cell, row, table, grid, report };
}

export function names(count: number, prefix = "Area") {
  return Array.from({ length: count }, (_, at) => `${prefix}${String(at + 1).padStart(3, "0")}`);
}
