import { expect, test } from "vitest";
import { headerOf, printTable } from "../../../src/render/document/table.js";
import { madeUp } from "../made-up.js";

function printed(cells) {
  const { cell, row, table, report } = madeUp();
  const rows = cells.map((line, r) =>
    row(
      `R${r}`,
      line.map((more, c) => cell({ area: `${r}`, of: `${c}` }, 5, more)),
    ),
  );
  const one = table("t", { columns: cells[0].map(() => ({ label: "C", shows: "value" })), rows });
  return printTable(report([one]), one);
}

const provisional = { flags: ["provisional"] };

test("a mark that a whole row has goes on its label, and one that a whole column has on its heading", () => {
  const byRow = printed([
    [{}, {}],
    [provisional, { flags: ["provisional", "higher"] }],
  ]);
  expect(byRow.rows.map((row) => [row.marks, ...row.cells.map((cell) => cell.marks)])).toEqual([
    ["", "", ""],
    ["p", "", "H"],
  ]);
  const byColumn = printed([
    [{}, provisional],
    [{}, provisional],
  ]);
  expect(byColumn.columns.map((column) => column.marks)).toEqual(["", "p"]);
  expect(byColumn.rows.flatMap((row) => row.cells.map((cell) => cell.marks)).join("")).toBe("");
});

test("a mark that the whole table has is said once, in words", () => {
  const { key, rows, columns } = printed([[provisional, provisional]]);
  expect([rows[0].marks, ...columns.map((column) => column.marks)]).toEqual(["", "", ""]);
  expect(key).toEqual([{ symbol: "", meaning: expect.stringMatching(/^Provisional.*whole table/) }]);
});

test("unreliable stays on each figure, however many have it", () => {
  const unreliable = { status: "unreliable" };
  expect(printed([[unreliable, unreliable]]).rows[0].cells.map((cell) => cell.marks)).toEqual(["*", "*"]);
});

test("the key explains the marks that the table uses, and no others", () => {
  const { key } = printed([[{ status: "incomplete" }, { status: "not-applicable" }, { flags: ["lower"] }]]);
  expect(key.map((entry) => entry.symbol)).toEqual(["†", "L", "…"]);
});

test("an arrow on an annual percent change is explained as a trend, not as a change on the year before", () => {
  const trend = { flags: ["fell"], key: { measure: "annual-percent-change" } };
  expect(printed([[{ flags: ["rose"] }, trend]]).key.map((entry) => entry.meaning)).toEqual([
    "Significant rise since the year before.",
    "Significant fall over the period.",
  ]);
});

test("neighbouring columns share a spanner, and a column without one takes both header rows", () => {
  const columns = [["Total"], ["Number", "Male"], ["Rate", "Male"], ["Number", "Female"]];
  const header = headerOf(columns.map(([label, spanner]) => ({ label, spanner, shows: "value", marks: "" })));
  expect(header.map((row) => row.map(({ label, colspan = 1, rowspan = 1 }) => `${label} ${colspan}x${rowspan}`))).toEqual([
    ["Total 1x2", "Male 2x1", "Female 1x1"],
    ["Number 1x1", "Rate 1x1", "Number 1x1"],
  ]);
});
